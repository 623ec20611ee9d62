// Finds and hashes the easy atoms of a stretch of text, many at once, before the scanner's rules come to them.
//
// An easy atom is a run of ASCII letters and digits with single hyphens inside it, or a comma, a colon or a semicolon
// before white space. Nothing is known here of what stands around a word, which may make it part of a longer atom.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "characters.hpp"
#include "simd.hpp"

namespace fastnp {

// An easy atom's form has a bit for each of LOWER, UPPER and DIGIT among its characters after the first, and these.
enum Form : std::uint32_t {
    FORM_HYPHENATED = 1 << 3,
    FORM_SPACED = 1 << 4,  // a space stands before it
    FORM_FIRST_SHIFT = 5,  // above them, the class of the first character
    FORMS = (PUNCTUATION + 1) << FORM_FIRST_SHIFT,
};

struct Lookahead {
    static constexpr int SPAN = 1024;           // characters
    static constexpr int LONGEST = 16;          // a longer atom is left to the rules
    static constexpr int ROOM = SPAN * 3 / 4;   // "a, a, " is the densest text; the rest is for overruns
    static constexpr std::int32_t NOWHERE = INT32_MAX;

    std::ptrdiff_t first, stop;  // the stretch of the text; the places below count from `first`
    int next;                    // for the scanner: the first atom that it has not passed
    // A column for each field of the atoms. After the last, `starts` and `follows` have NOWHERE.
    std::int32_t starts[ROOM], ends[ROOM];
    std::int32_t follows[ROOM];  // where the atom before would end, with one space or none; NOWHERE if this is too long
    std::uint32_t forms[ROOM];
    // As a token has them. The tail is in two halves.
    std::uint32_t keys[ROOM], heads[ROOM], near_tails[ROOM], far_tails[ROOM];
};

#if FASTNP_HAS_VECTORS
namespace simd {

constexpr int CHUNK = 64;  // characters, for which a mask has a bit each
// A letter is a character folded into a byte, with this added for a capital.
constexpr std::uint32_t CAPITAL_BIT = 0x80, FOLDED_BITS = CAPITAL_BIT - 1;
constexpr std::uint32_t EACH_BYTE = 0x01010101;

struct Chunk {
    std::uint64_t words, hyphens, pauses, blanks;
};

// Whatever is not ASCII becomes a byte of no class.
template <class Unit>
FASTNP_VECTOR inline void narrow(const void* data, int count, std::uint8_t* __restrict bytes) noexcept {
    for (int i = 0; i < count; ++i) bytes[i] = std::min<Unit>(static_cast<const Unit*>(data)[i], UINT8_MAX);
}

FASTNP_VECTOR inline Bytes are_within(Bytes bytes, std::int8_t first, std::int8_t last) noexcept {
    return (bytes > std::int8_t(first - 1)) & (bytes < std::int8_t(last + 1));
}

// Turns a chunk's bytes into letters.
FASTNP_VECTOR inline Chunk classify(std::uint8_t* bytes) noexcept {
    Chunk chunk{};
#pragma GCC unroll 4
    for (int i = 0; i < CHUNK; i += BYTES) {
        const Bytes c = read<Bytes>(bytes + i);
        const Bytes capitals = are_within(c, 'A', 'Z'), digits = are_within(c, '0', '9');
        chunk.words |= bits_of(capitals | digits | are_within(c, 'a', 'z')) << i;
        chunk.hyphens |= bits_of(c == '-') << i;
        chunk.pauses |= bits_of((c == ',') | (c == ':') | (c == ';')) << i;
        chunk.blanks |= bits_of((c == ' ') | (c == '\n') | (c == '\r')) << i;
        write(bytes + i, (c & ~digits) | (digits & '0') | (capitals & std::int8_t(CAPITAL_BIT | ('a' - 'A'))));
    }
    return chunk;
}

// The bit of each character's neighbour, given the mask of the chunk before or after.
inline std::uint64_t of_last(std::uint64_t mask, std::uint64_t before) noexcept { return mask << 1 | before >> 63; }
inline std::uint64_t of_next(std::uint64_t mask, std::uint64_t after) noexcept { return mask >> 1 | after << 63; }

// Appends the places of a mask's bits, and returns the new end. It writes a fixed number at a time, since a loop that
// stopped at the last would be mispredicted.
FASTNP_VECTOR inline std::int32_t* list_bits(std::uint64_t mask, int offset, std::int32_t* places) noexcept {
    constexpr int AT_A_TIME = 16;
    std::int32_t* const end = places + __builtin_popcountll(mask);
    for (; places < end; places += AT_A_TIME) {
#pragma GCC unroll 16
        for (int k = 0; k < AT_A_TIME; ++k, mask &= mask - 1) places[k] = offset + trailing_zeros(mask);
    }
    return end;
}

// Writes `starts` and `ends`, and returns their number. Two empty chunks follow the text's.
FASTNP_VECTOR inline int find_edges(const Chunk* chunks, int length, Lookahead& ahead) noexcept {
    std::int32_t *starts = ahead.starts, *ends = ahead.ends;
    std::uint64_t words_before = 0, pauses_before = 0;
    for (int offset = 0; offset <= length; offset += CHUNK, ++chunks) {
        const std::uint64_t plain = chunks->words;
        const std::uint64_t between = of_last(plain, words_before) & of_next(plain, chunks[1].words);
        const std::uint64_t words = plain | (chunks->hyphens & between);
        const std::uint64_t pauses = chunks->pauses & of_next(chunks->blanks, chunks[1].blanks);
        const std::uint64_t after_word = of_last(words, words_before);
        starts = list_bits((words & ~after_word) | pauses, offset, starts);
        ends = list_bits((after_word & ~words) | of_last(pauses, pauses_before), offset, ends);
        words_before = words, pauses_before = pauses;
    }
    return int(starts - ahead.starts);
}

// The hashes and the forms of CELLS atoms, as their letters are fed in by fours. Atoms are aligned at their ends: the
// blanks before a short one leave a state of 0 as it is.
struct Spelling {
    Cells lengths;  // in each byte
    Cells state{};
    Bytes classes{};

