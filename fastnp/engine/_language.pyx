"""Compiles a profile: its alphabet, its word lists as one table of keys, and the roles of its tagger's labels."""

cimport cython

from fastnp._base._characters cimport (
    ALPHABET_BLOCK, ALPHABET_BLOCKS, FOREIGN, HAN, LOWER, PUNCTUATION, STANDARD, SYMBOL, UPPER, word_key
)
from fastnp._base._normaliser cimport term_form

from fastnp._base.errors import LimitError
from fastnp.lang.profile import HEADS, TERMS
from fastnp.lang.roles import Role

cdef enum:
    FIRST_RADICAL = 0x2E80
    AFTER_RADICALS = 0x2FD6

cdef dict ROLES = {
    "NOUN": NOUN, "NAME": NAME, "PLURAL": PLURAL, "LOAN": LOAN, "LOCATOR": LOCATOR, "NUMERAL": NUMERAL,
    "PRONOUN": PRONOUN, "DETERMINER": DETERMINER, "CLASSIFIER": CLASSIFIER, "POSSESSIVE": POSSESSIVE,
    "ATTRIBUTIVE": ATTRIBUTIVE, "MODIFIER": MODIFIER, "ADJECTIVE": ADJECTIVE, "ADVERB": ADVERB, "VERB": VERB,
    "PREPOSITION": PREPOSITION, "CONJUNCTION": CONJUNCTION, "LINK": LINK, "TRAILING": TRAILING, "FINITE": FINITE,
    "OPENER": OPENER,
}
cdef dict LISTS = {
    "titles": TITLE | SHORTENED, "abbreviations": SHORTENED, "before_numbers": BEFORE_NUMBER, "starters": STARTER,
    "connectives": CONNECTIVE, "enclitics": ENCLITIC, "proclitics": PROCLITIC, "letter_words": LETTER_WORD,
    "stressed_initials": STRESSED_INITIAL, "calendar_units": CALENDAR_UNIT, "ordinal_prefixes": ORDINAL_PREFIX,
    "demonstratives": DEMONSTRATIVE, "trailers": TRAILER, "lettered": LETTERED, "contractions": BARE_CONTRACTION,
    "articles": ARTICLE, "grade_units": GRADE_UNIT, "graded_nouns": GRADED_NOUN, "grade_numerals": GRADE_NUMERAL,
    "degree_units": DEGREE_UNIT, "sure_starters": SURE_STARTER, "measures": MEASURE,
}

if ROLES != {role.name: role.value for role in Role}:
    raise ImportError("_language.pxd and lang/roles.py differ in their roles")


@cython.final
cdef class CompiledProfile:
    """`tags` are by the tagger's label."""

    def __cinit__(self, profile, tags):
        cdef Language* language = &self.language
        language.alphabet, language.rules = STANDARD, profile.rules
        language.spaced, language.cased = profile.spaced, profile.cased
        language.has_own_script = any(profile.scripts.values())
        language.head, language.term = HEADS.index(profile.head), TERMS.index(profile.term)
        for label, tag in enumerate(tags[:256]):
            language.roles[<int>label] = profile.roles.get(tag, 0)
        _enter_words(language, profile.words)
        self.common_words = profile.common_words
        language.common_words = <const uint32_t*><const char*>self.common_words
        language.common_count = len(self.common_words) // sizeof(uint32_t)
        if language.rules >= EVERYDAY_RULES:
            _read_look_alikes(self)
        for ranges in profile.scripts.values():
            for first, stop in zip(ranges[::2], ranges[1::2]):
                _adopt_letters(self, first, stop)


cdef int _enter_words(Language* language, lists) except -1:
    cdef uint32_t key, slot
    cdef int count = 0
    for name, words in lists.items():
        for word in words.split():
            key = word_key(word.replace("'", "") if name == "contractions" else word)
            language.may_be_bare[key % SIFTING_SLOTS] |= name == "contractions"
            slot = list_slot(language, key)
            count += language.words[slot].lists == 0
            if count > LIST_SLOTS // 2:
                raise LimitError(f"a profile may list at most {LIST_SLOTS // 2:,} words")
            language.words[slot] = Listed(key, language.words[slot].lists | <uint32_t>LISTS[name])
    return 0


cdef int _read_look_alikes(CompiledProfile self) except -1:
    """PDFs have radicals for characters, and some keyboards an accent for the apostrophe. A raised digit is a sign."""
    cdef Py_UCS4 raised
    cdef int point
    for point in range(FIRST_RADICAL, AFTER_RADICALS):
        form = term_form(chr(point))
        if len(form) == 1 and STANDARD.at(ord(form)).kind == HAN:
            _redefine(self, point, Character(HAN, ord(form)))
    _redefine(self, ord("´"), Character(PUNCTUATION, ord("'")))
    for raised in u"⁰¹²³⁴⁵⁶⁷⁸⁹":
        _redefine(self, raised, Character(SYMBOL, ord("¹")))
    return 0


cdef int _adopt_letters(CompiledProfile self, uint32_t first, uint32_t stop) except -1:
    """Read these letters as Latin ones are read or, in a language without spaces, as Han is."""
    cdef Character c
    cdef uint32_t point
    for point in range(first, stop):
        c = STANDARD.at(point)
        if c.kind == FOREIGN:
            c.kind = HAN if not self.language.spaced else UPPER if chr(point).isupper() else LOWER
            _redefine(self, point, c)
    return 0


cdef int _redefine(CompiledProfile self, uint32_t point, Character c) except -1:
    """Change one character of the alphabet. Blocks share rows, so a block first gets a row of its own."""
    cdef uint32_t i, rows = 0, block = point // ALPHABET_BLOCK
    cdef const uint32_t* row = STANDARD.entries + STANDARD.blocks[block] * ALPHABET_BLOCK
    if self.blocks.empty():
        self.blocks.assign(STANDARD.blocks, STANDARD.blocks + <int>ALPHABET_BLOCKS)
        for i in range(self.blocks.size()):
            rows = max(rows, self.blocks[i] + 1u)
        self.entries.assign(STANDARD.entries, STANDARD.entries + rows * ALPHABET_BLOCK)
    if self.blocks[block] == STANDARD.blocks[block]:
        self.blocks[block] = self.entries.size() // ALPHABET_BLOCK
        self.entries.insert(self.entries.end(), row, row + <int>ALPHABET_BLOCK)
    self.entries[self.blocks[block] * ALPHABET_BLOCK + point % ALPHABET_BLOCK] = Alphabet.entry(point, c)
    self.language.alphabet.blocks, self.language.alphabet.entries = self.blocks.data(), self.entries.data()
    return 0
