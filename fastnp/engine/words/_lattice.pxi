# What the segmenter is told of the dictionary's words around each atom, and which atoms the rules let it join.

cdef extern from "widely.hpp" nogil:
    void run_widely "FASTNP_WIDELY" (bint has_avx2, void (*loops)(Sheet, int) noexcept nogil, Sheet sheet, int count)

# Saved models know the values of the cells, which the rest of these describe.
cdef enum:  # a cell of WORDS has a byte for the words that begin at the atom, end at it and pass through it
    BEGINNING = 0
    ENDING = 8
    PASSING = 16

cdef enum:  # each such byte; below these bits is the grade of a word of two characters, from its cost
    THREE_LONG = 16
    LONGER = 32
    COSTS_A_GRADE = 24
    # For a cost, dividing by that is this multiplication and this shift, which vectors have.
    GRADE_SHIFT = 12
    GRADE_FACTOR = 171


cdef inline void _write_lattice(Dictionary dictionary, Sheet sheet, int count) noexcept nogil:
    """From the words that were found, write EDGES, WORDS and the places that are allowed."""
    cdef const uint16_t* entries = &dictionary.entries[0]
    cdef const uint32_t* two = column(sheet, FOUND + 1)
    cdef Py_ssize_t i
    for i in range(count):
        column(sheet, PAIR)[i] = entries[rank_of(two[i])]
    run_widely(dictionary.has_avx2, _describe_words, sheet, count)


cdef inline void _describe_words(Sheet sheet, int count) noexcept nogil:
    """Describe the dictionary's words around each atom. Four characters and more count as one length.

    The compiler vectorises these loops. They run on to the end of a vector, where they find no words.
    """
    cdef const uint32_t* two = column(sheet, FOUND + 1)
    cdef const uint32_t* three = column(sheet, FOUND + 2)
    cdef const uint32_t* four = column(sheet, FOUND + 3)
    cdef const uint32_t* longest = column(sheet, FOUND + SHORT_WORD)
    cdef const uint32_t* pair = column(sheet, PAIR)
    cdef uint32_t* words = column(sheet, WORDS)
    cdef uint32_t any_long = 0
    cdef Py_ssize_t i, cells = whole_vectors(count)
    for i in range(cells):
        words[i] = (
            _word_byte(_grade(two[i], pair[i]), three[i], four[i] | longest[i]) << BEGINNING
            | _word_byte(_grade(two[i - 1], pair[i - 1]), three[i - 2], four[i - 3]) << ENDING
            | _word_byte(0, three[i - 1], four[i - 1] | four[i - 2]) << PASSING
        )
        any_long |= longest[i]
    if any_long:
        _mark_long_words(longest, cells, words)
    for i in range(cells):
        column(sheet, EDGES)[i] = words[i] % (1u << PASSING)
    _allow_places(sheet, cells)


cdef inline void _mark_long_words(const uint32_t* longest, Py_ssize_t cells, uint32_t* words) noexcept nogil:
    """They are rare, so it asks about four cells at once."""
    cdef Py_ssize_t i, j, last, first
    for first in range(0, cells, 4):
        if not longest[first] | longest[first + 1] | longest[first + 2] | longest[first + 3]:
            continue
        for i in range(first, first + 4):
            if longest[i]:
                last = i + length_of(longest[i]) - 1
                words[last] |= LONGER << ENDING
                for j in range(i + 1, last):
                    words[j] |= LONGER << PASSING


cdef inline uint32_t _grade(uint32_t word, uint32_t entry) noexcept nogil:
    cdef uint32_t cost = entry % 256
    return ((cost * GRADE_FACTOR >> GRADE_SHIFT) + 1) & -<uint32_t>(word != 0)


cdef inline uint32_t _word_byte(uint32_t grade, uint32_t three, uint32_t longer) noexcept nogil:
    return grade | THREE_LONG * (three != 0) | LONGER * (longer != 0)


cdef inline bint _goes_on_a_word(uint32_t words) noexcept nogil:
    """Whether, by its cell of WORDS, an atom is in a word of the dictionary that began before it."""
    return words >> ENDING != 0


cdef inline void _allow_places(Sheet sheet, Py_ssize_t cells) noexcept nogil:
    """Han and numbers may join; a letter only where the dictionary joins it; nothing else, and nothing over a space."""
    cdef const uint32_t* joins = column(sheet, JOINS)
    cdef const uint32_t* words = column(sheet, WORDS)
    cdef uint32_t* allowed = column(sheet, PAIR)  # which has served
    cdef uint8_t* narrow = sheet.allowed
    cdef uint32_t after_last, before_next
    cdef Py_ssize_t i
    for i in range(cells):
        after_last = _join_up(joins[i - 1], joins[i]) | _goes_on_a_word(words[i])
        before_next = _join_up(joins[i], joins[i + 1]) | _goes_on_a_word(words[i + 1])
        allowed[i] = (OPENING | IN_SPAN & -after_last) & (CLOSING | IN_SPAN & -before_next)
    for i in range(min(cells + 31 & ~31, <Py_ssize_t>SHEET_TOKENS)):
        narrow[i] = allowed[i]


cdef inline uint32_t _join_up(uint32_t one, uint32_t following) noexcept nogil:
    return one // JOINS_NEXT & following & JOINS_LAST
