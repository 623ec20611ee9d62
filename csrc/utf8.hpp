// UTF-8 to code points and back.
#pragma once
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "text_view.hpp"

namespace fastnp {

inline bool is_ascii(const std::uint8_t* bytes, std::size_t size) noexcept {
    if (size < 4) return size == 0 || (bytes[0] | bytes[size / 2] | bytes[size - 1]) < 0x80;
    if (size <= 16) {  // four reads that overlap, since a loop over a word's few bytes ends in a mispredicted branch
        std::uint32_t parts[4];
        const std::size_t inner = size >= 8 ? 4 : 0;
        std::memcpy(parts, bytes, 4);
        std::memcpy(parts + 1, bytes + inner, 4);
        std::memcpy(parts + 2, bytes + size - 4 - inner, 4);
        std::memcpy(parts + 3, bytes + size - 4, 4);
        return !((parts[0] | parts[1] | parts[2] | parts[3]) & 0x80808080u);
    }
    std::uint64_t word;
    for (std::size_t i = 0; i + 8 < size; i += 8) {
        std::memcpy(&word, bytes + i, 8);
        if (word & 0x8080808080808080u) return false;
    }
    std::memcpy(&word, bytes + size - 8, 8);
    return !(word & 0x8080808080808080u);
}

// Writes at most `size` code points and returns their number. Invalid bytes become U+FFFD, exactly as with
// Python's errors="replace", so offsets agree with that string. Surrogates are invalid unless asked for.
inline std::size_t decode_utf8(const std::uint8_t* bytes, std::size_t size, std::uint32_t* out,
                               bool surrogates) noexcept {
    const std::uint8_t* const end = bytes + size;
    std::uint32_t* const first = out;
    while (bytes < end) {
        const std::uint32_t lead = *bytes;
        if (lead < 0x80) {
            if (end - bytes >= 8 && is_ascii(bytes, 8)) {
                std::uint8_t run[8];  // a copy cannot alias `out`, so the loop becomes vector code
                std::memcpy(run, bytes, 8);
                for (int i = 0; i < 8; ++i) out[i] = run[i];
                bytes += 8, out += 8;
            } else {
                *out++ = *bytes++;
            }
            continue;
        }
        // Nearly all of Chinese: three bytes whose lead puts no further limit on the second.
        if (lead - 0xE1 < 0x0C && end - bytes >= 3 && ((bytes[1] ^ 0x80) | (bytes[2] ^ 0x80)) < 0x40) {
            *out++ = (lead & 0x0F) << 12 | (bytes[1] & 0x3F) << 6 | (bytes[2] & 0x3F);
            bytes += 3;
            continue;
        }
        ++bytes;
        if (lead < 0xC2 || lead > 0xF4) {
            *out++ = 0xFFFD;
            continue;
        }
        int missing = 1 + (lead >= 0xE0) + (lead >= 0xF0);
        std::uint32_t code_point = lead & (0x3F >> missing);
        // The range of the second byte rules out overlong forms, surrogates and values past U+10FFFF.
        std::uint8_t low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
        std::uint8_t high = lead == 0xED && !surrogates ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
        for (; missing && bytes < end && *bytes >= low && *bytes <= high; --missing, low = 0x80, high = 0xBF)
            code_point = code_point << 6 | (*bytes++ & 0x3F);
        *out++ = missing ? 0xFFFD : code_point;
    }
    return out - first;
}

// Writes at most 4 bytes a code point, surrogates included, and returns their number. Bytes sort as code points do.
inline std::size_t encode_utf8(TextView text, std::uint8_t* out) noexcept {
    std::uint8_t* const first = out;
    for (std::ptrdiff_t i = 0; i < text.length; ++i) {
        const std::uint32_t code_point = text.at(i);
        if (code_point < 0x80) {
            *out++ = static_cast<std::uint8_t>(code_point);
            continue;
        }
        if (code_point - 0x800 < 0x10000 - 0x800) {  // as Han does
            out[0] = static_cast<std::uint8_t>(0xE0 | code_point >> 12);
            out[1] = 0x80 | (code_point >> 6 & 0x3F);
            out[2] = 0x80 | (code_point & 0x3F);
            out += 3;
            continue;
        }
        int more = 1 + (code_point >= 0x800) + (code_point >= 0x10000);
        *out++ = static_cast<std::uint8_t>(0xFF80 >> more | code_point >> 6 * more);
        while (more--) *out++ = 0x80 | (code_point >> 6 * more & 0x3F);
    }
    return out - first;
}

// Puts U+FFFD for each surrogate, which is encoded as ED A0..BF xx and so is just as long.
inline void replace_surrogates(std::uint8_t* bytes, std::size_t size) noexcept {
    for (std::uint8_t* const end = bytes + size; bytes < end; bytes += 3) {
        bytes = static_cast<std::uint8_t*>(std::memchr(bytes, 0xED, end - bytes));
        if (!bytes) return;
        if (bytes[1] >= 0xA0) std::memcpy(bytes, "\xEF\xBF\xBD", 3);
    }
}

}  // namespace fastnp
