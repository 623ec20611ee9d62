# The strings of words. Nearly half of Chinese words are one character, and those are made only once.

cdef enum:
    FIRST_WIDE = 0x100  # a string with a character from here on takes two bytes for each, up to LAST_WIDE
    LAST_WIDE = 0xFFFF

cdef PyObject* _characters[LAST_WIDE + 1]  # by code point; NULL until it is met. The GIL guards them.


cdef inline object _word(text, const TextView* view, Py_ssize_t start, Py_ssize_t end):
    """Return text[start:end], of which `view` is the whole."""
    cdef const uint16_t* units = <const uint16_t*>view.data
    if view.width != sizeof(uint16_t) or start == end or units[start] < FIRST_WIDE:
        return PyUnicode_Substring(text, start, end)
    if end - start > 1:
        return _wide(units + start, end - start)
    if _characters[units[start]] == NULL:
        character = _wide(units + start, 1)
        Py_INCREF(character)
        _characters[units[start]] = <PyObject*>character
    return <object>_characters[units[start]]


cdef inline str _wide(const uint16_t* units, Py_ssize_t length):
    cdef str made = PyUnicode_New(length, LAST_WIDE)
    cdef uint16_t* copy = <uint16_t*>PyUnicode_DATA(made)
    if 2 <= length <= 4:  # two pairs that may overlap, with no branch on the length
        memcpy(copy, units, 2 * sizeof(uint16_t))
        memcpy(copy + length - 2, units + length - 2, 2 * sizeof(uint16_t))
    else:
        memcpy(copy, units, length * sizeof(uint16_t))
    return made
