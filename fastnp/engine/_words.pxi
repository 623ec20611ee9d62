# The strings of words. Nearly half of Chinese words are one character, and those are made only once.

cdef enum:
    FIRST_WIDE = 0x100  # a string with a character from here on takes two bytes for each, up to LAST_WIDE
    LAST_WIDE = 0xFFFF
    SORTED_AT_ONCE = 256

cdef PyObject* _characters[LAST_WIDE + 1]  # by code point; NULL until it is met. The GIL guards them.


cdef list _wide_words(text, const int64_t* starts, const int64_t* ends, Py_ssize_t count):
    """Return each text[start:end], of a text with two bytes a character.

    They are sorted by length first, since a branch on that would be mispredicted at every other word.
    """
    cdef const uint16_t* units = <const uint16_t*>PyUnicode_DATA(text)
    cdef list words = PyList_New(count)
    cdef Py_ssize_t singles[SORTED_AT_ONCE]
    cdef Py_ssize_t others[SORTED_AT_ONCE]
    cdef Py_ssize_t i, k, single_count, other_count, first = 0
    while first < count:
        single_count = other_count = 0
        for i in range(first, min(first + SORTED_AT_ONCE, count)):
            singles[single_count] = others[other_count] = i
            single_count += ends[i] - starts[i] == 1
            other_count += ends[i] - starts[i] != 1
        for k in range(single_count):  # these come from memory while the others are made
            prefetch(_characters[units[starts[singles[k]]]])
        for k in range(other_count):
            i = others[k]
            if starts[i] < ends[i] and units[starts[i]] >= FIRST_WIDE:
                _put(words, i, _wide(units + starts[i], ends[i] - starts[i]))
            else:
                _put(words, i, PyUnicode_Substring(text, starts[i], ends[i]))
        for k in range(single_count):
            _put(words, singles[k], _character(units[starts[singles[k]]]))
        first += SORTED_AT_ONCE
    return words


cdef inline void _put(list items, Py_ssize_t i, item) noexcept:
    Py_INCREF(item)
    PyList_SET_ITEM(items, i, item)


cdef inline object _character(uint16_t point):
    if _characters[point] == NULL:
        made = chr(point)
        Py_INCREF(made)
        _characters[point] = <PyObject*>made
    return <object>_characters[point]


cdef inline str _wide(const uint16_t* units, Py_ssize_t length):
    """Two characters or more, of which the first is wide."""
    cdef str made = PyUnicode_New(length, LAST_WIDE)
    cdef uint16_t* copy = <uint16_t*>PyUnicode_DATA(made)
    if length <= 4:  # two pairs that may overlap, with no branch on the length
        memcpy(copy, units, 2 * sizeof(uint16_t))
        memcpy(copy + length - 2, units + length - 2, 2 * sizeof(uint16_t))
    else:
        memcpy(copy, units, length * sizeof(uint16_t))
    return made
