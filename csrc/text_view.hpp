// A borrowed run of code points, at the width in which its owner stores them.
#pragma once
#include <cstddef>
#include <cstdint>

namespace fastnp {

struct TextView {
    const void* data;
    std::ptrdiff_t length;  // in code points
    int width;              // bytes a code point: 1, 2 or 4

    // The width never changes within a text, so these branches predict perfectly.
    std::uint32_t at(std::ptrdiff_t i) const noexcept {
        if (width == 1) return static_cast<const std::uint8_t*>(data)[i];
        if (width == 2) return static_cast<const std::uint16_t*>(data)[i];
        return static_cast<const std::uint32_t*>(data)[i];
    }

    TextView part(std::ptrdiff_t start, std::ptrdiff_t end) const noexcept {
        return {static_cast<const char*>(data) + start * width, end - start, width};
    }
};

}  // namespace fastnp
