// The few vector operations that kernels need, spelled for AVX2 and for NEON, so that each kernel is written once.
// The types are GCC's and Clang's own vectors, which take the usual operators.
#pragma once
#include <cstdint>
#include <cstring>

#include "cpu.hpp"

#if FASTNP_HAS_VECTORS
namespace fastnp::simd {

constexpr int BYTES = FASTNP_HAS_AVX2 ? 32 : 16;
constexpr int CELLS = BYTES / 4, SUMS = BYTES / 2;  // in one vector

using Bytes = std::int8_t __attribute__((vector_size(BYTES)));
using Cells = std::uint32_t __attribute__((vector_size(BYTES)));
using Ranks = std::int32_t __attribute__((vector_size(BYTES)));
using Sums = std::int16_t __attribute__((vector_size(BYTES)));

// Neither needs an aligned address.
template <class Vector>
FASTNP_VECTOR inline Vector read(const void* at) noexcept {
    Vector vector;
    std::memcpy(&vector, at, sizeof vector);
    return vector;
}
template <class Vector>
FASTNP_VECTOR inline void write(void* at, Vector vector) noexcept {
    std::memcpy(at, &vector, sizeof vector);
}

// sums_of      widens SUMS weights.
// pair_some    and pair_rest, between them, join each lane of `high` with that of `low`, in no promised order.
// carries      is the high half of each cell's product with a factor.
// bits_of      has a bit for each byte of a comparison.
// read_across  reads four cells at address(lane) for each lane, and gives the kth of them all in columns[k].
#if FASTNP_HAS_AVX2
FASTNP_VECTOR inline int trailing_zeros(std::uint64_t word) noexcept { return int(_tzcnt_u64(word)); }
FASTNP_VECTOR inline std::uint64_t bits_of(Bytes truths) noexcept {
    return std::uint32_t(_mm256_movemask_epi8(__m256i(truths)));
}
template <class Address>
FASTNP_VECTOR __attribute__((always_inline)) inline void read_across(Address address, Cells* columns) noexcept {
    __m256i rows[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) rows[k] = _mm256_setr_m128i(read<__m128i>(address(k)), read<__m128i>(address(k + 4)));
    const __m256i a = _mm256_unpacklo_epi32(rows[0], rows[1]), b = _mm256_unpacklo_epi32(rows[2], rows[3]);
    const __m256i c = _mm256_unpackhi_epi32(rows[0], rows[1]), d = _mm256_unpackhi_epi32(rows[2], rows[3]);
    columns[0] = Cells(_mm256_unpacklo_epi64(a, b)), columns[1] = Cells(_mm256_unpackhi_epi64(a, b));
    columns[2] = Cells(_mm256_unpacklo_epi64(c, d)), columns[3] = Cells(_mm256_unpackhi_epi64(c, d));
}
FASTNP_VECTOR inline Cells carries(Cells cells, std::uint32_t factor) noexcept {
    const __m256i factors = _mm256_set1_epi32(int(factor));
    const __m256i even = _mm256_mul_epu32(__m256i(cells), factors);
    const __m256i odd = _mm256_mul_epu32(_mm256_srli_epi64(__m256i(cells), 32), factors);
    return Cells(_mm256_blend_epi32(_mm256_srli_epi64(even, 32), odd, 0b10101010));
}
FASTNP_VECTOR inline Sums sums_of(const std::int8_t* weights) noexcept {
    return Sums(_mm256_cvtepi8_epi16(read<__m128i>(weights)));
}
FASTNP_VECTOR inline Ranks pair_some(Sums high, Sums low) noexcept {
    return Ranks(_mm256_unpacklo_epi16(__m256i(low), __m256i(high)));
}
FASTNP_VECTOR inline Ranks pair_rest(Sums high, Sums low) noexcept {
    return Ranks(_mm256_unpackhi_epi16(__m256i(low), __m256i(high)));
}
FASTNP_VECTOR inline Ranks greater(Ranks a, Ranks b) noexcept { return Ranks(_mm256_max_epi32(__m256i(a), __m256i(b))); }
FASTNP_VECTOR inline std::int32_t greatest(Ranks ranks) noexcept {
    __m128i top = _mm_max_epi32(_mm256_castsi256_si128(__m256i(ranks)), _mm256_extracti128_si256(__m256i(ranks), 1));
    top = _mm_max_epi32(top, _mm_shuffle_epi32(top, _MM_SHUFFLE(1, 0, 3, 2)));
    return _mm_cvtsi128_si32(_mm_max_epi32(top, _mm_shuffle_epi32(top, _MM_SHUFFLE(2, 3, 0, 1))));
}
#else
inline int trailing_zeros(std::uint64_t word) noexcept { return word ? __builtin_ctzll(word) : 64; }
inline std::uint64_t bits_of(Bytes truths) noexcept {
    const uint8x16_t bits = uint8x16_t(truths) & uint8x16_t{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8(bits, bits, 8))));
}
template <class Address>
__attribute__((always_inline)) inline void read_across(Address address, Cells* columns) noexcept {
    uint32x4_t rows[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; ++k) rows[k] = read<uint32x4_t>(address(k));
    const uint32x4x2_t even = vzipq_u32(rows[0], rows[2]), odd = vzipq_u32(rows[1], rows[3]);
    columns[0] = Cells(vzip1q_u32(even.val[0], odd.val[0])), columns[1] = Cells(vzip2q_u32(even.val[0], odd.val[0]));
    columns[2] = Cells(vzip1q_u32(even.val[1], odd.val[1])), columns[3] = Cells(vzip2q_u32(even.val[1], odd.val[1]));
}
inline Cells carries(Cells cells, std::uint32_t factor) noexcept {
    const uint64x2_t low = vmull_n_u32(vget_low_u32(uint32x4_t(cells)), factor);
    return Cells(vuzp2q_u32(uint32x4_t(low), uint32x4_t(vmull_high_n_u32(uint32x4_t(cells), factor))));
}
inline Sums sums_of(const std::int8_t* weights) noexcept { return Sums(vmovl_s8(vld1_s8(weights))); }
inline Ranks pair_some(Sums high, Sums low) noexcept { return Ranks(vzip1q_s16(int16x8_t(low), int16x8_t(high))); }
inline Ranks pair_rest(Sums high, Sums low) noexcept { return Ranks(vzip2q_s16(int16x8_t(low), int16x8_t(high))); }
inline Ranks greater(Ranks a, Ranks b) noexcept { return Ranks(vmaxq_s32(int32x4_t(a), int32x4_t(b))); }
inline std::int32_t greatest(Ranks ranks) noexcept { return vmaxvq_s32(int32x4_t(ranks)); }
#endif

}  // namespace fastnp::simd
#endif
