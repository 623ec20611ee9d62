// Shortens a message without changing its CRC-32, by carry-less multiplication: several times zlib's speed.
#pragma once
#include <cstddef>
#include <cstdint>

#include "cpu.hpp"

namespace fastnp {

constexpr std::size_t FOLDED_BYTES = 64;

#if FASTNP_HAS_AVX2
__attribute__((target("pclmul")))
inline void fold_blocks(const __m128i* data, std::size_t blocks, __m128i* out) noexcept {
    // The powers of x, modulo the polynomial, that move a lane's two halves 512 bits on; with their bits reversed.
    const __m128i powers = _mm_set_epi64x(0x1C6E41596, 0x154442BD4);
    __m128i lanes[4];
    for (int k = 0; k < 4; ++k) lanes[k] = _mm_loadu_si128(data + k);
    lanes[0] = _mm_xor_si128(lanes[0], _mm_cvtsi32_si128(-1));  // the register begins as all ones
    for (std::size_t i = 1; i < blocks; ++i) {
#pragma GCC unroll 4
        for (int k = 0; k < 4; ++k) {
            const __m128i low = _mm_clmulepi64_si128(lanes[k], powers, 0x00);
            const __m128i high = _mm_clmulepi64_si128(lanes[k], powers, 0x11);
            lanes[k] = _mm_xor_si128(_mm_xor_si128(low, high), _mm_loadu_si128(data + 4 * i + k));
        }
    }
    for (int k = 0; k < 4; ++k) _mm_storeu_si128(out + k, lanes[k]);
}
#endif

// Folds the start of a message into FOLDED_BYTES at `out`, which take a register of zero to where that start takes a
// new one. Returns the length of that start: 0 if the message is short or the processor cannot.
inline std::size_t fold_for_crc([[maybe_unused]] const std::uint8_t* data, [[maybe_unused]] std::size_t size,
                                [[maybe_unused]] std::uint8_t* out) noexcept {
#if FASTNP_HAS_AVX2
    if (size >= FOLDED_BYTES && use_vectors() && __builtin_cpu_supports("pclmul")) {
        fold_blocks(reinterpret_cast<const __m128i*>(data), size / FOLDED_BYTES, reinterpret_cast<__m128i*>(out));
        return size - size % FOLDED_BYTES;
    }
#endif
    return 0;
}

}  // namespace fastnp
