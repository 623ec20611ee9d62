// Summing rows of weights, portably and with AVX2. The arithmetic is on integers, so both give the same sums.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "bits.hpp"
#include "cpu.hpp"
#include "weights.hpp"

namespace fastnp {

constexpr int RIVAL_BITS = 8;

alignas(64) inline constexpr std::int8_t NO_WEIGHTS[MAX_WIDTH] = {};

inline const std::int8_t* row_at(const Weights& w, std::uint32_t place) noexcept {
    return w.rows + std::size_t(place >> 8) * w.width;
}

// The row at `place` if it holds that feature, else zeros. One unknown feature in 256 passes the check.
inline const std::int8_t* checked_row(const Weights& w, std::uint32_t place) noexcept {
    const std::int8_t* row = row_at(w, place);
    // A branch here would be mispredicted all the time, and compilers cannot be asked not to make one.
#if FASTNP_HAS_AVX2
    __asm__("cmpb %b1, %2\n\tcmovne %3, %0" : "+r"(row) : "r"(place), "m"(row[w.width - 1]), "r"(NO_WEIGHTS) : "cc");
    return row;
#else
    const std::int8_t* const choices[] = {NO_WEIGHTS, row};
    return choices[row[w.width - 1] == static_cast<std::int8_t>(place)];
#endif
}

// What came second: its lane plus one, and above RIVAL_BITS by how much it lost.
inline std::uint32_t rival_of(std::uint32_t lane, std::uint32_t lead) noexcept {
    return lead << RIVAL_BITS | static_cast<std::uint8_t>(lane + 1);
}

namespace portable {

inline void sum_rows(const Weights& w, const std::uint32_t* token, std::int16_t* sum) noexcept {
    const std::int8_t* rows[MAX_TEMPLATES];
    for (int t = 0; t < w.count; ++t) rows[t] = checked_row(w, place_of(w.templates[t], token));
    for (int lane = 0; lane < w.width; lane += 16) {
        std::int16_t part[16];  // a local array cannot alias the rows, so the compiler vectorises this
        std::copy_n(w.origin + lane, 16, part);
        for (int t = 0; t < w.count; ++t)
            for (int k = 0; k < 16; ++k) part[k] += rows[t][lane + k];
        std::copy_n(part, 16, sum + lane);
    }
}

inline void score(const Weights& w, const std::uint32_t* columns, int count, std::int16_t* scores) noexcept {
    for (int i = 0; i < count; ++i) sum_rows(w, columns + i, scores + i * w.width);
}

inline void decide(const Weights& w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                   std::uint32_t* decided, std::uint32_t* rivals) noexcept {
    std::int16_t sum[MAX_WIDTH];
    for (int k = 0; k < count; ++k) {
        sum_rows(w, columns + tokens[k], sum);
        const auto best_lane = [&] { return static_cast<std::uint32_t>(std::max_element(sum, sum + w.width) - sum); };
        const std::uint32_t best = best_lane();
        decided[tokens[k]] = best + 1;
        if (!rivals) continue;
        const int greatest = std::exchange(sum[best], INT16_MIN);
        const std::uint32_t second = best_lane();
        rivals[tokens[k]] = rival_of(second, greatest - sum[second]);
    }
}

}  // namespace portable

#if FASTNP_HAS_AVX2
namespace avx2 {

constexpr int BLOCK = 64;  // tokens whose rows are fetched together, so that their cache misses overlap
using Places = std::uint32_t[MAX_TEMPLATES][BLOCK];

FASTNP_AVX2 inline __m256i load(const void* at) noexcept { return _mm256_loadu_si256(static_cast<const __m256i*>(at)); }
FASTNP_AVX2 inline void store(void* at, __m256i v) noexcept { _mm256_storeu_si256(static_cast<__m256i*>(at), v); }
FASTNP_AVX2 inline __m256i widened(const std::int8_t* row) noexcept {
    return _mm256_cvtepi8_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i*>(row)));
}
FASTNP_AVX2 inline __m256i term(const Template& shape, int k, const std::uint32_t* tokens) noexcept {
    return _mm256_mullo_epi32(load(tokens + shape.cells[k]), _mm256_set1_epi32(shape.factors[k]));
}

// place_of for templates first:stop and `count` tokens, eight at a time.
FASTNP_AVX2 inline void find_places(const Weights& w, int first, int stop, const std::uint32_t* tokens, int count,
                                    Places places) noexcept {
    for (int i = 0; i < count; i += 8) {
        for (int t = first; t < stop; ++t) {
            const Template& shape = w.templates[t];
            __m256i key = _mm256_add_epi32(term(shape, 0, tokens + i), term(shape, 1, tokens + i));
            if (shape.factors[2])
                key = _mm256_add_epi32(key, _mm256_add_epi32(term(shape, 2, tokens + i), term(shape, 3, tokens + i)));
            key = _mm256_srlv_epi32(key, _mm256_set1_epi32(shape.shift));
            store(places[t] + i, _mm256_add_epi32(key, _mm256_set1_epi32(shape.first)));
        }
    }
}

