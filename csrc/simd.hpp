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

// sums_of widens SUMS weights. Between them, pair_some and pair_rest join each lane of `high` with that of `low`, in
// no promised order.
#if FASTNP_HAS_AVX2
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
inline Sums sums_of(const std::int8_t* weights) noexcept { return Sums(vmovl_s8(vld1_s8(weights))); }
inline Ranks pair_some(Sums high, Sums low) noexcept { return Ranks(vzip1q_s16(int16x8_t(low), int16x8_t(high))); }
inline Ranks pair_rest(Sums high, Sums low) noexcept { return Ranks(vzip2q_s16(int16x8_t(low), int16x8_t(high))); }
inline Ranks greater(Ranks a, Ranks b) noexcept { return Ranks(vmaxq_s32(int32x4_t(a), int32x4_t(b))); }
inline std::int32_t greatest(Ranks ranks) noexcept { return vmaxvq_s32(int32x4_t(ranks)); }
#endif

}  // namespace fastnp::simd
#endif
