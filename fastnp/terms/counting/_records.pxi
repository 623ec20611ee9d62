# A record counts one spelling. A run is records in the order of their names, as blocks of bytes.
#
# A name is: the key's hash, high byte first; the key; SEPARATOR; a byte of flags; the spelling. So a key's records are
# neighbours, and nearly every comparison ends within four bytes. Text is UTF-8, with lone surrogates.
# In a block, a record is: the name's size; the name; the tallies; the example's cost, in 8 bytes; its place.
# The other numbers take 7 bits a byte, lowest first.

cdef enum:
    HASH_SIZE = 4
    SEPARATOR = 0xFF  # which UTF-8 never has
    BLOCK_SIZE = 1 << 15
    MOST_NUMBER_BYTES = 9

cdef enum:  # flags
    # The "spelling" is an acronym, SEPARATOR and the spelling for which it was defined. Only OCCURRENCES is tallied,
    # and AS_WHOLE where the sentence has words with the acronym's letters.
    DEFINITION = 1
    MAYBE_NAME = 2  # a word with a capital looks like a plural: "Windows", "AIDS", but also "Turbines"

cdef enum:  # tallies
    OCCURRENCES
    AS_WHOLE  # as all of a phrase
    AS_END  # at the end of a phrase, or as all of it
    AS_TIED  # as two phrases with "of" or a possessive
    AS_NAME
    # A text counts for only one of a key's records, so these two mean something only as sums.
    KEY_DOCUMENTS
    SENSE_DOCUMENTS  # over the records that agree in MAYBE_NAME
    TALLIES


# Adding these is commutative and associative, so no result depends on how the work was divided.
cdef struct Counts:
    uint64_t tallies[TALLIES]
    uint64_t cost  # of the best example; a hash of the sentence fills its low bits
    uint64_t place  # where that stands among the examples


cdef struct Record:
    const uint8_t* name
    Py_ssize_t size
    Py_ssize_t tail  # where the flags stand in the name
    Counts counts


cdef inline void add_counts(Counts* total, const Counts* more) noexcept nogil:
    cdef int i
    for i in range(<int>TALLIES):
        total.tallies[i] += more.tallies[i]
    if more.cost < total.cost:
        total.cost, total.place = more.cost, more.place


cdef inline uint32_t hash_of_key(const TextView* key) noexcept nogil:
    cdef uint32_t state = 0
    cdef Py_ssize_t i
    for i in range(key.length):
        state = extend(state, key.at(i))
    return mix(state)


cdef inline uint32_t hash_in(const uint8_t* name) noexcept nogil:
    return <uint32_t>name[0] << 24 | name[1] << 16 | name[2] << 8 | name[3]


cdef inline int compare_names(const Record* one, const Record* other) noexcept nogil:
    if hash_in(one.name) != hash_in(other.name):
        return -1 if hash_in(one.name) < hash_in(other.name) else 1
    cdef int order = memcmp(one.name, other.name, min(one.size, other.size))
    return order if order else (one.size > other.size) - (one.size < other.size)


cdef inline bint has_key(const Record* record, const Growable[uint8_t]* name) noexcept nogil:
    """Whether `record` has the key of `name`, which may be empty."""
    return name.size >= record.tail and memcmp(record.name, name.items, record.tail) == 0


cdef inline int keep_name(Growable[uint8_t]* name, const Record* record) except -1 nogil:
    name.size = 0
    name.extend(record.name, record.size)
    return 0


cdef inline int decode(
    const uint8_t* data, Py_ssize_t size, Growable[uint32_t]* points, TextView* text
) except -1 nogil:
    text.data, text.width = points.room(size), 4
    text.length = decode_utf8(data, size, points.items, True)
    return 0


cdef inline uint8_t* put_number(uint8_t* out, uint64_t number) noexcept nogil:
    while number >= 0x80:
        out[0] = <uint8_t>number | 0x80
        out, number = out + 1, number >> 7
    out[0] = number
    return out + 1


