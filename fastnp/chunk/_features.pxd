from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport extend, mix
from fastnp.engine.chunking._core cimport Tagged

cdef enum:
    WINDOW_FEATURES = 30
    MARGIN = 2  # tokens that a window reaches past each end of a sentence
    LANES = 4  # weights in one row of a table


# A token as features see it. The keys come from names, so they outlive any change to the list of tags.
cdef struct Keys:
    uint32_t word
    uint32_t tag
    uint32_t family  # of the tag: its first two characters, which join NN with NNS, and Nab with Nac


cdef class Features:
    cdef vector[Keys] of_tag  # the unknown tag included

    # Fill `keys` with the sentence between two margins, and return the place of its first token.
    cdef const Keys* read(self, const Tagged* sentence, vector[Keys]* keys) except NULL nogil


# Write the WINDOW_FEATURES hashes that describe the surroundings of `token`.
cdef void window(const Keys* token, uint32_t* hashes) noexcept nogil
# Put `order` in a random order that depends only on `seed` and on the order before.
cdef void shuffle(vector[Py_ssize_t]* order, uint32_t seed) noexcept nogil
# The mask that turns a hash into the offset of a row of `weights`. Raises ValueError if they are no such table.
cdef uint32_t row_mask(const float[::1] weights) except? 0
# A zeroed table of a size that suits a corpus.
cdef object new_weights(Py_ssize_t tokens, Py_ssize_t most_rows)


# Where a hash's row starts in the table that `mask` is for.
cdef inline uint32_t row_of(uint32_t code, uint32_t mask) noexcept nogil:
    return code & mask


# Where a hash's weight is, for a feature that has one weight and not a row.
cdef inline uint32_t cell_of(uint32_t code, uint32_t mask) noexcept nogil:
    return code & (mask + LANES - 1)


cdef inline uint32_t key2(uint32_t kind, uint32_t a, uint32_t b) noexcept nogil:
    return mix(extend(extend(kind * 0x61C88647u, a), b))


cdef inline uint32_t key3(uint32_t kind, uint32_t a, uint32_t b, uint32_t c) noexcept nogil:
    return mix(extend(extend(extend(kind * 0x61C88647u, a), b), c))


cdef inline uint32_t key4(uint32_t kind, uint32_t a, uint32_t b, uint32_t c, uint32_t d) noexcept nogil:
    return mix(extend(extend(extend(extend(kind * 0x61C88647u, a), b), c), d))