    // `after` letters follow these four. Returns them folded, with 0 for those before the atom.
    FASTNP_VECTOR __attribute__((always_inline)) Cells feed(Cells four, std::uint32_t after) noexcept {
        const Bytes distances = Bytes(Cells{} + (0x00010203 + after * EACH_BYTE));  // from the last letter
        const Bytes later = Bytes(four) & (Bytes(lengths) > distances + 1);
        classes |= ((later > 'a' - 1) & (1 << LOWER)) | ((later < 0) & (1 << UPPER)) | ((later == '0') & (1 << DIGIT)) |
                   ((later == '-') & std::int8_t(FORM_HYPHENATED));
        const Cells inside = Cells(Bytes(lengths) > distances), folded = four & inside & FOLDED_BITS * EACH_BYTE;
        const Cells items = folded + (inside & EACH_BYTE);
#pragma GCC unroll 4
        for (int shift = 0; shift < 32; shift += 8)  // hashing.hpp's `extend`
            state = ((state << 5 | state >> 27) + (items >> shift & UINT8_MAX)) * 0x9E3779B1u;
        return folded;
    }

    FASTNP_VECTOR Cells keys() const noexcept {  // hashing.hpp's `mix`
        Cells x = (state ^ state >> 16) * 0x7FEB352Du;
        x = (x ^ x >> 15) * 0x846CA68Bu;
        return x ^ x >> 16;
    }

