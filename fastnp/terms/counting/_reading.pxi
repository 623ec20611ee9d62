# Counting the entries of an analysis.

cdef enum:  # what makes a sentence a worse example, the gravest highest; below these bits stands its hash
    COST_SHIFT = 52
    LENGTH_COSTS = 32
    AS_PART = 32
    NO_SENTENCE = 64  # a heading, a cell or a fragment
    DEFINES_NOTHING = 128
    SAID_OTHERWISE = 256  # "public and private schools"

cdef enum:  # an example's length, in tokens
    BEST_LENGTH = 18
    LENGTH_STEP = 6


cdef struct Tail:  # of a record's name, among a reader's `tails`
    Py_ssize_t start, size
    uint32_t code


ctypedef fused Point:
    uint8_t
    uint16_t
    uint32_t


@cython.final
cdef class CountingReader(Reader):
    """Counts into `table`. Once that passes `limit` bytes it calls `on_full(self)`, which must give it a new one.

    That is between texts, unless `within_text`: then each table counts the text, and a `Merger` must mend that.
    """

    cdef public Table table
    cdef Py_ssize_t limit
    cdef object on_full
    cdef bint within_text
    cdef Prior prior
    # The sentence being read. Its line waits after the table's last example, and is kept if a record takes it.
    cdef const uint8_t* line
    cdef Py_ssize_t starts[MAX_TOKENS + 1]  # of the tokens in the line
    cdef Py_ssize_t ends[MAX_TOKENS + 1]
    cdef uint8_t traits[MAX_TOKENS + 1]
    cdef uint64_t cost
    cdef bint is_taken
    cdef Growable[uint8_t] tails
    cdef Growable[Tail] entry_tails

    def __cinit__(self, Table table not None, Py_ssize_t limit, on_full, bint within_text=False):
        self.table, self.limit, self.on_full, self.within_text = table, limit, on_full, within_text
        self.depth, self.prior = PHRASES_FOUND, load_prior()

    cdef int read(self, Analysis* block) except -1 nogil:
        cdef int s
        for s in range(block.count):
            self.table.words += block.sentences[s].count
            if block.sentences[s].stop_phrase > block.sentences[s].first_phrase:
                self.read_sentence(block, block.sentences + s)
        return self.make_room() if self.within_text else 0

    cdef int end_text(self) except -1 nogil:
        self.table.end_text()
        return self.make_room()

    cdef int make_room(self) except -1 nogil:
        if self.table.bytes_used() > self.limit:
            with gil:
                self.on_full(self)
        return 0

    cdef int read_sentence(self, Analysis* block, const Sentence* sentence) except -1 nogil:
        cdef Py_ssize_t size = self.write_line(block, sentence)
        cdef const NounPhrase* entry
        cdef const uint8_t* record
        cdef Tail tail
        cdef int i, k, spelled, in_han, phrase_end = -1
        for i in range(sentence.count):
            self.traits[i] = traits_of(block, &self.prior, sentence, i) if is_capitalised(sentence, i) else 0
        # A look-up waits for its slot and then for its record. Those of a sentence wait together.
        self.tails.size = self.entry_tails.size = 0
        for k in range(sentence.first_phrase, sentence.stop_phrase):
            self.begin_tail(block.phrases.items + k, 0, &tail)
            self.finish_tail(block.phrases.items + k, &tail)
            self.entry_tails.push(tail)
            prefetch(self.table.first_slot(tail.code))
        self.cost = cost_of(block, sentence) << COST_SHIFT | hash_of_bytes(self.line, size) >> 64 - COST_SHIFT
        self.is_taken = False
        for k in range(self.entry_tails.size):
            record = self.table.likely_record(self.entry_tails.items[k].code)
            prefetch(record)
            prefetch(record + CACHE_LINE)
            prefetch(record + 2 * CACHE_LINE)
        for k in range(sentence.first_phrase, sentence.stop_phrase):
            entry = block.phrases.items + k
            if entry.origin == WHOLE or (entry.origin == PART and entry.end > phrase_end):
                phrase_end = entry.end
            tail = self.entry_tails.items[k - sentence.first_phrase]
            self.count_entry(block, sentence, entry, tail, entry.end == phrase_end or entry.origin != PART)
        for i in range(sentence.count if sentence.flags & BRACKET else 0):
            if looks_like_acronym(sentence.tokens + i):
                spelled, in_han = long_form_of(block, sentence, i, False), long_form_of(block, sentence, i, True)
                if spelled >= 0:
                    self.count_definition(block.phrases.items + spelled, i, True)
                if in_han >= 0:
                    self.count_definition(block.phrases.items + in_han, i, spelled >= 0)
        if self.is_taken:
            self.table.lines.size += size
        return 0

    cdef Py_ssize_t write_line(self, const Analysis* block, const Sentence* sentence) except -1 nogil:
        """Write the sentence with one space for each run of white space, and return the size with the line's end."""
        cdef Py_ssize_t i, size = 0, at = sentence.tokens[0].start
        cdef TextView text = block.text.part(0, block.text.length)
        cdef uint8_t* line = self.table.lines.room(4 * (sentence.tokens[sentence.count - 1].end - at) + 1)
        cdef uint32_t point
        cdef int t
        self.line = line
        if copy_if_plain(text.part(at, sentence.tokens[sentence.count - 1].end), line):
            for t in range(sentence.count):
                self.starts[t], self.ends[t] = sentence.tokens[t].start - at, sentence.tokens[t].end - at
            size = self.ends[sentence.count - 1]
            line[size] = c"\n"
            return size + 1
        for t in range(sentence.count):
            self.starts[t] = size
            for i in range(at, sentence.tokens[t].end):
                point = text.at(i)
                if i == sentence.tokens[t].start:
                    self.starts[t] = size
                if c" " < point < 0x80:
                    line[size] = point
                    size += 1
                elif not is_space(point):
                    size += encode_utf8(text.part(i, i + 1), line + size)
                elif size and line[size - 1] != c" ":
                    line[size] = c" "
                    size += 1
            self.ends[t], at = size, max(at, sentence.tokens[t].end)
        line[size] = c"\n"
        return size + 1

    cdef int count_entry(
        self, const Analysis* block, const Sentence* sentence, const NounPhrase* entry, Tail tail, bint ends_phrase
    ) except -1 nogil:
        cdef uint32_t cell = self.find(tail)
        if not cell:
            return 0
        cdef Stored* stored = self.table.at(cell)
        cdef bint is_whole = entry.origin == WHOLE or entry.origin == WORK_TITLE
        cdef uint64_t* tallies = stored.counts.tallies
        tallies[<int>AS_WHOLE] += is_whole
        tallies[<int>AS_END] += ends_phrase
        tallies[<int>AS_TIED] += entry.origin == COMPOUND
        tallies[<int>AS_NAME] += self.is_name(block, sentence, entry, self.tails.items[tail.start])
        self.note(stored, DEFINES_NOTHING + AS_PART * (not is_whole) + SAID_OTHERWISE * (entry.origin == SHARED))
        if not stored.is_in_text:
            stored.is_in_text = True
            self.table.in_text.push(cell)
        return 0

    cdef int count_definition(self, const NounPhrase* entry, int acronym, bint is_spelled_out) except -1 nogil:
        cdef Py_ssize_t start = self.starts[acronym], end = self.ends[acronym]
        cdef Tail tail
        self.begin_tail(entry, DEFINITION, &tail)
        self.tails.extend(self.line + start, end - start - (end - start > 2 and self.line[end - 1] == c"s"))
        self.tails.push(SEPARATOR)
        self.finish_tail(entry, &tail)
        cdef uint32_t cell = self.find(tail)
        if cell:
            self.table.at(cell).counts.tallies[<int>AS_WHOLE] += is_spelled_out
            self.note(self.table.at(cell), 0 if is_spelled_out else DEFINES_NOTHING)
        return 0

    cdef inline void note(self, Stored* stored, uint64_t own_cost) noexcept nogil:
        cdef uint64_t cost = self.cost + (own_cost << COST_SHIFT)
        stored.counts.tallies[<int>OCCURRENCES] += 1
        if cost < stored.counts.cost:
            stored.counts.cost, stored.counts.place, self.is_taken = cost, self.table.lines.size, True

    cdef inline int begin_tail(self, const NounPhrase* entry, uint8_t flags, Tail* tail) except -1 nogil:
        cdef int i
        for i in range(entry.start, entry.end):
            if self.traits[i] & LOST_ENDING and not entry.gap_start <= i < entry.gap_end:
                flags |= MAYBE_NAME
        tail.start = self.tails.size
        self.tails.push(flags)
        return 0

    cdef inline int finish_tail(self, const NounPhrase* entry, Tail* tail) except -1 nogil:
        """Add the spelling."""
        cdef Py_ssize_t start = self.starts[entry.start]
        if entry.gap_end > entry.gap_start:
            self.tails.extend(self.line + start, self.ends[entry.gap_start - 1] - start)
            start = self.ends[entry.gap_end - 1]
        self.tails.extend(self.line + start, self.ends[entry.end - 1] - start)
        tail.size = self.tails.size - tail.start
        tail.code = code_of(self.tails.items + tail.start, tail.size)
        return 0

    cdef inline int64_t find(self, Tail tail) except -1 nogil:
        return self.table.find(self.tails.items + tail.start, tail.size, tail.code)

    cdef inline bint is_name(
        self, const Analysis* block, const Sentence* sentence, const NounPhrase* entry, uint8_t flags
    ) noexcept nogil:
        """Where a word has lost its ending, only that word can tell; and "Neural Networks" may be a mere title."""
        cdef int i, last = entry.end - 1
        if not flags & MAYBE_NAME:
            return roles_of(&block.text, sentence.tokens + last) & NAME or (last and is_capitalised(sentence, last))
        for i in range(entry.start, entry.end):
            if self.traits[i] & SEEMS_NAME:
                if self.traits[i] & IS_ACRONYM or i == entry.start or i < last or not is_capitalised(sentence, i - 1):
                    return True
        return False


