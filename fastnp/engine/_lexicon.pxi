# The lexicon, which writes the columns of a block's words before any is tagged.

cdef extern from "lexicon_kernel.hpp" namespace "fastnp" nogil:
    cdef struct WordColumns:
        int stride, word, shape, reading, hint, suffixes, prefixes, traits, cases

    cdef struct ShapeBits:
        uint32_t first_class, capital, unknown, joined_shift

    bint use_vectors() noexcept
    void spell_words(
        const Token* tokens, int count, PerfectHash hash, const char* entries, uint32_t entry_bytes, WordColumns at,
        uint32_t* cells, uint32_t* offsets,
    ) noexcept
    void read_uncased_words(
        const Token* tokens, int count, const char* entries, const uint32_t* offsets, ShapeBits bits, WordColumns at,
        uint32_t* cells,
    ) noexcept
    void read_words(
        const Token* tokens, int count, const char* entries, const uint32_t* offsets, ShapeBits bits, WordColumns at,
        uint32_t* cells,
    ) noexcept


cdef enum:
    BOTH_CASES = 1 << LOWER | 1 << UPPER  # among a token's classes
    CASE_BITS = BOTH_CASES | UPPER << FIRST_SHIFT  # of the shape of a word that begins with a letter
    # The shape column adds these to the token's shape.
    JOINED_SHIFT = 9
    CASELESS = 1 << 16
    INITIAL = 1 << 17
    OF_LAST_PART = 1 << 16  # marks a reading that is borrowed from the end of a hyphenated word
    UNKNOWN = 1 << 18  # marks a reading that is only the shape of a word that the lexicon lacks

cdef WordColumns WORD_COLUMNS = WordColumns(
    stride=STRIDE, word=WORD_COLUMN * STRIDE, shape=SHAPE_COLUMN * STRIDE, reading=READING_COLUMN * STRIDE,
    hint=HINT_COLUMN * STRIDE, suffixes=SUFFIX_COLUMNS * STRIDE, prefixes=PREFIX_COLUMNS * STRIDE,
    traits=TRAIT_COLUMNS * STRIDE, cases=CASE_COLUMN * STRIDE,
)
cdef ShapeBits SHAPE_BITS = ShapeBits(
    first_class=FIRST_CLASS, capital=UPPER << FIRST_SHIFT, unknown=UNKNOWN, joined_shift=JOINED_SHIFT
)


cdef class Lexicon:
    """What is known of each word. Its sections are `pilots` and `entries`, and its field `traits` may name TRAITS."""

    def __cinit__(self, container, int labels):
        cdef const uint16_t[::1] cells = container.section("entries", "H")
        cdef const uint16_t[::1] pilots = container.section("pilots", "H")
        traits = tuple(container.strings("traits")) if "traits" in container.meta else ()
        container.require(traits in ((), TRAITS), "its lexicon has traits that are not known")
        self.entry_size = sizeof(Entry) - sizeof(uint16_t) * (len(TRAITS) - len(traits))
        self.columns = COLUMNS if traits else COLUMNS[:TRAIT_COLUMNS] + ("",) * len(TRAITS)
        cdef Py_ssize_t i, size = cells.shape[0] * sizeof(uint16_t) // self.entry_size
        cdef bint wrong = False
        cdef int case
        buckets = len(pilots)
        container.require(2 <= buckets <= 2**30 and buckets.bit_count() == 1, "its hash has a wrong number of pilots")
        container.require(0 < size < 2**28, "its hash has a wrong number of slots")
        self.hash = PerfectHash(&pilots[0], 33 - buckets.bit_length(), size)
        self.entries = <const char*>&cells[0]
        self.buffers, self.vectors = container, use_vectors()
        for i in range(size):
            for case in range(3):
                wrong |= labels < _entry(self, i).readings[case] <= MAX_LABELS
        container.require(not wrong, "its lexicon names a tag that does not exist")

    cdef void describe_words(self, Analysis* block) noexcept nogil:
        cdef bint cased = block.text.language.cased, vectors = self.vectors and cased == _has_traits(self)
        cdef uint32_t offsets[STRIDE]  # of the words' entries, in bytes
        cdef uint32_t* found
        cdef const Sentence* sentence
        cdef Sheet sheet
        cdef int s
        lay_out(block)
        for s in range(block.count):  # the whole block's entries are on their way while its words are spelled
            sentence = block.sentences + s
            sheet, found = sheet_of(block, sentence), offsets + sentence.column
            if vectors:
                spell_words(
                    sentence.tokens, sentence.count, self.hash, self.entries, self.entry_size, WORD_COLUMNS,
                    sheet.cells, found,
                )
            else:
                _spell_words(self, sentence, sheet, found)
        for s in range(block.count):
            sentence = block.sentences + s
            sheet, found = sheet_of(block, sentence), offsets + sentence.column
            if vectors and cased:
                read_words(sentence.tokens, sentence.count, self.entries, found, SHAPE_BITS, WORD_COLUMNS, sheet.cells)
            elif vectors:
                read_uncased_words(
                    sentence.tokens, sentence.count, self.entries, found, SHAPE_BITS, WORD_COLUMNS, sheet.cells
                )
            else:
                _read_words(self, sentence, found, cased, sheet)
            if cased:
                _read_odd_words(self, &block.text, sentence, found, sheet)
            clear_margins(sheet, TAGGER_COLUMNS if _has_traits(self) else TRAIT_COLUMNS, sentence.count)


