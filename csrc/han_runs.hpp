// Runs of common Han and of the pauses between them, found and described a vector at a time. See scan/_han_runs.pxd.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "hashing.hpp"
#include "simd.hpp"

namespace fastnp::han_runs {

constexpr std::uint16_t FIRST_COMMON_HAN = 0x4E00, COMMON_HAN_COUNT = 0x51A6;
constexpr int LEAST_LEFT = 8, SHORTEST_TEXT = 16;  // characters from a run's start on, and in all: whole vectors are read

struct Pause {
    std::uint16_t point, folded;
};
constexpr Pause PAUSES[] = {{0xFF0C, ','}, {0x3001, 0x3001}, {0xFF1B, ';'}, {0xFF1A, ':'}};

// What `describe` reads and writes.
struct Tables {
    const std::uint16_t* han;  // from FIRST_COMMON_HAN on, an index into `initials`
    const void* initials;      // as words/_dictionary.pxd has them
    std::uint32_t han_type, pause_type, class_shift, han_joins;
    std::uint32_t sought;  // a Simplified character
};
struct Columns {
    std::uint32_t *characters, *types, *joins, *labels, *bases, *reached, *starts, *ends;
};

#if FASTNP_HAS_VECTORS
using Units = std::uint16_t __attribute__((vector_size(simd::BYTES)));
using HalfUnits = std::uint16_t __attribute__((vector_size(simd::BYTES / 2)));

// Where the run that begins at `first` ends: at `stop`, if not before.
FASTNP_VECTOR inline std::ptrdiff_t end_of(const std::uint16_t* units, std::ptrdiff_t length, std::ptrdiff_t first,
                                           std::ptrdiff_t stop) noexcept {
    using namespace simd;
    for (std::ptrdiff_t i = first; i < stop; i += SUMS) {
        const std::ptrdiff_t from = std::min(i, length - SUMS);
        const Units some = read<Units>(units + from);
        Sums is_other = some - FIRST_COMMON_HAN >= COMMON_HAN_COUNT;
#pragma GCC unroll 4
        for (const Pause pause : PAUSES) is_other &= some != pause.point;
        const std::uint64_t others = bits_of(Bytes(is_other)) >> 2 * (i - from);
        if (others) return std::min(stop, i + trailing_zeros(others) / 2);
    }
    return stop;
}

// Writes a cell of each column for each character of the run first:stop, and may spoil up to a vector's after those.
// Returns true if the run has the character that is sought; and may if that only follows it.
FASTNP_VECTOR inline bool describe(const Tables& tables, const std::uint16_t* units, std::ptrdiff_t length,
                                   std::ptrdiff_t first, std::ptrdiff_t stop, const Columns& columns) noexcept {
    using namespace simd;
    constexpr std::size_t INITIAL_BYTES = 16;
    const Tables t = tables;  // copies stay in registers
    const Columns out = columns;
    Ranks is_sought{};
    constexpr std::uint32_t LANES[] = {0, 1, 2, 3, 4, 5, 6, 7};
    for (std::ptrdiff_t i = first; i < stop; i += CELLS) {
        const std::ptrdiff_t from = std::min(i, length - CELLS), cell = from - first;
        const Cells points = __builtin_convertvector(read<HalfUnits>(units + from), Cells);
        const Cells is_han = Cells(points - FIRST_COMMON_HAN < COMMON_HAN_COUNT);
        const Cells index = (points - FIRST_COMMON_HAN) & is_han;
        Cells fields[4], pause_keys{};
        read_across([&](int k) FASTNP_VECTOR { return static_cast<const char*>(t.initials) + t.han[index[k]] * INITIAL_BYTES; },
                    fields);
#pragma GCC unroll 4
        for (const Pause pause : PAUSES) pause_keys |= Cells(points == pause.point) & mix(extend(0, pause.folded));
        const Cells simplified = fields[3] & 0xFFFF & is_han, classes = fields[3] >> 16;
        write(out.characters + cell, simplified | pause_keys);
        write(out.types + cell, is_han ? classes << t.class_shift | t.han_type : t.pause_type);
        write(out.joins + cell, is_han & t.han_joins);
        write(out.labels + cell, is_han & fields[0]);
        write(out.bases + cell, is_han & fields[1]);
        write(out.reached + cell, is_han & fields[2]);
        const Cells starts = read<Cells>(LANES) + std::uint32_t(from);
        write(out.starts + cell, starts);
        write(out.ends + cell, starts + 1);
        is_sought |= simplified == t.sought;
    }
    return bits_of(Bytes(is_sought));
}
#else
inline std::ptrdiff_t end_of(const std::uint16_t*, std::ptrdiff_t, std::ptrdiff_t first, std::ptrdiff_t) noexcept { return first; }
inline bool describe(const Tables&, const std::uint16_t*, std::ptrdiff_t, std::ptrdiff_t, std::ptrdiff_t, const Columns&) noexcept {
    return false;
}
#endif

}  // namespace fastnp::han_runs
