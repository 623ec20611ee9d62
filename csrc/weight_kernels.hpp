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
    // hash.size rows of `width` bytes, and then one of zeros. A row's last byte is the low byte of its
    // feature's key, which turns away 255 in 256 of the features that were never stored.
    const std::int8_t* rows;
    int width;                   // a multiple of 16
    const std::int16_t* origin;  // what sums start from: 0 for a label, far below any sum for a spare lane
    bool avx2;
};

inline const std::int8_t* row_at(const Weights& w, std::uint32_t slot, std::uint32_t key) noexcept {
    const bool stored = w.rows[(slot + 1) * std::size_t(w.width) - 1] == static_cast<std::int8_t>(key);
    // Masking, because a branch here would be mispredicted all the time.
    const std::uint32_t row = w.hash.size + ((slot - w.hash.size) & -std::uint32_t(stored));
    return w.rows + row * std::size_t(w.width);
}

inline const std::int8_t* row_of(const Weights& w, int t, const std::uint32_t* token) noexcept {
    const std::uint32_t key = feature_key(w.templates[t], token);
    return row_at(w, slot_of(w.hash, key), key);
}

namespace portable {

inline void add_rows(const Weights& w, int first, int stop, const std::uint32_t* token, std::int16_t* sum) noexcept {
    const std::int8_t* rows[MAX_TEMPLATES];
    for (int t = first; t < stop; ++t) rows[t] = row_of(w, t, token);
    for (int t = first; t < stop; ++t)
        for (int lane = 0; lane < w.width; ++lane) sum[lane] += rows[t][lane];
}

inline void score(const Weights& w, const std::uint32_t* columns, int count, const std::uint8_t* wanted,
                  std::int16_t* scores) noexcept {
    for (int i = 0; i < count; ++i) {
        if (wanted && !wanted[i]) continue;
        std::copy_n(w.origin, w.width, scores + i * w.width);
        add_rows(w, 0, w.early, columns + i, scores + i * w.width);
    }
}

inline int decide(const Weights& w, const std::uint32_t* token, std::int16_t* sum) noexcept {
    add_rows(w, w.early, w.count, token, sum);
    return static_cast<int>(std::max_element(sum, sum + w.width) - sum);
}

}  // namespace portable

#if FASTNP_HAS_AVX2
namespace avx2 {

constexpr int BLOCK = 32;  // tokens whose rows are found together, so that their cache misses overlap

FASTNP_AVX2 inline __m256i load(const void* at) noexcept { return _mm256_loadu_si256(static_cast<const __m256i*>(at)); }
FASTNP_AVX2 inline void store(void* at, __m256i v) noexcept { _mm256_storeu_si256(static_cast<__m256i*>(at), v); }
FASTNP_AVX2 inline __m256i times(__m256i v, std::uint32_t factor) noexcept {
    return _mm256_mullo_epi32(v, _mm256_set1_epi32(factor));
}
FASTNP_AVX2 inline __m256i widened(const std::int8_t* row) noexcept {
    return _mm256_cvtepi8_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i*>(row)));
}

// feature_key and slot_of for eight tokens.
FASTNP_AVX2 inline void locate(const Weights& w, const Template& shape, const std::uint32_t* tokens,
                               std::uint32_t* keys, std::uint32_t* slots) noexcept {
    __m256i sum = _mm256_set1_epi32(shape.seed);
    for (int k = 0; k < shape.count; ++k)
        sum = _mm256_add_epi32(sum, times(load(tokens + shape.cells[k]), CELL_FACTORS[k]));
    const __m256i key = times(_mm256_xor_si256(sum, _mm256_srli_epi32(sum, 15)), FEATURE_FACTOR);
    const __m256i bucket = _mm256_srl_epi32(key, _mm_cvtsi32_si128(w.hash.shift));
    const __m256i pair = _mm256_i32gather_epi32(reinterpret_cast<const int*>(w.hash.pilots), bucket, 2);
    const __m256i pilot = _mm256_and_si256(pair, _mm256_set1_epi32(0xFFFF));
    const __m256i spread = times(_mm256_xor_si256(key, times(pilot, PILOT_FACTOR)), SLOT_FACTOR);
    const __m256i size = _mm256_set1_epi32(w.hash.size);
    const __m256i even = _mm256_srli_epi64(_mm256_mul_epu32(spread, size), 32);
    store(keys, key);
    store(slots, _mm256_blend_epi32(even, _mm256_mul_epu32(_mm256_srli_epi64(spread, 32), size), 0xAA));
}

