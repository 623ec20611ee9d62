# English singulars, by the longest known ending. A whole word is an ending that starts with a space.

cdef extern from "tables/keys.inc" nogil:
    # A double array of the endings, read backwards. The root's base is 0, and a node's child is in slot base + label.
    # From its lowest bit up a slot holds the label, the child's base, and the number of its longest ending's edit.
    const uint32_t ENDING_SLOTS[]
    # In the lowest byte how many letters to take off, and in the others the letters to add. Edit 0 does nothing.
    const uint64_t ENDING_EDITS[]

cdef enum:
    DIGIT_LABEL = 27  # after a to z
    SPACE_LABEL = 28  # for all that is no ASCII letter or digit
    LABEL_BITS = 5
    BASE_BITS = 16
    SMALL = 32  # the bit in which an ASCII letter differs from its capital


cdef Py_ssize_t singularise(uint32_t* points, Py_ssize_t length) noexcept nogil:
    cdef uint64_t edit = _edit_of_ending(points, length)
    cdef uint32_t capital
    while edit:  # again, so that the singular of "peoples" is that of "people"
        length -= <uint8_t>edit
        capital = ~points[length - (<uint8_t>edit == 0)] & SMALL
        while edit >> 8:
            edit >>= 8
            points[length] = <uint8_t>edit ^ capital
            length += 1
        edit = _edit_of_ending(points, length)
    return length


cdef inline uint64_t _edit_of_ending(const uint32_t* points, Py_ssize_t length) noexcept nogil:
    cdef uint32_t slot, label, base = 0, number = 0
    while length >= 0:
        length -= 1
        label = _label(points[length]) if length >= 0 else <uint32_t>SPACE_LABEL
        slot = ENDING_SLOTS[base + label]
        if _low_bits(slot, LABEL_BITS) != label:
            break
        base, number = _low_bits(slot >> LABEL_BITS, BASE_BITS), slot >> (LABEL_BITS + BASE_BITS)
    return ENDING_EDITS[number]


cdef inline uint32_t _label(uint32_t point) noexcept nogil:
    if c"a" <= (point | SMALL) <= c"z":
        return (point | SMALL) - c"a" + 1
    return DIGIT_LABEL if c"0" <= point <= c"9" else SPACE_LABEL
