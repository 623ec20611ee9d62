"""The span model that finds phrases, in the bundled pipelines and in PerceptronChunker alike."""

from libc.stdint cimport uint32_t

from fastnp.engine._analysis cimport Analysis, Sentence, sheet_of
from fastnp.engine._tagger cimport TAG_COLUMN, TAGGER_COLUMNS, WORD_COLUMN
from fastnp.engine._tokens cimport ALIEN, USER_NOUN, Token
from fastnp.engine.chunking._core cimport ChunkerCore, Encoded, Scratch, Tagged
from fastnp.linear._spans cimport ANYWHERE, BEGIN, END, IN_SPAN, INSIDE, OUTSIDE, SINGLE, closes, opens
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

CONTEXT_COLUMNS = ("ahead", "far_ahead", "behind", "later", "earlier", "next_word", "last_word")
# A chunker that is given only words and tags must not read the tagger's other columns.
BARE_COLUMNS = _TAGGER_COLUMNS[:2] + ("",) * (TAGGER_COLUMNS - 2) + CONTEXT_COLUMNS


cdef class Context:
    """`groups` has a byte for each tag: 0 for punctuation, 1 for a nominal, and up to 31 for the others."""

    def __cinit__(self, groups):
        self.groups = [PUNCTUATION, *[group & LAST_GROUP for group in groups], LAST_GROUP]  # ends with the unknown tag

    cdef void describe(self, Sheet sheet, int count, uint32_t wanted) noexcept nogil:
        cdef bint distant = wanted % (1 << COLUMN_COUNT) >> LATER
        if has_column(wanted, AHEAD) or has_column(wanted, FAR_AHEAD) or distant:
            _look_back(self.groups.data(), sheet, count - 1, -1, count, distant)
        if has_column(wanted, BEHIND) or distant:
            _look_back(self.groups.data(), sheet, 0, 1, count, distant)


cdef inline uint32_t _latest(uint32_t units, int count) noexcept nogil:
    return units % (1u << GROUP_BITS * count)


cdef inline void _look_back(
    const uint8_t* groups, Sheet sheet, int i, int step, int count, bint distant
) noexcept nogil:
    """Walk over the sentence from token i, and write what has been passed."""
    cdef const uint32_t* words = column(sheet, WORD_COLUMN)
    cdef const uint32_t* tags = column(sheet, TAG_COLUMN)
    cdef uint32_t units = 0, seen = 0, word = 0, group, passed = PUNCTUATION, moved
    cdef int index
    for index in range(AHEAD, COLUMN_COUNT if distant else LATER):
        clear_margin(sheet, index, count)
    for _ in range(count):
        group = groups[tags[i]]
        moved = -<uint32_t>((group != NOMINAL) | (passed != NOMINAL))  # a mask, since a branch would be mispredicted
        units ^= (units ^ (units << GROUP_BITS | passed)) & moved
        if step < 0:
            column(sheet, AHEAD)[i], column(sheet, FAR_AHEAD)[i] = _latest(units, 2), units
        else:
            column(sheet, BEHIND)[i] = _latest(units, 3)
        if distant:
            word ^= (word ^ words[i - step]) & moved
            seen = (seen | 1u << passed) & -<uint32_t>(passed != PUNCTUATION)
            column(sheet, LATER if step < 0 else EARLIER)[i] = seen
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
        cdef Sentence* sentence
        cdef Sheet sheet
        cdef int s
        for s in range(block.count):
            sentence = block.sentences + s
            sentence.first_span = block.spans.size
            if not sentence.is_foreign:
                sheet = sheet_of(block, sentence)
                _allow_places(sentence.tokens, sentence.count, sheet.allowed)
                block.spans.size += self.find(sheet, sentence.count, 0, block.spans.room(sentence.count + 1))
            sentence.stop_span = block.spans.size
        return 0

    cdef void note_draft(self, Sheet sheet, int count) noexcept nogil:
        cdef int i
        clear_margin(sheet, DRAFT, count)
        for i in range(count):
            column(sheet, DRAFT)[i] = sheet.places[i] + 1

    cdef int find(self, Sheet sheet, int count, int offset, Span* spans) noexcept nogil:
        cdef int i, start = 0, total = 0
        if self.draft is None:
            self.context.describe(sheet, count, self.model.table.columns_read)
        else:
            self.context.describe(sheet, count, self.draft.table.columns_read | self.model.table.columns_read)
            self.draft.label(sheet, count)
            self.note_draft(sheet, count)
        self.model.label(sheet, count)
        for i in range(count):  # without branches, which would be mispredicted at every phrase
            start = i if opens(sheet.places[i]) else start
            spans[total] = Span(start + offset, i + 1 + offset)
            total += closes(sheet.places[i])
        return total


cdef inline void _allow_places(const Token* tokens, int count, uint8_t* allowed) noexcept nogil:
    cdef int i
    for i in range(count):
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
