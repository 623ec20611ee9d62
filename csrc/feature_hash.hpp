// From a template's cells to the row that holds its weights. Saved models depend on every constant here.
#pragma once
#include <cstdint>

#include "hashing.hpp"

namespace fastnp {

// A minimal perfect hash: a key's top bits choose a pilot, which steers it to a slot of its own.
// Any key, stored or not, lands below `size`, whatever the pilots hold.
struct PerfectHash {
    const std::uint16_t* pilots;  // 2^(32 - shift) of them, and a spare that 32-bit loads may touch
    std::uint32_t shift;          // 1 to 31
    std::uint32_t size;           // at least 1
};

constexpr std::uint32_t PILOT_FACTOR = 0x9E3779B1u, SLOT_FACTOR = 0x85EBCA6Bu, FEATURE_FACTOR = 0x2C1B3C6Du;
constexpr std::uint32_t CELL_FACTORS[] = {0xC2B2AE35u, 0x27D4EB2Fu, 0x165667B1u, 0xD3A2646Du};

inline std::uint32_t steer(std::uint32_t key, std::uint32_t pilot, std::uint32_t size) noexcept {
    return reduce((key ^ (pilot * PILOT_FACTOR)) * SLOT_FACTOR, size);
}

inline std::uint32_t slot_of(const PerfectHash& hash, std::uint32_t key) noexcept {
    return steer(key, hash.pilots[key >> hash.shift], hash.size);
}

struct Template {
    std::uint32_t seed;
    int cells[4];              // each as a distance from the token's cell in the first column
    std::uint32_t factors[4];  // CELL_FACTORS, but 0 past the template's last cell
};

inline std::uint32_t feature_key(const Template& shape, const std::uint32_t* token) noexcept {
    std::uint32_t sum = shape.seed;
    sum += token[shape.cells[0]] * shape.factors[0] + token[shape.cells[1]] * shape.factors[1];
    if (shape.factors[2]) sum += token[shape.cells[2]] * shape.factors[2] + token[shape.cells[3]] * shape.factors[3];
    return (sum ^ (sum >> 15)) * FEATURE_FACTOR;
}

}  // namespace fastnp
