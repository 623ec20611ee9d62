// The kernels of the tagger and of span models, on random weights.
#pragma once
#include <array>
#include <vector>

#include "checking.hpp"
#include "label_kernel.hpp"
#include "span_kernel.hpp"

constexpr int REACH = 4, TOKENS = 700, STRIDE = TOKENS + 16, COLUMNS = 3, DECIDED = 2;

// A model, and a sheet of few values, so that features recur. Weights up to `greatest` = 1 make many ties.
struct Model {
    std::vector<fastnp::Template> templates;
    std::vector<std::int8_t> rows;
    std::vector<std::int16_t> origin;
    std::vector<std::uint32_t> cells;
    fastnp::Weights w;

    Model(int width, int early, int late, int greatest) : origin(width), cells(COLUMNS * STRIDE) {
        constexpr int BITS = 5;
        const int count = early + late, look_back = late ? 1 + below(REACH) : 0;
        for (int t = 0; t < count; ++t) {
            fastnp::Template shape{{}, {}, 24 - BITS, std::uint32_t(t) << BITS << 8};
            for (int k = below(4); k >= 0; --k) {
                shape.cells[k] = below(DECIDED) * STRIDE + below(2 * REACH + 1) - REACH;
                shape.factors[k] = any() | 1;
            }
            if (t >= early) shape.cells[0] = DECIDED * STRIDE - 1 - below(look_back);
            templates.push_back(shape);
        }
        rows.resize((count << BITS) * width);
        for (auto& weight : rows) weight = below(2 * greatest + 1) - greatest;
        for (auto& cell : cells) cell = below(3);
        origin.back() = -20000;  // the check's lane
        w = {templates.data(), count, early, look_back, early, rows.data(), width, origin.data(), true};
    }

    std::uint32_t* sheet() { return cells.data() + REACH; }

    // Lets some of a token's features pass their checks.
    void store_features(int token) {
        for (const auto& shape : templates) {
            const std::uint32_t place = fastnp::place_of(shape, sheet() + token);
            rows[(place >> 8) * w.width + w.width - 1] = std::int8_t(place);
        }
    }
};

inline void check_labels(int round) {
    constexpr int WIDTHS[] = {16, 32, 48, 64, 256};
    Model model(WIDTHS[round % 5], below(round % 7 ? 14 : 60), 1 + below(4), round % 3 ? 127 : 1);
    fastnp::Weights plainly = model.w;
    plainly.vectors = false;
    std::uint32_t* const decided = model.sheet() + DECIDED * STRIDE;
    std::vector<std::uint16_t> tokens;
    for (int i = 0, end = below(TOKENS), rarity = 1 + below(6); i < end; ++i)
        if (below(rarity) == 0) tokens.push_back(i);
    const std::vector<std::uint32_t> undecided = model.cells;
    for (const std::uint16_t token : tokens) {
        model.store_features(token);
        fastnp::decide_labels(plainly, model.sheet(), &token, 1, decided, nullptr);
    }

    const auto answers = [&](const fastnp::Weights& w) {
        std::vector<std::uint32_t> found(TOKENS), places(w.count);
        std::copy(undecided.begin(), undecided.end(), model.cells.begin());
        fastnp::decide_labels(w, model.sheet(), tokens.data(), int(tokens.size()), decided, round % 4 ? found.data() : nullptr);
        found.insert(found.end(), decided, decided + TOKENS);
        for (const int token : tokens) {
            fastnp::locate_rows(w, model.sheet() + token, places.data());
            CHECK(fastnp::best_label(w, places.data()) == decided[token]);
        }
        return found;
    };
    CHECK(answers(model.w) == answers(plainly));
}

struct Stretch {
    int first, count;
};

// Viterbi search as linear/_spans.pxd does it: of equal totals, the later place wins.
inline std::vector<std::uint8_t> best_places(Model& model, const std::int32_t* moves, const std::uint8_t* allowed, Stretch at) {
    using namespace fastnp::spans;
    constexpr std::int64_t NEVER = -(std::int64_t(1) << 40);
    std::vector<std::int16_t> rows((at.count + 2) * 16);
    fastnp::portable::score(model.w, model.sheet() + at.first, at.count, &rows[16]);
    std::vector<std::array<int, PLACES>> sources(at.count);
    std::array<std::int64_t, PLACES> totals = {NEVER, NEVER, NEVER, NEVER, 0};
    for (int i = 0; i < at.count; ++i) {
        const auto before = totals;
        for (int to = 0; to < PLACES; ++to) {
            totals[to] = INT64_MIN;
            for (int from = 0; from < PLACES; ++from) {
                const std::int64_t total = before[from] + moves[PLACES * from + to];
                if ((from == B || from == I) == (to == I || to == E) && total >= totals[to])
                    totals[to] = total, sources[i][to] = from;
            }
            totals[to] += rows[16 * i + 2 * PLACES + to] + rows[16 * (i + 1) + PLACES + to] + rows[16 * (i + 2) + to];
            totals[to] += allowed[at.first + i] >> to & 1 ? 0 : NEVER;
        }
    }
    int place = E;
    for (const int last : {S, O}) place = totals[last] >= totals[place] ? last : place;
    std::vector<std::uint8_t> places(at.count);
    for (int i = at.count - 1; i >= 0; place = sources[i--][place]) places[i] = place;
    return places;
}

inline void check_spans(int round) {
    using namespace fastnp::spans;
    const int greatest = round % 3 ? 127 : 1;
    Model model(16, 1 + round % 16, 0, greatest);
    std::int32_t moves[PLACES * PLACES];
    for (auto& move : moves) move = below(2 * greatest + 1) - greatest;
    std::vector<std::uint8_t> allowed(STRIDE), places(STRIDE);
    for (int i = 0; i < TOKENS; ++i) {
        model.store_features(i);
        allowed[i] = below(8) ? (1 << PLACES) - 1 : below(2) ? 1 << O : (1 << O) - 1;
    }
    std::vector<Stretch> sentences;
    for (int first = below(3); first < TOKENS; first += sentences.back().count + REACH + (below(9) ? 0 : below(300)))
        sentences.push_back({first, std::min(TOKENS - first, 1 + below(below(8) ? 30 : 400))});

    std::vector<fastnp::Lanes> trail(TOKENS);
    fastnp::label_spans(model.w, moves, model.sheet(), allowed.data(), sentences.data(), int(sentences.size()),
                        places.data(), trail.data());
    for (const Stretch at : sentences) {
        const auto expected = best_places(model, moves, allowed.data(), at);
        CHECK(std::equal(expected.begin(), expected.end(), places.begin() + at.first));
    }
}
