// Hashes that saved models depend on: changing any of them needs a new format version.
#pragma once
#include <cstdint>

namespace fastnp {

// A bijection after which every input bit affects every output bit.
inline std::uint32_t mix(std::uint32_t x) noexcept {
    x = (x ^ (x >> 16)) * 0x7FEB352Du;
    x = (x ^ (x >> 15)) * 0x846CA68Bu;
    return x ^ (x >> 16);
}

// One step of hashing a sequence. Start from 0 and finish with mix().
inline std::uint32_t extend(std::uint32_t state, std::uint32_t item) noexcept {
    return (((state << 5) | (state >> 27)) + item + 1) * 0x9E3779B1u;
}

// Maps a hash to [0, size) without a division.
inline std::uint32_t reduce(std::uint32_t hash, std::uint32_t size) noexcept {
    return static_cast<std::uint32_t>((static_cast<std::uint64_t>(hash) * size) >> 32);
}

}  // namespace fastnp
