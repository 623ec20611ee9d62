from libc.stdint cimport uint32_t


cdef enum:
    TITLE = 1
    SHORTENED = 2  # an abbreviation of any kind that needs no number after it
    BEFORE_NUMBER = 4
    STARTER = 8
    CONNECTIVE = 16
    CALENDAR_UNIT = 32


# The lists of rules.py that hold the word with this key.
cdef uint32_t lists_of(uint32_t key) noexcept nogil
