// Short cuts for what most English phrases are: a few printable ASCII characters. Each loop has a fixed count and no
// branch, so that it compiles to a few vector instructions on any processor. The normaliser defines what a term is.
#pragma once
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "text_view.hpp"

namespace fastnp {

constexpr int SHORT_ASCII = 32;  // characters; this many bytes are written, whatever the length

namespace short_ascii {

// SHORT_ASCII bytes, of which the first `length` are all ones and the others zero.
inline const std::uint8_t* first(std::ptrdiff_t length) noexcept {
    constexpr std::uint64_t ONES = ~std::uint64_t{0};
    static constexpr std::uint64_t HALVES[2 * SHORT_ASCII / 8] = {ONES, ONES, ONES, ONES};
    return reinterpret_cast<const std::uint8_t*>(HALVES) + SHORT_ASCII - length;
}

inline std::uint8_t ones_if(bool condition) noexcept { return condition ? 0xFF : 0; }

// SHORT_ASCII + 1 units must be readable.
template <bool AS_TERM, class Unit>
inline bool copy(const Unit* __restrict units, std::ptrdiff_t length, std::uint8_t* __restrict out) noexcept {
    const std::uint8_t* inside = first(length);
    std::uint8_t unfit = 0;
    for (int i = 0; i < SHORT_ASCII; ++i) {
        const std::uint8_t c = static_cast<std::uint8_t>(units[i]);
        std::uint8_t odd = ones_if(c != units[i]) | ones_if(std::uint8_t(c - ' ') > '~' - ' ');
        odd |= ones_if(c == '"') | ones_if(c == '\\');
        if (AS_TERM) odd |= ones_if(c == '*') | ones_if(c == '`') | (ones_if(c == ' ') & ones_if(units[i + 1] == ' '));
        out[i] = AS_TERM ? c + (ones_if(std::uint8_t(c - 'A') <= 'Z' - 'A') & ('a' - 'A')) : c;
        unfit |= odd & inside[i];
    }
    return !unfit && !(AS_TERM && length && (units[0] == ' ' || units[length - 1] == ' '));
}

template <bool AS_TERM, class Unit>
inline bool copy_at_width(TextView text, const void* limit, std::uint8_t* out) noexcept {
    const Unit* units = static_cast<const Unit*>(text.data);
    if (text.length && units[0] > '~') return false;
    Unit padded[SHORT_ASCII + 1];
    if (static_cast<const Unit*>(limit) - units <= SHORT_ASCII) {
        std::memset(padded, 0, sizeof padded);
        std::memcpy(padded, units, text.length * sizeof(Unit));
        units = padded;
    }
    return copy<AS_TERM>(units, text.length, out);
}

template <bool AS_TERM>
inline bool copy(TextView text, const void* limit, std::uint8_t* out) noexcept {
    if (text.length > SHORT_ASCII) return false;
    if (text.width == 1) return copy_at_width<AS_TERM, std::uint8_t>(text, limit, out);
    if (text.width == 2) return copy_at_width<AS_TERM, std::uint16_t>(text, limit, out);
    return copy_at_width<AS_TERM, std::uint32_t>(text, limit, out);
}

}  // namespace short_ascii

// Copies `text` and returns true if it is short, printable ASCII that JSON need not escape. Memory may be read up to
// `limit`, which is at the text's end or beyond.
inline bool copy_short_ascii(TextView text, const void* limit, std::uint8_t* out) noexcept {
    return short_ascii::copy<false>(text, limit, out);
}

// The same for its term, if that is the text in lower case.
inline bool copy_short_term(TextView text, const void* limit, std::uint8_t* out) noexcept {
    return short_ascii::copy<true>(text, limit, out);
}

}  // namespace fastnp
