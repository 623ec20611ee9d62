// The Viterbi search of a span model, one token at a time, spelled for AVX2 and for NEON.
#pragma once
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "simd.hpp"

namespace fastnp {

constexpr int MAX_MOVE = 16000;  // so that a sentence's total fits 28 bits
constexpr int LANES = 8;

struct alignas(32) Lanes {
    std::int32_t of[LANES];
};

#if FASTNP_HAS_VECTORS
namespace spans {

// The search has one lane for each of the five places. A total is shifted over 3 bits, in which a step leaves its
// source; so the greatest of several also says where it came from.
enum { B, I, E, S, O, PLACES };
constexpr int SOURCE_BITS = 3, SOURCE = (1 << SOURCE_BITS) - 1;
constexpr int BARRED = -(1 << 25);  // far more than any path gains by one token's place

// The three places from which each may be reached; inside and end have only two.
inline constexpr Lanes SOURCES[3] = {{{E, B, B, E, E}}, {{S, I, I, S, S}}, {{O, I, I, O, O}}};
inline constexpr Lanes START = {{BARRED, BARRED, BARRED, BARRED, 0}};

// What each place costs, for each set of allowed places.
inline constexpr auto BARS = [] {
    std::array<Lanes, 1 << PLACES> bars{};
    for (int allowed = 0; allowed < 1 << PLACES; ++allowed)
        for (int place = 0; place < PLACES; ++place) bars[allowed].of[place] = allowed >> place & 1 ? 0 : BARRED;
    return bars;
}();

// What it adds to a total to come to each place from each of its SOURCES.
struct Steps {
    Lanes from[3];
};

inline Steps steps_of(const std::int32_t* moves) noexcept {
    Steps steps{};
#pragma GCC unroll 15
    for (int i = 0; i < 3 * PLACES; ++i) {
        const int k = i / PLACES, to = i % PLACES, source = SOURCES[k].of[to];
        steps.from[k].of[to] = moves[PLACES * source + to] * (1 << SOURCE_BITS) + source;
    }
    return steps;
}

// Each set of instructions has three classes. A Sum adds up one token's rows. A Viterbi must `take` each token's Sum, and
// makes a token's `step` once it has the Sum of the next. A Cursor follows the trail back.
#if FASTNP_HAS_AVX2
struct Sum {
    __m256i lanes;

    FASTNP_AVX2 Sum() noexcept : lanes(_mm256_setzero_si256()) {}
    FASTNP_AVX2 void add(const std::int8_t* row) noexcept { lanes = _mm256_add_epi16(lanes, __m256i(simd::sums_of(row))); }
};

class Viterbi {
    const Steps& steps;
    __m256i totals;
    __m128i due, due_next;  // what the rows so far give the token that waits for its step, and the one after it

    FASTNP_AVX2 __m256i from(int k) const noexcept {
        const __m256i sources = _mm256_permutevar8x32_epi32(totals, simd::read<__m256i>(SOURCES + k));
        return _mm256_add_epi32(sources, simd::read<__m256i>(steps.from + k));
    }

public:
    FASTNP_AVX2 explicit Viterbi(const Steps& steps) noexcept
        : steps(steps), totals(simd::read<__m256i>(&START)), due(_mm_setzero_si128()), due_next(due) {}

    FASTNP_AVX2 void take(Sum own) noexcept {
        const __m128i low = _mm256_castsi256_si128(own.lanes), high = _mm256_extracti128_si256(own.lanes, 1);
        due = _mm_add_epi16(due_next, _mm_alignr_epi8(high, low, 2 * PLACES));
        due_next = _mm_srli_si128(high, 2 * (2 * PLACES - LANES));
    }

    FASTNP_AVX2 void step(Sum next, int allowed, Lanes* trail) noexcept {
        const __m256i score = _mm256_cvtepi16_epi32(_mm_add_epi16(due, _mm256_castsi256_si128(next.lanes)));
        const __m256i gain = _mm256_add_epi32(_mm256_slli_epi32(score, SOURCE_BITS), simd::read<__m256i>(&BARS[allowed]));
        const __m256i best = _mm256_max_epi32(_mm256_max_epi32(from(0), from(1)), from(2));
        const __m256i source = _mm256_and_si256(best, _mm256_set1_epi32(SOURCE));
        totals = _mm256_add_epi32(_mm256_andnot_si256(_mm256_set1_epi32(SOURCE), best), gain);
        simd::write(trail, source);
    }

