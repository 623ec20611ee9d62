# Reading runs: several as one, and one for its keys' numbers of documents.

@cython.final
cdef class Merger:
    """Yields the blocks of the sum of some runs. With `one_text`, they are parts of one text, which counts once."""

    cdef list cursors
    cdef Growable[PyObject*] heap  # of the cursors that have a record, the least first
    cdef bint one_text
    cdef Growable[uint8_t] name, block  # the name of the last record that was written
    cdef uint8_t flags  # and its flags

    def __cinit__(self, cursors, bint one_text=False):
        cdef Cursor cursor
        cdef Py_ssize_t i
        self.cursors, self.one_text = [<Cursor?>each for each in cursors], one_text
        for cursor in self.cursors:
            if cursor.step():
                self.heap.push(<PyObject*>cursor)
        for i in reversed(range(self.heap.size)):
            self.sink(i)

    def __iter__(self):
        return self

    def __next__(self):
        with nogil:
            while self.heap.size and self.block.size < BLOCK_SIZE:
                self.write_least()
        if not self.block.size:
            raise StopIteration
        return emptied(&self.block)

    cdef int write_least(self) except -1 nogil:
        cdef Record total = self.record_at(0)[0]
        cdef bint is_new_key = not has_key(&total, &self.name)
        cdef uint8_t flags = total.name[total.tail]
        keep_name(&self.name, &total)
        total.name = self.name.items
        while self.step() and compare_names(self.record_at(0), &total) == 0:
            add_counts(&total.counts, &self.record_at(0).counts)
        if self.one_text:  # a definition comes after a spelling of its sense, so it is never first
            total.counts.tallies[<int>KEY_DOCUMENTS] = is_new_key
            total.counts.tallies[<int>SENSE_DOCUMENTS] = is_new_key or (flags ^ self.flags) & MAYBE_NAME != 0
        self.flags = flags
        return put_record(&self.block, &total)

    cdef inline const Record* record_at(self, Py_ssize_t i) noexcept nogil:
        return &(<Cursor>self.heap.items[i]).record

    cdef int step(self) except -1 nogil:
        if not (<Cursor>self.heap.items[0]).step():
            self.heap.size -= 1
            self.heap.items[0] = self.heap.items[self.heap.size]
        self.sink(0)
        return self.heap.size > 0

    cdef void sink(self, Py_ssize_t i) noexcept nogil:
        cdef Py_ssize_t child
        while 2 * i + 1 < self.heap.size:
            child = 2 * i + 1
            child += child + 1 < self.heap.size and compare_names(self.record_at(child + 1), self.record_at(child)) < 0
            if compare_names(self.record_at(child), self.record_at(i)) >= 0:
                break
            self.heap.items[i], self.heap.items[child] = self.heap.items[child], self.heap.items[i]
            i = child


def document_counts(blocks):
    """Return the bytes of two arrays of uint32: the hashes of the keys that several texts have, and how many do.

    Of keys that share a hash, the commonest gives its count.
    """
    cdef Cursor run = Cursor(blocks)
    cdef Growable[uint8_t] name, hashes, counts
    cdef uint64_t documents = 0
    cdef uint32_t code, last_code = 0, count = 0
    with nogil:
        while run.step():
            if not has_key(&run.record, &name):
                keep_name(&name, &run.record)
                documents = 0
            documents = min(documents + run.record.counts.tallies[<int>KEY_DOCUMENTS], UINT32_MAX)
            code = hash_in(name.items)
            if documents > 1:
                if not hashes.size or code != last_code:
                    hashes.extend(<const uint8_t*>&code, sizeof(code))
                    counts.add(sizeof(count))
                    last_code, count = code, 0
                count = max(count, <uint32_t>documents)
                memcpy(counts.items + counts.size - sizeof(count), &count, sizeof(count))
    return emptied(&hashes), emptied(&counts)
