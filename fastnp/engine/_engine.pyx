"""The one compiled call: scan a sentence, make its words, tag them, find its phrases, and go on to the next."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport Texts, checked_view
from fastnp.automaton._packed cimport Automaton, Cursor, accepts, start as root, step
from fastnp.engine.chunking._core cimport Scratch, Span
from fastnp.engine.chunking._adapter cimport Adapter
from fastnp.engine.chunking._phrase_model cimport PhraseModel
from fastnp.linear._spans cimport ANYWHERE, IN_SPAN, INSIDE, OUTSIDE
from fastnp.linear._weights cimport MAX_TOKENS, OwnedSheet, Sheet
from fastnp.engine._phrases cimport Finisher, Row
from fastnp.engine._results cimport phrases_of, tokens_of, words_of
from fastnp.engine._rows cimport Rows
from fastnp.engine.scan._atoms cimport peek
from fastnp._base._characters cimport HAN, MARK, SPACE, UPPER
from fastnp.engine.words._joining cimport WordFinder, join_atoms
from fastnp.engine.words._splitting cimport make_english_words
from fastnp.engine.scan._scanner cimport CHINESE, ENGLISH, Place, is_english_prose, language_of, next_sentence
from fastnp.engine._tagger cimport Tagger
from fastnp.engine._tokens cimport ALIEN, BARRIER, HANZI, USER, Sentence, Token, first_class
from fastnp.engine.scan._user_words cimport WordMatcher

from fastnp._base.threads import stop_if_abandoned

cdef enum:  # what a call is to give
    WORDS, TOKENS, PHRASES

cdef enum:
    WORTH_RELEASING = 500  # characters; for fewer, waiting to get the GIL back can take longer than the work
    BETWEEN_SIGNALS = 1 << 20  # characters of one text
    LONGEST_INNER_WORD = 32
    KEPT_ROWS = 1 << 17  # a workspace that has grown past this is not kept


@cython.final
cdef class Route:
    """The stages of one language. `finder` is None for English, and `chunker` is None where no phrases are wanted.

    `fixed` has the labels of a name, an alien and a barrier, and `user_labels` a (label, is a noun) for each tag of
    the user's words. Tags are numbered from `first_tag` in the results.
    """

    cdef WordFinder finder
    cdef Tagger tagger
    cdef PhraseModel model
    cdef Adapter adapter
    cdef Finisher finisher
    cdef uint8_t name_label, alien_label, barrier_label
    cdef vector[uint8_t] user_labels, user_nouns
    cdef uint32_t first_tag

    def __cinit__(
        self, WordFinder finder, Tagger tagger not None, chunker, Finisher finisher, fixed, user_labels, first_tag
    ):
        self.finder, self.tagger, self.finisher, self.first_tag = finder, tagger, finisher, first_tag
        if isinstance(chunker, Adapter):
            self.adapter = chunker
        else:
            self.model = chunker
        self.name_label, self.alien_label, self.barrier_label = fixed
        self.user_labels = [label for label, _ in user_labels]
        self.user_nouns = [is_noun for _, is_noun in user_labels]


@cython.final
cdef class Workspace:
    """All that one call writes to."""

    cdef OwnedSheet owner
    cdef Sentence sentence
    cdef Scratch scratch
    cdef vector[Span] spans
    cdef vector[Row] rows
    cdef vector[uint32_t] decoded


@cython.final
cdef class Engine:
    """Immutable, but for a spare workspace that changes hands under the GIL. With both routes, each sentence takes
    that of its language."""

    cdef Route english, chinese
    cdef WordMatcher user_words
    cdef readonly tuple tags
    cdef Workspace spare

    def __cinit__(self, Route english, Route chinese, WordMatcher user_words, tuple tags not None):
        self.english, self.chinese, self.user_words, self.tags = english, chinese, user_words, tags

    def phrases(self, text):
        cdef Workspace work = self.run_one(text, PHRASES, False)
        result = phrases_of(text, work.rows.data(), work.rows.size())
        self.give_back(work)
        return result

    def words(self, text, bint search):
        cdef Workspace work = self.run_one(text, WORDS, search)
        result = words_of(text, work.rows.data(), work.rows.size())
        self.give_back(work)
        return result

    def tokens(self, text, bint search):
        cdef Workspace work = self.run_one(text, TOKENS, search)
        result = tokens_of(text, work.rows.data(), work.rows.size(), self.tags)
        self.give_back(work)
        return result

    def run_range(self, Texts texts not None, Py_ssize_t first, Py_ssize_t stop, str wanted, bint search):
        """Return the "words", "tokens" or "phrases" of texts first:stop."""
        cdef int goal = ("words", "tokens", "phrases").index(wanted)
        cdef Workspace work = self.take()
        cdef Rows result = Rows()
        cdef TextView text
        cdef Py_ssize_t i
        if not 0 <= first <= stop <= texts.count:
            raise IndexError("text index out of range")
        with nogil:
            for i in range(first, stop):
                texts.read(i, &text, &work.decoded)
                self.run(&text, work, goal, search)
                result.stops.push_back(work.rows.size())
            result.fill(work.rows, goal != WORDS)
        self.give_back(work)
        return result

    cdef Workspace take(self):
        cdef Workspace work = self.spare
        self.spare = None
        if work is None:
            work = Workspace()
            work.owner = OwnedSheet()
        work.rows.clear()
        return work

    cdef void give_back(self, Workspace work) noexcept:
        if work.rows.size() + work.decoded.size() // 8 <= KEPT_ROWS:
            self.spare = work

    cdef Workspace run_one(self, object text, int goal, bint search):
        cdef TextView view = checked_view(text, "text")
        cdef Workspace work = self.take()
        if view.length < WORTH_RELEASING:
            self.run(&view, work, goal, search)
        else:
            with nogil:
                self.run(&view, work, goal, search)
        return work

    cdef int run(self, const TextView* text, Workspace work, int goal, bint search) except -1 nogil:
        cdef Place place = Place(0, 0)
        cdef Py_ssize_t checked = 0
        cdef int language
        while next_sentence(text, &place, self.user_words, &work.sentence):
            language = CHINESE if goal == WORDS else language_of(&work.sentence)
            if self.english is None or (language == CHINESE and self.chinese is not None):
                if language == ENGLISH and not is_english_prose(&work.sentence):
                    language = CHINESE
                if goal != PHRASES or language == CHINESE:
                    self.analyse(self.chinese, text, work, goal, search)
            elif goal != PHRASES or language == ENGLISH:
                self.analyse(self.english, text, work, goal, search)
            if place.position - checked > BETWEEN_SIGNALS:
                checked = place.position
                with gil:
                    PyErr_CheckSignals()
                    stop_if_abandoned()
        return 0

    cdef int analyse(self, Route route, const TextView* text, Workspace work, int goal, bint search) except -1 nogil:
        cdef Sentence* sentence = &work.sentence
        cdef Sheet* sheet = work.owner.sheet
        if route.finder is None:
            make_english_words(text, sentence)
        else:
            route.finder.place_atoms(text, sentence, sheet)
            if goal == WORDS and not search:
                return _add_words(sentence, sheet.labels, &work.rows)
            join_atoms(route.finder.dictionary, sentence, sheet)
        if goal != WORDS:
            if sentence.flags & USER or sentence.kinds & (1 << ALIEN | 1 << BARRIER):
                _fix_labels(route, sentence)
            route.tagger.tag(text, sentence, sheet)
        if goal != PHRASES:
            return self.add_tokens(route, text, work, search)
        work.spans.clear()
        if route.adapter is not None:
            route.adapter.find(text, sentence, &work.scratch, &work.spans)
        else:
            _allow_places(route, sentence, sheet)
            route.model.find(sheet, sentence.count, 0, &work.spans)
        return route.finisher.finish(text, sentence, work.spans, &work.rows)

    cdef int add_tokens(self, Route route, const TextView* text, Workspace work, bint search) except -1 nogil:
        cdef const Token* token
        cdef Row row
        cdef int i
        for i in range(work.sentence.count):
            token = work.sentence.tokens + i
            row = Row(token.start, token.end, route.first_tag + token.label, route.finder is not None, i == 0)
            work.rows.push_back(row)
            if search and token.end - token.start > 2 and (token.kind == HANZI or token.flags & USER):
                self.add_inner_words(route.finder, text, row, &work.rows)
        return 0

    cdef int add_inner_words(
        self, WordFinder finder, const TextView* text, Row word, vector[Row]* rows
    ) except -1 nogil:
        """Append the dictionary's and the user's words inside `word`, by start and then longest first."""
        cdef Py_ssize_t first, end
        cdef uint32_t lengths
        for first in range(word.start, word.end - 1):
            end = min(word.end, first + LONGEST_INNER_WORD - 1)
            lengths = _word_lengths(&finder.dictionary.packed.view, finder, text, first, end)
            if self.user_words is not None:
                lengths |= _word_lengths(&self.user_words.words.view, None, text, first, end)
            while end > first + 1:
                if lengths >> (end - first) & 1 and end - first < word.end - word.start:
                    if _is_edge(text, first) and _is_edge(text, end) and peek(text, end - 1).kind < SPACE:
                        rows.push_back(Row(first, end, word.head_start, word.head_end, False))
                end -= 1
        return 0


cdef int _add_words(const Sentence* atoms, const uint8_t* places, vector[Row]* rows) except -1 nogil:
    """Append the bounds of the words that `places` spell, without a branch on where they end."""
    cdef Row words[MAX_TOKENS + 1]
    cdef int i, first = 0, count = 0
    for i in range(atoms.count):
        words[count] = Row(atoms.tokens[first].start, atoms.tokens[i].end, 0, 0, 0)
        count += places[i] > INSIDE
        first += (i + 1 - first) & -<int>(places[i] > INSIDE)
    rows.insert(rows.end(), words, words + count)
    return 0


cdef inline bint _is_edge(const TextView* text, Py_ssize_t i) noexcept nogil:
    """Whether a word may begin or end at i without cutting a Latin word or a number."""
    return peek(text, i - 1).kind >= HAN or peek(text, i).kind > MARK


cdef uint32_t _word_lengths(
    const Automaton* words, WordFinder finder, const TextView* text, Py_ssize_t first, Py_ssize_t stop
) noexcept nogil:
    """A bit for the length of each word that begins at `first`. With a `finder`, Traditional reads as Simplified."""
    cdef Cursor cursor = root(words)
    cdef uint32_t lengths = 0
    cdef Py_ssize_t i
    for i in range(first, stop):
        if not step(words, &cursor, text.at(i) if finder is None else finder.dictionary.simplified(text.at(i))):
            break
        lengths |= <uint32_t>accepts(words, &cursor) << (i + 1 - first)
    return lengths


cdef void _fix_labels(Route route, Sentence* sentence) noexcept nogil:
    cdef Token* token
    cdef int i
    for i in range(sentence.count):
        token = sentence.tokens + i
        if not token.flags & USER:
            token.label = route.alien_label if token.kind == ALIEN else route.barrier_label
        elif token.hint == 0 and route.finder is None and first_class(token) == UPPER:
            token.label = route.name_label
        else:
            token.label = route.user_labels[token.hint]


cdef inline void _allow_places(Route route, const Sentence* sentence, Sheet* sheet) noexcept nogil:
    cdef const Token* token
    cdef int i
    for i in range(sentence.count):
        token = sentence.tokens + i
        sheet.allowed[i] = 1 << OUTSIDE if token.kind >= ALIEN else ANYWHERE
        if token.flags & USER and route.user_nouns[token.hint]:
            sheet.allowed[i] = IN_SPAN
