"""A segmenter's dictionary: a MinimalDFA of words with an entry for each, and the search for them in a sentence."""

from libc.stdint cimport uint64_t
from libc.string cimport memcmp, memset

from fastnp._base._native cimport prefetch
from fastnp.automaton._walk cimport (
    PIECES, Automaton, Cursor, label_of, link_at, link_base, link_final, link_label, rank_at, start, step_ranked
)
from fastnp.linear._weights cimport MAX_TOKENS, REACH, STRIDE

from fastnp.automaton.dfa import MinimalDFA

HAN_RANGE = range(FIRST_HAN, FIRST_HAN + HAN_COUNT)
WORD_LIMIT = MOST_WORDS - 2

cdef enum:
    COMMON_LABELS = 4096
    FORM_BITS = 16  # in an item of `characters`
    CLASS_BITS = 8  # in an item of `letters`


cdef struct Walk:
    uint32_t slot  # of its next step
    uint32_t rank  # of the first word beyond it
    uint32_t first  # atom


cdef class Dictionary:
    """Beside `words` and `entries` it has `characters`: from U+4E00 on, a class above the Simplified form. That of a
    language with another script has `letters` too.
    """

    def __cinit__(self, container):
        cdef const uint32_t[::1] characters = container.section("characters", "I")
        cdef Initial item
        cdef const Initial* held
        cdef int i
        self.words = MinimalDFA._restore(container.child("words", "dfa"))
        self.packed = self.words._snapshot()
        self.entries = container.section("entries", "H")
        container.require(0 < len(self.entries) == self.packed.view.count, "its words and entries differ in number")
        container.require(len(self.entries) <= WORD_LIMIT, "its dictionary has too many words")
        container.require(characters.shape[0] == HAN_COUNT, "its table of characters has a wrong size")
        self.letters = container.section("letters", "I") if "letters" in container else None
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

    cdef void find_words(
        self, const Initial* atoms, const uint32_t* following, int count, uint32_t* found
    ) noexcept nogil:
        # All walks take their nth step together and without a branch, so that their cache misses overlap.
        cdef Automaton words = self.packed.view
        cdef const uint16_t* entries = &self.entries[0]
        cdef Walk buffers[2][MAX_TOKENS]
        cdef const Walk* walks
        cdef Walk* onward = buffers[0]
        cdef uint32_t* cells
        cdef uint32_t word, rank, base, label, slot, first, taken, final
        cdef uint64_t link
        cdef int i, length, alive = 0
        for i in range(count):
            word, base, label = atoms[i].word, atoms[i].base, following[i + 1]
            found[i] = word & -length_of(word)
            slot = _slot(&words, base, label)
            prefetch(words.slots + <size_t>slot * words.stride)
            onward[alive] = Walk(slot, rank_of(word) + length_of(word), i)
            alive += (base != 0) & (label != 0)
        for length in range(1, SHORT_WORD + 1):
            memset(found + length * STRIDE - REACH, 0, (count + REACH) * sizeof(uint32_t))
        length = 2
        while alive and length <= LONGEST_WORD:
            walks, count, alive = onward, alive, 0
            onward = buffers[(length + 1) % 2]
            cells = found + min(length - 1, <int>SHORT_WORD) * STRIDE
            for i in range(count):
                first, link = walks[i].first, link_at(&words, walks[i].slot)
                taken = -<uint32_t>(link_label(&words, link) == following[first + length - 1])
                final = link_final(&words, link) & taken
                rank = min(walks[i].rank + rank_at(&words, walks[i].slot), words.count - 1) & taken
                prefetch(entries + rank)
                cells[first] = max(cells[first], found_word(length, rank) & -final)
                base, label = link_base(&words, link) & taken, following[first + length]
                slot = _slot(&words, base, label)
                prefetch(words.slots + <size_t>slot * words.stride)
                onward[alive] = Walk(slot, rank + final, first)
                alive += (base != 0) & (label != 0)
            length += 1

    cdef void amend(self, const Text* text, const Sentence* sentence, uint32_t* found) noexcept nogil:
        pass

    cdef uint32_t added_lengths(self, const Text* text, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
        return 0


cdef inline uint32_t _slot(const Automaton* words, uint32_t base, uint32_t label) noexcept nogil:
    """The automaton's `slot_of`, without its branch on whether the state is wide."""
    if words.wide == 0:
        return base + label
    cdef uint32_t is_wide = -<uint32_t>(base - 1u < words.wide)
    return (words.pieces[((base - 1u) & is_wide) * PIECES + label % PIECES] & is_wide | base & ~is_wide) + label
