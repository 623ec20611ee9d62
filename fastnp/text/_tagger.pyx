"""The part-of-speech tagger of both languages: greedy, left to right, and run only on words that may be ambiguous."""

from libc.stdint cimport uint32_t

from fastnp.linear._weights cimport MAX_TOKENS, clear_margins, column, decide_labels, read_hash, score_tokens, slot_of
from fastnp.text._characters cimport LOWER, UPPER, character, span_key
from fastnp.text._tokens cimport (
    ALIEN, FIRST_SHIFT, HYPHENATED, SIGN, USER, WORD, Token, classes, first_class
)

COLUMNS = ("word", "tag", "shape", "reading", "group", "suffix1", "suffix2", "suffix3", "suffix4", "prefix1", "prefix2")
LABEL_LIMIT = MAX_LABELS

cdef enum:
    CASE_BITS = 1 << LOWER | 1 << UPPER | 1 << FIRST_SHIFT
    CASELESS = 1 << 16
    INITIAL = 1 << 17
    OF_LAST_PART = 1 << 16  # marks a reading that is borrowed from the end of a hyphenated word

cdef Entry UNKNOWN


cdef class Lexicon:
    """What training saw of each word. Its sections are `pilots` and `entries`."""

    def __cinit__(self, container, int labels, bint cased):
        cdef const uint16_t[::1] cells = container.section("entries", "H")
        cdef Py_ssize_t i, size = cells.shape[0] // 5
        cdef bint wrong = False
        cdef int case
        self.hash = read_hash(container, size)
        self.entries = <const Entry*>&cells[0]
        self.buffers, self.cased = container, cased
        for i in range(size):
            for case in range(3):
                wrong |= labels < self.entries[i].readings[case] <= MAX_LABELS
        container.require(not wrong, "its lexicon names a tag that does not exist")

    cdef void describe_words(self, const TextView* text, const Sentence* sentence, Sheet* sheet) noexcept nogil:
        cdef bint caseless = self.cased and _is_caseless(sentence), initial = self.cased
        cdef const Entry* found[MAX_TOKENS]
        cdef const Entry* entry
        cdef const Token* token
        cdef uint32_t shape, reading
        cdef int i, case
        for i in range(sentence.count):  # a loop of its own lets the cache misses overlap
            found[i] = _look_up(self, sentence.tokens[i].key)
        for i in range(sentence.count):
            token = &sentence.tokens[i]
            entry = found[i]
            case = (first_class(token) == UPPER) << initial
            shape = token.shape | (INITIAL if case == NOTHING else 0)
            if caseless and token.kind == WORD:
                case = NOTHING
                shape = token.shape & ~(CASE_BITS if first_class(token) <= UPPER else 3) | CASELESS
            reading = entry.readings[case]
            if token.shape & HYPHENATED and reading == 0 and token.kind == WORD:
                entry = _look_up(self, _last_part_key(text, token))
                reading = entry.readings[NOTHING] | OF_LAST_PART
            if token.kind < SIGN:
                initial = False
            elif self.cased and <Py_UCS4>token.head in u"“:":
                initial = True
            sheet.labels[i] = case
            column(sheet, WORD_COLUMN)[i] = token.key
            column(sheet, SHAPE_COLUMN)[i] = shape + 1
            column(sheet, READING_COLUMN)[i] = reading if reading else shape + 1 << 18
            column(sheet, GROUP_COLUMN)[i] = entry.group + (0 if token.flags & USER else <uint32_t>token.hint << 16) + 1
            column(sheet, SUFFIX_COLUMNS)[i] = token.tail & 0xFFFF
            column(sheet, SUFFIX_COLUMNS + 1)[i] = <uint32_t>token.tail
            column(sheet, SUFFIX_COLUMNS + 2)[i] = <uint32_t>((token.tail << 16) * 0x9E3779B97F4A7C15ULL >> 32)
            column(sheet, SUFFIX_COLUMNS + 3)[i] = <uint32_t>(token.tail * 0x9E3779B97F4A7C15ULL >> 32)
            column(sheet, PREFIX_COLUMNS)[i] = token.head & 0xFFFF
            column(sheet, PREFIX_COLUMNS + 1)[i] = token.head
        clear_margins(sheet, TAGGER_COLUMNS, sentence.count)


cdef inline const Entry* _look_up(Lexicon lexicon, uint32_t key) noexcept nogil:
    cdef const Entry* entry = lexicon.entries + slot_of(lexicon.hash, key)
    return entry if entry.check == <uint16_t>key else &UNKNOWN


cdef uint32_t _last_part_key(const TextView* text, const Token* token) noexcept nogil:
    cdef Py_ssize_t i = token.end
    while i > token.start and character(text.at(i - 1)).folded != u"-":
        i -= 1
    return span_key(text, i, token.end)


cdef inline bint _is_caseless(const Sentence* sentence) noexcept nogil:
    """Whether capitals tell nothing here: there are none, or there is nothing else, or the sentence is a title."""
    cdef int i, capitals = 0, small = 0, long_small = 0
    cdef uint32_t seen = 0
    cdef const Token* token
    for i in range(sentence.count):
        token = sentence.tokens + i
        seen |= classes(token) if token.kind == WORD else 0
        capitals += first_class(token) == UPPER
        small += first_class(token) == LOWER
        long_small += (first_class(token) == LOWER) & (token.end - token.start > 4)
    return seen & 3 != 3 or (capitals > 3 and capitals > 2 * small and long_small == 0)


cdef class Tagger:
    def __cinit__(self, Lexicon lexicon not None, container, int labels):
        container.require(0 < labels <= MAX_LABELS, f"it has {labels} tags, not 1 to {MAX_LABELS}")
        self.lexicon, self.labels = lexicon, labels
        self.table = WeightTable(container, labels, COLUMNS, "tag")

    cdef void tag(self, const TextView* text, Sentence* sentence, Sheet* sheet) noexcept nogil:
        cdef uint32_t* tags = column(sheet, TAG_COLUMN)
        cdef uint32_t* readings = column(sheet, READING_COLUMN)
        cdef uint16_t doubtful[MAX_TOKENS]
        cdef Token* token
        cdef int i, count = 0
        self.lexicon.describe_words(text, sentence, sheet)
        for i in range(sentence.count):
            token = sentence.tokens + i
            if token.flags & USER or token.kind >= ALIEN:
                readings[i] = token.label + 1
            tags[i] = readings[i]
            doubtful[count] = i
            sheet.allowed[i] = readings[i] > MAX_LABELS
            count += sheet.allowed[i]
        score_tokens(self.table.view, column(sheet, 0), sentence.count, sheet.allowed, sheet.scores)
        decide_labels(self.table.view, column(sheet, 0), doubtful, count, sheet.scores, tags)
        for i in range(sentence.count):
            sentence.tokens[i].label = tags[i] - 1
