# Part of _build: one stream of keys out of many. UTF-8, with surrogates too, sorts as its code points do.

cdef struct Head:
    Utf8 key
    Py_ssize_t stream


cdef inline bint precedes(Utf8 left, Utf8 right) noexcept nogil:
    cdef int order = memcmp(left.data, right.data, min(left.size, right.size))
    return order < 0 or (order == 0 and left.size < right.size)


@cython.final
@cython.internal
cdef class Merge:
    """Visits every key of some iterators of str or of UTF-8: in order if each of them is, and with any repeats."""

    cdef list streams
    cdef list held  # for each stream, the bytes that its head points into
    cdef vector[Head] heads  # of the streams that have not run out; a heap, whose first is the current key

    def __cinit__(self, streams):
        cdef Head head
        cdef Py_ssize_t stream, place
        self.streams = [iter(keys) for keys in streams]
        self.held = [None] * len(self.streams)
        for stream in range(len(self.streams)):
            head.stream = stream
            if self.read(&head):
                self.heads.push_back(head)
        for place in reversed(range(<Py_ssize_t>self.heads.size() // 2)):
            self.sink(place)

    cdef inline int read(self, Head* head) except -1:
        """Move a head to its stream's next key. Return 0 if there is none."""
        key = next(self.streams[head.stream], None)
        if key is None:
            return 0
        cdef bytes encoded = key if type(key) is bytes else PyUnicode_AsEncodedString(key, NULL, "surrogatepass")
        self.held[head.stream] = encoded
        head.key = Utf8(encoded, len(encoded))
        return 1

    cdef inline void sink(self, size_t place) noexcept nogil:
        cdef Head* heads = self.heads.data()
        cdef Head head = heads[place]
        cdef size_t child = 2 * place + 1, count = self.heads.size()
        while child < count:
            child += child + 1 < count and precedes(heads[child + 1].key, heads[child].key)
            if not precedes(heads[child].key, head.key):
                break
            heads[place] = heads[child]
            place, child = child, 2 * child + 1
        heads[place] = head

    cdef int advance(self) except -1:
        if not self.read(&self.heads[0]):
            self.heads[0] = self.heads.back()
            self.heads.pop_back()
        if not self.heads.empty():
            self.sink(0)
        return 0
