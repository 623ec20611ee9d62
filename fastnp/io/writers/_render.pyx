"""Fills templates from columns, without the GIL. A template is a list of literal bytes and `Cells`."""

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy
from libcpp.vector cimport vector

from fastnp.io.writers._cells cimport SLACK, Buffer, Cells, code_point_of_three, is_surrogate

cdef enum Style:  # how a string is written
    JSON, CSV, PLAIN

cdef enum:
    LONGEST_NUMBER = 19


# A literal, and the cell that follows it.
cdef struct Slot:
    uint8_t literal[SLACK]
    Py_ssize_t literal_size
    const int64_t* values  # NULL if no cell follows
    const uint8_t* content  # NULL for numbers
    Py_ssize_t content_size
    const uint8_t* bare  # or NULL
    bint of_documents
    # No byte from the last string written up to here needs a look in JSON. Strings are visited in order.
    Py_ssize_t plain_until


cdef uint8_t NEEDS_A_LOOK[256]
cdef char DIGIT_PAIRS[200]
for _byte in range(256):
    # The last three begin the C1 controls, the line and paragraph separators, and the surrogates.
    NEEDS_A_LOOK[_byte] = _byte < 0x20 or _byte in (0x22, 0x5C, 0xC2, 0xE2, 0xED)
for _byte in range(100):
    DIGIT_PAIRS[2 * _byte], DIGIT_PAIRS[2 * _byte + 1] = 48 + _byte // 10, 48 + _byte % 10


def render(
    Cells bounds not None, str style not None, *, opening=(), row=(), bytes separator=b"", closing=(), no_rows=()
):
    """For each document: `opening`, then `row` for each of its rows or else `no_rows`, then `closing`.

    `bounds` has where each document's rows begin, and where the last one's end. `style` is "json", "csv" or "plain".
    """
    if bounds.content is not None or bounds.values.empty():
        raise ValueError("bounds must be numbers")
    cdef Py_ssize_t document, i, documents = bounds.values.size() - 1, rows = bounds.values.back()
    cdef Style chosen = <Style><int>("json", "csv", "plain").index(style)
    templates = tuple(opening), tuple(row), (separator, *row), tuple(no_rows), tuple(closing)  # these own the cells
    cdef vector[Slot] before = _slots(templates[0], documents, -1), after = _slots(templates[4], documents, -1)
    cdef vector[Slot] first = _slots(templates[1], documents, rows), later = _slots(templates[2], documents, rows)
    cdef vector[Slot] empty = _slots(templates[3], documents, -1)
    cdef Buffer out = Buffer()
    cdef Py_ssize_t estimate = _estimate(later, rows) + _estimate(before, documents) + _estimate(after, documents)
    with nogil:
        out.room(estimate)
        for document in range(documents):
            _fill(before, document, 0, chosen, out)
            if bounds.values[document] == bounds.values[document + 1]:
                _fill(empty, document, 0, chosen, out)
            else:
                _fill(first, document, bounds.values[document], chosen, out)
            for i in range(bounds.values[document] + 1, bounds.values[document + 1]):
                _fill(later, document, i, chosen, out)
            _fill(after, document, 0, chosen, out)
    return memoryview(out)


cdef vector[Slot] _slots(tuple template, Py_ssize_t documents, Py_ssize_t rows) except *:
    cdef vector[Slot] slots
    cdef Slot* slot = NULL
    cdef Cells cells
    cdef uint8_t byte
    for part in template:
        if isinstance(part, bytes):
            for byte in <bytes>part:
                slot = _open_slot(slots, True)
                slot.literal[slot.literal_size] = byte
                slot.literal_size += 1
            continue
        cells = <Cells?>part
        if <Py_ssize_t>cells.values.size() - (cells.content is not None) != (documents if cells.of_documents else rows):
            raise ValueError("a column does not fit its template")
        slot = _open_slot(slots, False)
        slot.values, slot.of_documents = cells.values.data(), cells.of_documents
        if not cells.bare.empty():
            slot.bare = cells.bare.data()
        if cells.content is not None:
            slot.content, slot.content_size = cells.content.data, cells.content.size
    return slots


cdef Slot* _open_slot(vector[Slot]& slots, bint for_literal) except NULL:
    if slots.empty() or slots.back().values != NULL or (for_literal and slots.back().literal_size == SLACK):
        slots.resize(slots.size() + 1)  # zeroed
    return &slots.back()


cdef Py_ssize_t _estimate(const vector[Slot]& slots, Py_ssize_t times) noexcept:
    cdef Py_ssize_t i, size = 0
    for i in range(<Py_ssize_t>slots.size()):
        size += (slots[i].literal_size + 6) * times + slots[i].content_size
    return size


cdef inline int _fill(
    vector[Slot]& slots, Py_ssize_t document, Py_ssize_t row, Style style, Buffer out
) except -1 nogil:
    cdef Slot* slot = slots.data()
    cdef Slot* stop = slot + slots.size()
    cdef uint8_t* at
    cdef Py_ssize_t i, size
    while slot != stop:
        i = document if slot.of_documents else row
        size = 0 if slot.content == NULL else slot.values[i + 1] - slot.values[i]
        at = out.room(SLACK + LONGEST_NUMBER + 6 * size)  # an escape has at most six bytes for one
        memcpy(at, slot.literal, SLACK)
        at += slot.literal_size
        if slot.content == NULL:
            if slot.values != NULL:
                at = _number(slot.values[i], at)
        elif slot.bare != NULL and slot.bare[i]:
            at = _copy(slot.content + slot.values[i], size, at)
        elif style == JSON:
            at = _json_string(slot, slot.values[i], size, at)
        elif style == CSV:
            at = _csv_cell(slot.content + slot.values[i], size, at)
        else:
            at = _plain(slot.content + slot.values[i], size, at)
        out.size = at - out.data
        slot += 1
    return 0


cdef inline uint8_t* _copy(const uint8_t* text, Py_ssize_t size, uint8_t* at) noexcept nogil:
    if size <= SLACK:
        memcpy(at, text, SLACK)
    else:
        memcpy(at, text, size)
    return at + size


cdef inline uint8_t* _number(uint64_t value, uint8_t* at) noexcept nogil:
    cdef uint8_t digits[2 * SLACK]
    cdef Py_ssize_t first = SLACK
    while value >= 100:
        first -= 2
        memcpy(digits + first, DIGIT_PAIRS + 2 * (value % 100), 2)
        value //= 100
    memcpy(digits + first - 2, DIGIT_PAIRS + 2 * value, 2)
    first -= 1 + (value >= 10)
    return _copy(digits + first, SLACK - first, at)


cdef inline uint8_t* _json_string(Slot* slot, Py_ssize_t start, Py_ssize_t size, uint8_t* at) noexcept nogil:
    if slot.plain_until < start + size:
        # Look ahead over the next few strings too: one long loop is cheaper than many short ones.
        slot.plain_until = _plain_run(slot.content, start, min(start + size + 1024, slot.content_size))
    at[0] = c'"'
    if start + size <= slot.plain_until:
        at = _copy(slot.content + start, size, at + 1)
    else:
        at = _escaped(slot.content + start, size, at + 1)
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
