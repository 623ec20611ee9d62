// A whole span model with AVX2. It gives the answers of `portable::score` and of `best_places` in linear/_spans.pxd.
#pragma once
#include <cstdint>

#include "weight_kernels.hpp"

namespace fastnp {

constexpr int MAX_MOVE = 16000;  // so that a sentence's total fits 28 bits

#if FASTNP_HAS_AVX2
namespace avx2 {

// One lane for each of the five places. A total is shifted over 3 bits, in which a step leaves its source; so the
// greatest of several also says where it came from.
class Viterbi {
    enum { B, I, E, S, O };
    // The three places from which each may be reached; inside and end have only two.
    alignas(32) static constexpr std::int32_t SOURCES[3][8] = {{E, B, B, E, E}, {S, I, I, S, S}, {O, I, I, O, O}};
    static constexpr int BARRED = -(1 << 25);  // far more than any path gains by one token's place
    __m256i steps[3], totals;

    FASTNP_AVX2 __m256i from(int k, __m256i gain) const noexcept {
        return _mm256_add_epi32(_mm256_permutevar8x32_epi32(totals, load(SOURCES[k])), _mm256_add_epi32(steps[k], gain));
    }

public:
    FASTNP_AVX2 explicit Viterbi(const std::int32_t* moves) noexcept {
        for (int k = 0; k < 3; ++k) {
            const auto move = [&](int to) { return moves[5 * SOURCES[k][to] + to] * 8 + SOURCES[k][to]; };
            steps[k] = _mm256_setr_epi32(move(B), move(I), move(E), move(S), move(O), 0, 0, 0);
        }
        totals = _mm256_setr_epi32(BARRED, BARRED, BARRED, BARRED, 0, 0, 0, 0);
    }

    // Takes one token, given the summed rows of the token before it, its own and the next, and writes 8 items of trail.
    FASTNP_AVX2 void step(__m256i before, __m256i own, __m256i next, int allowed, std::int32_t* trail) noexcept {
        const __m128i middle = _mm_alignr_epi8(_mm256_extracti128_si256(own, 1), _mm256_castsi256_si128(own), 10);
        const __m128i last = _mm_srli_si128(_mm256_extracti128_si256(before, 1), 4);
        const __m128i score = _mm_add_epi16(_mm_add_epi16(last, middle), _mm256_castsi256_si128(next));
        const __m256i bit = _mm256_setr_epi32(1, 2, 4, 8, 16, 0, 0, 0);
        const __m256i barred = _mm256_cmpgt_epi32(bit, _mm256_and_si256(bit, _mm256_set1_epi32(allowed)));
        const __m256i gain = _mm256_add_epi32(_mm256_slli_epi32(_mm256_cvtepi16_epi32(score), 3),
                                              _mm256_and_si256(barred, _mm256_set1_epi32(BARRED)));
        const __m256i best = _mm256_max_epi32(_mm256_max_epi32(from(0, gain), from(1, gain)), from(2, gain));
        totals = _mm256_andnot_si256(_mm256_set1_epi32(7), best);
        store(trail, _mm256_and_si256(best, _mm256_set1_epi32(7)));
    }

    FASTNP_AVX2 void trace_back(const std::int32_t* trail, int count, std::uint8_t* places) const noexcept {
        alignas(32) std::int32_t last[8];
        store(last, totals);
        std::uint32_t at = std::max({last[E] + E, last[S] + S, last[O] + O}) & 7;
        for (int i = count - 1; i >= 0; --i) {
            places[i] = static_cast<std::uint8_t>(at);
            at = (trail + 8 * i)[at];
        }
    }
};

}  // namespace avx2

// Writes the best places of `count` tokens, at least one. Some path must keep to `allowed`. `trail` holds 8 items a
// token. The search runs one token behind the sums, so that its arithmetic fills their waits for memory.
FASTNP_AVX2 inline void label_spans_avx2(Weights w, const std::int32_t* moves, const std::uint32_t* columns,
                                         const std::uint8_t* allowed, int count, std::uint8_t* labels,
                                         std::int32_t* trail) noexcept {
    using namespace avx2;
    w.width = 16;
    alignas(32) Places places;
    Viterbi search(moves);
    __m256i before = _mm256_setzero_si256(), own = before;
    for (int first = 0; first < count; first += BLOCK) {
        const int size = std::min(BLOCK, count - first);
        find_places(w, 0, w.large, columns + first, size, places);
        for (int i = 0; i < size; ++i)
            for (int t = 0; t < w.large; ++t) prefetch(row_at(w, places[t][i]));
        find_places(w, w.large, w.count, columns + first, size, places);
        for (int i = 0; i < size; ++i) {
            __m256i next = _mm256_setzero_si256();
            for (int t = 0; t < w.count; ++t) next = _mm256_add_epi16(next, widened(checked_row(w, places[t][i])));
            if (const int token = first + i - 1; token >= 0)
                search.step(before, own, next, allowed[token], trail + 8 * token);
            before = own;
            own = next;
        }
    }
    search.step(before, own, _mm256_setzero_si256(), allowed[count - 1], trail + 8 * (count - 1));
    search.trace_back(trail, count, labels);
}
#else
inline void label_spans_avx2(Weights, const std::int32_t*, const std::uint32_t*, const std::uint8_t*, int, std::uint8_t*,
                             std::int32_t*) noexcept {}
#endif

}  // namespace fastnp
