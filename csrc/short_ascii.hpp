// Short cuts for what most English phrases are: a few printable ASCII characters, judged sixteen at a time. They use
// only SSE2 or NEON, which a processor cannot lack. Each may refuse; the normaliser defines what a term is.
#pragma once
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "cpu.hpp"
#include "text_view.hpp"

namespace fastnp {

constexpr int SHORT_ASCII = 32;  // characters; this many bytes are written, whatever the length

namespace short_ascii {

#if FASTNP_HAS_VECTORS
using Bytes = std::int8_t __attribute__((vector_size(16)));  // what is not ASCII is negative, or else 0
using Halves = std::uint64_t __attribute__((vector_size(16)));

inline Bytes read(const std::uint8_t* units) noexcept {
    Bytes bytes;
    std::memcpy(&bytes, units, sizeof bytes);
    return bytes;
}

#if FASTNP_HAS_NEON
inline Bytes narrowed(uint16x8_t low, uint16x8_t high) noexcept {
    return Bytes(vcombine_u8(vqmovn_u16(low), vqmovn_u16(high)));
}
inline uint16x8_t eight(const std::uint16_t* units) noexcept { return vld1q_u16(units); }
inline uint16x8_t eight(const std::uint32_t* units) noexcept {
    return vcombine_u16(vqmovn_u32(vld1q_u32(units)), vqmovn_u32(vld1q_u32(units + 4)));
}
#else
inline Bytes narrowed(__m128i low, __m128i high) noexcept { return Bytes(_mm_packus_epi16(low, high)); }
inline __m128i eight(const std::uint16_t* units) noexcept {
    return _mm_loadu_si128(reinterpret_cast<const __m128i*>(units));
}
inline __m128i eight(const std::uint32_t* units) noexcept {
    const __m128i* fours = reinterpret_cast<const __m128i*>(units);
    return _mm_packs_epi32(_mm_loadu_si128(fours), _mm_loadu_si128(fours + 1));
}
#endif

template <class Unit>
inline Bytes read(const Unit* units) noexcept {
    return narrowed(eight(units), eight(units + 8));
}

// Copies sixteen characters, and marks those that rule the short cut out.
template <bool AS_TERM, class Unit>
inline Bytes copy_sixteen(const Unit* units, std::uint8_t* out) noexcept {
    Bytes c = read(units), unfit = (c < ' ') | (c > '~') | (c == '"') | (c == '\\');
    if (AS_TERM) {
        unfit |= (c == '*') | (c == '`') | ((c == ' ') & (read(units + 1) == ' '));
        c += (c >= 'A') & (c <= 'Z') & std::int8_t('a' - 'A');
    }
    std::memcpy(out, &c, sizeof c);
    return unfit;
}

// SHORT_ASCII + 1 units must be readable.
template <bool AS_TERM, class Unit>
inline bool copy(const Unit* units, std::ptrdiff_t length, std::uint8_t* out) noexcept {
    const Bytes places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, end = Bytes{} + std::int8_t(length);
    const Halves unfit = Halves((copy_sixteen<AS_TERM>(units, out) & (places < end)) |
                                (copy_sixteen<AS_TERM>(units + 16, out + 16) & (places + 16 < end)));
    return !(unfit[0] | unfit[1]) && !(AS_TERM && length && (units[0] == ' ' || units[length - 1] == ' '));
}
#else
template <bool AS_TERM, class Unit>
inline bool copy(const Unit*, std::ptrdiff_t, std::uint8_t*) noexcept {
    return false;
}
#endif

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

// A memcpy of at most SHORT_ASCII bytes. For that, compilers choose an instruction that is slow to start.
inline void copy_few(std::uint8_t* out, const std::uint8_t* bytes, std::ptrdiff_t count) noexcept {
    if (count > 16) {
        std::memcpy(out, bytes, 16);
        std::memcpy(out + count - 16, bytes + count - 16, 16);
    } else if (count >= 4) {  // four moves that overlap, since most lengths are here and cannot be predicted
        const std::ptrdiff_t inner = count >= 8 ? 4 : 0;
        std::memcpy(out, bytes, 4);
        std::memcpy(out + inner, bytes + inner, 4);
        std::memcpy(out + count - 4 - inner, bytes + count - 4 - inner, 4);
        std::memcpy(out + count - 4, bytes + count - 4, 4);
    } else if (count) {
        out[0] = bytes[0], out[count / 2] = bytes[count / 2], out[count - 1] = bytes[count - 1];
    }
}

// Copies `text` and returns true if it is short, printable ASCII that JSON need not escape. Memory may be read up to
// `limit`, which is at the text's end or beyond.
inline bool copy_short_ascii(TextView text, const void* limit, std::uint8_t* out) noexcept {
    return short_ascii::copy<false>(text, limit, out);
}

// The same for its term, if that is the text in lower case.
inline bool copy_short_term(TextView text, const void* limit, std::uint8_t* out) noexcept {
    return short_ascii::copy<true>(text, limit, out);
}

// The same for all of a text that `copy_short_ascii` has copied, with a byte to spare after its SHORT_ASCII.
inline bool fold_short_ascii(const std::uint8_t* letters, std::ptrdiff_t length, std::uint8_t* out) noexcept {
    return short_ascii::copy<true>(letters, length, out);
}

}  // namespace fastnp
