# Span models cut a sentence into spans, by Viterbi search over each token's place in its span.
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t

from fastnp.linear._weights cimport Sheet, WeightTable


cdef enum:
    BEGIN, INSIDE, END, SINGLE, OUTSIDE, PLACES

cdef enum:
    # Sets of places, for `Sheet.allowed`.
    OPENING = 1 << BEGIN | 1 << SINGLE
    CLOSING = 1 << END | 1 << SINGLE
    IN_SPAN = OPENING | CLOSING | 1 << INSIDE
    ANYWHERE = IN_SPAN | 1 << OUTSIDE

    # A feature's row speaks of three tokens at once, so one look-up does the work of three templates:
    # lanes 0-4 score the token before, 5-9 the token itself, and 10-14 the token after.
    SPAN_LANES = 3 * PLACES
    SPAN_WIDTH = 16


ctypedef fused score_t:
    int16_t
    int32_t


cdef inline bint opens(uint8_t place) noexcept nogil:
    return OPENING >> place & 1


cdef inline bint closes(uint8_t place) noexcept nogil:
    return CLOSING >> place & 1


cdef inline int64_t _pick(int64_t a, int64_t b) noexcept nogil:
    return a if a > b else b


cdef inline int64_t _gain(const score_t* row, uint8_t allowed, int place) noexcept nogil:
    cdef int64_t score = <int64_t>row[2 * PLACES + place - SPAN_WIDTH] + row[PLACES + place] + row[SPAN_WIDTH + place]
    return score - (<int64_t>(~allowed >> place & 1) << 40)


cdef inline void best_places(
    const score_t* rows, const int32_t* moves, const uint8_t* allowed, int count, uint8_t* places, int16_t* trail
) noexcept nogil:
    """Write the best places that spell whole spans, keeping to `allowed` wherever that can be done.

    rows[-1] and rows[count] must be zeros; moves[5 * a + b] scores place b after a; `trail` holds `count` items.
    """
    # A total carries its own place in its low 3 bits, so the greatest of several also says where it came from.
    cdef int64_t begin = -(<int64_t>1 << 58), inside = begin + INSIDE, end = begin + END, single = begin + SINGLE
    cdef int64_t outside = OUTSIDE, to_begin, to_inside, to_end, to_single, to_outside
    cdef int64_t step[25]
    cdef const score_t* row
    cdef int i, place
    for i in range(25):
        step[i] = <int64_t>moves[i] * 8
    for i in range(count):
        row = rows + i * SPAN_WIDTH
        to_begin = _pick(_pick(end + step[10], single + step[15]), outside + step[20])
        to_inside = _pick(begin + step[1], inside + step[6])
        to_end = _pick(begin + step[2], inside + step[7])
        to_single = _pick(_pick(end + step[13], single + step[18]), outside + step[23])
        to_outside = _pick(_pick(end + step[14], single + step[19]), outside + step[24])
        trail[i] = (
            to_begin & 7 | (to_inside & 7) << 3 | (to_end & 7) << 6 | (to_single & 7) << 9 | (to_outside & 7) << 12
        )
        begin = (to_begin & ~7) + _gain(row, allowed[i], BEGIN) * 8 + BEGIN
        inside = (to_inside & ~7) + _gain(row, allowed[i], INSIDE) * 8 + INSIDE
        end = (to_end & ~7) + _gain(row, allowed[i], END) * 8 + END
        single = (to_single & ~7) + _gain(row, allowed[i], SINGLE) * 8 + SINGLE
        outside = (to_outside & ~7) + _gain(row, allowed[i], OUTSIDE) * 8 + OUTSIDE
    place = _pick(_pick(end, single), outside) & 7
    for i in range(count - 1, -1, -1):
        places[i] = place
        place = trail[i] >> 3 * place & 7


cdef struct Stretch:  # a sentence's tokens in a sheet
    int first
    int count


cdef class SpanModel:
    cdef WeightTable table
    cdef int32_t moves[25]

    # Reads the sheet's columns and `allowed`, and writes its `places`.
    cdef void label(self, Sheet sheet, int count) noexcept nogil
    # The same for several sentences, in ascending order. Their waits for memory overlap.
    cdef void label_all(self, Sheet sheet, const Stretch* sentences, int count) noexcept nogil
