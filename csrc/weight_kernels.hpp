// Summing rows of weights, portably and with AVX2. The arithmetic is on integers, so both give the same sums.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "cpu.hpp"
#include "feature_hash.hpp"

namespace fastnp {

constexpr int MAX_TEMPLATES = 64;  // so that a sum of 8-bit weights stays far inside 16 bits
constexpr int MAX_WIDTH = 512;

struct Weights {
    const Template* templates;
    int count;  // of templates
    int early;  // the first `early` templates are known for the whole sentence; the rest read earlier decisions
    PerfectHash hash;
    // The low byte of each slot's key, and three spare bytes. It turns away 255 in 256 of the features that were
    // never stored, which would otherwise each fetch a random row into the cache.
    const std::uint8_t* checks;
    const std::int8_t* rows;     // hash.size rows of `width` bytes, and then one of zeros; under 2 GB in all
    int width;                   // a multiple of 16
    const std::int16_t* origin;  // what sums start from: 0 for a label, far below any sum for a spare lane
    bool avx2;
};

inline const std::int8_t* row_of(const Weights& w, int t, const std::uint32_t* token) noexcept {
    const std::uint32_t key = feature_key(w.templates[t], token), slot = slot_of(w.hash, key);
    const bool stored = w.checks[slot] == static_cast<std::uint8_t>(key);
    // Masking, because a branch here would be mispredicted all the time.
    return w.rows + (w.hash.size + ((slot - w.hash.size) & -std::uint32_t(stored))) * w.width;
}

namespace portable {

inline void add_rows(const Weights& w, int first, int stop, const std::uint32_t* token, std::int16_t* sum) noexcept {
    const std::int8_t* rows[MAX_TEMPLATES];
    for (int t = first; t < stop; ++t) rows[t] = row_of(w, t, token);
    for (int lane = 0; lane < w.width; lane += 16) {
        std::int16_t part[16];  // a local array cannot alias the rows, so the compiler vectorises this
        std::copy_n(sum + lane, 16, part);
        for (int t = first; t < stop; ++t)
            for (int k = 0; k < 16; ++k) part[k] += rows[t][lane + k];
        std::copy_n(part, 16, sum + lane);
    }
}

inline void score(const Weights& w, const std::uint32_t* columns, int count, const std::uint8_t* wanted,
                  std::int16_t* scores) noexcept {
    for (int i = 0; i < count; ++i) {
        if (wanted && !wanted[i]) continue;
        std::copy_n(w.origin, w.width, scores);
        add_rows(w, 0, w.early, columns + i, scores);
        scores += w.width;
    }
}

inline void decide(const Weights& w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                   std::int16_t* sums, std::uint32_t* decided) noexcept {
    for (int k = 0; k < count; ++k, sums += w.width) {
        add_rows(w, w.early, w.count, columns + tokens[k], sums);
        decided[tokens[k]] = static_cast<std::uint32_t>(std::max_element(sums, sums + w.width) - sums) + 1;
    }
}

}  // namespace portable

#if FASTNP_HAS_AVX2
namespace avx2 {

constexpr int BLOCK = 64;  // tokens whose rows are found together, so that their cache misses overlap

FASTNP_AVX2 inline __m256i load(const void* at) noexcept { return _mm256_loadu_si256(static_cast<const __m256i*>(at)); }
FASTNP_AVX2 inline void store(void* at, __m256i v) noexcept { _mm256_storeu_si256(static_cast<__m256i*>(at), v); }
FASTNP_AVX2 inline __m256i times(__m256i v, std::uint32_t factor) noexcept {
    return _mm256_mullo_epi32(v, _mm256_set1_epi32(factor));
}
FASTNP_AVX2 inline __m256i widened(const std::int8_t* row) noexcept {
    return _mm256_cvtepi8_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i*>(row)));
}

