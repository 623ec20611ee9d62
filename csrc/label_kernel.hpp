// A greedy model: each token takes its best label, which later tokens' templates may read.
#pragma once
#include <algorithm>
#include <cstdint>
#include <utility>

#include "weight_kernels.hpp"

namespace fastnp {

constexpr int RIVAL_BITS = 8;

// What came second: its lane plus one, and above RIVAL_BITS by how much it lost.
inline std::uint32_t rival_of(std::uint32_t lane, std::uint32_t lead) noexcept {
    return lead << RIVAL_BITS | static_cast<std::uint8_t>(lane + 1);
}

namespace portable {

inline std::uint32_t best_lane(const Weights& w, const std::int16_t* sum) noexcept {
    return static_cast<std::uint32_t>(std::max_element(sum, sum + w.width) - sum);
}

inline void decide(const Weights& w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                   std::uint32_t* decided, std::uint32_t* rivals) noexcept {
    std::int16_t sum[MAX_WIDTH];
    for (int k = 0; k < count; ++k) {
        sum_rows(w, columns + tokens[k], sum);
        const std::uint32_t best = best_lane(w, sum);
        decided[tokens[k]] = best + 1;
        if (!rivals) continue;
        const int greatest = std::exchange(sum[best], INT16_MIN);
        const std::uint32_t second = best_lane(w, sum);
        rivals[tokens[k]] = rival_of(second, greatest - sum[second]);
    }
}

}  // namespace portable

#if FASTNP_HAS_VECTORS
namespace simd {

// The sums of one token's rows. WIDTH is w.width where that is known when compiling, else 0.
//
// A rank is a sum above its lane's number, inverted: the greatest is that of the first best lane.
template <int WIDTH>
class Scores {
    Sums sums[(WIDTH ? WIDTH : MAX_WIDTH) / SUMS];
    const int vectors;

    // Of the ranks with `shift` added, which may wrap them round.
    FASTNP_VECTOR __attribute__((always_inline)) std::int32_t greatest_rank(std::uint32_t shift) const noexcept {
        static constexpr std::int16_t FIRST_LANES[] = {~0, ~1, ~2, ~3, ~4, ~5, ~6, ~7, ~8, ~9, ~10, ~11, ~12, ~13, ~14, ~15};
        Ranks best{};
#pragma GCC unroll 6
        for (int v = 0; v < vectors; ++v) {
            const Sums lanes = read<Sums>(FIRST_LANES) - std::int16_t(v * SUMS);
            const Ranks here = greater(Ranks(Cells(pair_some(sums[v], lanes)) + shift),
                                       Ranks(Cells(pair_rest(sums[v], lanes)) + shift));
            best = v ? greater(best, here) : here;
        }
        return greatest(best);
    }

public:
    // Template t's place is places[t * stride].
    FASTNP_VECTOR __attribute__((always_inline))
    Scores(const Weights& w, const std::uint32_t* places, std::ptrdiff_t stride) noexcept
        : vectors((WIDTH ? WIDTH : w.width) / SUMS) {
#pragma GCC unroll 6
        for (int v = 0; v < vectors; ++v) sums[v] = read<Sums>(w.origin + v * SUMS);
#pragma GCC unroll 4
        for (int t = 0; t < w.count; ++t) {
            const std::int8_t* row = checked_row(row_at(w, places[t * stride]), vectors * SUMS, places[t * stride]);
#pragma GCC unroll 6
            for (int v = 0; v < vectors; ++v) sums[v] += sums_of(row + v * SUMS);
        }
    }

    FASTNP_VECTOR std::int32_t best() const noexcept { return greatest_rank(0); }

