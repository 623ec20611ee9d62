"""Hashed features of a token's surroundings, and the weight tables that they index.

Saved models depend on every feature here: changing one needs a new kind of file.
"""

from libc.math cimport fabs

from fastnp._base._native cimport reduce

import zlib
from array import array

cdef enum:
    OUTSIDE = 1  # the key of whatever lies past either end of a sentence
    UNKNOWN = 2


cdef uint32_t _name_key(str name) except? 0:
    return zlib.crc32(name.encode("utf-8", "surrogatepass"))


cdef class Features:
    def __init__(self, tags):
        for tag in map(str, tags):
            self.of_tag.push_back(Keys(0, _name_key(tag), _name_key(tag[:2])))
        self.of_tag.push_back(Keys(0, UNKNOWN, UNKNOWN))

    cdef const Keys* read(self, const Tagged* sentence, vector[Keys]* keys) except NULL nogil:
        cdef Py_ssize_t i
        keys.assign(sentence.count + 2 * MARGIN, Keys(OUTSIDE, OUTSIDE, OUTSIDE))
        cdef Keys* tokens = keys.data() + <Py_ssize_t>MARGIN
        for i in range(sentence.count):
            tokens[i] = self.of_tag[sentence.tags[i]]
            tokens[i].word = sentence.words[i]
        return tokens


cdef void window(const Keys* token, uint32_t* hashes) noexcept nogil:
    cdef Keys far_left = (token - 2)[0], left = (token - 1)[0], here = token[0]
    cdef Keys right = token[1], far_right = token[2]
    hashes[0] = key2(0, far_left.tag, 0)
    hashes[1] = key2(1, left.tag, 0)
    hashes[2] = key2(2, here.tag, 0)
    hashes[3] = key2(3, right.tag, 0)
    hashes[4] = key2(4, far_right.tag, 0)
    hashes[5] = key2(5, left.tag, here.tag)
    hashes[6] = key2(6, here.tag, right.tag)
    hashes[7] = key2(7, far_left.family, left.family)
    hashes[8] = key2(8, left.family, here.family)
    hashes[9] = key2(9, here.family, right.family)
    hashes[10] = key2(10, right.family, far_right.family)
    hashes[11] = key3(11, far_left.family, left.family, here.family)
    hashes[12] = key3(12, left.family, here.family, right.family)
    hashes[13] = key3(13, here.family, right.family, far_right.family)
    hashes[14] = key3(14, left.tag, here.tag, right.tag)
    hashes[15] = key2(15, far_left.word, 0)
    hashes[16] = key2(16, left.word, 0)
    hashes[17] = key2(17, here.word, 0)
    hashes[18] = key2(18, right.word, 0)
    hashes[19] = key2(19, far_right.word, 0)
    hashes[20] = key2(20, left.word, here.word)
    hashes[21] = key2(21, here.word, right.word)
    hashes[22] = key2(22, left.word, here.family)
    hashes[23] = key2(23, here.family, right.word)
    hashes[24] = key2(24, left.family, here.word)
    hashes[25] = key2(25, here.word, right.family)
    hashes[26] = key2(26, left.family, 0)
    hashes[27] = key2(27, here.family, 0)
    hashes[28] = key2(28, right.family, 0)
    hashes[29] = key2(29, left.family, right.family)


cdef void shuffle(vector[Py_ssize_t]* order, uint32_t seed) noexcept nogil:
    cdef Py_ssize_t i, j
    cdef Py_ssize_t* items = order.data()
    for i in range(<Py_ssize_t>order.size() - 1, 0, -1):
        j = reduce(key2(0, seed, i), i + 1)
        items[i], items[j] = items[j], items[i]


cdef uint32_t row_mask(const float[::1] weights) except? 0:
    cdef Py_ssize_t i, size = weights.shape[0]
    cdef bint sound = True
    if not LANES <= size <= 1 << 30 or size & (size - 1):
        raise ValueError("the number of weights is not a power of two")
    for i in range(size):
        sound &= fabs(weights[i]) < 1e6
    if not sound:
        raise ValueError("a weight is not a number of ordinary size")
    return size - LANES


cdef object new_weights(Py_ssize_t tokens, Py_ssize_t most_rows):
    cdef Py_ssize_t rows = 1024
    while rows < min(16 * tokens, most_rows):
        rows *= 2
    return array("f", bytes(rows * LANES * sizeof(float)))
