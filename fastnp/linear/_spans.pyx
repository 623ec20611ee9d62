"""Running a span model."""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from fastnp.linear._weights cimport MAX_TOKENS, Weights, column


cdef extern from "span_kernel.hpp" namespace "fastnp" nogil:
    enum:
        MAX_MOVE

    ctypedef struct Lanes:
        pass

    void score_tokens "fastnp::portable::score" (
        const Weights& w, const uint32_t* columns, int count, int16_t* scores
    ) noexcept
    void label_spans(
        const Weights& w, const int32_t* moves, const uint32_t* sheet, const uint8_t* allowed,
        const Stretch* sentences, int count, uint8_t* places, Lanes* trail,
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
        cdef Stretch whole = Stretch(0, count)
        self.label_all(sheet, &whole, 1)

    cdef void label_all(self, Sheet sheet, const Stretch* sentences, int count) noexcept nogil:
        cdef Lanes trail[MAX_TOKENS]
        cdef int s
        if self.table.view.vectors and count:
            label_spans(
                self.table.view, self.moves, column(sheet, 0), sheet.allowed, sentences, count, sheet.places, trail
            )
            return
        for s in range(count):
            _label_plainly(self, sheet, sentences[s].first, sentences[s].count)


cdef void _label_plainly(SpanModel model, Sheet sheet, int first, int count) noexcept nogil:
    cdef int16_t trail[MAX_TOKENS]
    cdef int16_t* rows = sheet.scores + SPAN_WIDTH
    memset(rows - SPAN_WIDTH, 0, SPAN_WIDTH * sizeof(int16_t))
    memset(rows + count * SPAN_WIDTH, 0, SPAN_WIDTH * sizeof(int16_t))
    score_tokens(model.table.view, column(sheet, 0) + first, count, rows)
    best_places(<const int16_t*>rows, model.moves, sheet.allowed + first, count, sheet.places + first, trail)
