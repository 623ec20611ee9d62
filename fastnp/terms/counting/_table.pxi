# The records of one thread, in memory.

cdef enum:
    FIRST_SLOTS = 1 << 8
    CELL = 8  # bytes
    CACHE_LINE = 64


cdef struct Stored:  # its name follows it
    Counts counts
    uint32_t size
    uint32_t tail
    bint is_in_text  # the one being read


# A hash, in the high half, and the cell at which a record begins. A free slot is 0, so no record begins at cell 0.
ctypedef uint64_t Slot


cdef inline Slot slot_of(uint32_t code, uint32_t cell) noexcept nogil:
    return <uint64_t>code << 32 | cell


cdef inline uint32_t code_in(Slot slot) noexcept nogil:
    return slot >> 32


cdef inline uint8_t* name_of(const Stored* stored) noexcept nogil:
    return <uint8_t*>(stored + 1)


cdef inline Record record_of(const Stored* stored) noexcept nogil:
    return Record(name_of(stored), stored.size, stored.tail, stored.counts)


cdef int compare_stored(const void* one, const void* other) noexcept nogil:
    cdef Record first = record_of((<const Stored* const*>one)[0]), second = record_of((<const Stored* const*>other)[0])
    return compare_names(&first, &second)


cdef inline uint64_t hash_of_bytes(const uint8_t* data, Py_ssize_t size) noexcept nogil:
    cdef uint64_t word, state = size
    cdef Py_ssize_t i, j
    for i in range(0, size, 8):
        word = 0
        if i + 8 <= size:
            memcpy(&word, data + i, 8)
        else:
            for j in range(i, size):
                word = word << 8 | data[j]
        state = (state ^ word) * 0x9E3779B97F4A7C15ULL
        state ^= state >> 29
    return state * 0x9E3779B97F4A7C15ULL


cdef inline uint32_t code_of(const uint8_t* tail, Py_ssize_t size) noexcept nogil:
    return hash_of_bytes(tail, size) >> 32


