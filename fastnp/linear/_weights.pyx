"""Feature templates and the tables of weights that they index."""

from libc.stdlib cimport free, malloc

from fastnp._native cimport extend, mix, use_avx2

from fastnp.errors import FormatError

# Below the least sum of MAX_TEMPLATES weights, even after the greatest sum is added to it.
cdef int16_t SPARE_LANE = -20000


cdef class OwnedSheet:
    """A sheet for models up to `width` wide. Its memory is not cleared: a short text touches little of it."""

    def __cinit__(self, int width=16):
        self.sheet = <Sheet*>malloc(sizeof(Sheet) + (MAX_TOKENS + 2) * width * sizeof(int16_t))
        if self.sheet == NULL:
            raise MemoryError
        self.sheet.scores = <int16_t*>(self.sheet + 1)

    def __dealloc__(self):
        free(self.sheet)


cdef class Templates:
    """Parsed templates, each written as cells such as "word:0 tag:-1".

    `decided` names the column that a greedy model fills as it goes. Templates that read it must come last, and
    may only look back in it.
    """

    def __cinit__(self, names, columns, decided=None):
        cdef Template item
        self.names = list(names)
        self.count = len(self.names)
        if self.count > MAX_TEMPLATES:
            raise ValueError(f"{self.count} templates are more than {MAX_TEMPLATES}")
        for number, name in enumerate(self.names):
            cells = [(cell.partition(":")[0], int(cell.partition(":")[2])) for cell in name.split()]
            if len(cells) > 4 or any([
                not c or c not in columns or abs(at) > REACH or (c == decided and at >= 0) for c, at in cells
            ]):
                raise ValueError(f"template {name!r} names a cell that does not exist")
            item.seed = mix(extend(0, number))
            for k in range(4):
                item.cells[k] = columns.index(cells[k][0]) * STRIDE + cells[k][1] if k < len(cells) else 0
                item.factors[k] = CELL_FACTORS[k] if k < len(cells) else 0
            self.items.push_back(item)
            if decided not in dict(cells):
                if self.early != number:
                    raise ValueError(f"template {name!r} must come before those that read {decided!r}")
                self.early += 1

    cdef void write_keys(self, Sheet* sheet, int count, uint32_t* keys) noexcept nogil:
        """Write keys[token][template], for training."""
        cdef int i, t
        for i in range(count):
            for t in range(self.count):
                keys[i * self.count + t] = feature_key(self.items[t], column(sheet, 0) + i)


cdef PerfectHash read_hash(object container, Py_ssize_t size) except *:
    """Borrow the section "pilots", which the caller keeps alive through the container."""
    cdef const uint16_t[::1] pilots = container.section("pilots", "H")
    buckets = len(pilots) - 1
    container.require(2 <= buckets <= 2**30 and buckets.bit_count() == 1, "its hash has a wrong number of pilots")
    container.require(0 < size < 2**31, "its hash has no slots")
    return PerfectHash(&pilots[0], 33 - buckets.bit_length(), size)


cdef class WeightTable:
    """The weights of one model, read in place. A row has `lanes` weights, and ends with the low byte of its key."""

    def __cinit__(self, container, int lanes, columns, decided=None):
        cdef const int8_t[::1] rows = container.section("rows", "b")
        cdef Py_ssize_t slot
        container.require(0 < lanes < MAX_WIDTH, f"it has {lanes} labels, not 1 to {MAX_WIDTH - 1}")
        try:
            self.templates = Templates(container.strings("templates"), columns, decided)
        except FormatError:
            raise
        except ValueError as error:
            raise container.error(str(error)) from None
        self.width = row_width(lanes)
        container.require(len(rows) % self.width == 0 and len(rows) < 2**31, "its weights are of a wrong size")
        self.buffers = container
        self.origin.assign(lanes, 0)
        self.origin.resize(self.width, SPARE_LANE)
        self.view.templates = self.templates.items.data()
        self.view.count = self.templates.count
        self.view.early = self.templates.early
        self.view.hash = read_hash(container, len(rows) // self.width - 1)
        self.checks.resize(self.view.hash.size + 3)
        for slot in range(self.view.hash.size):
            self.checks[slot] = rows[(slot + 1) * self.width - 1]
        self.view.checks = self.checks.data()
        self.view.rows = &rows[0]
        self.view.width = self.width
        self.view.origin = self.origin.data()
        self.view.avx2 = use_avx2()


def row_width(int lanes):
    """The bytes in a row of `lanes` weights and a fingerprint."""
    return (lanes + 16) // 16 * 16


def kernel():
    """The kernel that models loaded now will use: "avx2" or "portable"."""
    return "avx2" if use_avx2() else "portable"