cdef inline bint _has_traits(Lexicon lexicon) noexcept nogil:
    return lexicon.entry_size == sizeof(Entry)


cdef inline void _spell_words(Lexicon lexicon, const Sentence* sentence, Sheet sheet, uint32_t* found) noexcept nogil:
    cdef PerfectHash hash = lexicon.hash  # a copy stays in registers
    cdef const Token* tokens = sentence.tokens
    cdef int i
    for i in range(sentence.count):
        found[i] = lexicon.entry_size * slot_of(hash, tokens[i].key)
        prefetch(lexicon.entries + found[i])
        _spell(tokens + i, sheet.cells + i)


cdef inline const Entry* _entry(Lexicon lexicon, size_t slot) noexcept nogil:
    return <const Entry*>(lexicon.entries + slot * lexicon.entry_size)


cdef inline uint32_t _squeezed(uint64_t characters) noexcept nogil:
    return <uint32_t>(characters * 0x9E3779B97F4A7C15ULL >> 32)


cdef inline void _spell(const Token* token, uint32_t* cells) noexcept nogil:
    cdef uint64_t tail = token.tail
    cells[WORD_COLUMN * STRIDE] = token.key
    cells[SUFFIX_COLUMNS * STRIDE] = last_character(token)
    cells[(SUFFIX_COLUMNS + 1) * STRIDE] = <uint32_t>tail
    cells[(SUFFIX_COLUMNS + 2) * STRIDE] = _squeezed(tail << UNIT_BITS)
    cells[(SUFFIX_COLUMNS + 3) * STRIDE] = _squeezed(tail)
    cells[PREFIX_COLUMNS * STRIDE] = first_character(token)
    cells[(PREFIX_COLUMNS + 1) * STRIDE] = token.head


cdef inline uint32_t _read(
    const Entry* entry, bint has_traits, const Token* token, int case, uint32_t shape, uint32_t* cells
) noexcept nogil:
    """Write what `entry` says of the token, if it is that word's, and return the reading or 0."""
    cdef uint32_t known = -<uint32_t>(entry.check == <uint16_t>token.key), reading = entry.readings[case] & known
    cells[HINT_COLUMN * STRIDE] = token.hint + 1
    cells[CASE_COLUMN * STRIDE] = case
    cells[SHAPE_COLUMN * STRIDE] = shape + 1
    cells[READING_COLUMN * STRIDE] = reading if reading else UNKNOWN | shape
    if has_traits:  # each plus one, so that a word without any differs from the edge of the sentence
        cells[TRAIT_COLUMNS * STRIDE] = (entry.traits[0] & known) + 1
        cells[(TRAIT_COLUMNS + 1) * STRIDE] = (entry.traits[1] & known) + 1
        cells[(TRAIT_COLUMNS + 2) * STRIDE] = (entry.traits[2] & known) + 1
        cells[(TRAIT_COLUMNS + 3) * STRIDE] = (entry.traits[3] & known) + 1
    return reading