// A rank is a sum, made unsigned, above its lane's number, inverted: the greatest is that of the first best lane.
// Returns the greatest rank below `bound`, where 0 stands for no bound.
FASTNP_AVX2 inline std::uint32_t best_rank(const __m256i* sum, int vectors, std::uint32_t bound) noexcept {
    // Taking the bound away wraps the ranks below it round to the top.
    const __m256i offset = _mm256_set1_epi32(bound ^ 0x80000000u);
    __m256i best = _mm256_setzero_si256();
    __m256i lanes = _mm256_setr_epi16(~0, ~1, ~2, ~3, ~4, ~5, ~6, ~7, ~8, ~9, ~10, ~11, ~12, ~13, ~14, ~15);
#pragma GCC unroll 4
    for (int v = 0; v < vectors; ++v) {
        const __m256i low = _mm256_sub_epi32(_mm256_unpacklo_epi16(lanes, sum[v]), offset);
        const __m256i high = _mm256_sub_epi32(_mm256_unpackhi_epi16(lanes, sum[v]), offset);
        best = _mm256_max_epu32(best, _mm256_max_epu32(low, high));
        lanes = _mm256_sub_epi16(lanes, _mm256_set1_epi16(16));
    }
    __m128i top = _mm_max_epu32(_mm256_castsi256_si128(best), _mm256_extracti128_si256(best, 1));
    top = _mm_max_epu32(top, _mm_shuffle_epi32(top, 0x4E));
    top = _mm_max_epu32(top, _mm_shuffle_epi32(top, 0xB1));
    return _mm_cvtsi128_si32(top) + bound;
}
inline std::uint32_t lane_of(std::uint32_t rank) noexcept { return ~rank & 0xFFFF; }

// WIDTH is w.width where that is known when compiling, else 0.
template <int WIDTH>
FASTNP_AVX2 inline void decide(Weights w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                               std::uint32_t* decided, std::uint32_t* rivals) noexcept {
    if (WIDTH) w.width = WIDTH;
    alignas(32) Places places;
    for (int k = 0; k < count;) {
        const int first = tokens[k];
        int stop = count;
        while (tokens[stop - 1] >= first + BLOCK) stop = std::min(stop - 1, k + BLOCK);
        // The late templates' places are only guesses, but right wherever the words before are sure.
        find_places(w, 0, w.count, columns + first, tokens[stop - 1] + 1 - first, places);
        for (int j = k; j < stop; ++j) {
            for (int t = 0; t < w.count; ++t) {
                prefetch(row_at(w, places[t][tokens[j] - first]));
                if (64 % w.width) prefetch(row_at(w, places[t][tokens[j] - first]) + w.width - 1);
            }
        }
        for (; k < stop; ++k) {
            __m256i sum[(WIDTH ? WIDTH : MAX_WIDTH) / 16];
            const auto add = [&](std::uint32_t place) FASTNP_AVX2 {
                const std::int8_t* row = checked_row(w, place);
#pragma GCC unroll 4
                for (int v = 0; v < w.width / 16; ++v) sum[v] = _mm256_add_epi16(sum[v], widened(row + 16 * v));
            };
#pragma GCC unroll 4
            for (int v = 0; v < w.width / 16; ++v) sum[v] = load(w.origin + 16 * v);
            for (int t = 0; t < w.early; ++t) add(places[t][tokens[k] - first]);
            for (int t = w.early; t < w.count; ++t) add(place_of(w.templates[t], columns + tokens[k]));
            const std::uint32_t best = best_rank(sum, w.width / 16, 0);
            decided[tokens[k]] = lane_of(best) + 1;
            if (!rivals) continue;
            const std::uint32_t second = best_rank(sum, w.width / 16, best);
            rivals[tokens[k]] = rival_of(lane_of(second), (best >> 16) - (second >> 16));
        }
    }
}

// For rows of 16 bytes.
FASTNP_AVX2 inline std::uint32_t decide_one(Weights w, const std::uint32_t* token) noexcept {
    w.width = 16;
    std::uint32_t places[MAX_TEMPLATES];
    for (int t = 0; t < w.count; ++t) prefetch(row_at(w, places[t] = place_of(w.templates[t], token)));
    __m256i sum = load(w.origin);
    for (int t = 0; t < w.count; ++t) sum = _mm256_add_epi16(sum, widened(checked_row(w, places[t])));
    return lane_of(best_rank(&sum, 1, 0)) + 1;
}

}  // namespace avx2
#endif

// The first best label, plus one, of a token alone, for which vectors across tokens would be wasted.
inline std::uint32_t decide_label(const Weights& w, const std::uint32_t* token) noexcept {
#if FASTNP_HAS_AVX2
    if (w.avx2 && w.width == 16) return avx2::decide_one(w, token);
#endif
    const std::uint16_t first = 0;
    std::uint32_t decided;
    portable::decide(w, token, &first, 1, &decided, nullptr);
    return decided;
}

// The AVX2 kernels may read up to 7 cells past the sentence, beyond what the templates reach.

// For each of `tokens`, which ascend, writes the first best label, plus one, to the column `decided`, and the
// next best to the column `rivals`, unless that is null.
inline void decide_labels(const Weights& w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                          std::uint32_t* decided, std::uint32_t* rivals) noexcept {
#if FASTNP_HAS_AVX2
    if (w.avx2) {
        const auto kernel = w.width == 32 ? avx2::decide<32> : w.width == 48 ? avx2::decide<48> : avx2::decide<0>;
        return kernel(w, columns, tokens, count, decided, rivals);
    }
#endif
    portable::decide(w, columns, tokens, count, decided, rivals);
}

}  // namespace fastnp
