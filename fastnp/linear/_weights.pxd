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
        int look_back
        int large
        const int8_t* rows
        int width
        const int16_t* origin
        bint vectors

    uint32_t feature_key(const Template& shape, const uint32_t* token) noexcept


cdef enum:
    MAX_TOKENS = 1024  # in one sentence
    REACH = 4  # the farthest that a template looks from its token
    SHEET_TOKENS = 2304  # for several sentences, with REACH empty cells between them
    STRIDE = SHEET_TOKENS + 16  # leaves room for REACH on each side and a vector's overrun
    MAX_COLUMNS = 32


cdef struct SheetMemory:
    uint32_t cells[MAX_COLUMNS * STRIDE]
    uint8_t allowed[SHEET_TOKENS]
    uint8_t places[SHEET_TOKENS]
    int16_t scores[(MAX_TOKENS + 2) * 16]


# Columns of values, one for each token: a view of that memory from some token on.
cdef struct Sheet:
    uint32_t* cells
    # For span models:
    uint8_t* allowed  # a bit for each place that a token may take
    uint8_t* places  # the answer
    int16_t* scores  # scratch for one sentence


cdef inline Sheet sheet_at(SheetMemory* memory, int first) noexcept nogil:
    cdef Sheet sheet
    sheet.cells, sheet.scores = &memory.cells[REACH + first], &memory.scores[0]
    sheet.allowed, sheet.places = &memory.allowed[first], &memory.places[first]
    return sheet


cdef inline uint32_t* column(Sheet sheet, int index) noexcept nogil:
    return sheet.cells + index * STRIDE


cdef inline void clear_margin(Sheet sheet, int index, int count) noexcept nogil:
    """Cells outside the sentence read as 0."""
    memset(column(sheet, index) - REACH, 0, REACH * sizeof(uint32_t))
    memset(column(sheet, index) + count, 0, REACH * sizeof(uint32_t))


cdef inline void clear_margins(Sheet sheet, int columns, int count) noexcept nogil:
    cdef int index
    for index in range(columns):
        clear_margin(sheet, index, count)


cdef inline bint has_column(uint32_t columns, int index) noexcept nogil:
    """`columns` has a bit for each, as `columns_read` has."""
    return columns >> index & 1


cdef class Templates:
    cdef vector[Template] items
    cdef readonly int count
    cdef readonly int early
    cdef int look_back
    cdef uint32_t columns_read

    cdef void write_keys(self, Sheet sheet, int count, uint32_t* keys) noexcept nogil


cdef class WeightTable:
    cdef Weights view
    cdef vector[Template] templates  # those with large regions first
    cdef uint32_t columns_read  # a bit for each
    cdef object buffers  # owns what `view` borrows
    cdef vector[int16_t] origin
