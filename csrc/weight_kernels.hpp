// Finding and summing rows of weights. The arithmetic is on integers, so vectors give the sums of the portable path.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "bits.hpp"
#include "simd.hpp"
#include "weights.hpp"

namespace fastnp {

alignas(64) inline constexpr std::int8_t NO_WEIGHTS[MAX_WIDTH] = {};

inline const std::int8_t* row_at(const Weights& w, std::uint32_t place) noexcept {
    return w.rows + std::size_t(place >> 8) * w.width;
}

// `row`, which is at `place`, if it holds that feature, else zeros. One unknown feature in 256 passes the check.
inline const std::int8_t* checked_row(const std::int8_t* row, int width, std::uint32_t place) noexcept {
    // A branch here would be mispredicted all the time, and compilers cannot be asked not to make one.
#if FASTNP_HAS_AVX2
    __asm__("cmpb %b1, %2\n\tcmovne %3, %0" : "+r"(row) : "r"(place), "m"(row[width - 1]), "r"(NO_WEIGHTS) : "cc");
    return row;
#elif FASTNP_HAS_NEON
    const std::uint32_t check = static_cast<std::uint8_t>(row[width - 1]);
    __asm__("cmp %w1, %w2, uxtb\n\tcsel %0, %0, %3, eq" : "+r"(row) : "r"(check), "r"(place), "r"(NO_WEIGHTS) : "cc");
    return row;
#else
    const std::int8_t* const choices[] = {NO_WEIGHTS, row};
    return choices[row[width - 1] == static_cast<std::int8_t>(place)];
#endif
}

namespace portable {

inline void sum_places(const Weights& w, const std::uint32_t* places, std::int16_t* sum) noexcept {
    const std::int8_t* rows[MAX_TEMPLATES];
    for (int t = 0; t < w.count; ++t) rows[t] = checked_row(row_at(w, places[t]), w.width, places[t]);
    for (int lane = 0; lane < w.width; lane += 16) {
        std::int16_t part[16];  // a local array cannot alias the rows, so the compiler vectorises this
        std::copy_n(w.origin + lane, 16, part);
        for (int t = 0; t < w.count; ++t)
            for (int k = 0; k < 16; ++k) part[k] += rows[t][lane + k];
        std::copy_n(part, 16, sum + lane);
    }
}

inline void sum_rows(const Weights& w, const std::uint32_t* token, std::int16_t* sum) noexcept {
    std::uint32_t places[MAX_TEMPLATES];
    for (int t = 0; t < w.count; ++t) places[t] = place_of(w.templates[t], token);
    sum_places(w, places, sum);
}

inline void score(const Weights& w, const std::uint32_t* columns, int count, std::int16_t* scores) noexcept {
    for (int i = 0; i < count; ++i) sum_rows(w, columns + i, scores + i * w.width);
}

}  // namespace portable

}  // namespace fastnp
