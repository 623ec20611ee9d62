# A short text fills little of a block, so the models would wait for memory with nothing else to do. In a batch, its
# sentences may stay in the block until those of the next texts have filled it. The models then take all together, and
# the finisher and the reader each text's in turn, so that these never see a block of two texts.

cdef enum:
    COPIED_CHARACTERS = 4096


cdef struct WaitingText:
    TextView view
    int stop  # its sentences in the block end here


# The texts that have been scanned to their ends, but not yet ended for the reader.
cdef struct Waiting:
    bint is_open  # whether more texts are to come
    int count
    int tokens  # how much of the block they use
    WaitingText texts[BLOCK_SENTENCES]
    # Copies of those that were decoded, since the next text takes their place.
    int copied
    uint32_t copies[COPIED_CHARACTERS]


cdef inline bint _wait(Workspace work, const TextView* view, int tokens) noexcept nogil:
    """Let a text's last sentences stay in the block, if there is room to remember it."""
    cdef Waiting* waiting = &work.waiting
    cdef WaitingText text = WaitingText(view[0], work.block.count)
    if not waiting.is_open or waiting.count == BLOCK_SENTENCES:
        return False
    if view.length and view.data == work.decoded.data():
        if view.length > COPIED_CHARACTERS - waiting.copied:
            return False
        text.view.data = memcpy(&waiting.copies[waiting.copied], view.data, view.length * sizeof(uint32_t))
        waiting.copied += view.length
    waiting.texts[waiting.count], waiting.tokens = text, tokens
    waiting.count += 1
    return True


cdef int _read_waiting(Route route, const TextView* view, Workspace work, Reader reader) except -1 nogil:
    """Analyse the block, and end the texts that wait in it. Any sentences after theirs are of `view`."""
    cdef Analysis* block = &work.block
    cdef Waiting* waiting = &work.waiting
    cdef Text texts[BLOCK_SENTENCES]  # of each sentence
    cdef int k, s, first = 0, count = block.count
    for k in range(waiting.count):
        for s in range(first, waiting.texts[k].stop):
            texts[s] = text_in(&route.profile.language, &waiting.texts[k].view)
        first = waiting.texts[k].stop
    for s in range(first, count):
        texts[s] = block.text
    route.run_models(block, texts, reader.depth)
    first = 0
    for k in range(waiting.count):
        _read_sentences(route, &waiting.texts[k].view, block, first, waiting.texts[k].stop, reader)
        reader.end_text()
        first = waiting.texts[k].stop
    waiting.count = waiting.tokens = waiting.copied = 0
    return _read_sentences(route, view, block, first, count, reader)


cdef inline int _read_sentences(
    Route route, const TextView* view, Analysis* block, int first, int stop, Reader reader
) except -1 nogil:
    """Make sentences first:stop the whole block, which overwrites those before them, and finish and read it."""
    cdef int s
    block.source, block.count = view[0], stop - first
    if first == stop:
        return 0
    block.text = text_in(&route.profile.language, view)
    for s in range(first, stop):
        block.sentences[s - first] = block.sentences[s]
    route.conclude(block, reader.depth)
    return reader.read(block)
