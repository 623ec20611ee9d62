// A whole span model with vectors. It gives the answers of `portable::score` and of `best_places` in linear/_spans.pxd.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <iterator>

#include "span_search.hpp"
#include "weight_kernels.hpp"

namespace fastnp {

#if FASTNP_HAS_VECTORS
namespace spans {

// The rows of a stretch of the sheet. COUNT is the number of templates where that is known when compiling, else 0.
template <int COUNT>
class Window {
    static constexpr int WIDTH = 16, SIZE = COUNT ? 256 : 64;
    static constexpr int AHEAD = COUNT ? 16 : 4;  // so many tokens' arithmetic takes as long as a wait for memory
    static constexpr int ROOM = SIZE + 2 * std::max(AHEAD, LANES);  // for the tokens ahead, and as many zeros

    struct alignas(32) Column {
        std::uint32_t offsets[ROOM];  // of each token's row, in bytes
        std::uint32_t checks[ROOM];
    };
    Column columns[COUNT ? COUNT : MAX_TEMPLATES];

    static int templates(const Weights& w) noexcept { return COUNT ? COUNT : w.count; }

    // `place_of` for one template and `count` tokens, and for the rest of the last vector. Returns how many that is.
    FASTNP_VECTOR static int locate(const Template shape, const std::uint32_t* tokens, int count, Column& column) noexcept {
        using namespace simd;
        int i = 0;
        for (; i < count; i += CELLS) {
            const auto term = [&](int k) FASTNP_VECTOR { return read<Cells>(tokens + shape.cells[k] + i) * shape.factors[k]; };
            Cells key = term(0) + term(1);
            if (shape.factors[2]) key += term(2) + term(3);
            const Cells place = shape.first + (key >> shape.shift);
            write(column.offsets + i, (place >> 8) * WIDTH);
            write(column.checks + i, place);
        }
        return i;
    }

public:
    int first = 0, stop = 0;  // the tokens that `sum` may be asked about

    // Moves to the token `from`, in a sheet of `end`.
    FASTNP_VECTOR void move(const Weights& w, const std::uint32_t* sheet, int from, int end) noexcept {
        const bool is_fetched = from == stop && from;  // the last tokens before it have sent for the first rows
        first = from;
        stop = std::min(end, from + SIZE);
        for (int t = 0; t < templates(w); ++t) {
            Column& column = columns[t];
            const int known = locate(w.templates[t], sheet + first, std::min(end, stop + AHEAD) - first, column);
            std::memset(column.offsets + known, 0, AHEAD * sizeof(std::uint32_t));
            if (is_fetched) continue;
#pragma GCC unroll 16
            for (int i = 0; i < AHEAD; ++i) __builtin_prefetch(w.rows + column.offsets[i]);
        }
    }

    // GCC drops a call that only prefetches, even that of `prefetch`, unless it is inlined first.
    [[gnu::always_inline]] void fetch(const Weights& w, const std::int8_t* rows, std::ptrdiff_t i) const noexcept {
        const int count = templates(w);
#pragma GCC unroll 12
        for (int t = 0; t < count; ++t) __builtin_prefetch(rows + columns[t].offsets[i]);
    }

    // The sum of the rows of token first + i. It asks for those of a later one.
    FASTNP_VECTOR Sum sum(const Weights& w, const std::int8_t* rows, std::ptrdiff_t i) const noexcept {
        const std::intptr_t none = reinterpret_cast<std::intptr_t>(NO_WEIGHTS) - reinterpret_cast<std::intptr_t>(rows);
        Sum total;
        fetch(w, rows, i + AHEAD);
        const int count = templates(w);
#pragma GCC unroll 12
        for (int t = 0; t < count; ++t) {
            std::intptr_t offset = columns[t].offsets[i];
            const std::uint32_t check = columns[t].checks[i];
            // As in `checked_row`, a branch would be mispredicted all the time.
#if FASTNP_HAS_AVX2
            __asm__("cmpb %b1, %2\n\tcmovne %3, %0"
                    : "+r"(offset) : "r"(check), "m"(rows[offset + WIDTH - 1]), "r"(none) : "cc");
#else
            const std::intptr_t differs = rows[offset + WIDTH - 1] != static_cast<std::int8_t>(check);
            offset ^= (offset ^ none) & -differs;
#endif
            total.add(reinterpret_cast<const std::int8_t*>(reinterpret_cast<std::intptr_t>(rows) + offset));
        }
        return total;
    }
};

// The search runs one token behind the sums, and those behind the fetching, so that arithmetic fills the waits.
template <int COUNT, class Stretch>
FASTNP_VECTOR void label(const Weights w, const Steps& steps, const std::uint32_t* sheet, const std::uint8_t* allowed,
                         const Stretch* sentences, int count, std::uint8_t* places, Lanes* trail) noexcept {
    const int end = sentences[count - 1].first + sentences[count - 1].count;
    Window<COUNT> window;
    for (int s = 0; s < count; ++s) {
        const int first = sentences[s].first, stop = first + sentences[s].count;
        if (first == stop) continue;
        if (first >= window.stop) window.move(w, sheet, first, end);
        Viterbi search(steps);
        search.take(window.sum(w, w.rows, first - window.first));
        Lanes* step = trail;
        for (int token = first + 1; token < stop; token = std::min(stop, window.stop)) {
            if (token == window.stop) window.move(w, sheet, token, end);
            const std::uint8_t* waiting = allowed + token - 1;
            const std::ptrdiff_t last = std::min(stop, window.stop) - window.first;
            for (std::ptrdiff_t i = token - window.first; i < last; ++i) {
                const Sum next = window.sum(w, w.rows, i);
                search.step(next, *waiting++, step++);
                search.take(next);
            }
        }
        search.step(Sum(), allowed[stop - 1], step);
        Lanes totals;
        search.write_totals(&totals);
        trace_back(totals, trail, stop - first, places + first);
    }
}

}  // namespace spans

// Writes the best places of `count` sentences, at least one, each a `first` token of the sheet and a `count`. They
// ascend. Some path must keep to `allowed`. `trail` has an item for each token of the longest.
template <class Stretch>
void label_spans(const Weights& w, const std::int32_t* moves, const std::uint32_t* sheet, const std::uint8_t* allowed,
                 const Stretch* sentences, int count, std::uint8_t* places, Lanes* trail) noexcept {
    using namespace spans;
    // Models with few templates, as those of words and of base phrases are, have their loops unrolled.
    constexpr decltype(&label<0, Stretch>) KERNELS[] = {
        label<5, Stretch>, label<6, Stretch>,  label<7, Stretch>,  label<8, Stretch>,
        label<9, Stretch>, label<10, Stretch>, label<11, Stretch>, label<12, Stretch>};
    constexpr int FEWEST = 5, MOST = FEWEST + std::size(KERNELS) - 1;
    const auto kernel = FEWEST <= w.count && w.count <= MOST ? KERNELS[w.count - FEWEST] : label<0, Stretch>;
    kernel(w, steps_of(moves), sheet, allowed, sentences, count, places, trail);
}
#else
template <class Stretch>
void label_spans(const Weights&, const std::int32_t*, const std::uint32_t*, const std::uint8_t*, const Stretch*, int,
                 std::uint8_t*, Lanes*) noexcept {}
#endif

}  // namespace fastnp
