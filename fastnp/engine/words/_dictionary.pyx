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

    cdef void find_words(self, Initial* atoms, int count, uint32_t* found) noexcept nogil:
        # A walk begins at each atom, whose `word` says how far it has come and whose `base` becomes the slot of its
        # next step. All take their nth step together and without a branch, so that their cache misses overlap; and
        # since most steps fail, those that do are dropped before any more is spent on them.
        cdef Automaton words = self.packed.view  # a copy stays in registers
        cdef const uint32_t* offsets = self.piece_offsets.data()
        cdef const uint16_t* entries = &self.entries[0]
        cdef uint32_t walks[SHEET_TOKENS]  # the first atoms of those that go on
        cdef size_t i, length, alive = 0
        for i in range(<size_t>count):
            found[i] = atoms[i].word & -length_of(atoms[i].word)
            _aim(&words, offsets, atoms + i, atoms[i].base, atoms[i + 1].label)
        for length in range(1, <size_t>SHORT_WORD + 1):
            memset(found + length * STRIDE - REACH, 0, (count + REACH + OVERRUN) * sizeof(uint32_t))
        for i in range(<size_t>count):
            walks[alive] = i
            alive += _can_step(&words, atoms + i, 2)
        for length in range(2, <size_t>LONGEST_WORD + 1):
            for i in range(alive):
                _step(
                    &words, offsets, entries, atoms + walks[i], length,
                    found + min(length - 1, <size_t>SHORT_WORD) * STRIDE + walks[i],
                )
            count, alive = alive, 0
            for i in range(<size_t>count):
                walks[alive] = walks[i]
                alive += _can_step(&words, atoms + walks[i], length + 1)
            if alive == 0:
                break

    cdef void amend(self, const Text* text, const Sentence* sentence, uint32_t* found) noexcept nogil:
        pass

    cdef uint32_t added_lengths(self, const Text* text, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
        return 0


cdef inline void _aim(
    const Automaton* words, const uint32_t* piece_offsets, Initial* walk, uint32_t base, uint32_t label
) noexcept nogil:
    """The automaton's `slot_of`, without its branch on whether the state is wide. No slot answers to base or label 0."""
    cdef uint32_t slot = base + label + piece_offsets[<size_t>min(base, words.wide + 1u) * PIECES + label % PIECES]
    prefetch(words.slots + <size_t>slot * words.stride)
    walk.base = slot


cdef inline bint _can_step(const Automaton* words, const Initial* walk, size_t length) noexcept nogil:
    """Whether some word begins with `length` atoms, of which the walk has taken all but one."""
    return link_label(words, link_at(words, walk.base)) == walk[length - 1].label


cdef inline void _step(
    const Automaton* words, const uint32_t* piece_offsets, const uint16_t* entries, Initial* walk, size_t length,
    uint32_t* longest,
) noexcept nogil:
    cdef uint64_t link = link_at(words, walk.base)
    cdef uint32_t final = link_final(words, link)
    cdef uint32_t rank = min(rank_of(walk.word) + length_of(walk.word) + rank_at(words, walk.base), words.count - 1u)
    prefetch(entries + rank)
    longest[0] = max(longest[0], found_word(length, rank) & -final)
    walk.word = found_word(final, rank)
    _aim(words, piece_offsets, walk, link_base(words, link), walk[length].label)
