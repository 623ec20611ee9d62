"""Finds where JSON values end and how deep they nest, without parsing them."""

cimport cython
from libc.string cimport memchr


def nests_deeper(bytes data not None, Py_ssize_t limit):
    """Whether brackets outside strings nest past `limit`. The answer holds up to the first malformed value."""
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef Py_ssize_t depth = 0
    with nogil:
        while at < end and depth <= limit:
            if at[0] == c'"':
                at = _closing_quote(at, end)
                if at == NULL:
                    break
            else:
                depth += (at[0] == c'[' or at[0] == c'{') - (at[0] == c']' or at[0] == c'}')
            at += 1
    return depth > limit


cdef const char* _closing_quote(const char* opening, const char* end) noexcept nogil:
    cdef const char* quote = opening
    cdef Py_ssize_t backslashes
    while True:
        quote = <const char*>memchr(quote + 1, c'"', end - quote - 1)
        if quote == NULL:
            return NULL
        backslashes = 0
        while quote[-1 - backslashes] == c'\\':  # stops at the opening quote, if not before
            backslashes += 1
        if backslashes % 2 == 0:
            return quote


@cython.final
cdef class ValueSplitter:
    """Cuts a stream into its top-level values, taking the items of a top-level array one by one.

    Whatever is not white space, a comma or that array's brackets ends up in some value, for the parser to judge.
    """

    cdef readonly Py_ssize_t line, depth  # where the stream has got to; the outer array does not count
    cdef readonly bint in_array
    cdef readonly bytearray unfinished  # the value that the last chunk ended in
    cdef readonly Py_ssize_t first_line  # of that value
    cdef Py_ssize_t limit
    cdef bint in_value, in_string, escaped

    def __cinit__(self, Py_ssize_t limit):
        self.line, self.unfinished, self.limit = 1, bytearray(), limit

    def feed(self, bytes chunk not None):
        """Return the values that `chunk` completes, and the line that each begins on. Stop if `depth` passes limit."""
        cdef const char* data = chunk
        cdef Py_ssize_t i, start = 0, size = len(chunk)
        cdef char byte
        cdef list values = [], lines = []
        for i in range(size):
            byte = data[i]
            self.line += byte == c'\n'
            if self.in_string and byte != c'\n':  # a string that is never closed spoils only its line
                self.in_string = self.escaped or byte != c'"'
                self.escaped = not self.escaped and byte == c'\\'
                continue
            self.in_string = self.escaped = False
            if not self.in_value:
                if self.is_between_values(byte):
                    continue
                self.in_value, self.first_line, start = True, self.line, i
            if self.depth == 0 and (byte in (c',', c']') if self.in_array else byte == c'\n'):
                self.in_array &= byte != c']'
                values.append(self.finish(chunk[start:i]))
                lines.append(self.first_line)
            elif byte == c'"':
                self.in_string = True
            elif byte in (c'{', c'['):
                self.depth += 1
                if self.depth > self.limit:
                    break
            elif byte in (c'}', c']') and self.depth > 0:
                self.depth -= 1
                if self.depth == 0:
                    values.append(self.finish(chunk[start:i + 1]))
                    lines.append(self.first_line)
        if self.in_value:
            self.unfinished.extend(chunk[start:])
        return values, lines

    cdef bint is_between_values(self, char byte) noexcept:
        if byte == (c']' if self.in_array else c'['):
            self.in_array = not self.in_array
            return True
        return byte in (c' ', c'\t', c'\n', c'\r', c',')

    cdef bytes finish(self, bytes last_part):
        self.in_value = False
        if not self.unfinished:
            return last_part
        whole, self.unfinished = b"".join((self.unfinished, last_part)), bytearray()
        return whole
