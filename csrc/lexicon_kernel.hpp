// The columns of a sentence's words, several words at once. It gives the answers of `_spell`, `slot_of` and `_read` in
// engine/_lexicon.pxi, for a lexicon with traits and words whose first letter tells their case; or for one without
// traits, in a language without case.
//
// Both steps take whole vectors, so they read up to 7 tokens past the sentence and write as many cells.
#pragma once
#include <cstddef>
#include <cstdint>

#include "perfect_hash.hpp"
#include "simd.hpp"

namespace fastnp {

// Where each column, or the first of several, lies from a token's first cell.
struct WordColumns {
    int stride;
    int word, shape, reading, hint, suffixes, prefixes, traits, cases;
};

struct ShapeBits {
    std::uint32_t first_class, capital;  // the mask of a shape's first class, and what it leaves of a capital's
    std::uint32_t unknown;               // marks a reading that is only a shape
    std::uint32_t joined_shift;
};

#if FASTNP_HAS_VECTORS
namespace simd {

FASTNP_VECTOR inline Cells low_half(Cells cells) noexcept { return cells & UINT16_MAX; }
FASTNP_VECTOR inline Cells high_half(Cells cells) noexcept { return cells >> 16; }

// The high half of a 64-bit product.
FASTNP_VECTOR inline Cells squeezed(Cells low, Cells high) noexcept {
    constexpr std::uint32_t HIGH = 0x9E3779B9, LOW = 0x7F4A7C15;
    return carries(low, LOW) + low * HIGH + high * LOW;
}

// Writes what the tokens alone tell, and where their entries lie, in bytes. It sends for those.
template <class Token>
FASTNP_VECTOR void spell_words(const Token* tokens, int count, PerfectHash hash, const char* entries,
                               std::uint32_t entry_bytes, WordColumns at, std::uint32_t* cells,
                               std::uint32_t* offsets) noexcept {
    static_assert(offsetof(Token, key) == offsetof(Token, tail) + 8 && offsetof(Token, head) == offsetof(Token, tail) + 12);
    for (int i = 0; i < count; i += CELLS, tokens += CELLS, cells += CELLS) {
        Cells fields[4], pilots;
        read_across([&](int lane) { return &tokens[lane].tail; }, fields);
        const Cells near = fields[0], far = fields[1], keys = fields[2], heads = fields[3];
#pragma GCC unroll 8
        for (int lane = 0; lane < CELLS; ++lane) pilots[lane] = hash.pilots[tokens[lane].key >> hash.shift];
        write(offsets + i, carries((keys ^ pilots * 0x9E3779B1u) * 0x85EBCA6Bu, hash.size) * entry_bytes);  // `steer`
        write(cells + at.word, keys);
        write(cells + at.suffixes, low_half(near));
        write(cells + at.suffixes + at.stride, near);
        write(cells + at.suffixes + 2 * at.stride, squeezed(near << 16, far << 16 | high_half(near)));
        write(cells + at.suffixes + 3 * at.stride, squeezed(near, far));
        write(cells + at.prefixes, low_half(heads));
        write(cells + at.prefixes + at.stride, heads);
#pragma GCC unroll 8
        for (int lane = 0; lane < CELLS; ++lane) __builtin_prefetch(entries + offsets[i + lane]);
    }
}

// Writes the other columns, after `spell_words`. An entry is eight halves: a check, three readings and four traits.
template <class Token>
FASTNP_VECTOR void read_words(const Token* tokens, int count, const char* entries, const std::uint32_t* offsets,
                              ShapeBits bits, WordColumns at, std::uint32_t* cells) noexcept {
    static_assert(offsetof(Token, hint) == offsetof(Token, shape) + 4 && offsetof(Token, shape) + 16 <= sizeof(Token));
    for (int i = 0; i < count; i += CELLS, tokens += CELLS, cells += CELLS) {
        Cells fields[4], entry[4];
        read_across([&](int lane) { return &tokens[lane].shape; }, fields);
        read_across([&](int lane) { return entries + offsets[i + lane]; }, entry);
        const Cells shapes = low_half(fields[0]), capitals = Cells((shapes & bits.first_class) == bits.capital);
        const Cells known = Cells(low_half(entry[0] ^ read<Cells>(cells + at.word)) == 0);
        const Cells readings = ((low_half(entry[1]) & capitals) | (high_half(entry[0]) & ~capitals)) & known;
        write(cells + at.hint, low_half(fields[1]) + 1);
        write(cells + at.cases, capitals & 1);
        write(cells + at.shape, shapes + 1);
        write(cells + at.reading, readings | ((shapes | bits.unknown) & Cells(readings == 0)));
        write(cells + at.traits, low_half(entry[2] & known) + 1);
        write(cells + at.traits + at.stride, high_half(entry[2] & known) + 1);
        write(cells + at.traits + 2 * at.stride, low_half(entry[3] & known) + 1);
        write(cells + at.traits + 3 * at.stride, high_half(entry[3] & known) + 1);
    }
}

// The same where only an entry's first reading counts, and the shape says how many atoms the word was joined from.
template <class Token>
FASTNP_VECTOR void read_uncased_words(const Token* tokens, int count, const char* entries, const std::uint32_t* offsets,
                                      ShapeBits bits, WordColumns at, std::uint32_t* cells) noexcept {
    static_assert(offsetof(Token, joined) == offsetof(Token, hint) + 2);
    for (int i = 0; i < count; i += CELLS, tokens += CELLS, cells += CELLS) {
        Cells fields[4], entry;
        read_across([&](int lane) { return &tokens[lane].shape; }, fields);
#pragma GCC unroll 8
        for (int lane = 0; lane < CELLS; ++lane) entry[lane] = read<std::uint32_t>(entries + offsets[i + lane]);
        const Cells shapes = low_half(fields[0]) | (high_half(fields[1]) & UINT8_MAX) << bits.joined_shift;
        const Cells readings = high_half(entry) & Cells(low_half(entry ^ read<Cells>(cells + at.word)) == 0);
        write(cells + at.hint, low_half(fields[1]) + 1);
        write(cells + at.cases, Cells{});
        write(cells + at.shape, shapes + 1);
        write(cells + at.reading, readings | ((shapes | bits.unknown) & Cells(readings == 0)));
    }
}

}  // namespace simd

// Call them only where use_vectors() holds.
using simd::read_uncased_words;
using simd::read_words;
using simd::spell_words;
#else
template <class Token>
void spell_words(const Token*, int, PerfectHash, const char*, std::uint32_t, WordColumns, std::uint32_t*,
                 std::uint32_t*) noexcept {}
template <class Token>
void read_uncased_words(const Token*, int, const char*, const std::uint32_t*, ShapeBits, WordColumns,
                        std::uint32_t*) noexcept {}
template <class Token>
void read_words(const Token*, int, const char*, const std::uint32_t*, ShapeBits, WordColumns, std::uint32_t*) noexcept {}
#endif

}  // namespace fastnp