@cython.final
cdef class Table:
    """A record is found by its name's tail, since the key follows from that and takes longer to make."""

    cdef Growable[uint64_t] cells
    cdef vector[Slot] slots  # a power of two, at most half in use
    cdef Py_ssize_t count
    cdef Growable[uint8_t] lines  # the examples
    cdef readonly uint64_t documents, words
    cdef Growable[uint32_t] in_text  # the cells of the text's records
    cdef vector[uint32_t] firsts, normal_form  # scratch
    cdef Growable[uint32_t] points

    def __cinit__(self, Table like=None):
        """One that will grow as large as `like` takes its cells at once, and so may get large pages."""
        self.cells.room(1 if like is None else 2 * like.cells.size)
        self.cells.push(0)
        self.slots.resize(FIRST_SLOTS)

    cdef inline Py_ssize_t bytes_used(self) noexcept nogil:
        """With the room that sorting, or growing the slots, will take."""
        return CELL * self.cells.size + 2 * sizeof(Slot) * self.slots.size() + self.lines.size

    @property
    def size(self):
        return self.bytes_used()

    cdef inline Stored* at(self, uint32_t cell) noexcept nogil:
        return <Stored*>(self.cells.items + cell)

    cdef inline const Slot* first_slot(self, uint32_t code) noexcept nogil:
        return &self.slots[code & (self.slots.size() - 1)]

    cdef inline const uint8_t* likely_record(self, uint32_t code) noexcept nogil:
        return <const uint8_t*>self.at(<uint32_t>self.first_slot(code)[0])

    cdef int64_t find(self, const uint8_t* tail, Py_ssize_t size, uint32_t code) except -1 nogil:
        """Return the cell of a record, which is made if need be; or 0 if its key would be empty."""
        if 2 * self.count >= <Py_ssize_t>self.slots.size():
            self.grow()
        cdef uint32_t cell
        cdef size_t last = self.slots.size() - 1, i = code & last
        cdef const Stored* stored
        while self.slots[i]:
            if code_in(self.slots[i]) == code:
                stored = self.at(<uint32_t>self.slots[i])
                if stored.size - stored.tail == size and memcmp(name_of(stored) + stored.tail, tail, size) == 0:
                    return <uint32_t>self.slots[i]
            i = (i + 1) & last
        cell = self.store(tail, size)
        if cell:
            self.slots[i] = slot_of(code, cell)
            self.count += 1
        return cell

    cdef int64_t store(self, const uint8_t* tail, Py_ssize_t size) except -1 nogil:
        cdef const void* separator = memchr(tail, SEPARATOR, size)
        cdef const uint8_t* spelling = 1 + (tail if separator == NULL else <const uint8_t*>separator)
        cdef TextView text, key
        decode(spelling, tail + size - spelling, &self.points, &text)
        normalise(&text, 0, text.length, KEY, &self.normal_form, &key)
        if not key.length:
            return 0
        cdef Py_ssize_t i, cell = self.cells.size
        cdef Stored* stored = <Stored*>self.cells.room((sizeof(Stored) + HASH_SIZE + 4 * key.length + size) // CELL + 1)
        cdef uint8_t* name = name_of(stored)
        cdef uint32_t code = hash_of_key(&key)
        memset(stored, 0, sizeof(Stored))
        for i in range(<Py_ssize_t>HASH_SIZE):
            name[i] = code >> 8 * (HASH_SIZE - 1 - i)
        stored.tail = HASH_SIZE + encode_utf8(key, name + HASH_SIZE) + 1
        stored.size, stored.counts.cost = stored.tail + size, UINT64_MAX
        name[stored.tail - 1] = SEPARATOR
        memcpy(name + stored.tail, tail, size)
        self.cells.size += (sizeof(Stored) + stored.size + CELL - 1) // CELL
        return cell

    cdef int grow(self) except -1 nogil:
        cdef vector[Slot] slots
        cdef size_t i, last = 2 * self.slots.size() - 1
        cdef Slot slot
        slots.resize(last + 1)
        for slot in self.slots:
            if slot:
                i = code_in(slot) & last
                while slots[i]:
                    i = (i + 1) & last
                slots[i] = slot
        self.slots.swap(slots)
        return 0

    cdef int end_text(self) except -1 nogil:
        """Count the text for the first of its records of each key, and of each sense."""
        cdef size_t i, last = 1
        cdef Py_ssize_t k
        cdef Stored* stored
        cdef const Stored* other
        cdef bint is_new_key, is_new_sense
        while last < 2 * <size_t>self.in_text.size:
            last = 2 * last + 1
        self.firsts.assign(last + 1, 0)
        for k in range(self.in_text.size):
            stored = self.at(self.in_text.items[k])
            i, is_new_key, is_new_sense = hash_in(name_of(stored)) & last, True, True
            while self.firsts[i] and is_new_sense:
                other = self.at(self.firsts[i])
                if other.tail == stored.tail and memcmp(name_of(other), name_of(stored), stored.tail) == 0:
                    is_new_key, is_new_sense = False, name_of(other)[other.tail] != name_of(stored)[stored.tail]
                i = (i + 1) & last
            if is_new_sense:
                self.firsts[i] = self.in_text.items[k]
            stored.counts.tallies[<int>KEY_DOCUMENTS] += is_new_key
            stored.counts.tallies[<int>SENSE_DOCUMENTS] += is_new_sense
            stored.is_in_text = False
        self.in_text.size = 0
        self.documents += 1
        return 0

    def add(self, bytes name not None, tallies, uint64_t cost, bytes example not None):
        """Add a record as a `Cursor` gave it, but with the example itself."""
        cdef Record record
        record.name, record.size = name, len(name)
        cdef uint32_t cell = 0
        if find_tail(&record):
            tail = name[record.tail:]
            cell = self.find(tail, len(tail), code_of(tail, len(tail)))
        if not cell:
            raise ValueError("a record is malformed")
        for i in range(TALLIES):
            record.counts.tallies[i] = tallies[i]
        record.counts.cost, record.counts.place = cost, self.lines.size
        self.lines.extend(<const uint8_t*>example, len(example))
        self.lines.push(c"\n")
        add_counts(&self.at(cell).counts, &record.counts)

    def examples(self):
        return (<const char*>self.lines.items)[:self.lines.size] if self.lines.size else b""


@cython.final
cdef class Sorter:
    """Yields the blocks of a table's run, with `shift` added to each example's place. The table must not change."""

    cdef Table table
    cdef uint64_t shift
    cdef vector[Slot] order  # by the key's hash
    cdef size_t done
    cdef Growable[uint8_t] block
    cdef Growable[Stored*] tied

    def __cinit__(self, Table table not None, uint64_t shift):
        cdef Py_ssize_t cell = 1
        self.table, self.shift = table, shift
        with nogil:
            self.order.reserve(table.count)
            while cell < table.cells.size:
                self.order.push_back(slot_of(hash_in(name_of(table.at(cell))), cell))
                cell += (sizeof(Stored) + table.at(cell).size + CELL - 1) // CELL
            sort(self.order.begin(), self.order.end())

    def __iter__(self):
        return self

    def __next__(self):
        with nogil:
            while self.done < self.order.size() and self.block.size < BLOCK_SIZE:
                self.write_one_hash()
        if not self.block.size:
            raise StopIteration
        return emptied(&self.block)

    cdef int write_one_hash(self) except -1 nogil:
        cdef uint32_t code = code_in(self.order[self.done])
        cdef Stored* ahead = self.table.at(<uint32_t>self.order[min(self.done + 12, self.order.size() - 1)])
        cdef Record record
        cdef Py_ssize_t i
        prefetch(ahead)
        prefetch(name_of(ahead))
        self.tied.size = 0
        while self.done < self.order.size() and code_in(self.order[self.done]) == code:
            self.tied.push(self.table.at(<uint32_t>self.order[self.done]))
            self.done += 1
        if self.tied.size > 1:
            qsort(self.tied.items, self.tied.size, sizeof(void*), compare_stored)
        for i in range(self.tied.size):
            record = record_of(self.tied.items[i])
            record.counts.place += self.shift
            put_record(&self.block, &record)
        return 0
