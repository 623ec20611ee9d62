// The kernels that find words, look them up and copy them, on random text.
#pragma once
#include <cctype>
#include <string>
#include <vector>

#include "checking.hpp"
#include "hashing.hpp"
#include "lexicon_kernel.hpp"
#include "lookahead.hpp"
#include "short_ascii.hpp"

// Mostly of `usual`; else any ASCII, or a character that is a letter only in its low byte or its low seven bits.
template <class Unit>
std::vector<Unit> random_text(int length, const std::string& usual, int rarity) {
    std::vector<Unit> text(length);
    for (auto& unit : text) {
        const Unit odd = Unit(below(2) ? below(128) : 'a' | 1 << (7 + below(sizeof(Unit) == 4 ? 14 : 8 * sizeof(Unit) - 7)));
        unit = below(rarity) ? usual[below(usual.size())] : odd;
    }
    return text;
}

inline std::uint32_t class_of(std::uint32_t c) {
    if (c > 127 || !std::isalnum(c)) return fastnp::PUNCTUATION;
    return std::islower(c) ? fastnp::LOWER : std::isupper(c) ? fastnp::UPPER : fastnp::DIGIT;
}

template <class Unit>
void check_lookahead() {
    using namespace fastnp;
    const char* const ALPHABETS[] = {"aazzAZ09-  ,;:\n", "abcdefghijklmnop- ", "a, "};
    const auto text = random_text<Unit>(1 + below(2 * Lookahead::SPAN), ALPHABETS[below(3)], 20);
    const int first = below(text.size()), length = std::min<int>(text.size() - first, Lookahead::SPAN);
    static Lookahead ahead;
    look_ahead(TextView{text.data(), std::ptrdiff_t(text.size()), sizeof(Unit)}, first, ahead);
    CHECK(ahead.first == first && ahead.stop == first + length && ahead.next == 0);

    const auto at = [&](int i) -> std::uint32_t { return 0 <= i && i < length ? text[first + i] : 0; };
    const auto is_letter = [&](int i) { return class_of(at(i)) != PUNCTUATION; };
    const auto is_among = [&](int i, const char* signs) { return 0 < at(i) && at(i) < 128 && std::strchr(signs, at(i)); };
    int k = 0;
    for (int start = 0, end; start < length; start = end) {
        end = start + 1;
        if (!is_letter(start) && !(is_among(start, ",:;") && is_among(end, " \n\r"))) continue;
        while (is_letter(start) && (is_letter(end) || (at(end) == '-' && is_letter(end + 1)))) ++end;
        CHECK(ahead.starts[k] == start && ahead.ends[k] == end);
        const bool spaced = at(start - 1) == ' ', is_long = end - start > Lookahead::LONGEST;
        CHECK(ahead.follows[k] == (is_long ? Lookahead::NOWHERE : start - spaced));
        std::uint32_t state = 0, head = 0, form = class_of(at(start)) << FORM_FIRST_SHIFT | (spaced ? +FORM_SPACED : 0);
        std::uint64_t tail = 0;
        for (int i = start; i < end; ++i) {
            const std::uint32_t folded = class_of(at(i)) == DIGIT ? '0' : std::tolower(at(i));
            state = extend(state, folded), tail = tail << 16 | folded;
            if (i < start + 2) head |= folded << 16 * (i - start);
            if (i > start) form |= folded == '-' ? +FORM_HYPHENATED : 1 << class_of(at(i));
        }
        CHECK(is_long || (ahead.keys[k] == mix(state) && ahead.heads[k] == head && ahead.forms[k] == form));
        CHECK(is_long || (std::uint64_t(ahead.far_tails[k]) << 32 | ahead.near_tails[k]) == tail);
        ++k;
    }
    CHECK(ahead.starts[k] == Lookahead::NOWHERE && ahead.follows[k] == Lookahead::NOWHERE);
}

struct Token {  // the fields that the lexicon reads
    std::uint64_t tail;
    std::uint32_t key, head;
    std::uint16_t shape, unread, hint;
    std::uint8_t joined, rest[9];
};

