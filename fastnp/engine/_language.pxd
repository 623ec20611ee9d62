# A profile, compiled for the stages. They know a language by nothing else.
cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._characters cimport Alphabet, Character, Source
from fastnp._base._native cimport TextView


cdef enum:  # the roles of a tag, which lang/roles.py explains
    NOUN = 1 << 0
    NAME = 1 << 1
    PLURAL = 1 << 2
    LOAN = 1 << 3
    LOCATOR = 1 << 4
    NUMERAL = 1 << 5
    PRONOUN = 1 << 6
    DETERMINER = 1 << 7
    CLASSIFIER = 1 << 8
    POSSESSIVE = 1 << 9
    ATTRIBUTIVE = 1 << 10
    MODIFIER = 1 << 11
    ADJECTIVE = 1 << 12
    ADVERB = 1 << 13
    VERB = 1 << 14
    PREPOSITION = 1 << 15
    CONJUNCTION = 1 << 16
    LINK = 1 << 17
    TRAILING = 1 << 18
    FINITE = 1 << 19
    OPENER = 1 << 20
    NOMINAL = NOUN | LOAN | LOCATOR

cdef enum:  # the lists of words, which lang/profile.py explains
    TITLE = 1 << 0
    SHORTENED = 1 << 1
    BEFORE_NUMBER = 1 << 2
    STARTER = 1 << 3
    CONNECTIVE = 1 << 4
    ENCLITIC = 1 << 5
    PROCLITIC = 1 << 6
    LETTER_WORD = 1 << 7
    STRESSED_INITIAL = 1 << 8
    CALENDAR_UNIT = 1 << 9
    ORDINAL_PREFIX = 1 << 10
    DEMONSTRATIVE = 1 << 11
    TRAILER = 1 << 12
    LETTERED = 1 << 13
    BARE_CONTRACTION = 1 << 14  # a contraction without its apostrophe
    ARTICLE = 1 << 15
    GRADE_UNIT = 1 << 16
    GRADED_NOUN = 1 << 17
    GRADE_NUMERAL = 1 << 18
    DEGREE_UNIT = 1 << 19
    SURE_STARTER = 1 << 20
    MEASURE = 1 << 21
    FUNCTION_WORD = STARTER | CONNECTIVE

cdef enum:  # Language.head, in the order of profile.HEADS
    LAST_NOUN, FIRST_NOUN, LAST_WORD

cdef enum:  # Language.term, in the order of profile.TERMS
    AFTER_DETERMINERS, AFTER_COUNTERS

cdef enum:
    LIST_SLOTS = 2048  # a power of two, at least twice the number of words
    SIFTING_SLOTS = 4096

cdef enum:  # Language.rules
    FIRST_RULES = 1  # made for edited prose
    EVERYDAY_RULES = 2  # also for what people type, and what comes from pages and PDFs


cdef struct Listed:
    uint32_t key
    uint32_t lists  # 0 in a free slot


cdef struct Language:
    Alphabet alphabet
    int rules  # their version
    bint spaced
    bint cased
    bint has_own_script  # beside Latin and Han
    int head
    int term
    uint32_t roles[256]  # by the tagger's label
    Listed words[LIST_SLOTS]
    uint8_t may_be_bare[SIFTING_SLOTS]  # by key: spares nearly every word a search for a BARE_CONTRACTION
    const uint32_t* common_words  # ascending
    Py_ssize_t common_count


# A text as one language reads it.
cdef cppclass Text(Source):
    const Language* language


@cython.final
cdef class CompiledProfile:
    cdef Language language
    # The alphabet's tables, where it is not the standard one.
    cdef vector[uint16_t] blocks
    cdef vector[uint32_t] entries
    cdef bytes common_words


cdef inline Text text_in(const Language* language, const TextView* view) noexcept nogil:
    cdef Text text
    text.data, text.length, text.width = view.data, view.length, view.width
    text.alphabet, text.language = language.alphabet, language
    return text


cdef inline Character peek(const Text* text, Py_ssize_t i) noexcept nogil:
    """The character at i. Beyond either end of the text stand spaces."""
    return text.peek(i)


cdef inline uint32_t list_slot(const Language* language, uint32_t key) noexcept nogil:
    cdef uint32_t slot = key % LIST_SLOTS
    while language.words[slot].lists and language.words[slot].key != key:
        slot = (slot + 1) % LIST_SLOTS
    return slot


cdef inline uint32_t lists_of(const Text* text, uint32_t key) noexcept nogil:
    """The lists of the text's language that hold the word with this key."""
    return text.language.words[list_slot(text.language, key)].lists


cdef inline bint is_everyday(const Text* text) noexcept nogil:
    return text.language.rules >= EVERYDAY_RULES


cdef inline bint is_bare_contraction(const Text* text, uint32_t key) noexcept nogil:
    return text.language.may_be_bare[key % SIFTING_SLOTS] and lists_of(text, key) & BARE_CONTRACTION


cdef inline bint is_common(const Text* text, uint32_t key) noexcept nogil:
    """Whether the word with this key is seldom a name."""
    cdef Py_ssize_t middle, first = 0, stop = text.language.common_count
    while first < stop:
        middle = (first + stop) // 2
        if text.language.common_words[middle] == key:
            return True
        first, stop = (middle + 1, stop) if text.language.common_words[middle] < key else (first, middle)
    return False