cdef inline uint64_t cost_of(const Analysis* block, const Sentence* sentence) noexcept nogil:
    cdef int i, length = min(abs(sentence.count - BEST_LENGTH) // LENGTH_STEP, LENGTH_COSTS - 1)
    if sentence.flags & TERMINAL and first_class(sentence.tokens) != LOWER:
        for i in range(sentence.count):
            if roles_of(&block.text, sentence.tokens + i) & (VERB | FINITE):
                return length
    return NO_SENTENCE + length


cdef inline bint copy_if_plain(TextView text, uint8_t* line) noexcept nogil:
    """Copy a text, with spaces for line feeds. Return whether it is printable ASCII with no two spaces in a row."""
    if text.width == 1:
        return copy_points(<const uint8_t*>text.data, text.length, line)
    if text.width == 2:
        return copy_points(<const uint16_t*>text.data, text.length, line)
    return copy_points(<const uint32_t*>text.data, text.length, line)


cdef inline bint copy_points(const Point* points, Py_ssize_t length, uint8_t* line) noexcept nogil:
    """The loops have no branches, so that they become vector code."""
    cdef Point point, is_odd = 0
    cdef uint8_t is_wide_gap = 0
    cdef Py_ssize_t i
    for i in range(length):
        point = c" " if points[i] == c"\n" else points[i]
        is_odd |= <Point>(point < c" ") | <Point>(point > c"~")
        line[i] = <uint8_t>point
    for i in range(1, length):
        is_wide_gap |= <uint8_t>(line[i] == c" ") & <uint8_t>(line[i - 1] == c" ")
    return not (is_odd or is_wide_gap)
