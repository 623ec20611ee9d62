// The class and the folded form of every code point, in one look-up.
#pragma once
#include <cstdint>

namespace fastnp {

#include "character_table.inc"

// The order matters: up to MARK a character continues a word, and from SPACE on it is white space.
enum CharacterClass : std::uint32_t {
    LOWER, UPPER,  // Latin letters
    DIGIT,
    FOREIGN,  // letters that are neither Latin nor Han
    MARK,     // combining and format characters, which belong to what stands before them
    HAN, PUNCTUATION, SYMBOL, EMOJI,
    CONTROL,  // also surrogates, private use and unassigned
    SPACE, NEWLINE,  // together, exactly Python's str.isspace()
};

struct Character {
    std::uint32_t kind;    // a CharacterClass
    std::uint32_t folded;  // case and width folded; every digit is '0' and all white space ' '
};

// `point` must be at most 0x10FFFF.
inline Character character(std::uint32_t point) noexcept {
    const std::uint32_t place = point < 128 ? point : CHARACTER_BLOCKS[point >> 7] * 128u + (point & 127);
    const std::uint32_t entry = CHARACTER_ENTRIES[place];
    return {entry >> 24, (entry & 0xFFFFFF) ^ point};
}

}  // namespace fastnp