    // The shift wraps `rank` round to the bottom, and so lifts those below it to the top.
    FASTNP_VECTOR std::int32_t best_below(std::int32_t rank) const noexcept {
        const std::uint32_t shift = std::uint32_t(INT32_MIN) - rank;
        return greatest_rank(shift) - shift;
    }
};

inline std::uint32_t lane_of(std::int32_t rank) noexcept { return static_cast<std::uint16_t>(~rank); }
inline std::int32_t sum_of(std::int32_t rank) noexcept { return rank >> 16; }

constexpr int WINDOW = 512;       // the most cells of a column whose tokens are decided together
constexpr int PLACE_ROOM = 8192;  // for all their templates
constexpr int IN_FLIGHT = 8;      // tokens whose rows are on their way from memory

// GCC drops a call to a function that only prefetches, unless it is inlined first.
template <int WIDTH>
__attribute__((always_inline)) inline void send_for(const Weights& w, std::uint32_t place) noexcept {
    __builtin_prefetch(row_at(w, place));
    if (64 % (WIDTH ? WIDTH : w.width)) __builtin_prefetch(row_at(w, place) + (WIDTH ? WIDTH : w.width) - 1);
}

// place_of for one template and `count` tokens, in whole vectors that are written `step` apart.
FASTNP_VECTOR inline void find_places(Template shape, const std::uint32_t* tokens, int count, std::uint32_t* places,
                                      std::ptrdiff_t step) noexcept {
    const std::uint32_t* const end = tokens + count;
    const auto term = [&](int k) FASTNP_VECTOR { return read<Cells>(tokens + shape.cells[k]) * shape.factors[k]; };
    const auto put = [&](Cells key) FASTNP_VECTOR {
        write(places, shape.first + (key >> (Cells{} + shape.shift)));
        tokens += CELLS, places += step;
    };
    if (shape.factors[2])
        while (tokens < end) put(term(0) + term(1) + term(2) + term(3));
    else if (shape.factors[1])
        while (tokens < end) put(term(0) + term(1));
    else
        while (tokens < end) put(term(0));
}

// A chain is a run of tokens, each near enough to the last to read its label. Taking a chain in order would wait for
// memory at every token, since some of its rows are known only then. So several chains take turns, through a queue:
// a token's rows are sent for as it joins, and have come when it leaves.
template <int WIDTH>
FASTNP_VECTOR inline void decide_window(Weights w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                                        std::uint32_t* decided, std::uint32_t* rivals) noexcept {
    const int first = tokens[0], cells = tokens[count - 1] + 1 - first;
    // For each CELLS tokens, a vector of places for each template.
    alignas(BYTES) std::uint32_t places[PLACE_ROOM];
    const std::ptrdiff_t step = w.count * CELLS;
    const auto places_of = [&](unsigned token) { return places + (token - first) / CELLS * step + (token - first) % CELLS; };
    for (int t = 0; t < w.early; ++t) find_places(w.templates[t], columns + first, cells, places + t * CELLS, step);

    // These hold indices into `tokens`, with `count` for none.
    std::uint16_t heads[WINDOW + IN_FLIGHT + 1], queue[WINDOW];
    bool goes_on[WINDOW];
    int chains = 1, begun = 0, queued = 0;
    heads[0] = 0;
    for (int k = 1; k < count; ++k) {
        goes_on[k - 1] = tokens[k] - tokens[k - 1] <= w.look_back;
        heads[chains] = k;
        chains += !goes_on[k - 1];
    }
    goes_on[count - 1] = false;
    std::fill_n(heads + chains, IN_FLIGHT + 1, count);

    const auto join = [&](int k) __attribute__((always_inline)) {
        std::uint32_t* own = places_of(tokens[k]);
        const std::uint32_t* token = columns + tokens[k];
        queue[queued++] = k;
#pragma GCC unroll 4
        for (int t = 0; t < w.early; ++t) send_for<WIDTH>(w, own[t * CELLS]);
#pragma GCC unroll 4
        for (int t = w.early; t < w.count; ++t) send_for<WIDTH>(w, own[t * CELLS] = place_of(w.templates[t], token));
    };
    while (begun < std::min(chains, IN_FLIGHT)) join(heads[begun++]);
    for (int turn = 0; turn < count; ++turn) {
        const int k = queue[turn], token = tokens[k];
        const Scores<WIDTH> scores(w, places_of(token), CELLS);
        const std::int32_t best = scores.best();
        decided[token] = lane_of(best) + 1;
        if (rivals) {
            const std::int32_t second = scores.best_below(best);
            rivals[token] = rival_of(lane_of(second), sum_of(best) - sum_of(second));
        }
        const int next = heads[begun] ^ ((heads[begun] ^ (k + 1)) & -int(goes_on[k]));  // a branch would be mispredicted
        begun += !goes_on[k];
        if (next < count) join(next);
    }
}

inline void decide(const Weights& w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                   std::uint32_t* decided, std::uint32_t* rivals) noexcept {
    const auto kernel = w.width == 32 ? decide_window<32> : w.width == 48 ? decide_window<48> : decide_window<0>;
    const int window = std::min(WINDOW, PLACE_ROOM / w.count / CELLS * CELLS);
    for (const std::uint16_t* end = tokens + count; tokens < end;) {
        const std::uint16_t* stop = end[-1] - *tokens < window ? end : std::lower_bound(tokens, end, *tokens + window);
        kernel(w, columns, tokens, int(stop - tokens), decided, rivals);
        tokens = stop;
    }
}

// For rows of 16 bytes.
FASTNP_VECTOR inline std::uint32_t best_label(Weights w, const std::uint32_t* places) noexcept {
    w.width = 16;
    return lane_of(Scores<16>(w, places, 1).best()) + 1;
}

}  // namespace simd
#endif

// These two decide a token alone. The first writes each template's place, and sends for its row.
inline void locate_rows(Weights w, const std::uint32_t* token, std::uint32_t* places) noexcept {
    for (int t = 0; t < w.count; ++t) prefetch(row_at(w, places[t] = place_of(w.templates[t], token)));
}

// The first best label, plus one.
inline std::uint32_t best_label(const Weights& w, const std::uint32_t* places) noexcept {
#if FASTNP_HAS_VECTORS
    if (w.vectors && w.width == 16) return simd::best_label(w, places);
#endif
    std::int16_t sum[MAX_WIDTH];
    portable::sum_places(w, places, sum);
    return portable::best_lane(w, sum) + 1;
}

// For each of `tokens`, which ascend, writes the first best label, plus one, to the column `decided`, and the
// next best to the column `rivals`, unless that is null. It may read up to 7 cells beyond the templates' reach.
inline void decide_labels(const Weights& w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                          std::uint32_t* decided, std::uint32_t* rivals) noexcept {
#if FASTNP_HAS_VECTORS
    if (w.vectors) return simd::decide(w, columns, tokens, count, decided, rivals);
#endif
    portable::decide(w, columns, tokens, count, decided, rivals);
}

}  // namespace fastnp
