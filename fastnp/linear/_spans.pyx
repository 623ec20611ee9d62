"""Running a span model."""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from fastnp.linear._weights cimport MAX_TOKENS, Weights, column


cdef extern from "span_kernel.hpp" namespace "fastnp" nogil:
    enum:
        MAX_MOVE
        FASTNP_HAS_AVX2 "FASTNP_HAS_AVX2"

    void score_tokens "fastnp::portable::score" (
        const Weights& w, const uint32_t* columns, int count, int16_t* scores
    ) noexcept
    void label_spans_avx2(
        Weights w, const int32_t* moves, const uint32_t* columns, const uint8_t* allowed, int count, uint8_t* labels,
        int32_t* trail,
    ) noexcept

MOVE_LIMIT = MAX_MOVE


cdef class SpanModel:
    """A trained span model whose templates read `columns`."""

    def __cinit__(self, container, columns):
        cdef const int32_t[::1] moves = container.section("moves", "i")
        cdef int i
        container.require(len(moves) == 25, "its transition weights are not 5 by 5")
        self.table = WeightTable(container, SPAN_LANES, columns)
        for i in range(25):
            container.require(-MAX_MOVE <= moves[i] <= MAX_MOVE, "it has a transition weight that is too large")
            self.moves[i] = moves[i]

    cdef void label(self, Sheet sheet, int count) noexcept nogil:
        cdef int16_t trail[MAX_TOKENS]
        cdef int32_t wide_trail[8 * MAX_TOKENS]
        cdef int16_t* rows = sheet.scores + SPAN_WIDTH
        if FASTNP_HAS_AVX2 and self.table.view.vectors and count:
            label_spans_avx2(
                self.table.view, self.moves, column(sheet, 0), sheet.allowed, count, sheet.places, wide_trail
            )
            return
        memset(rows - SPAN_WIDTH, 0, SPAN_WIDTH * sizeof(int16_t))
        memset(rows + count * SPAN_WIDTH, 0, SPAN_WIDTH * sizeof(int16_t))
        score_tokens(self.table.view, column(sheet, 0), count, rows)
        best_places(<const int16_t*>rows, self.moves, sheet.allowed, count, sheet.places, trail)
