"""A segmenter's dictionary: a MinimalDFA of words with an entry for each, and the search for them in a sentence."""

from libc.stdint cimport uint64_t
from libc.string cimport memcmp, memset

from fastnp._base._native cimport prefetch
from fastnp.automaton._walk cimport (
    PIECES, Automaton, Cursor, label_of, link_at, link_base, link_final, link_label, rank_at, start, step_ranked
)
from fastnp.linear._weights cimport REACH, SHEET_TOKENS, STRIDE

from fastnp.automaton.dfa import MinimalDFA
from fastnp.linear._weights import kernel

HAN_RANGE = range(FIRST_HAN, FIRST_HAN + HAN_COUNT)
WORD_LIMIT = MOST_WORDS - 2

include "_walking.pxi"

cdef enum:
    COMMON_LABELS = 4096
    FORM_BITS = 16  # in an item of `characters`
    CLASS_BITS = 8  # in an item of `letters`


cdef class Dictionary:
    """Beside `words` and `entries` it has `characters`: from U+4E00 on, a class above the Simplified form. That of a
    language with another script has `letters` too.
    """

    def __cinit__(self, container):
        cdef const uint32_t[::1] characters = container.section("characters", "I")
        cdef Initial item
        cdef const Initial* held
        cdef size_t piece
        cdef int i
        self.words = MinimalDFA._restore(container.child("words", "dfa"))
        self.packed = self.words._snapshot()
        self.entries = container.section("entries", "H")
        container.require(0 < len(self.entries) == self.packed.view.count, "its words and entries differ in number")
        container.require(len(self.entries) <= WORD_LIMIT, "its dictionary has too many words")
        container.require(characters.shape[0] == HAN_COUNT, "its table of characters has a wrong size")
        self.letters = container.section("letters", "I") if "letters" in container else None
        self.has_avx2 = kernel() == "avx2"
        self.steps_together = kernel() != "portable" and _has_whole_links(&self.packed.view)
        self.piece_offsets.resize((<size_t>self.packed.view.wide + 2) * PIECES)
        for piece in range(<size_t>self.packed.view.wide * PIECES):
            self.piece_offsets[PIECES + piece] = self.packed.view.pieces[piece] - <uint32_t>(piece // PIECES + 1)
        # Labels go by frequency. Characters with a common label share that place, and the rest follow.
        self.initials.resize(COMMON_LABELS)
        for i in range(HAN_COUNT):
            item = self.initial(<uint16_t>characters[i])
            item.kind = characters[i] >> FORM_BITS
            held = &self.initials[item.label if item.label < COMMON_LABELS else 0]
            if 0 < item.label < COMMON_LABELS and (held.label == 0 or memcmp(held, &item, sizeof(Initial)) == 0):
                self.han[i] = item.label
                self.initials[item.label] = item
            else:
                self.han[i] = self.initials.size()
                self.initials.push_back(item)

    cdef Initial initial(self, uint32_t point) noexcept nogil:
        cdef Cursor cursor = start(&self.packed.view)
        if not step_ranked(&self.packed.view, &cursor, point):
            cursor = Cursor(0, 0, False)
        return Initial(
            label_of(&self.packed.view, point), cursor.base, found_word(cursor.final, cursor.rank), point, 0
        )

    cdef uint16_t class_of_letter(self, uint32_t point) noexcept nogil:
        if self.letters is None:
            return 0
        cdef Py_ssize_t middle, first = 0, stop = self.letters.shape[0]
        while first < stop:
            middle = (first + stop) // 2
            if self.letters[middle] >> CLASS_BITS == point:
                return <uint8_t>self.letters[middle]
            first, stop = (middle + 1, stop) if self.letters[middle] >> CLASS_BITS < point else (first, middle)
        return 0

    cdef uint32_t simplified(self, uint32_t point) noexcept nogil:
        if point - FIRST_HAN < <uint32_t>HAN_COUNT:
            return self.initials[self.han[point - FIRST_HAN]].simplified
        return point

    cdef void find_words(self, uint32_t* cells, Py_ssize_t count) noexcept nogil:
        cdef Search search = Search(self.packed.view, self.piece_offsets.data(), &self.entries[0], cells, count)
        cdef int index, length = 2
        for index in range(FOUND_WORDS):
            memset(cells + index * STRIDE + count, 0, OVERRUN * sizeof(uint32_t))
        for index in range(FOUND_WORDS + 1, SEARCH_COLUMNS):
            memset(cells + index * STRIDE - REACH, 0, (REACH + count + OVERRUN) * sizeof(uint32_t))
        if self.steps_together:
            run_widely(self.has_avx2, _walk_all, search)
            length = TOGETHER + 1
        else:
            _note_single_atoms(search)
        _walk_the_rest(search, length)

    cdef void amend(self, const Text* text, const Sentence* sentence, uint32_t* found) noexcept nogil:
        pass

    cdef uint32_t added_lengths(self, const Text* text, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
        return 0