    FASTNP_VECTOR Cells later_classes() const noexcept {
        const Cells halves = Cells(classes) | Cells(classes) >> 16;
        return (halves | halves >> 8) & UINT8_MAX;
    }
};

// Fills the other columns for CELLS atoms from the kth on.
FASTNP_VECTOR inline void spell(const std::uint8_t* letters, int k, Lookahead& ahead) noexcept {
    const Ranks starts = read<Ranks>(ahead.starts + k), lengths = read<Ranks>(ahead.ends + k) - starts;
    Cells fours[4], fronts;  // an atom's front is the letter before it, and its first three
    read_across([&](int lane) { return letters + ahead.ends[k + lane] - Lookahead::LONGEST; }, fours);
#pragma GCC unroll 8
    for (int lane = 0; lane < CELLS; ++lane) fronts[lane] = read<std::uint32_t>(letters + ahead.starts[k + lane] - 1);

    Spelling spelling{Cells(lengths) * EACH_BYTE};
    if (bits_of(Bytes(lengths > 12))) spelling.feed(fours[0], 12);
    spelling.feed(fours[1], 8);
    spelling.feed(fours[2], 4);
    const Cells last = spelling.feed(fours[3], 0);
    write(ahead.keys + k, spelling.keys());
    write(ahead.near_tails + k, last >> 24 | (last & UINT8_MAX << 16));
    write(ahead.far_tails + k, (last >> 8 & UINT8_MAX) | (last & UINT8_MAX) << 16);
    write(ahead.heads + k, (fronts >> 8 & FOLDED_BITS) | (fronts & FOLDED_BITS << 16 & Cells(lengths > 1)));

    const Ranks first = Ranks(fronts >> 8 & UINT8_MAX), spaced = Ranks(fronts & UINT8_MAX) == ' ';
    const Ranks first_class = ((first >= int(CAPITAL_BIT)) & int(UPPER)) | ((first == '0') & int(DIGIT)) |
                              ((first < 'a') & (first != '0') & int(PUNCTUATION));
    static_assert(LOWER == 0);
    const Ranks front_form = (spaced & int(FORM_SPACED)) | first_class << int(FORM_FIRST_SHIFT);
    write(ahead.forms + k, spelling.later_classes() | Cells(front_form));
    write(ahead.follows + k, ((starts + spaced) | (lengths > Lookahead::LONGEST)) & Lookahead::NOWHERE);
}

FASTNP_VECTOR inline void look_ahead(const TextView& text, std::ptrdiff_t position, Lookahead& ahead) noexcept {
    const TextView part = text.part(position, std::min(text.length, position + Lookahead::SPAN));
    const int length = int(part.length), used = (length + CHUNK - 1) / CHUNK;
    alignas(CHUNK) std::uint8_t room[CHUNK + Lookahead::SPAN + CHUNK];
    std::uint8_t* const letters = room + CHUNK;
    std::memset(room, 0, CHUNK);
    if (part.width == 1) std::memcpy(letters, part.data, length);
    if (part.width == 2) narrow<std::uint16_t>(part.data, length, letters);
    if (part.width == 4) narrow<std::uint32_t>(part.data, length, letters);
    std::memset(letters + length, 0, CHUNK);

    Chunk chunks[Lookahead::SPAN / CHUNK + 2];
    for (int c = 0; c < used; ++c) chunks[c] = classify(letters + c * CHUNK);
    chunks[used] = chunks[used + 1] = Chunk{};
    const int count = find_edges(chunks, length, ahead);
    write(ahead.starts + count, Ranks{});
    write(ahead.ends + count, Ranks{});
    for (int k = 0; k < count; k += CELLS) spell(letters, k, ahead);
    ahead.starts[count] = ahead.follows[count] = Lookahead::NOWHERE;
    ahead.first = position, ahead.stop = position + length, ahead.next = 0;
}

}  // namespace simd

// Reads on from `position`, which is at most the text's length. Call it only where use_vectors() holds.
using simd::look_ahead;
#else
inline void look_ahead(const TextView&, std::ptrdiff_t, Lookahead&) noexcept {}
#endif

}  // namespace fastnp
