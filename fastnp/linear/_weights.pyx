"""Feature templates and the tables of weights that they index."""

from fastnp._base.errors import FormatError


cdef extern from "cpu.hpp" namespace "fastnp" nogil:
    bint use_vectors() noexcept
    const char* kernel_name() noexcept

# Below the least sum of MAX_TEMPLATES weights, even after the greatest sum is added to it.
cdef int16_t SPARE_LANE = -20000
cdef int LARGE_REGION = 1 << 16  # bytes


cdef class Templates:
    """Parsed templates, each written as cells such as "word:0 tag:-1".

    `decided` names the column that a greedy model fills as it goes. Templates that read it must come last, and
    may only look back in it.
    """

    def __cinit__(self, names, columns, decided=None):
        cdef Template item
        self.count = len(names)
        if self.count > MAX_TEMPLATES:
            raise ValueError(f"{self.count} templates are more than {MAX_TEMPLATES}")
        for number, name in enumerate(names):
            cells = [(cell.partition(":")[0], int(cell.partition(":")[2])) for cell in name.split()]
            if not 0 < len(cells) <= 4 or any([
                not c or c not in columns or abs(at) > REACH or (c == decided and at >= 0) for c, at in cells
            ]):
                raise ValueError(f"template {name!r} names a cell that does not exist")
            item.shift = item.first = 0
            for k in range(4):
                item.cells[k] = columns.index(cells[k][0]) * STRIDE + cells[k][1] if k < len(cells) else 0
                item.factors[k] = CELL_FACTORS[k] if k < len(cells) else 0
            self.items.push_back(item)
            for c, at in cells:
                self.columns_read |= 1 << columns.index(c)
                self.look_back = max(self.look_back, -at if c == decided else 0)
            if decided not in dict(cells):
                if self.early != number:
                    raise ValueError(f"template {name!r} must come before those that read {decided!r}")
                self.early += 1

    cdef void write_keys(self, Sheet sheet, int count, uint32_t* keys) noexcept nogil:
        """Write keys[token][template], for training."""
        cdef int i, t
        for i in range(count):
            for t in range(self.count):
                keys[i * self.count + t] = feature_key(self.items[t], column(sheet, 0) + i)


cdef class WeightTable:
    """The weights of one model, read in place.

    The section `regions` has for each template the bits that number its rows, and its multiplier. In `rows`, those
    regions follow one another. A row has `lanes` weights, and ends with the byte that tells its feature from others.
    """

    def __cinit__(self, container, int lanes, columns, decided=None):
        cdef const int8_t[::1] rows = container.section("rows", "b")
        cdef Templates parsed
        cdef Template* item
        container.require(0 < lanes < MAX_WIDTH, f"it has {lanes} labels, not 1 to {MAX_WIDTH - 1}")
        try:
            parsed = Templates(container.strings("templates"), columns, decided)
        except FormatError:
            raise
        except ValueError as error:
            raise container.error(str(error)) from None
        regions, width = container.section("regions", "I").tolist(), row_width(lanes)
        container.require(0 < len(regions) == 2 * parsed.count, "its templates and regions differ in number")
        container.require(max(regions[::2]) < 24, "it has a region that is too large")
        sizes = [1 << bits for bits in regions[::2]]
        container.require(
            len(rows) == sum(sizes) * width < 2**31 and sum(sizes) <= 2**24, "its weights are of a wrong size"
        )
        for t in range(parsed.count):
            item = &parsed.items[t]
            item.shift, item.first = 24 - regions[2 * t], sum(sizes[:t]) << 8
            for k in range(4):
                item.factors[k] *= <uint32_t>regions[2 * t + 1]
        large = [t for t in range(parsed.early) if sizes[t] * width >= LARGE_REGION]
        for t in large + [t for t in range(parsed.count) if t not in large]:
            self.templates.push_back(parsed.items[t])
        self.buffers, self.columns_read = container, parsed.columns_read
        self.origin.assign(lanes, 0)
        self.origin.resize(width, SPARE_LANE)
        self.view = Weights(
            self.templates.data(), parsed.count, parsed.early, parsed.look_back, len(large), &rows[0], width,
            self.origin.data(), use_vectors(),
        )


def row_width(int lanes):
    """The bytes in a row of `lanes` weights and a check."""
    return (lanes + 16) // 16 * 16


def kernel():
    """The kernel that models loaded now will use: "avx2", "neon" or "portable"."""
    return kernel_name().decode()