// feature_key for eight tokens.
FASTNP_AVX2 inline __m256i keys_of(const Template& shape, const std::uint32_t* tokens) noexcept {
    __m256i sum = _mm256_set1_epi32(shape.seed);
    sum = _mm256_add_epi32(sum, times(load(tokens + shape.cells[0]), shape.factors[0]));
    sum = _mm256_add_epi32(sum, times(load(tokens + shape.cells[1]), shape.factors[1]));
    if (shape.factors[2]) {
        sum = _mm256_add_epi32(sum, times(load(tokens + shape.cells[2]), shape.factors[2]));
        sum = _mm256_add_epi32(sum, times(load(tokens + shape.cells[3]), shape.factors[3]));
    }
    return times(_mm256_xor_si256(sum, _mm256_srli_epi32(sum, 15)), FEATURE_FACTOR);
}

// slot_of for eight keys.
FASTNP_AVX2 inline __m256i slots_of(const Weights& w, __m256i key) noexcept {
    const __m256i bucket = _mm256_srl_epi32(key, _mm_cvtsi32_si128(w.hash.shift));
    const __m256i pair = _mm256_i32gather_epi32(reinterpret_cast<const int*>(w.hash.pilots), bucket, 2);
    const __m256i pilot = _mm256_and_si256(pair, _mm256_set1_epi32(0xFFFF));
    const __m256i spread = times(_mm256_xor_si256(key, times(pilot, PILOT_FACTOR)), SLOT_FACTOR);
    const __m256i size = _mm256_set1_epi32(w.hash.size);
    const __m256i even = _mm256_srli_epi64(_mm256_mul_epu32(spread, size), 32);
    return _mm256_blend_epi32(even, _mm256_mul_epu32(_mm256_srli_epi64(spread, 32), size), 0xAA);
}

// Where the rows of eight keys begin, in bytes.
FASTNP_AVX2 inline __m256i offsets_of(const Weights& w, __m256i key, __m256i slot) noexcept {
    const __m256i check = _mm256_i32gather_epi32(reinterpret_cast<const int*>(w.checks), slot, 1);
    const __m256i differs = _mm256_slli_epi32(_mm256_xor_si256(check, key), 24);
    const __m256i stored = _mm256_cmpeq_epi32(differs, _mm256_setzero_si256());
    return times(_mm256_blendv_epi8(_mm256_set1_epi32(w.hash.size), slot, stored), w.width);
}

// WIDTH is w.width where that is known when compiling, else 0.
template <int WIDTH>
FASTNP_AVX2 inline void score(Weights w, const std::uint32_t* columns, int count, const std::uint8_t* wanted,
                              std::int16_t* scores) noexcept {
    if (WIDTH) w.width = WIDTH;
    std::uint32_t keys[MAX_TEMPLATES][BLOCK + 8], places[MAX_TEMPLATES][BLOCK + 8];
    for (int first = 0; first < count; first += BLOCK) {
        int size = 0;  // of the wanted tokens, whose keys are packed to the front
        for (int i = first; i < std::min(first + BLOCK, count); i += 8) {
            alignas(32) std::uint32_t lanes[9] = {0, 1, 2, 3, 4, 5, 6, 7};
            int chosen = std::min(8, count - i);
            if (wanted) {
                const int offered = chosen;
                for (int lane = chosen = 0; lane < offered; chosen += wanted[i + lane++]) lanes[chosen] = lane;
            }
            for (int t = 0; t < w.early; ++t) {
                const __m256i key = keys_of(w.templates[t], columns + i);
                store(keys[t] + size, wanted ? _mm256_permutevar8x32_epi32(key, load(lanes)) : key);
            }
            size += chosen;
        }
        // Any key is safe to look up, so the lanes past `size` need no mask. Zeros keep them in the cache.
        for (int t = 0; t < w.early; ++t) store(keys[t] + size, _mm256_setzero_si256());
        for (int i = 0; i < size; i += 8) {
            for (int t = 0; t < w.early; ++t) store(places[t] + i, slots_of(w, load(keys[t] + i)));
            for (int t = 0; t < w.early; ++t) store(places[t] + i, offsets_of(w, load(keys[t] + i), load(places[t] + i)));
        }
        for (int i = 0; i < size; ++i, scores += w.width) {
            __m256i sum[(WIDTH ? WIDTH : MAX_WIDTH) / 16];
#pragma GCC unroll 4
            for (int v = 0; v < w.width / 16; ++v) sum[v] = load(w.origin + 16 * v);
#pragma GCC unroll 2
            for (int t = 0; t < w.early; ++t) {
                const std::int8_t* row = w.rows + places[t][i];
#pragma GCC unroll 4
                for (int v = 0; v < w.width / 16; ++v) sum[v] = _mm256_add_epi16(sum[v], widened(row + 16 * v));
            }
#pragma GCC unroll 4
            for (int v = 0; v < w.width / 16; ++v) store(scores + 16 * v, sum[v]);
        }
    }
}

