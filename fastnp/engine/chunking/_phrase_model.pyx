"""The span model that finds phrases, in the bundled pipelines and in PerceptronChunker alike."""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy, memset

from fastnp.engine._analysis cimport BLOCK_SENTENCES, Analysis, Sentence, has_kind, sheet_of
from fastnp.engine._tagger cimport TAG_COLUMN, TAGGER_COLUMNS, WORD_COLUMN
from fastnp.engine._tokens cimport ALIEN, BARRIER, USER, USER_NOUN, Token
from fastnp.engine.chunking._core cimport ChunkerCore, Encoded, Scratch, Tagged
from fastnp.linear._spans cimport ANYWHERE, BEGIN, END, IN_SPAN, INSIDE, OUTSIDE, SINGLE, Stretch, closes, opens
from fastnp.linear._weights cimport (
    MAX_TOKENS, SheetMemory, Templates, clear_margin, clear_margins, column, has_column, sheet_at
)

from fastnp.engine._tagger import COLUMNS as _TAGGER_COLUMNS

# A unit is a run of nominal tokens, or any other token. Units are told apart by the group of their tag.
cdef enum:
    AHEAD = TAGGER_COLUMNS  # the groups of the next two units
    FAR_AHEAD  # of the next four
    BEHIND  # of the last three
    LATER, EARLIER  # the set of groups between the token and each end of its clause
    NEXT_WORD, LAST_WORD  # the nearest words outside the token's unit
    COLUMN_COUNT
    DRAFT = COLUMN_COUNT  # the place, plus one, that an earlier model gave the token

cdef enum:  # groups; the others have no meaning of their own
    PUNCTUATION, NOMINAL
    LAST_GROUP = 31
    GROUP_BITS = 8  # in a history of units, whose latest is lowest
    HISTORY = 4  # units

CONTEXT_COLUMNS = ("ahead", "far_ahead", "behind", "later", "earlier", "next_word", "last_word")
# A chunker that is given only words and tags must not read the tagger's other columns.
BARE_COLUMNS = _TAGGER_COLUMNS[:2] + ("",) * (TAGGER_COLUMNS - 2) + CONTEXT_COLUMNS


cdef class Context:
    """`groups` has a byte for each tag: 0 for punctuation, 1 for a nominal, and up to 31 for the others."""

    def __cinit__(self, groups):
        self.groups = [PUNCTUATION, *[group & LAST_GROUP for group in groups], LAST_GROUP]  # ends with the unknown tag

    cdef void describe(self, Sheet sheet, int count, uint32_t wanted) noexcept nogil:
        cdef bint distant = wanted % (1 << COLUMN_COUNT) >> LATER
        cdef int index
        if not wanted % (1 << COLUMN_COUNT) >> AHEAD:
            return
        for index in range(AHEAD, COLUMN_COUNT if distant else LATER):
            clear_margin(sheet, index, count)
        _note_units(self.groups.data(), sheet, count)
        if has_column(wanted, LATER) or has_column(wanted, EARLIER):
            _note_clauses(self.groups.data(), sheet, count)
        if has_column(wanted, NEXT_WORD):
            _note_words(self.groups.data(), sheet, count - 1, -1, count)
        if has_column(wanted, LAST_WORD):
            _note_words(self.groups.data(), sheet, 0, 1, count)


cdef inline uint32_t _latest(uint32_t units, int count) noexcept nogil:
    return units % (1u << GROUP_BITS * count)


cdef inline uint32_t _leaves_unit(uint32_t passed, uint32_t group) noexcept nogil:
    """A mask, since a branch would be mispredicted."""
    return -<uint32_t>((group ^ NOMINAL | passed ^ NOMINAL) != 0)


cdef inline void _note_units(const uint8_t* groups, Sheet sheet, Py_ssize_t count) noexcept nogil:
    """List the units' groups from left to right, and from right to left. A history is then four bytes of a list."""
    cdef const uint32_t* tags = column(sheet, TAG_COLUMN)
    cdef uint8_t onward[MAX_TOKENS + 1 + HISTORY]
    cdef uint8_t backward[MAX_TOKENS + HISTORY]
    cdef uint32_t* numbers = column(sheet, BEHIND)  # of each token's unit, from 1, until its own cell is written
    cdef uint32_t group, last = PUNCTUATION, ahead, behind
    cdef Py_ssize_t i, unit = 0, top = MAX_TOKENS
    memset(backward + top, PUNCTUATION, HISTORY)
    for i in range(count):
        group = groups[tags[i]]
        unit += _leaves_unit(last, group) != 0
        onward[unit] = backward[top - unit] = last = group
        numbers[i] = unit
    memset(onward + unit + 1, PUNCTUATION, HISTORY)
    for i in range(count):
        unit = numbers[i]
        memcpy(&ahead, onward + unit + 1, HISTORY)
        memcpy(&behind, backward + top - unit + 1, HISTORY)
        column(sheet, BEHIND)[i] = _latest(behind, 3)
        column(sheet, AHEAD)[i], column(sheet, FAR_AHEAD)[i] = _latest(ahead, 2), ahead


