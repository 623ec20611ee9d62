# The ways to write one number or string. Each writes at `at`, where there is room, and returns where it ended.

cdef enum:
    EIGHT_DIGITS = 100_000_000

cdef uint64_t ZEROS = 0x3030303030303030ULL  # eight of the character
cdef uint8_t NEEDS_A_LOOK[256]
for _byte in range(256):
    # The last three begin the C1 controls, the line and paragraph separators, and the surrogates.
    NEEDS_A_LOOK[_byte] = _byte < 0x20 or _byte in (0x22, 0x5C, 0xC2, 0xE2, 0xED)


cdef inline uint8_t* _ordinary_json(TextView text, uint8_t* at) noexcept nogil:
    """Write a string of only plain ASCII and East Asian characters. For any other, return NULL."""
    cdef Py_ssize_t i
    cdef uint32_t point
    at[0] = c'"'
    at += 1
    for i in range(text.length):
        point = text.at(i)
        if 0x3000 <= point < 0xD800:
            at[0], at[1], at[2] = 0xE0 | point >> 12, 0x80 | point >> 6 & 0x3F, 0x80 | point & 0x3F
            at += 3
        elif point < 0x80 and not NEEDS_A_LOOK[point]:
            at[0] = point
            at += 1
        else:
            return NULL
    at[0] = c'"'
    return at + 1


cdef inline uint8_t* _copy(const uint8_t* text, Py_ssize_t size, uint8_t* at) noexcept nogil:
    if size <= SLACK:
        memcpy(at, text, SLACK)
    else:
        memcpy(at, text, size)
    return at + size


cdef inline uint8_t* _number(uint64_t value, uint8_t* at) noexcept nogil:
    if value >= EIGHT_DIGITS:
        return _long_number(value, at)
    cdef uint64_t digits = _digits(value)
    cdef int zeros = lowest_bit(digits | 1ULL << 56) // 8  # the last digit always stays
    digits = (digits + ZEROS) >> 8 * zeros
    memcpy(at, &digits, 8)
    return at + 8 - zeros


cdef uint8_t* _long_number(uint64_t value, uint8_t* at) noexcept nogil:
    cdef uint64_t digits = _digits(value % EIGHT_DIGITS) + ZEROS
    at = _number(value // EIGHT_DIGITS, at)
    memcpy(at, &digits, 8)
    return at + 8


cdef inline uint64_t _digits(uint64_t value) noexcept nogil:
    """Eight digits, a byte each, the first lowest. Each step halves every lane at once, dividing by a product."""
    cdef uint64_t fours = value // 10_000 | value % 10_000 << 32
    cdef uint64_t hundreds = fours * 10_486 >> 20 & 0x0000007F0000007FULL
    cdef uint64_t twos = hundreds | (fours - 100 * hundreds) << 16
    cdef uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000FULL
    return tens | (twos - 10 * tens) << 8


cdef inline uint8_t* _json_string(const uint8_t* text, Py_ssize_t size, uint8_t* at) noexcept nogil:
    cdef Py_ssize_t plain = _plain_run(text, 0, size)
    at[0] = c'"'
    at = _escaped(text + plain, size - plain, _copy(text, plain, at + 1))
    at[0] = c'"'
    return at + 1


cdef Py_ssize_t _plain_run(const uint8_t* text, Py_ssize_t i, Py_ssize_t stop) noexcept nogil:
    while i + 4 <= stop and not (
        NEEDS_A_LOOK[text[i]] | NEEDS_A_LOOK[text[i + 1]] | NEEDS_A_LOOK[text[i + 2]] | NEEDS_A_LOOK[text[i + 3]]
    ):
        i += 4
    while i < stop and not NEEDS_A_LOOK[text[i]]:
        i += 1
    return i


cdef uint8_t* _escaped(const uint8_t* text, Py_ssize_t size, uint8_t* at) noexcept nogil:
    """Escape what JSON demands, and whatever else some reader takes for a line's end or a terminal for a command."""
    cdef const uint8_t* end = text + size
    cdef uint8_t byte
    while text < end:
        byte = text[0]
        if byte in (c'"', c'\\', c'\n'):
            at[0], at[1] = c'\\', c'n' if byte == c'\n' else byte
            at, text = at + 2, text + 1
        elif byte < 0x20:
            at, text = _unicode_escape(byte, at), text + 1
        elif byte == 0xC2 and text[1] < 0xA0:
            at, text = _unicode_escape(text[1], at), text + 2
        elif is_surrogate(text) or (byte == 0xE2 and code_point_of_three(text) | 1 == 0x2029):
            at, text = _unicode_escape(code_point_of_three(text), at), text + 3
        else:
            at[0] = byte
            at, text = at + 1, text + 1
    return at


cdef uint8_t* _unicode_escape(uint32_t point, uint8_t* at) noexcept nogil:
    cdef const char* digits = b"0123456789abcdef"
    cdef int i
    at[0], at[1] = c'\\', c'u'
    for i in range(4):
        at[2 + i] = digits[point >> (12 - 4 * i) & 15]
    return at + 6


cdef uint8_t* _csv_cell(const uint8_t* text, Py_ssize_t size, uint8_t* at) noexcept nogil:
    """Semicolons and tabs are quoted too, since some spreadsheets split at them, and a formula could follow."""
    cdef Py_ssize_t i
    cdef bint guarded = _could_be_formula(text, size), quoted = guarded
    for i in range(size):
        quoted |= text[i] < 0x20 or text[i] in (c'"', c',', c';')
    if not quoted:
        return _copy(text, size, at)
    at[0], at[1] = c'"', c"'"
    at += 1 + guarded
    for i in range(size):
        at[0] = at[1] = text[i]
        at += 1 + (text[i] == c'"')
    at[0] = c'"'
    return at + 1


cdef bint _could_be_formula(const uint8_t* text, Py_ssize_t size) noexcept nogil:
    """Whether it begins, after any white space, with one of = + - @, at either width."""
    while size and text[0] <= 0x20:
        text, size = text + 1, size - 1
    if size >= 3 and memcmp(text, b"\xef\xbc", 2) == 0:
        return code_point_of_three(text) - 0xFEE0 in (c'=', c'+', c'-', c'@')
    return size > 0 and text[0] in (c'=', c'+', c'-', c'@')


cdef uint8_t* _plain(const uint8_t* text, Py_ssize_t size, uint8_t* at) noexcept nogil:
    """A control character becomes a space, so that a document stays on its line and cannot drive a terminal."""
    cdef const uint8_t* end = text + size
    while text < end:
        if text[0] == 0xC2 and text[1] < 0xA0:  # the C1 controls, of which U+009B alone opens an escape sequence
            at[0], text = c' ', text + 2
        else:
            at[0], text = c' ' if text[0] < 0x20 or text[0] == 0x7F else text[0], text + 1
        at += 1
    return at
