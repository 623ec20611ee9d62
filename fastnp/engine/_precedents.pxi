# A step between the lexicon and the model. Many a word that is doubtful alone is sure between certain neighbours, as
# "walk" is in "a walk in". A precedent is such a context with its tag, and costs one load where the model sums rows.

cdef enum:
    # An entry is the low bits of a context's key above a label plus one. The key's high bits choose the slot.
    PRECEDENT_LABEL_BITS = 8


@cython.final
cdef class Precedents:
    """The section `entries` has a table for each of the `templates`. All have one size, a power of two."""

    def __cinit__(self, container, int labels, columns):
        cdef const uint32_t[::1] entries = container.section("entries", "I")
        names = container.strings("templates")
        try:
            self.templates = Templates(names, columns, "tag")
        except ValueError as error:
            raise container.error(str(error)) from None
        container.require(0 < self.templates.early == len(names), "its precedents have no template, or read tags")
        size, rest = divmod(len(entries), len(names))
        container.require(
            2 <= size <= 2**24 and size.bit_count() == 1 and not rest, "its precedents are of a wrong size"
        )
        self.entries, self.bits, self.labels, self.buffers = &entries[0], size.bit_length() - 1, labels, container

    cdef int settle(self, Sheet sheet, uint16_t* doubtful, int count) noexcept nogil:
        """Short loops without branches let waits for memory overlap. A word that stays doubtful gets a junk tag."""
        cdef uint32_t* tags = column(sheet, TAG_COLUMN)
        cdef const uint32_t* table
        cdef Template shape
        cdef uint32_t keys[SHEET_TOKENS]
        cdef uint32_t found[SHEET_TOKENS]
        cdef uint32_t key, tag, labels = self.labels, shift = 32 - self.bits
        cdef Py_ssize_t t, k, at, left
        for t in range(self.templates.count):
            shape, table, left = self.templates.items[t], self.entries + (t << self.bits), 0
            for k in range(count):
                keys[k] = key = feature_key(shape, sheet.cells + doubtful[k])
                prefetch(table + (key >> shift))
            for k in range(count):
                found[k] = table[keys[k] >> shift] ^ keys[k] << PRECEDENT_LABEL_BITS
            for k in range(count):
                at, tag = doubtful[k], found[k]
                doubtful[left], tags[at] = at, tag
                left += tag - 1 >= labels  # the bits of another key remain, or 0 wraps round
            count = left
        return count