cdef inline uint32_t _groups_after(uint32_t groups, uint32_t passed) noexcept nogil:
    return (groups | 1u << passed) & -<uint32_t>(passed != PUNCTUATION)


cdef inline void _note_clauses(const uint8_t* groups, Sheet sheet, int count) noexcept nogil:
    """Walk over the sentence from both ends at once, and write the groups that have been passed in the clause."""
    cdef const uint32_t* tags = column(sheet, TAG_COLUMN)
    cdef uint32_t earlier = 0, later = 0
    cdef Py_ssize_t i, j
    for i in range(count):
        j = count - 1 - i
        column(sheet, EARLIER)[i], column(sheet, LATER)[j] = earlier, later
        earlier, later = _groups_after(earlier, groups[tags[i]]), _groups_after(later, groups[tags[j]])


cdef inline void _note_words(const uint8_t* groups, Sheet sheet, int i, int step, int count) noexcept nogil:
    """Walk over the sentence from token i, and write the last word of the units that have been passed."""
    cdef const uint32_t* words = column(sheet, WORD_COLUMN)
    cdef const uint32_t* tags = column(sheet, TAG_COLUMN)
    cdef uint32_t word = 0, group, passed = PUNCTUATION
    for _ in range(count):
        group = groups[tags[i]]
        word ^= (word ^ words[i - step]) & _leaves_unit(passed, group)
        column(sheet, NEXT_WORD if step < 0 else LAST_WORD)[i] = word
        passed = group
        i += step


cdef class PhraseModel(Chunking):
    """A span model over `columns`, for `tags` tags. Beside the model's own sections it has `groups`.

    With a section `draft` it is a revision: that model runs first, and this one reads its answer as one more column.
    The field `verbatim` asks that no rule change its spans.
    """

    def __cinit__(self, container, int tags, columns):
        container.require(len(container.section("groups")) == tags, "its tags and their groups differ in number")
        self.columns = (*columns, "draft")
        self.draft = SpanModel(container.child("draft", "weights"), columns) if "draft" in container else None
        self.model = SpanModel(container, columns if self.draft is None else self.columns)
        self.is_verbatim = "verbatim" in container.meta and container.field("verbatim", bool)
        self.context = Context(container.section("groups"))

    cdef int chunk(self, Analysis* block) except -1 nogil:
        cdef Stretch stretches[BLOCK_SENTENCES]
        cdef Sentence* sentence
        cdef Span* spans
        cdef int s, count = 0
        for s in range(block.count):
            sentence = block.sentences + s
            if not sentence.is_foreign:
                _allow_places(sentence, sheet_of(block, sentence).allowed)
                stretches[count] = Stretch(sentence.column, sentence.count)
                count += 1
        _label(self, sheet_at(&block.memory, 0), stretches, count)
        for s in range(block.count):
            sentence = block.sentences + s
            sentence.first_span = block.spans.size
            if not sentence.is_foreign:
                spans = block.spans.room(sentence.count + 1)
                block.spans.size += _write_spans(sheet_of(block, sentence).places, sentence.count, 0, spans)
            sentence.stop_span = block.spans.size
        return 0

    cdef void note_draft(self, Sheet sheet, int count) noexcept nogil:
        cdef int i
        clear_margin(sheet, DRAFT, count)
        for i in range(count):
            column(sheet, DRAFT)[i] = sheet.places[i] + 1

    cdef int find(self, Sheet sheet, int count, int offset, Span* spans) noexcept nogil:
        cdef Stretch whole = Stretch(0, count)
        _label(self, sheet, &whole, 1)
        return _write_spans(sheet.places, count, offset, spans)