inline void check_lexicon(bool cased) {
    constexpr int ROOM = 48;
    enum { WORD, SHAPE, READING, HINT, CASE, SUFFIXES, PREFIXES = SUFFIXES + 4, TRAITS = PREFIXES + 2, ALL = TRAITS + 4 };
    const fastnp::WordColumns columns = {ROOM, WORD * ROOM, SHAPE * ROOM, READING * ROOM, HINT * ROOM, SUFFIXES * ROOM,
                                         PREFIXES * ROOM, TRAITS * ROOM, CASE * ROOM};
    const fastnp::ShapeBits bits = {3 << 5, 1 << 5, 1 << 18, 9};
    std::uint16_t pilots[16], entries[101][8];
    const fastnp::PerfectHash hash = {pilots, 28, 101};
    for (auto& pilot : pilots) pilot = any();
    for (auto& entry : entries)
        for (auto& half : entry) half = below(4) ? any() : 0;
    Token tokens[ROOM] = {};
    for (auto& token : tokens) {
        token.tail = std::uint64_t(any()) * any(), token.key = any(), token.head = any();
        token.shape = any(), token.unread = any(), token.hint = any(), token.joined = any(), token.rest[0] = any();
        if (below(2)) entries[slot_of(hash, token.key)][0] = token.key;
    }

    const int count = below(ROOM - 7);
    std::uint32_t cells[ALL * ROOM], offsets[ROOM];
    const char* const table = reinterpret_cast<const char*>(entries);
    fastnp::spell_words(tokens, count, hash, table, sizeof *entries, columns, cells, offsets);
    (cased ? fastnp::read_words<Token> : fastnp::read_uncased_words<Token>)(tokens, count, table, offsets, bits, columns, cells);
    const auto squeezed = [](std::uint64_t tail) { return std::uint32_t(tail * 0x9E3779B97F4A7C15 >> 32); };
    for (int i = 0; i < count; ++i) {
        const Token token = tokens[i];
        const auto known = [&](int half) -> std::uint32_t {
            const std::uint16_t* entry = entries[slot_of(hash, token.key)];
            return entry[0] == std::uint16_t(token.key) ? entry[half] : 0;
        };
        const bool capital = cased && (token.shape & bits.first_class) == bits.capital;
        const std::uint32_t shape = token.shape | (cased ? 0 : token.joined << bits.joined_shift);
        const std::uint32_t expected[ALL] = {
            token.key, shape + 1, known(1 + capital) ? known(1 + capital) : bits.unknown | shape,
            token.hint + 1u, capital,
            std::uint16_t(token.tail), std::uint32_t(token.tail), squeezed(token.tail << 16), squeezed(token.tail),
            std::uint16_t(token.head), token.head,
            known(4) + 1, known(5) + 1, known(6) + 1, known(7) + 1};
        for (int column = 0; column < (cased ? ALL : TRAITS); ++column) CHECK(cells[column * ROOM + i] == expected[column]);
    }
}

template <class Unit>
void check_short_terms() {
    const auto text = random_text<Unit>(100, "abcxyzAZ@[09 ", 25);
    for (int first = 0; first < 100; ++first) {
        const int length = std::min(100 - first, below(fastnp::SHORT_ASCII + 3));
        std::string letters, term;
        bool is_plain = length <= fastnp::SHORT_ASCII;
        for (int i = first; i < first + length; ++i) {
            is_plain &= ' ' <= text[i] && text[i] <= '~' && text[i] != '"' && text[i] != '\\';
            letters += char(text[i]), term += char(std::tolower(std::uint8_t(text[i])));
        }
        const bool is_term = is_plain && term.find_first_of("*`") == term.npos &&
                             (!length || (' ' + term + ' ').find("  ") == term.npos);
        const fastnp::TextView view = {&text[first], length, sizeof(Unit)};
        std::uint8_t out[fastnp::SHORT_ASCII];
        CHECK(fastnp::copy_short_ascii(view, text.data() + 100, out) == is_plain);
        CHECK(!is_plain || std::memcmp(out, letters.data(), length) == 0);
        CHECK(fastnp::copy_short_term(view, text.data() + 100, out) == is_term);
        CHECK(!is_term || std::memcmp(out, term.data(), length) == 0);
    }
}