// WIDTH is w.width where that is known when compiling, else 0.
template <int WIDTH>
FASTNP_AVX2 inline void score(Weights w, const std::uint32_t* columns, int count, const std::uint8_t* wanted,
                              std::int16_t* scores) noexcept {
    if (WIDTH) w.width = WIDTH;
    std::uint32_t keys[MAX_TEMPLATES][BLOCK], slots[MAX_TEMPLATES][BLOCK];
    for (int first = 0; first < count; first += BLOCK) {
        const int size = std::min(BLOCK, count - first);
        for (int t = 0; t < w.early; ++t)
            for (int i = 0; i < size; i += 8) locate(w, w.templates[t], columns + first + i, keys[t] + i, slots[t] + i);
        int chosen[BLOCK], chosen_count = 0;
        for (int i = 0; i < size; ++i) {
            chosen[chosen_count] = i;
            chosen_count += !wanted || wanted[first + i];
        }
        for (int c = 0; c < chosen_count; ++c)
            for (int t = 0; t < w.early; ++t) __builtin_prefetch(w.rows + (slots[t][chosen[c]] + 1) * std::size_t(w.width) - 1);
        for (int c = 0; c < chosen_count; ++c) {
            const int i = chosen[c];
            __m256i sum[(WIDTH ? WIDTH : MAX_WIDTH) / 16];
#pragma GCC unroll 4
            for (int v = 0; v < w.width / 16; ++v) sum[v] = load(w.origin + 16 * v);
            for (int t = 0; t < w.early; ++t) {
                const std::int8_t* row = row_at(w, slots[t][i], keys[t][i]);
#pragma GCC unroll 4
                for (int v = 0; v < w.width / 16; ++v) sum[v] = _mm256_add_epi16(sum[v], widened(row + 16 * v));
            }
#pragma GCC unroll 4
            for (int v = 0; v < w.width / 16; ++v) store(scores + (first + i) * w.width + 16 * v, sum[v]);
        }
    }
}

FASTNP_AVX2 inline int decide(const Weights& w, const std::uint32_t* token, std::int16_t* sum) noexcept {
    const std::int8_t* rows[MAX_TEMPLATES];
    for (int t = w.early; t < w.count; ++t) rows[t] = row_of(w, t, token);
    // Each sum goes above its lane's number, inverted, so that one maximum gives the first best lane.
    __m256i best = _mm256_set1_epi32(INT32_MIN);
    __m256i lanes = _mm256_xor_si256(_mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
                                     _mm256_set1_epi16(-1));
    for (int lane = 0; lane < w.width; lane += 16) {
        __m256i part = load(sum + lane);
        for (int t = w.early; t < w.count; ++t) part = _mm256_add_epi16(part, widened(rows[t] + lane));
        best = _mm256_max_epi32(best, _mm256_unpacklo_epi16(lanes, part));
        best = _mm256_max_epi32(best, _mm256_unpackhi_epi16(lanes, part));
        lanes = _mm256_sub_epi16(lanes, _mm256_set1_epi16(16));
    }
    __m128i top = _mm_max_epi32(_mm256_castsi256_si128(best), _mm256_extracti128_si256(best, 1));
    top = _mm_max_epi32(top, _mm_shuffle_epi32(top, 0x4E));
    top = _mm_max_epi32(top, _mm_shuffle_epi32(top, 0xB1));
    return ~_mm_cvtsi128_si32(top) & 0xFFFF;
}

}  // namespace avx2
#endif

// Sums the early templates of each wanted token (of all, if `wanted` is null) into scores[token][width].
// Reads up to 7 cells past the sentence, beyond what the templates reach.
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

// Adds one token's late templates to its `sum`, which is spent, and returns the first best label.
inline int decide_label(const Weights& w, const std::uint32_t* token, std::int16_t* sum) noexcept {
#if FASTNP_HAS_AVX2
    if (w.avx2) return avx2::decide(w, token, sum);
#endif
    return portable::decide(w, token, sum);
}

}  // namespace fastnp