template <int WIDTH>
FASTNP_AVX2 inline void decide(Weights w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                               const std::int16_t* sums, std::uint32_t* decided) noexcept {
    if (WIDTH) w.width = WIDTH;
    for (int k = 0; k < count; ++k, sums += w.width) {
        __m256i sum[(WIDTH ? WIDTH : MAX_WIDTH) / 16];
#pragma GCC unroll 4
        for (int v = 0; v < w.width / 16; ++v) sum[v] = load(sums + 16 * v);
        for (int t = w.early; t < w.count; ++t) {
            const std::int8_t* row = row_of(w, t, columns + tokens[k]);
#pragma GCC unroll 4
            for (int v = 0; v < w.width / 16; ++v) sum[v] = _mm256_add_epi16(sum[v], widened(row + 16 * v));
        }
        // Each sum goes above its lane's number, inverted, so that one maximum gives the first best lane.
        __m256i best = _mm256_set1_epi32(INT32_MIN);
        __m256i lanes = _mm256_setr_epi16(~0, ~1, ~2, ~3, ~4, ~5, ~6, ~7, ~8, ~9, ~10, ~11, ~12, ~13, ~14, ~15);
#pragma GCC unroll 4
        for (int v = 0; v < w.width / 16; ++v) {
            const __m256i low = _mm256_unpacklo_epi16(lanes, sum[v]), high = _mm256_unpackhi_epi16(lanes, sum[v]);
            best = _mm256_max_epi32(best, _mm256_max_epi32(low, high));
            lanes = _mm256_sub_epi16(lanes, _mm256_set1_epi16(16));
        }
        __m128i top = _mm_max_epi32(_mm256_castsi256_si128(best), _mm256_extracti128_si256(best, 1));
        top = _mm_max_epi32(top, _mm_shuffle_epi32(top, 0x4E));
        top = _mm_max_epi32(top, _mm_shuffle_epi32(top, 0xB1));
        decided[tokens[k]] = (~_mm_cvtsi128_si32(top) & 0xFFFF) + 1;
    }
}

}  // namespace avx2
#endif

// Sums the early templates of each token whose `wanted` is 1 (of all, if that is null) into consecutive rows of
// `scores`. Reads up to 7 cells past the sentence, beyond what the templates reach.
inline void score_tokens(const Weights& w, const std::uint32_t* columns, int count, const std::uint8_t* wanted,
                         std::int16_t* scores) noexcept {
#if FASTNP_HAS_AVX2
    if (w.avx2) {
        const auto kernel = w.width == 16 ? avx2::score<16> : w.width == 48 ? avx2::score<48> : avx2::score<0>;
        return kernel(w, columns, count, wanted, scores);
    }
#endif
    portable::score(w, columns, count, wanted, scores);
}

// For each of `tokens` in turn, adds the late templates to its row of `sums`, which is spent, and writes the first
// best label, plus one, to the column `decided`.
inline void decide_labels(const Weights& w, const std::uint32_t* columns, const std::uint16_t* tokens, int count,
                          std::int16_t* sums, std::uint32_t* decided) noexcept {
#if FASTNP_HAS_AVX2
    if (w.avx2) return (w.width == 48 ? avx2::decide<48> : avx2::decide<0>)(w, columns, tokens, count, sums, decided);
#endif
    portable::decide(w, columns, tokens, count, sums, decided);
}

}  // namespace fastnp
