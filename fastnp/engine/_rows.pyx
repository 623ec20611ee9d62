"""The results for a range of texts, held until the size of the whole batch is known."""

from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset


cdef class Rows:
    cdef int fill(self, const vector[Row]& rows, bint detailed) except -1 nogil:
        cdef const Row* source = rows.data()
        cdef Py_ssize_t i, count = rows.size()
        cdef int64_t* bounds = <int64_t*>malloc(count * (2 * sizeof(int64_t) + 3 * sizeof(uint32_t) * detailed) + 1)
        cdef uint32_t* details = <uint32_t*>(bounds + 2 * count)
        if bounds == NULL:
            with gil:
                raise MemoryError
        for i in range(count):
            bounds[i], bounds[count + i] = source[i].start, source[i].end
        for i in range(count if detailed else 0):
            memcpy(details + 3 * i, &source[i].head_start, 3 * sizeof(uint32_t))
        self.count, self.bounds, self.details = count, bounds, details if detailed else NULL
        return 0

    def __dealloc__(self):
        free(self.bounds)

    def __len__(self):
        return self.count

    def copy_to(self, int64_t[::1] start, int64_t[::1] end, uint32_t[:, ::1] details, int64_t[::1] stops, int64_t at):
        """Write the rows into the columns from `at` on, and each text's end into `stops`. `details` may be None."""
        cdef Py_ssize_t i, count = self.count
        cdef bint detailed = details is not None
        if at < 0 or min(start.shape[0], end.shape[0]) < at + count or stops.shape[0] != <Py_ssize_t>self.stops.size():
            raise ValueError("the columns do not fit the rows")
        if detailed and (details.shape[0] < at + count or details.shape[1] != 3):
            raise ValueError("the details do not fit the rows")
        with nogil:
            if count:
                memcpy(&start[at], self.bounds, count * sizeof(int64_t))
                memcpy(&end[at], self.bounds + count, count * sizeof(int64_t))
            if count and detailed and self.details != NULL:
                memcpy(&details[at, 0], self.details, 3 * count * sizeof(uint32_t))
            elif count and detailed:
                memset(&details[at, 0], 0, 3 * count * sizeof(uint32_t))
            for i in range(stops.shape[0]):
                stops[i] = at + self.stops[i]
