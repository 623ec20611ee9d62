# Part of _search: the longest key at many places of a text at once.
#
# One walk is a chain of loads that ends in a mispredicted branch, and only then is it known where the next starts.
# So the starts in a block of text are guessed, and all are walked side by side, one step of each in turn and without
# branches. A wrong guess only costs time.

cdef enum:
    BLOCK = 512  # places
    DEEPEST = 24  # steps; this bounds the work on a start that turns out to lie inside a match
    UNKNOWN = 255  # as a length: the place was not guessed, or its walk goes deeper
    FIRST_UNSPACED = 0x2E80  # from here on are the scripts in which a word may start at any character


cdef struct Walk:
    uint32_t place
    uint32_t base
    uint32_t rank  # of the first key that goes on from here
    uint32_t slot  # which the next step reads


cdef struct Block:
    uint32_t labels[BLOCK + DEEPEST]
    uint32_t starts[BLOCK]  # the places whose character is the first of some key
    size_t start_count
    uint32_t starts_before[BLOCK]  # for each place, how many lie before it
    # At each start, the longest key. The last item takes what a step writes when it finds no key.
    uint8_t lengths[BLOCK + 1]
    uint32_t key_ids[BLOCK + 1]


cdef void read_block(Automaton a, const unit_t* text, size_t size, size_t available, Block* block) noexcept nogil:
    """Find the labels and the starts of `size` characters. Walks may go on into the rest that are available."""
    cdef size_t i, count = 0
    cdef uint32_t label
    for i in range(size):
        block.labels[i] = label = label_of_unit(&a, text[i])
        block.starts[count], block.starts_before[i] = i, count
        count += link_label(&a, link_at(&a, slot_of(&a, a.root, label))) == label
    block.start_count = count
    for i in range(size, size + DEEPEST):
        block.labels[i] = label_of_unit(&a, text[i]) if i < available else 0


cdef void walk_block(Automaton a, const unit_t* text, size_t size, bint everywhere, Block* block) noexcept nogil:
    """Walk from the starts that begin a word, or from all of them."""
    cdef Walk walks[BLOCK]
    cdef size_t i, depth, count = 0
    cdef uint8_t guessed
    memset(block.lengths, 0, size)
    if not everywhere:
        for i in range(1, size):  # this becomes vector code
            guessed = (block.labels[i - 1] == 0) | (text[i - 1] == c" ") | (text[i] >= FIRST_UNSPACED)
            block.lengths[i] = (guessed - 1u) & UNKNOWN
    for i in range(block.start_count):
        walks[count].place = block.starts[i]
        count += block.lengths[block.starts[i]] == 0
    for i in range(count):
        walks[i].base, walks[i].rank = a.root, a.root_final
    for depth in range(<size_t>DEEPEST):
        if count == 0:
            return
        count = step_all(&a, walks, count, depth, block)
    for i in range(count):
        block.lengths[walks[i].place] = UNKNOWN


cdef inline size_t step_all(
    const Automaton* view, Walk* walks, size_t count, size_t depth, Block* block
) noexcept nogil:
    """Take a step in each walk, and move those that can go on to the front. Return their number."""
    cdef Automaton copy = view[0]  # which no write can change, so its fields stay in registers
    cdef const Automaton* a = &copy
    cdef const uint32_t* labels = &block.labels[depth]
    cdef size_t i, alive = 0
    cdef uint32_t place, slot, rank, found, final, written
    cdef uint64_t link
    for i in range(count):
        walks[i].slot = slot = slot_without_branch(a, walks[i].base, labels[walks[i].place])
        prefetch(a.slots + <size_t>slot * a.stride)
        prefetch(a.ranks + <size_t>slot * a.rank_stride)
    for i in range(count):
        place, slot = walks[i].place, walks[i].slot
        link = link_at(a, slot)
        rank = walks[i].rank + rank_at(a, slot)
        found = link_label(a, link) == labels[place]
        final = link_final(a, link)
        written = BLOCK ^ ((BLOCK ^ place) & -(found & final))
        block.lengths[written], block.key_ids[written] = depth + 1, rank
        walks[alive].place, walks[alive].base, walks[alive].rank = place, link_base(a, link), rank + final
        alive += found & (link_base(a, link) != 0) & (labels[place + 1] != 0)
    return alive


cdef inline uint32_t slot_without_branch(const Automaton* a, uint32_t base, uint32_t label) noexcept nogil:
    """The same as `slot_of`. Its one test has the same answer for every state."""
    if a.wide == 0:
        return base + label
    cdef uint32_t if_wide = -<uint32_t>(base - 1u < a.wide)
    cdef uint32_t piece = a.pieces[<size_t>((base - 1u) & if_wide) * PIECES + (label & (PIECES - 1))]
    return (base ^ ((base ^ piece) & if_wide)) + label
