// The kernels that find and describe runs of Han, on random text and tables.
#pragma once
#include <array>
#include <vector>

#include "checking.hpp"
#include "han_runs.hpp"

inline void check_han_runs() {
    using namespace fastnp;
    using namespace han_runs;
    const auto is_han = [](int point) { return FIRST_COMMON_HAN <= point && point < FIRST_COMMON_HAN + COMMON_HAN_COUNT; };
    const auto folded_pause = [](int point) {
        for (const Pause pause : PAUSES)
            if (pause.point == point) return int(pause.folded);
        return 0;
    };
    const int ODD[] = {FIRST_COMMON_HAN - 1, FIRST_COMMON_HAN + COMMON_HAN_COUNT, ',', 0x3002, 0xFFFF};
    std::vector<std::uint16_t> text(SHORTEST_TEXT + below(60)), han(COMMON_HAN_COUNT);
    for (auto& unit : text)
        unit = !below(30) ? ODD[below(5)] : !below(6) ? PAUSES[below(4)].point : FIRST_COMMON_HAN + below(COMMON_HAN_COUNT);
    std::array<std::uint32_t, 4> initials[64];
    for (auto& initial : initials) initial = {any(), any(), any(), any()};
    for (auto& index : han) index = below(64);

    const int length = text.size(), first = below(length - LEAST_LEFT + 1), stop = first + below(length - first + 1);
    int end = first;
    while (end < stop && (is_han(text[end]) || folded_pause(text[end]))) ++end;
    CHECK(end_of(text.data(), length, first, stop) == end);

    const Tables tables = {han.data(), initials, 4, 5, 8, 3, initials[0][3] & 0xFFFF};
    std::uint32_t cells[8][96];
    const Columns columns = {cells[0], cells[1], cells[2], cells[3], cells[4], cells[5], cells[6], cells[7]};
    const bool has_sought = describe(tables, text.data(), length, first, end, columns);
    for (int i = first; i < end; ++i) {
        const std::uint32_t start = i;
        std::array<std::uint32_t, 8> expected = {mix(extend(0, folded_pause(text[i]))), 5, 0, 0, 0, 0, start, start + 1};
        if (is_han(text[i])) {
            const auto [label, base, word, rest] = initials[han[text[i] - FIRST_COMMON_HAN]];
            expected = {rest & 0xFFFF, rest >> 16 << 8 | 4, 3, label, base, word, start, start + 1};
            CHECK(has_sought || expected[0] != tables.sought);
        }
        for (int k = 0; k < 8; ++k) CHECK(cells[k][i - first] == expected[k]);
    }
}
