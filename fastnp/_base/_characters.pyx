"""Folding and hashing of words, as every model sees them."""

from fastnp._base._texts cimport view_of


cdef extern from "tables/characters.inc":
    const char* TABLE_VERSION
    const uint16_t CHARACTER_BLOCKS[]
    const uint32_t CHARACTER_ENTRIES[]

STANDARD.blocks, STANDARD.entries = CHARACTER_BLOCKS, CHARACTER_ENTRIES
UNICODE_VERSION = TABLE_VERSION.decode()  # of every table, whichever Python runs


cpdef uint32_t word_key(object word) except? 0:
    """Return the 32-bit key of `word`, which ignores case, width and the values of digits."""
    if not isinstance(word, str):
        raise TypeError(f"word must be a str, not {type(word).__name__}")
    cdef TextView text = view_of(word)
    return span_key(&text, 0, text.length)
