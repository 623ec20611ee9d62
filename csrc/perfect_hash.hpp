// A minimal perfect hash: a key's top bits choose a pilot, which steers it to a slot of its own.
// Saved models depend on every constant here.
#pragma once
#include <cstdint>

#include "hashing.hpp"

namespace fastnp {

// Any key, stored or not, lands below `size`, whatever the pilots hold.
struct PerfectHash {
    const std::uint16_t* pilots;  // 2^(32 - shift) of them
    std::uint32_t shift;          // 1 to 31
    std::uint32_t size;           // at least 1
};

inline std::uint32_t steer(std::uint32_t key, std::uint32_t pilot, std::uint32_t size) noexcept {
    return reduce((key ^ (pilot * 0x9E3779B1u)) * 0x85EBCA6Bu, size);
}

inline std::uint32_t slot_of(const PerfectHash& hash, std::uint32_t key) noexcept {
    return steer(key, hash.pilots[key >> hash.shift], hash.size);
}

}  // namespace fastnp