cdef inline void _read_words(
    Lexicon lexicon, const Sentence* sentence, const uint32_t* found, bint cased, Sheet sheet
) noexcept nogil:
    """Take each word's case from its first letter."""
    cdef bint has_traits = _has_traits(lexicon)
    cdef const Entry* entry
    cdef const Token* token
    cdef int i
    for i in range(sentence.count):
        token, entry = sentence.tokens + i, <const Entry*>(lexicon.entries + found[i])
        if cased:
            _read(entry, has_traits, token, first_class(token) == UPPER, token.shape, sheet.cells + i)
        else:
            _read(entry, has_traits, token, SMALL, token.shape | token.joined << JOINED_SHIFT, sheet.cells + i)


cdef inline void _read_odd_words(
    Lexicon lexicon, const Text* text, const Sentence* sentence, const uint32_t* found, Sheet sheet
) noexcept nogil:
    """Read again the words with hyphens, and those whose capitals tell nothing: all in a caseless sentence, and any
    up to `initial`, which is the first word of the sentence or the first after a quote or a colon."""
    cdef bint caseless = _is_caseless(sentence)
    cdef const Token* tokens = sentence.tokens
    cdef const Entry* entry
    cdef Py_ssize_t i = 0, count = sentence.count, initial = _first_word(sentence, 0)
    while i < count:
        entry = <const Entry*>(lexicon.entries + found[i])
        _read_with_care(lexicon, text, tokens + i, entry, caseless, i <= initial, sheet.cells + i)
        if i > initial and tokens[i].kind >= SIGN and _opens_speech(tokens + i):
            initial = _first_word(sentence, i)
        i += 1
        if i > initial and not caseless:
            while i < count and not (tokens[i].shape & HYPHENATED or _opens_speech(tokens + i)):
                i += 1


cdef inline bint _opens_speech(const Token* token) noexcept nogil:
    return only_character(token) in u"“:"


cdef inline int _first_word(const Sentence* sentence, int i) noexcept nogil:
    while i < sentence.count and sentence.tokens[i].kind >= SIGN:
        i += 1
    return i


cdef inline void _read_with_care(
    Lexicon lexicon, const Text* text, const Token* token, const Entry* entry, bint caseless, bint initial,
    uint32_t* cells,
) noexcept nogil:
    cdef int case = (first_class(token) == UPPER) << initial
    cdef uint32_t key, shape = token.shape | INITIAL * (case == NOTHING)
    if caseless and token.kind == WORD:
        case = NOTHING
        shape = token.shape & ~(CASE_BITS if first_class(token) <= UPPER else BOTH_CASES) | CASELESS
    cdef uint32_t reading = _read(entry, _has_traits(lexicon), token, case, shape, cells)
    if token.shape & HYPHENATED and reading == 0 and token.kind == WORD:
        key = _last_part_key(text, token)
        entry = _entry(lexicon, slot_of(lexicon.hash, key))
        cells[READING_COLUMN * STRIDE] = OF_LAST_PART | entry.readings[NOTHING] * (entry.check == <uint16_t>key)


cdef uint32_t _last_part_key(const Text* text, const Token* token) noexcept nogil:
    cdef Py_ssize_t i = token.end
    while i > token.start and peek(text, i - 1).folded != u"-":
        i -= 1
    return span_key(text, i, token.end)


cdef inline bint _is_caseless(const Sentence* sentence) noexcept nogil:
    """Whether capitals tell nothing here: there are none, or there is nothing else, or the sentence is a title."""
    cdef int i, capitals = 0, small = 0, long_small = 0
    cdef uint32_t seen = 0
    cdef const Token* token
    for i in range(sentence.count):
        token = sentence.tokens + i
        seen |= classes(token) & -<uint32_t>(token.kind == WORD)
        capitals += first_class(token) == UPPER
        small += first_class(token) == LOWER
        long_small |= (first_class(token) == LOWER) & (token.end - token.start > 4)
        if long_small & (seen & BOTH_CASES == BOTH_CASES):
            return False
    return seen & BOTH_CASES != BOTH_CASES or (capitals > 3 and capitals > 2 * small and long_small == 0)
