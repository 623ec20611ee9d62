// The class and the folded form of every code point, in one look-up.
#pragma once
#include <cstddef>
#include <cstdint>

#include "text_view.hpp"

namespace fastnp {

// The order matters: up to MARK a character continues a word, and from SPACE on it is white space.
enum CharacterClass : std::uint32_t {
    LOWER, UPPER,  // Latin letters, and those of a script that a profile reads as it does Latin
    DIGIT,
    FOREIGN,  // letters that are neither Latin nor Han
    MARK,     // combining and format characters, which belong to what stands before them
    HAN,      // also the letters of a script that a profile reads one by one, as it does Han
    PUNCTUATION, SYMBOL, EMOJI,
    CONTROL,  // also surrogates, private use and unassigned
    SPACE, NEWLINE,  // together, exactly Python's str.isspace()
};

struct Character {
    std::uint32_t kind;    // a CharacterClass
    std::uint32_t folded;  // case and width folded; every digit is '0' and all white space ' '
};

// A table of all characters. Each block of code points has a row of entries, and blocks that are alike share one.
// An entry is a class above a fold, which is kept as an XOR with the code point so that most blocks are alike.
struct Alphabet {
    static constexpr std::uint32_t BLOCK = 128, BLOCKS = 0x110000 / BLOCK, KIND_SHIFT = 24;

    const std::uint16_t* blocks;  // the row of each block; ASCII's is the first
    const std::uint32_t* entries;

    static std::uint32_t entry(std::uint32_t point, Character c) noexcept { return c.kind << KIND_SHIFT | (c.folded ^ point); }

    // `point` must be at most 0x10FFFF.
    Character at(std::uint32_t point) const noexcept {
        const std::uint32_t entry = entries[point < BLOCK ? point : blocks[point / BLOCK] * BLOCK + point % BLOCK];
        return {entry >> KIND_SHIFT, (entry & ((1u << KIND_SHIFT) - 1)) ^ point};
    }
};

// A text, and the alphabet in which it is read.
struct Source : TextView {
    Alphabet alphabet;

    Source() = default;
    Source(const TextView& text, Alphabet letters) noexcept : TextView(text), alphabet(letters) {}

    // Beyond either end of the text stand spaces.
    Character peek(std::ptrdiff_t i) const noexcept { return alphabet.at(std::size_t(i) < std::size_t(length) ? at(i) : ' '); }
};

}  // namespace fastnp
