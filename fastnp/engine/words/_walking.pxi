# The search for words: a walk through the automaton from every atom. All walks take their nth step together and without
# a branch, so that their cache misses overlap. Most are still alive for the first steps, which are taken with vectors
# down whole columns. The few that go on are listed, and take the rest one by one. Without vectors, all are.

cdef enum:
    TOGETHER = 3  # atoms that a walk has read when the vectors leave it


cdef struct Search:
    Automaton words
    const uint32_t* piece_offsets
    const uint16_t* entries
    uint32_t* cells
    Py_ssize_t count


cdef extern from "widely.hpp" nogil:
    void run_widely "FASTNP_WIDELY" (bint has_avx2, void (*loops)(Search) noexcept nogil, Search search)


cdef inline bint _has_whole_links(const Automaton* words) noexcept nogil:
    """Whether `link_at` reads all of a slot, with its rank."""
    return words.stride <= sizeof(uint64_t) and words.ranks + sizeof(uint32_t) == words.slots + words.stride


cdef inline uint32_t* _found(Search search, int length) noexcept nogil:
    return search.cells + (FOUND_WORDS + min(length - 1, <int>SHORT_WORD)) * STRIDE


cdef inline uint32_t _piece(const Automaton* words, uint32_t base, uint32_t label) noexcept nogil:
    """An index into Dictionary.piece_offsets, which spares the automaton's `slot_of` its branch."""
    return min(base, words.wide + 1u) * PIECES + label % PIECES


cdef inline uint32_t _next_rank(const Automaton* words, uint32_t reached, uint32_t passed) noexcept nogil:
    """As `step_ranked` counts it. A walk's cell of REACHED has a length of 1 if it stands after a word, else of 0."""
    return min(rank_of(reached) + length_of(reached) + passed, words.count - 1u)


cdef inline void _note_single_atoms(Search search) noexcept nogil:
    cdef const uint32_t* reached = search.cells + REACHED * STRIDE
    cdef Py_ssize_t i
    for i in range(whole_vectors(search.count)):
        _found(search, 1)[i] = reached[i] & -length_of(reached[i])


cdef inline void _walk_all(Search search) noexcept nogil:
    _note_single_atoms(search)
    _step_all(search, 2)
    _step_all(search, TOGETHER)


cdef inline void _step_all(Search search, int length) noexcept nogil:
    """The compiler vectorises the first loop and the last. Those between do nothing but fetch."""
    cdef const Automaton* words = &search.words
    cdef const uint32_t* labels = search.cells + LABELS * STRIDE + length - 1
    cdef uint32_t* bases = search.cells + BASES * STRIDE
    cdef uint32_t* reached = search.cells + REACHED * STRIDE
    cdef uint32_t slots[SHEET_TOKENS]
    cdef uint32_t pieces[SHEET_TOKENS]
    cdef uint64_t links[SHEET_TOKENS]
    cdef uint32_t alive, taken, final, rank, passed, any_wide = 0
    cdef uint32_t top_shift = 8 * (words.stride - sizeof(uint32_t))  # to the bytes that `rank_at` reads
    cdef Py_ssize_t i, count = whole_vectors(search.count)
    for i in range(count):
        alive = -<uint32_t>((bases[i] != 0) & (labels[i] != 0))  # the others read slot 0, which stays in the cache
        slots[i], pieces[i] = bases[i] + labels[i] & alive, _piece(words, bases[i], labels[i]) & alive
        any_wide |= bases[i] - 1u < words.wide
    for i in range(count if any_wide else 0):
        slots[i] += search.piece_offsets[pieces[i]]
    for i in range(count):  # a load that misses holds up all behind it, so more slots come at once this way
        prefetch(words.slots + <size_t>slots[i] * words.stride)
        if length == TOGETHER:  # the lattice will ask for the costs of pairs
            prefetch(search.entries + rank_of(_found(search, 2)[i]))
    for i in range(count):
        links[i] = link_at(words, slots[i])
    for i in range(count):
        taken = -<uint32_t>(link_label(words, links[i]) == labels[i])
        passed = <uint32_t>(links[i] >> top_shift) >> words.rank_shift
        final, rank = <uint32_t>link_final(words, links[i]) & taken, _next_rank(words, reached[i], passed)
        _found(search, length)[i] = found_word(length, rank) & -final
        bases[i], reached[i] = link_base(words, links[i]) & taken, found_word(final, rank)


cdef inline void _walk_the_rest(Search search, int length) noexcept nogil:
    """Go on from the step that reads the walks' atom number `length`."""
    cdef const Automaton* words = &search.words
    cdef const uint32_t* labels
    cdef uint32_t* bases = search.cells + BASES * STRIDE
    cdef uint32_t* reached = search.cells + REACHED * STRIDE
    cdef uint32_t* found
    cdef uint32_t walks[SHEET_TOKENS]  # the first atoms of those that are alive
    cdef uint32_t slots[SHEET_TOKENS]
    cdef uint32_t taken, final, rank
    cdef uint64_t link
    cdef size_t i, k, count, alive = 0
    for i in range(<size_t>search.count):
        walks[alive] = i
        alive += bases[i] != 0
    while alive and length <= LONGEST_WORD:
        labels, found = search.cells + LABELS * STRIDE + length - 1, _found(search, length)
        count, alive = alive, 0
        for k in range(count):
            i = walks[k]
            slots[k] = bases[i] + labels[i] + search.piece_offsets[_piece(words, bases[i], labels[i])]
            prefetch(words.slots + <size_t>slots[k] * words.stride)
        for k in range(count):
            i, link = walks[k], link_at(words, slots[k])
            taken = -<uint32_t>(link_label(words, link) == labels[i])  # no slot has label 0
            final = <uint32_t>link_final(words, link) & taken
            rank = _next_rank(words, reached[i], rank_at(words, slots[k]))
            found[i] = max(found[i], found_word(length, rank) & -final)
            bases[i], reached[i] = link_base(words, link) & taken, found_word(final, rank)
            walks[alive] = i
            alive += bases[i] != 0
        length += 1
