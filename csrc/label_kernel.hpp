// A greedy model: each token takes its best label, which later tokens' templates may read.
#pragma once
#include <algorithm>
#include <cstdint>
#include <utility>

#include "weight_kernels.hpp"

namespace fastnp {

constexpr int RIVAL_BITS = 8;
constexpr int MAX_LOOK_BACK = 4;  // so many cells before each token must be readable in the column of labels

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

#define FASTNP_INLINE __attribute__((always_inline))  // also, GCC drops a call that only prefetches

// The sums of one token's rows. WIDTH is w.width where that is known when compiling, else 0.
//
// A rank is a sum above its lane's number, inverted: the greatest is that of the first best lane.
template <int WIDTH>
class Scores {
    Sums sums[(WIDTH ? WIDTH : MAX_WIDTH) / SUMS];
    const int vectors;

    // Of the ranks with `shift` added, which may wrap them round.
    FASTNP_VECTOR FASTNP_INLINE std::int32_t greatest_rank(std::uint32_t shift) const noexcept {
        static constexpr std::int16_t FIRST_LANES[] = {~0, ~1, ~2,  ~3,  ~4,  ~5,  ~6,  ~7,
                                                       ~8, ~9, ~10, ~11, ~12, ~13, ~14, ~15};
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
    FASTNP_VECTOR FASTNP_INLINE explicit Scores(const Weights& w) noexcept : vectors((WIDTH ? WIDTH : w.width) / SUMS) {
#pragma GCC unroll 6
        for (int v = 0; v < vectors; ++v) sums[v] = read<Sums>(w.origin + v * SUMS);
    }

    // Only if the row ends with the low byte of `check`.
    FASTNP_VECTOR FASTNP_INLINE void add(const std::int8_t* row, std::uint32_t check) noexcept {
        row = checked_row(row, vectors * SUMS, check);
#pragma GCC unroll 6
        for (int v = 0; v < vectors; ++v) sums[v] += sums_of(row + v * SUMS);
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

constexpr int WINDOW = 512;      // the most cells of a column whose tokens are decided together
constexpr int SPOT_ROOM = 8192;  // for all their templates
constexpr int IN_FLIGHT = 8;     // tokens whose rows are on their way from memory

// A spot is a place that counts in steps of SPOT_BYTES and not in rows, so that one instruction finds its row.
constexpr int SPOT_BYTES = 8;
constexpr std::size_t MAX_SPOTTED = std::size_t(SPOT_BYTES) << 24;  // bytes of rows

template <class Vector>
FASTNP_VECTOR FASTNP_INLINE inline Vector spots_of(Vector places, std::uint32_t width) noexcept {
    return places + (places >> 8 << 8) * (width / SPOT_BYTES - 1);
}

inline const std::int8_t* row_of(const std::int8_t* rows, std::uint32_t spot) noexcept {
    return rows + std::size_t(spot >> 8) * SPOT_BYTES;
}

inline bool has_spots(const Weights& w) noexcept {
    return std::all_of(w.templates, w.templates + w.count, [&](const Template& shape) {
        return ((shape.first + (UINT32_MAX >> shape.shift)) >> 8) * std::size_t(w.width) < MAX_SPOTTED;
    });
}

// Calls `use` with `count` spots that lie STRIDE apart.
template <int STRIDE, class Use>
FASTNP_VECTOR FASTNP_INLINE inline void for_each(const std::uint32_t* spots, int count, Use use) noexcept {
    for (; count >= 4; count -= 4, spots += 4 * STRIDE)
        use(spots[0]), use(spots[STRIDE]), use(spots[2 * STRIDE]), use(spots[3 * STRIDE]);
    for (; count; --count, spots += STRIDE) use(*spots);
}

// Writes finish(key) for one template and `count` tokens, in whole vectors that lie `step` apart.
template <class Finish>
FASTNP_VECTOR inline void write_keys(Template shape, const std::uint32_t* tokens, int count, std::uint32_t* out,
                                     std::ptrdiff_t step, Finish finish) noexcept {
    const std::uint32_t* const end = tokens + count;
    const auto term = [&](int k) FASTNP_VECTOR { return read<Cells>(tokens + shape.cells[k]) * shape.factors[k]; };
    const auto put = [&](Cells key) FASTNP_VECTOR { write(out, finish(key)), tokens += CELLS, out += step; };
    if (shape.factors[2] | shape.factors[3])
        while (tokens < end) put(term(0) + term(1) + term(2) + term(3));
    else if (shape.factors[1])
        while (tokens < end) put(term(0) + term(1));
    else
        while (tokens < end) put(term(0));
}

// Four templates that read earlier labels, one to a lane. A key is a sum, so the share of the other cells is found
// beforehand, for all tokens at once.
struct LateTemplates {
    using Four = std::uint32_t __attribute__((vector_size(16)));
    Four factors[MAX_LOOK_BACK], shifts, firsts;  // factors[d] are for the label d + 1 tokens back

    // Takes a template's labels, which lie in the column `labels` cells on, and returns the rest of it.
    Template take(int lane, Template shape, std::ptrdiff_t labels) noexcept {
        shifts[lane] = shape.shift, firsts[lane] = shape.first;
        for (int k = 0; k < 4; ++k) {
            const std::ptrdiff_t back = labels - shape.cells[k];
            if (0 < back && back <= MAX_LOOK_BACK) factors[back - 1][lane] += std::exchange(shape.factors[k], 0);
        }
        return shape;
    }

    // `shares` lie CELLS apart, and `label` is where the token's own will go.
    FASTNP_VECTOR FASTNP_INLINE Four places(const std::uint32_t* shares, const std::uint32_t* label) const noexcept {
        Four keys = {shares[0], shares[CELLS], shares[2 * CELLS], shares[3 * CELLS]};
#pragma GCC unroll 4
        for (int d = 0; d < MAX_LOOK_BACK; ++d) keys += factors[d] * label[-1 - d];
        return firsts + (keys >> shifts);
    }
};

// A chain is a run of tokens, each near enough to the last to read its label. Taking a chain in order would wait for
// memory at every token, since some of its rows are known only then. So several chains take turns, through a queue:
// a token's rows are sent for as it joins, and have come when it leaves.
template <int WIDTH>
FASTNP_VECTOR inline void decide_window(const Weights w, const std::uint32_t* columns, const std::uint16_t* tokens,
                                        int count, std::uint32_t* decided, std::uint32_t* rivals) noexcept {
    const int width = WIDTH ? WIDTH : w.width, late = w.count - w.early, fours = (late + 3) / 4;
    const int first = tokens[0], cells = tokens[count - 1] + 1 - first;
    // For each CELLS tokens, a vector for each template: of an early one's spots, or of a late one's shares.
    alignas(BYTES) std::uint32_t known[SPOT_ROOM + 4 * CELLS];
    const std::ptrdiff_t step = w.count * CELLS;
    const auto known_of = [&](std::size_t token) {
        return known + (token - first) / CELLS * step + (token - first) % CELLS;
    };
    for (int t = 0; t < w.early; ++t) {
        const Template shape = w.templates[t];
        write_keys(shape, columns + first, cells, known + t * CELLS, step, [&](Cells keys) FASTNP_VECTOR {
            return spots_of(shape.first + (keys >> (Cells{} + shape.shift)), width);
        });
    }
    LateTemplates lates[MAX_TEMPLATES / 4];
    std::fill_n(lates, fours, LateTemplates{});
    for (int t = 0; t < late; ++t) {
        const Template rest = lates[t / 4].take(t % 4, w.templates[w.early + t], decided - columns);
        write_keys(rest, columns + first, cells, known + (w.early + t) * CELLS, step, [&](Cells keys) FASTNP_VECTOR {
            return keys;
        });
    }

    // These hold indices into `tokens`, with `count` for none.
    std::uint16_t heads[WINDOW + IN_FLIGHT + 1], queue[WINDOW];
    bool goes_on[WINDOW];
    std::size_t chains = 1, begun = 0, queued = 0;
    heads[0] = 0;
    for (std::ptrdiff_t k = 1; k < count; ++k) {
        goes_on[k - 1] = tokens[k] - tokens[k - 1] <= w.look_back;
        heads[chains] = k;
        chains += !goes_on[k - 1];
    }
    goes_on[count - 1] = false;
    std::fill_n(heads + chains, IN_FLIGHT + 1, count);

    alignas(16) std::uint32_t late_spots[IN_FLIGHT][MAX_TEMPLATES];  // by place in the queue
    const auto send_for = [&](std::uint32_t spot) FASTNP_INLINE {
        __builtin_prefetch(row_of(w.rows, spot));
        if (64 % width) __builtin_prefetch(row_of(w.rows, spot) + width - 1);
    };
    const auto join = [&](int k) FASTNP_VECTOR FASTNP_INLINE {
        const std::uint32_t* own = known_of(tokens[k]);
        std::uint32_t* spots = late_spots[queued % IN_FLIGHT];
        queue[queued++] = k;
        for (std::ptrdiff_t f = 0; f < fours; ++f)
            write(spots + 4 * f, spots_of(lates[f].places(own + (w.early + 4 * f) * CELLS, decided + tokens[k]), width));
        for_each<CELLS>(own, w.early, send_for);
        for_each<1>(spots, late, send_for);
    };
    while (begun < std::min<std::size_t>(chains, IN_FLIGHT)) join(heads[begun++]);
    for (std::size_t turn = 0; turn < std::size_t(count); ++turn) {
        const int k = queue[turn], token = tokens[k];
        Scores<WIDTH> scores(w);
        const auto add = [&](std::uint32_t spot) FASTNP_VECTOR FASTNP_INLINE { scores.add(row_of(w.rows, spot), spot); };
        for_each<CELLS>(known_of(token), w.early, add);
        for_each<1>(late_spots[turn % IN_FLIGHT], late, add);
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
    const int window = std::min(WINDOW, SPOT_ROOM / w.count / CELLS * CELLS);
    for (const std::uint16_t* end = tokens + count; tokens < end;) {
        const std::uint16_t* stop = end[-1] - *tokens < window ? end : std::lower_bound(tokens, end, *tokens + window);
        kernel(w, columns, tokens, int(stop - tokens), decided, rivals);
        tokens = stop;
    }
}

// For rows of 16 bytes.
FASTNP_VECTOR inline std::uint32_t best_label(Weights w, const std::uint32_t* places) noexcept {
    w.width = 16;
    Scores<16> scores(w);
    for_each<1>(places, w.count, [&](std::uint32_t place) FASTNP_VECTOR FASTNP_INLINE {
        scores.add(row_at(w, place), place);
    });
    return lane_of(scores.best()) + 1;
}

#undef FASTNP_INLINE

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
    if (w.vectors && simd::has_spots(w)) return simd::decide(w, columns, tokens, count, decided, rivals);
#endif
    portable::decide(w, columns, tokens, count, decided, rivals);
}

}  // namespace fastnp
