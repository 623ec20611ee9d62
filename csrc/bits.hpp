// Bit counts and prefetching, spelled for each compiler.
#pragma once
#include <cstdint>

#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace fastnp {

// `word` must not be 0.
inline unsigned lowest_bit(std::uint64_t word) noexcept {
#ifdef _MSC_VER
    unsigned long index;
    _BitScanForward64(&index, word);
    return index;
#else
    return __builtin_ctzll(word);
#endif
}

// A hint that never faults, whatever the address.
inline void prefetch([[maybe_unused]] const void* address) noexcept {
#ifndef _MSC_VER
    __builtin_prefetch(address);
#endif
}

}  // namespace fastnp
