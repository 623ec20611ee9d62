"""Finds where lines and JSON values end and how deep they nest, without parsing them."""

cimport cython
from libc.string cimport memchr

cdef enum:
    MOST_LEVELS = 256
    COUNTED_AT_ONCE = 240  # whole vectors, whose count fits a byte

cdef enum Place:  # what the last token was, and so what may follow
    BEFORE_VALUE
    BEFORE_KEY
    AFTER_KEY
    AFTER_VALUE
    IN_LITERAL  # a number, true, false or null; the parser judges its spelling


def split_lines(bytes data not None):
    """As `data.split(b"\\n")`, which looks at one byte at a time."""
    cdef const char* start = data
    cdef const char* end = start + len(data)
    cdef const char* found = <const char*>memchr(start, c'\n', end - start)
    cdef list lines = []
    while found != NULL:
        lines.append(start[: found - start])
        start = found + 1
        found = <const char*>memchr(start, c'\n', end - start)
    lines.append(start[: end - start] if lines else data)
    return lines


def count_line_ends(bytes data not None):
    """As `data.count(b"\\n")`, in vector code."""
    cdef const char* text = data
    cdef Py_ssize_t i, first = 0, count = 0
    cdef unsigned char in_run
    while first < len(data):
        in_run = 0
        for i in range(first, min(first + COUNTED_AT_ONCE, len(data))):
            in_run += text[i] == c'\n'
        first, count = first + COUNTED_AT_ONCE, count + in_run
    return count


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


cdef inline bint is_of_a_mark(unsigned char byte) noexcept nogil:
    """Joining files leaves their byte-order marks between values."""
    return byte in (0xEF, 0xBB, 0xBF)


@cython.final
cdef class ValueSplitter:
    """Cuts a stream into its top-level values, taking the items of a top-level array one by one.

    It follows the punctuation, and stops at the first mark that is out of place. So a lost quote or bracket is found
    within a few bytes, and does not make one value of all the rest.
    """

    cdef readonly bytearray unfinished  # all that is held: the value being read, and whatever was fed after it
    cdef readonly Py_ssize_t first_line  # that of the first byte held
    cdef readonly Py_ssize_t scanned  # how many of those bytes are read. If `broken`, the next one is out of place
    cdef readonly Py_ssize_t line, depth  # where the reading has got to; the outer array does not count
    cdef readonly bint broken  # nothing more is read until `restart`
    cdef readonly bint in_array, saw_array
    cdef Py_ssize_t limit
    cdef Place place
    cdef bint in_value, in_string, escaped
    cdef char closers[MOST_LEVELS]  # of the brackets that are open

    def __cinit__(self, Py_ssize_t limit, Py_ssize_t line=1):
        if not 0 <= limit < MOST_LEVELS:
            raise ValueError(f"limit must be from 0 to {MOST_LEVELS - 1}")
        self.unfinished, self.limit, self.first_line, self.line = bytearray(), limit, line, line

    def hold(self, bytes chunk not None):
        self.unfinished.extend(chunk)

    def restart(self, Py_ssize_t dropped, bint in_array):
        """Drop the first bytes that are held, and read on from there as if between two values."""
        self.first_line += self.unfinished.count(b"\n", 0, dropped)
        del self.unfinished[:dropped]
        self.line, self.in_array, self.scanned, self.depth = self.first_line, in_array, 0, 0
        self.saw_array |= in_array
        self.broken = self.in_value = self.in_string = self.escaped = False

    def feed(self, bytes chunk not None, *, bint only_one=False):
        """Return the values that `chunk` completes, and the line that each begins on."""
        self.hold(chunk)
        cdef const char* data = self.unfinished
        cdef Py_ssize_t i = self.scanned, start = 0, size = len(self.unfinished)
        cdef char byte
        cdef list values = [], lines = []
        while i < size and not self.broken and not (only_one and values):
            while self.in_string and not self.escaped and i + 1 < size and data[i] not in (c'"', c'\\', c'\n'):
                i += 1
            byte = data[i]
            if self.in_string:
                self.in_string = self.escaped or byte != c'"'
                self.escaped = not self.escaped and byte == c'\\'
            elif not self.in_value and (self.is_between_values(byte) or is_of_a_mark(byte)):
                pass
            elif self.in_value and self.depth == 0 and (byte in (c',', c']') if self.in_array else byte == c'\n'):
                values.append(data[start:i])
                lines.append(self.first_line)
                self.in_value = False
                continue
            else:
                if not self.in_value:
                    self.in_value, self.place, self.first_line, start = True, BEFORE_VALUE, self.line, i
                if not self.follow(byte):
                    self.broken = True
                    break
                if self.depth == 0 and byte in (c'}', c']'):
                    values.append(data[start:i + 1])
                    lines.append(self.first_line)
                    self.in_value = False
            self.line += byte == c'\n'
            i += 1
        if not self.in_value:
            start, self.first_line = i, self.line
        del self.unfinished[:start]
        self.scanned = i - start
        return values, lines

    cdef bint is_between_values(self, char byte) noexcept:
        if byte == (c']' if self.in_array else c'['):
            self.in_array, self.saw_array = not self.in_array, True
            return True
        return byte in (c' ', c'\t', c'\n', c'\r', c',')

    cdef bint follow(self, char byte) noexcept:
        """Take a byte of a value that is outside its strings. Return whether it may stand here."""
        cdef Place place = self.place
        if byte in (c' ', c'\t', c'\n', c'\r'):
            if place == IN_LITERAL:
                self.place = AFTER_VALUE
            return True
        if byte == c'"':
            self.in_string, self.place = True, AFTER_KEY if place == BEFORE_KEY else AFTER_VALUE
            return place == BEFORE_KEY or place == BEFORE_VALUE
        if byte == c':':
            self.place = BEFORE_VALUE
            return place == AFTER_KEY
        if byte in (c'{', c'['):
            if place != BEFORE_VALUE:
                return False
            self.closers[self.depth] = c'}' if byte == c'{' else c']'
            self.place = BEFORE_KEY if byte == c'{' else BEFORE_VALUE
            self.depth += 1
            return self.depth <= self.limit
        if byte in (c'}', c']'):
            if self.depth == 0 or byte != self.closers[self.depth - 1]:
                return False
            self.place = AFTER_VALUE
            self.depth -= 1
            return True
        if byte == c',':
            self.place = BEFORE_KEY if self.depth > 0 and self.closers[self.depth - 1] == c'}' else BEFORE_VALUE
            return self.depth > 0 and (place == AFTER_VALUE or place == IN_LITERAL)
        self.place = IN_LITERAL
        return place == BEFORE_VALUE or place == IN_LITERAL
