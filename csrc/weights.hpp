// A model's weights, as the kernels take them. It stands apart from them because their vector headers are slow to
// compile, and most modules need only this.
#pragma once
#include <cstdint>

#include "feature_hash.hpp"

namespace fastnp {

constexpr int MAX_TEMPLATES = 64;  // so that a sum of 8-bit weights stays far inside 16 bits
constexpr int MAX_WIDTH = 256;

struct Weights {
    const Template* templates;
    int count;  // of templates
    int early;  // the first `early` templates are known for the whole sentence; the rest read earlier decisions
    int look_back;  // how many tokens back the farthest of those decisions lies
    int large;  // the first `large` have regions too large to stay in the cache
    const std::int8_t* rows;     // of `width` bytes each, under 2 GB in all
    int width;                   // a multiple of 16
    const std::int16_t* origin;  // what sums start from: 0 for a label, far below any sum for a spare lane
    bool vectors;                // whether to use the vector kernels
};

}  // namespace fastnp
