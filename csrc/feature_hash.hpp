// From a template's cells to the row that holds its weights. Saved models depend on every constant here.
//
// Each template has a region of rows, and a feature may lie in only one row of it, so a look-up is one load.
// Where features collide, training keeps the most useful, and the row's last byte says which that is.
#pragma once
#include <cstdint>

namespace fastnp {

constexpr std::uint32_t CELL_FACTORS[] = {0xC2B2AE35u, 0x27D4EB2Fu, 0x9E3779B1u, 0xD3A2646Du};

struct Template {
    int cells[4];              // each as a distance from the token's cell in the first column
    std::uint32_t factors[4];  // CELL_FACTORS times the region's multiplier; 0 past the template's last cell
    std::uint32_t shift;       // 24 less the bits that number the region's rows
    std::uint32_t first;       // the place of the region's first row
};

inline std::uint32_t feature_key(const Template& shape, const std::uint32_t* token) noexcept {
    std::uint32_t key = token[shape.cells[0]] * shape.factors[0] + token[shape.cells[1]] * shape.factors[1];
    if (shape.factors[2]) key += token[shape.cells[2]] * shape.factors[2] + token[shape.cells[3]] * shape.factors[3];
    return key;
}

// A place is the number of a row, above the byte with which that row must end.
inline std::uint32_t place_of(const Template& shape, const std::uint32_t* token) noexcept {
    return shape.first + (feature_key(shape, token) >> shape.shift);
}

}  // namespace fastnp