cdef inline const uint8_t* take_number(const uint8_t* at, const uint8_t* end, uint64_t* number) noexcept nogil:
    """Return the place after the number, or NULL if there is none, or if `at` is NULL."""
    cdef int i
    number[0] = 0
    for i in range(0 if at == NULL else min(end - at, <Py_ssize_t>MOST_NUMBER_BYTES)):
        number[0] |= <uint64_t>(at[i] & 0x7F) << 7 * i
        if at[i] < 0x80:
            return at + i + 1
    return NULL


cdef int put_record(Growable[uint8_t]* block, const Record* record) except -1 nogil:
    cdef uint8_t* out = put_number(block.room(record.size + (TALLIES + 3) * (MOST_NUMBER_BYTES + 1)), record.size)
    cdef int i
    memcpy(out, record.name, record.size)
    out += record.size
    for i in range(<int>TALLIES):
        out = put_number(out, record.counts.tallies[i])
    memcpy(out, &record.counts.cost, sizeof(uint64_t))
    block.size = put_number(out + sizeof(uint64_t), record.counts.place) - block.items
    return 0


cdef inline bint find_tail(Record* record) noexcept nogil:
    if record.size <= HASH_SIZE + 1:
        return False
    cdef const void* separator = memchr(record.name + HASH_SIZE, SEPARATOR, record.size - HASH_SIZE - 1)
    record.tail = 0 if separator == NULL else <const uint8_t*>separator - record.name + 1
    return separator != NULL


cdef const uint8_t* take_record(const uint8_t* at, const uint8_t* end, Record* record) noexcept nogil:
    """Return the place after the record, or NULL if it is malformed."""
    cdef uint64_t size
    cdef int i
    at = take_number(at, end, &size)
    if at == NULL or size > <uint64_t>(end - at):
        return NULL
    record.name, record.size, at = at, size, at + size
    for i in range(<int>TALLIES):
        at = take_number(at, end, &record.counts.tallies[i])
    if at == NULL or <size_t>(end - at) < sizeof(uint64_t) or not find_tail(record):
        return NULL
    memcpy(&record.counts.cost, at, sizeof(uint64_t))
    return take_number(at + sizeof(uint64_t), end, &record.counts.place)


cdef bytes emptied(Growable[uint8_t]* buffer):
    cdef Py_ssize_t size = buffer.size
    buffer.size = 0
    return (<const char*>buffer.items)[:size] if size else b""


@cython.final
cdef class Cursor:
    """Goes through the records of a run. It adds `shift` to the place of each example."""

    cdef object blocks
    cdef bytes block
    cdef const uint8_t* at
    cdef const uint8_t* end
    cdef uint64_t shift
    cdef Record record  # valid until the next step

    def __cinit__(self, blocks, uint64_t shift=0):
        self.blocks, self.shift = iter(blocks), shift

    cdef int step(self) except -1 nogil:
        """Return whether there is another record."""
        while self.at == self.end:
            with gil:
                self.block = next(self.blocks, None)
                if self.block is None:
                    return False
                self.at = self.block
                self.end = self.at + len(self.block)
        self.at = take_record(self.at, self.end, &self.record)
        if self.at == NULL:
            self.at = self.end
            raise ValueError("a record is malformed")
        self.record.counts.place += self.shift
        return True

    def __iter__(self):
        return self

    def __next__(self):
        """Return the name, the tallies, and the example's cost and place."""
        if not self.step():
            raise StopIteration
        cdef const Counts* counts = &self.record.counts
        tallies = [counts.tallies[i] for i in range(TALLIES)]
        return self.record.name[:self.record.size], tallies, counts.cost, counts.place


def check_run(blocks, uint64_t examples_size):
    """Raise ValueError unless the records are well formed and in order."""
    cdef Cursor run = Cursor(blocks)
    cdef const Record* record = &run.record
    cdef Growable[uint8_t] name
    cdef Record last
    with nogil:
        while run.step():
            last.name, last.size = name.items, name.size
            if name.size and compare_names(&last, record) >= 0:
                raise ValueError("the records are out of order")
            if record.name[record.tail] > DEFINITION | MAYBE_NAME or not record.counts.tallies[<int>OCCURRENCES]:
                raise ValueError("a record is malformed")
            if record.counts.place >= examples_size:
                raise ValueError("an example lies outside the file")
            keep_name(&name, record)