    FASTNP_AVX2 void write_totals(Lanes* out) const noexcept { simd::write(out, totals); }
};

class Cursor {
    __m128i at;  // in its first byte

public:
    FASTNP_AVX2 explicit Cursor(int place) noexcept : at(_mm_cvtsi32_si128(place)) {}
    FASTNP_AVX2 std::uint8_t place() const noexcept { return _mm_extract_epi8(at, 0); }

    FASTNP_AVX2 void follow(const Lanes& sources) noexcept {
        const __m128i narrow = _mm_packs_epi32(simd::read<__m128i>(sources.of), simd::read<__m128i>(sources.of + 4));
        at = _mm_shuffle_epi8(_mm_packus_epi16(narrow, narrow), at);
    }
};
#else
struct Sum {
    int16x8_t low = vdupq_n_s16(0), high = vdupq_n_s16(0);

    void add(const std::int8_t* row) noexcept {
        const int8x16_t weights = vld1q_s8(row);
        low = vaddw_s8(low, vget_low_s8(weights));
        high = vaddw_high_s8(high, weights);
    }
};

class Viterbi {
    const Steps& steps;
    int32x4_t totals[2];  // of the places in a span, and of outside
    int16x8_t due = vdupq_n_s16(0), due_next = vdupq_n_s16(0);

    int32x4_t from(int k, int half) const noexcept {
        // A table look-up takes the four bytes of each source's total.
        const int32x4_t bytes = vmlaq_n_s32(vdupq_n_s32(0x03020100), vld1q_s32(SOURCES[k].of + 4 * half), 0x04040404);
        const int8x16x2_t table = {{vreinterpretq_s8_s32(totals[0]), vreinterpretq_s8_s32(totals[1])}};
        const int32x4_t sources = vreinterpretq_s32_s8(vqtbl2q_s8(table, vreinterpretq_u8_s32(bytes)));
        return vaddq_s32(sources, vld1q_s32(steps.from[k].of + 4 * half));
    }

    int32x4_t advance(int half, int16x4_t score, int allowed, Lanes* trail) const noexcept {
        const int32x4_t gain = vaddq_s32(vshll_n_s16(score, SOURCE_BITS), vld1q_s32(BARS[allowed].of + 4 * half));
        const int32x4_t best = vmaxq_s32(vmaxq_s32(from(0, half), from(1, half)), from(2, half));
        vst1q_s32(trail->of + 4 * half, vandq_s32(best, vdupq_n_s32(SOURCE)));
        return vaddq_s32(vbicq_s32(best, vdupq_n_s32(SOURCE)), gain);
    }

public:
    explicit Viterbi(const Steps& steps) noexcept : steps(steps), totals{vld1q_s32(START.of), vld1q_s32(START.of + 4)} {}

    void take(Sum own) noexcept {
        due = vaddq_s16(due_next, vextq_s16(own.low, own.high, PLACES));
        due_next = vextq_s16(own.high, own.high, 2 * PLACES - LANES);
    }

    void step(Sum next, int allowed, Lanes* trail) noexcept {
        const int16x8_t score = vaddq_s16(due, next.low);
        const int32x4_t in_span = advance(0, vget_low_s16(score), allowed, trail);
        totals[1] = advance(1, vget_high_s16(score), allowed, trail);
        totals[0] = in_span;
    }

    void write_totals(Lanes* out) const noexcept {
        vst1q_s32(out->of, totals[0]);
        vst1q_s32(out->of + 4, totals[1]);
    }
};

class Cursor {
    int8x8_t at;

public:
    explicit Cursor(int place) noexcept : at(vdup_n_s8(place)) {}
    std::uint8_t place() const noexcept { return vget_lane_s8(at, 0); }

    void follow(const Lanes& sources) noexcept {
        at = vtbl1_s8(vmovn_s16(vmovn_high_s32(vmovn_s32(vld1q_s32(sources.of)), vld1q_s32(sources.of + 4))), at);
    }
};
#endif

// It follows the trail in a register, since a load at each token would take five times as long.
FASTNP_VECTOR inline void trace_back(const Lanes& totals, const Lanes* trail, int count, std::uint8_t* places) noexcept {
    Cursor at(std::max({totals.of[E] + E, totals.of[S] + S, totals.of[O] + O}) & SOURCE);
    for (std::ptrdiff_t i = count - 1; i >= 0; --i) {
        places[i] = at.place();
        at.follow(trail[i]);
    }
}

}  // namespace spans
#endif

}  // namespace fastnp
