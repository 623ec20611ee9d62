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
    # At each of those places, the longest key. The last item takes what a step writes when it finds no key.
    uint8_t lengths[BLOCK + 1]
    uint32_t key_ids[BLOCK + 1]


cdef void read_block(Automaton a, const unit_t* text, size_t size, size_t available, Block* block) noexcept nogil:
    """Find the labels and the starts of `size` characters. Walks may go on into the rest that are available."""
    cdef size_t i, count = 0
    cdef uint32_t label
    for i in range(size):
        block.labels[i] = label = label_of_unit(&a, text[i])
        block.starts[count] = i
        count += link_label(&a, link_at(&a, slot_of(&a, a.root, label))) == label
    block.start_count = count
    for i in range(size, size + DEEPEST):
        block.labels[i] = label_of_unit(&a, text[i]) if i < available else 0


cdef void walk_block(Automaton a, const unit_t* text, bint everywhere, Block* block) noexcept nogil:
    """Walk from the starts that begin a word, or from all of them."""
    cdef Walk walks[BLOCK]
    cdef size_t i, depth, before, count = 0
    cdef uint32_t place, guessed
    for i in range(block.start_count):
        place = block.starts[i]
        before = place - (place > 0)
        guessed = everywhere | (block.labels[before] == 0) | (text[before] == c" ") | (text[place] >= FIRST_UNSPACED)
        block.lengths[place] = (guessed - 1u) & UNKNOWN
        walks[count].place = place
        count += guessed
    for i in range(count):
        walks[i].base, walks[i].rank = a.root, a.root_final
    for depth in range(<size_t>DEEPEST):
        if count == 0:
            return
        count = step_all(&a, walks, count, depth, block)
    for i in range(count):
        block.lengths[walks[i].place] = UNKNOWN


cdef inline size_t step_all(const Automaton* a, Walk* walks, size_t count, size_t depth, Block* block) noexcept nogil:
    """Take a step in each walk, and move those that can go on to the front. Return their number."""
    cdef const uint32_t* labels = &block.labels[depth]
    cdef size_t i, alive = 0
    cdef uint32_t place, rank, found, final, written
    cdef uint64_t link
    for i in range(count):
        walks[i].slot = slot_without_branch(a, walks[i].base, labels[walks[i].place])
        prefetch(a.slots + <size_t>walks[i].slot * a.stride)
        prefetch(a.ranks + <size_t>walks[i].slot * a.rank_stride)
    for i in range(count):
        place, link = walks[i].place, link_at(a, walks[i].slot)
        rank = walks[i].rank + rank_at(a, walks[i].slot)
        found = link_label(a, link) == labels[place]
        final = link_final(a, link)
        written = BLOCK ^ ((BLOCK ^ place) & -(found & final))
        block.lengths[written], block.key_ids[written] = depth + 1, rank
        walks[alive].place, walks[alive].base, walks[alive].rank = place, link_base(a, link), rank + final
        alive += found & (link_base(a, link) != 0)
    return alive


cdef inline uint32_t slot_without_branch(const Automaton* a, uint32_t base, uint32_t label) noexcept nogil:
    """The same as `slot_of`. Its one test has the same answer for every state."""
    if a.wide == 0:
        return base + label
    cdef uint32_t if_wide = -<uint32_t>(base - 1u < a.wide)
    cdef uint32_t piece = a.pieces[<size_t>((base - 1u) & if_wide) * PIECES + (label & (PIECES - 1))]
    return (base ^ ((base ^ piece) & if_wide)) + label
