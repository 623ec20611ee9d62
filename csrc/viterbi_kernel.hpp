// `best_places` of linear/_spans.pxd with AVX2: one lane for each of the five places. It gives the same answers.
#pragma once
#include <cstdint>

#include "weight_kernels.hpp"

namespace fastnp {

constexpr int MAX_MOVE = 16000;  // so that a sentence's total fits 28 bits

#if FASTNP_HAS_AVX2
// Some path must keep to `allowed`. `trail` holds 8 items a token.
FASTNP_AVX2 inline void best_places_avx2(const std::int16_t* rows, const std::int32_t* moves,
                                         const std::uint8_t* allowed, int count, std::uint8_t* places,
                                         std::int32_t* trail) noexcept {
    enum { B, I, E, S, O };
    // The three places from which each may be reached; inside and end have only two.
    alignas(32) static constexpr std::int32_t SOURCES[3][8] = {{E, B, B, E, E}, {S, I, I, S, S}, {O, I, I, O, O}};
    const __m256i place = _mm256_setr_epi32(B, I, E, S, O, 0, 0, 0), bit = _mm256_setr_epi32(1, 2, 4, 8, 16, 0, 0, 0);
    // A total is shifted over 3 bits, in which a step leaves its source; so the greatest also says where it came from.
    __m256i steps[3];
    for (int k = 0; k < 3; ++k) {
        const __m256i source = avx2::load(SOURCES[k]);
        const auto move = [&](int to) { return moves[5 * SOURCES[k][to] + to] * 8; };
        steps[k] = _mm256_or_si256(_mm256_setr_epi32(move(B), move(I), move(E), move(S), move(O), 0, 0, 0), source);
    }
    constexpr int BARRED = -(1 << 25);  // far more than any path gains by one token's place
    __m256i totals = _mm256_setr_epi32(BARRED, BARRED, BARRED, BARRED, 0, 0, 0, 0);
    for (int i = 0; i < count; ++i, rows += 16) {
        const auto lanes = [&](int at) FASTNP_AVX2 { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(rows + at)); };
        const __m128i score = _mm_add_epi16(_mm_add_epi16(lanes(10 - 16), lanes(5)), lanes(16));
        const __m256i barred = _mm256_cmpgt_epi32(bit, _mm256_and_si256(bit, _mm256_set1_epi32(allowed[i])));
        const __m256i gain = _mm256_add_epi32(_mm256_slli_epi32(_mm256_cvtepi16_epi32(score), 3),
                                              _mm256_and_si256(barred, _mm256_set1_epi32(BARRED)));
        const auto from = [&](int k) FASTNP_AVX2 {
            const __m256i total = _mm256_permutevar8x32_epi32(totals, avx2::load(SOURCES[k]));
            return _mm256_add_epi32(total, _mm256_add_epi32(steps[k], gain));
        };
        const __m256i best = _mm256_max_epi32(_mm256_max_epi32(from(0), from(1)), from(2));
        totals = _mm256_andnot_si256(_mm256_set1_epi32(7), best);
        avx2::store(trail + 8 * i, _mm256_and_si256(best, _mm256_set1_epi32(7)));
    }
    alignas(32) std::int32_t last[8];
    avx2::store(last, _mm256_or_si256(totals, place));
    std::uint32_t at = std::max({last[E], last[S], last[O]}) & 7;
    for (int i = count - 1; i >= 0; --i) {
        places[i] = static_cast<std::uint8_t>(at);
        at = (trail + 8 * i)[at];
    }
}
#else
inline void best_places_avx2(const std::int16_t*, const std::int32_t*, const std::uint8_t*, int, std::uint8_t*,
                             std::int32_t*) noexcept {}
#endif

}  // namespace fastnp
