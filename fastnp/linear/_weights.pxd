from libc.stdint cimport int8_t, int16_t, uint8_t, uint32_t
from libc.string cimport memset
from libcpp.vector cimport vector


cdef extern from "weights.hpp" namespace "fastnp" nogil:
    enum:
        MAX_TEMPLATES, MAX_WIDTH

    cdef struct Template:
        int cells[4]
        uint32_t factors[4]
        uint32_t shift
        uint32_t first

    const uint32_t CELL_FACTORS[4]

    cdef struct Weights:
        const Template* templates
        int count
        int early
        int large
        const int8_t* rows
        int width
        const int16_t* origin
        bint avx2

    uint32_t feature_key(const Template& shape, const uint32_t* token) noexcept


cdef enum:
    MAX_TOKENS = 1024  # in one sentence
    REACH = 4  # the farthest that a template looks from its token
    STRIDE = MAX_TOKENS + 16  # leaves room for REACH on each side and a vector's overrun
    MAX_COLUMNS = 20


cdef struct Sheet:
    # Scratch for one sentence.
    uint32_t cells[MAX_COLUMNS * STRIDE]
    uint8_t allowed[MAX_TOKENS]  # for span models: a bit for each label that a token may take
    uint8_t labels[MAX_TOKENS]
    int16_t scores[(MAX_TOKENS + 2) * 16]  # for span models


cdef inline uint32_t* column(Sheet* sheet, int index) noexcept nogil:
    return sheet.cells + index * STRIDE + REACH


cdef inline void clear_margin(Sheet* sheet, int index, int count) noexcept nogil:
    """Cells outside the sentence read as 0."""
    memset(column(sheet, index) - REACH, 0, REACH * sizeof(uint32_t))
    memset(column(sheet, index) + count, 0, REACH * sizeof(uint32_t))


cdef inline void clear_margins(Sheet* sheet, int columns, int count) noexcept nogil:
    cdef int index
    for index in range(columns):
        clear_margin(sheet, index, count)


cdef class OwnedSheet:
    cdef Sheet* sheet


cdef class Templates:
    cdef vector[Template] items
    cdef readonly int count
    cdef readonly int early
    cdef uint32_t columns_read

    cdef void write_keys(self, Sheet* sheet, int count, uint32_t* keys) noexcept nogil


cdef class WeightTable:
    cdef Weights view
    cdef vector[Template] templates  # those with large regions first
    cdef uint32_t columns_read  # a bit for each
    cdef object buffers  # owns what `view` borrows
    cdef vector[int16_t] origin
