// The intersection of two strictly increasing lists, one of them shifted: each x of `left` with x + shift in `right`.
// `out` needs room for the shorter list. Each function returns the number of items written.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "cpu.hpp"

namespace fastnp {

struct SortedList {
    const std::int32_t* items;
    std::size_t size;
};

inline std::size_t join_by_merging(SortedList left, SortedList right, std::int32_t shift, std::int32_t* out) noexcept {
    std::size_t i = 0, j = 0, found = 0;
    while (i < left.size && j < right.size) {
        const std::int32_t x = left.items[i], y = right.items[j] - shift;
        out[found] = x;
        found += x == y;
        i += x <= y;
        j += y <= x;
    }
    return found;
}

// Looks for each item of `few`, plus `shift`, in `many`, and writes it plus `report`.
inline std::size_t join_by_galloping(SortedList few, SortedList many, std::int32_t shift, std::int32_t report,
                                     std::int32_t* out) noexcept {
    std::size_t low = 0, found = 0;
    for (std::size_t i = 0; i < few.size && low < many.size; ++i) {
        const std::int32_t wanted = few.items[i] + shift;
        std::size_t step = 1;
        for (; low + step < many.size && many.items[low + step] < wanted; step *= 2) low += step;
        low = std::lower_bound(many.items + low, many.items + std::min(low + step, many.size), wanted) - many.items;
        if (low < many.size && many.items[low] == wanted) out[found++] = few.items[i] + report;
    }
    return found;
}

#if FASTNP_HAS_AVX2
// Compares eight items of each list, all against all, then drops the block that ends first.
FASTNP_AVX2 inline std::size_t join_by_blocks(SortedList left, SortedList right, std::int32_t shift,
                                              std::int32_t* out) noexcept {
    std::size_t i = 0, j = 0, found = 0;
    while (i + 8 <= left.size && j + 8 <= right.size) {
        const __m256i block = _mm256_add_epi32(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(left.items + i)),
                                               _mm256_set1_epi32(shift));
        __m256i equal = _mm256_setzero_si256();
        for (int k = 0; k < 8; ++k)
            equal = _mm256_or_si256(equal, _mm256_cmpeq_epi32(block, _mm256_set1_epi32(right.items[j + k])));
        for (int hits = _mm256_movemask_ps(_mm256_castsi256_ps(equal)); hits; hits &= hits - 1)
            out[found++] = left.items[i + __builtin_ctz(hits)];
        const std::int32_t x = left.items[i + 7], y = right.items[j + 7] - shift;
        i += x <= y ? 8 : 0;
        j += y <= x ? 8 : 0;
    }
    // Galloping writes only what it finds, so the tail cannot overrun `out`.
    const SortedList left_tail{left.items + i, left.size - i}, right_tail{right.items + j, right.size - j};
    return found + (left_tail.size < 8 ? join_by_galloping(left_tail, right_tail, shift, 0, out + found)
                                       : join_by_galloping(right_tail, left_tail, -shift, -shift, out + found));
}
#endif

inline std::size_t sorted_join(SortedList left, SortedList right, std::int32_t shift, std::int32_t* out,
                               [[maybe_unused]] bool avx2) noexcept {
    constexpr std::size_t skew = 32;
    if (left.size < right.size / skew) return join_by_galloping(left, right, shift, 0, out);
    if (right.size < left.size / skew) return join_by_galloping(right, left, -shift, -shift, out);
#if FASTNP_HAS_AVX2
    if (avx2) return join_by_blocks(left, right, shift, out);
#endif
    return join_by_merging(left, right, shift, out);
}

}  // namespace fastnp