cdef void _label(PhraseModel self, Sheet sheet, const Stretch* sentences, int count) noexcept nogil:
    cdef uint32_t wanted = self.model.table.columns_read | (0 if self.draft is None else self.draft.table.columns_read)
    cdef int s
    for s in range(count):
        self.context.describe(_from(sheet, sentences[s].first), sentences[s].count, wanted)
    if self.draft is not None:
        self.draft.label_all(sheet, sentences, count)
        for s in range(count):
            self.note_draft(_from(sheet, sentences[s].first), sentences[s].count)
    self.model.label_all(sheet, sentences, count)


cdef inline Sheet _from(Sheet sheet, int first) noexcept nogil:
    return Sheet(sheet.cells + first, sheet.allowed + first, sheet.places + first, sheet.scores)


cdef inline int _write_spans(const uint8_t* places, int count, int offset, Span* spans) noexcept nogil:
    """Without branches, which would be mispredicted at every phrase."""
    cdef Py_ssize_t i, opened = 0, closed = 0
    cdef uint8_t place
    for i in range(count):
        place = places[i]
        spans[opened].start, spans[closed].end = i + offset, i + 1 + offset
        opened, closed = opened + opens(place), closed + closes(place)
    return closed


cdef inline void _allow_places(const Sentence* sentence, uint8_t* allowed) noexcept nogil:
    cdef const Token* tokens = sentence.tokens
    cdef int i
    if not (sentence.flags & USER or has_kind(sentence, ALIEN) or has_kind(sentence, BARRIER)):
        memset(allowed, ANYWHERE, sentence.count)
        return
    for i in range(sentence.count):
        allowed[i] = IN_SPAN if tokens[i].flags & USER_NOUN else 1 << OUTSIDE if tokens[i].kind >= ALIEN else ANYWHERE


cdef int _load(const Tagged* sentence, Py_ssize_t first, Sheet sheet) noexcept nogil:
    """Copy into the sheet as many tokens as fit, from `first` on, and return their number."""
    cdef int i, count = min(sentence.count - first, <Py_ssize_t>MAX_TOKENS)
    for i in range(count):
        column(sheet, WORD_COLUMN)[i] = sentence.words[first + i]
        column(sheet, TAG_COLUMN)[i] = sentence.tags[first + i] + 1
        sheet.allowed[i] = ANYWHERE
    clear_margins(sheet, TAG_COLUMN + 1, count)
    return count


cdef class PerceptronCore(ChunkerCore):
    """Runs a phrase model on given words and tags. A sentence of over MAX_TOKENS is taken in pieces."""

    cdef PhraseModel model

    def __cinit__(self, container, int tags):
        self.model = PhraseModel(container, tags, BARE_COLUMNS)

    cdef int find(self, const Tagged* sentence, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        cdef Sheet sheet = sheet_at(scratch.get[SheetMemory](), 0)
        cdef Span found[MAX_TOKENS + 1]
        cdef int total
        cdef Py_ssize_t first = 0
        while first < sentence.count:
            total = self.model.find(sheet, _load(sentence, first, sheet), first, found)
            spans.insert(spans.end(), found, found + total)
            first += MAX_TOKENS
        return 0


def write_lessons(
    Encoded sentences not None, Context context not None, Templates templates not None,
    uint32_t[:, ::1] keys not None, uint8_t[::1] places not None,
):
    """Write each token's feature keys and its place in a phrase. Return where each piece of a sentence begins."""
    cdef Scratch scratch
    cdef Sheet sheet = sheet_at(scratch.get[SheetMemory](), 0)
    cdef Tagged sentence
    cdef Py_ssize_t i, first, base, k
    cdef Span span
    if not keys.shape[0] == places.shape[0] == sentences.token_count or keys.shape[1] != templates.count:
        raise ValueError("there must be a row for each token and a key for each template")
    if <Py_ssize_t>context.groups.size() != sentences.tag_count + 2 or not sentences.has_words:
        raise ValueError("the sentences must be encoded with their words, and with the context's tags")
    pieces = []
    places[:] = OUTSIDE
    for i in range(sentences.count):
        sentence, base = sentences.sentence(i), sentences.starts[i]
        for first in range(0, sentence.count, MAX_TOKENS):
            count = _load(&sentence, first, sheet)
            context.describe(sheet, count, templates.columns_read)
            templates.write_keys(sheet, count, &keys[base + first, 0])
            pieces.append(base + first)
        for k in range(sentences.phrase_starts[i], sentences.phrase_starts[i + 1]):
            span = sentences.phrases[k]
            places[base + span.start : base + span.end] = INSIDE
            places[base + span.start] = BEGIN
            places[base + span.end - 1] = END if span.end - span.start > 1 else SINGLE
    return pieces
