"""The one compiled call: gather sentences of one language into a block, run the stages on it, and hand it over."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject
from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy, memmove, memset
from libcpp.vector cimport vector

from fastnp._base._characters cimport NEWLINE, UPPER
from fastnp._base._native cimport TextView
from fastnp._base._texts cimport Texts, checked_view
from fastnp.engine._analysis cimport (
    BLOCK_SENTENCES, BLOCK_TOKENS, PHRASES_FOUND, PLACES_FOUND, TAGGED, WORDS_MADE, Analysis, Chunking, Reader,
    Sentence, has_kind,
)
from fastnp.engine._foreign cimport DEEPEST_MOOD, ForeignDetector
from fastnp.engine._language cimport CLASSIFIER, NOMINAL, CompiledProfile, Text, peek, text_in
from fastnp.engine._readers cimport RowReader
from fastnp.engine._results cimport results_of
from fastnp.engine._tagger cimport Tagger
from fastnp.engine._tokens cimport ALIEN, BARRIER, DIVISIBLE, USER, USER_NOUN, Token, first_class
from fastnp.engine.evidence._evidence cimport Evidence
from fastnp.engine.finish._finisher cimport Finisher
from fastnp.engine.index._indexer cimport Indexer
from fastnp.engine.markup._markup cimport Markup, PlainText
from fastnp.engine.scan._lookahead cimport Lookahead, forget, use_vectors
from fastnp.engine.scan._scanner cimport (
    WITH_SPACES, WITHOUT_SPACES, Place, has_own_letters, is_prose, next_sentence, writing_of
)
from fastnp.engine.scan._user_words cimport WordMatcher
from fastnp.engine.words._joining cimport WordFinder, join_atoms
from fastnp.engine.words._splitting cimport split_atoms

from fastnp._base.threads import stop_if_abandoned
from fastnp.engine._packing import PackedRows
from fastnp.engine._readers import PhraseReader, SearchReader, TokenReader, WordReader
from fastnp.engine.chunking._phrase_model import PhraseModel

cdef enum:
    WORTH_RELEASING = 500  # characters; for fewer, waiting to get the GIL back can take longer than the work
    BETWEEN_SIGNALS = 1 << 20  # characters of one text
    KEPT_ITEMS = 1 << 17  # a workspace that has grown past this is not kept
    KEPT_WORKSPACES = 16


# All that one sentence of a text hands on to the next.
cdef struct Progress:
    Place place
    int mood  # the foreign detector's
    int* other_moods  # of a piece, while they matter: see _pieces.pxi


@cython.final
cdef class Route:
    """The stages of one language. Only one without spaces has a `finder`, and words alone need no `chunking`.

    `fixed` has the labels of a name, an alien and a barrier, and `user_labels` one for each tag of the user's words.
    Routes with the same `scanner` number cut a text alike. A `detector` tells foreign sentences in its script, and
    `evidence` weighs the user's dictionary.
    """

    cdef CompiledProfile profile
    cdef int scanner
    cdef WordMatcher user_words
    cdef WordFinder finder
    cdef Tagger tagger
    cdef Evidence evidence
    cdef Chunking chunking
    cdef Finisher finisher
    cdef Indexer indexer
    cdef ForeignDetector detector
    cdef uint8_t name_label, alien_label, barrier_label
    cdef vector[uint8_t] user_labels
    cdef bint mixes_texts  # whether `run_models` needs no `block.text`, so that a block may hold several

    def __cinit__(
        self, *, CompiledProfile profile not None, int scanner, WordMatcher user_words, WordFinder finder,
        Tagger tagger not None, Chunking chunking, Finisher finisher not None, Indexer indexer,
        ForeignDetector detector, Evidence evidence, fixed, user_labels,
    ):
        self.profile, self.scanner, self.user_words, self.finder = profile, scanner, user_words, finder
        self.tagger, self.chunking, self.finisher = tagger, chunking, finisher
        self.evidence, self.indexer, self.detector = evidence, indexer, detector
        self.name_label, self.alien_label, self.barrier_label = fixed
        for label in user_labels:
            self.user_labels.push_back(label)
        self.mixes_texts = (
            finder is not None and not profile.language.cased and evidence is None
            and (chunking is None or type(chunking) is PhraseModel)
        )

    cdef int run_models(self, Analysis* block, const Text* texts, int depth) except -1 nogil:
        """The stages up to the chunker. `texts` has that of each sentence, or is NULL if all are of `block.text`."""
        cdef int s
        if self.evidence is not None:  # it may join words once it has seen their tags
            depth = max(depth, <int>TAGGED)
        if self.finder is None:
            split_atoms(block)
        else:
            self.finder.place_atoms(block, texts)
            if depth >= WORDS_MADE:
                join_atoms(self.finder.dictionary, block)
        if depth >= TAGGED:
            for s in range(block.count):
                self.fix_labels(block.sentences + s)
            self.tagger.tag(block)
            if self.evidence is not None:
                self.evidence.weigh(block)
        if depth >= PHRASES_FOUND:
            block.spans.size = 0
            if self.indexer is None or not self.indexer.for_queries:
                self.chunking.chunk(block)
                if self.evidence is not None:
                    self.evidence.hold(block)
        return 0

    cdef int conclude(self, Analysis* block, int depth) except -1 nogil:
        """The stages after the chunker."""
        if depth >= PHRASES_FOUND:
            block.phrases.size = 0
            if self.indexer is None or not self.indexer.for_queries:
                self.finisher.finish(block)
            if self.indexer is not None:
                self.indexer.expand(block)
        return 0

    cdef inline void fix_labels(self, Sentence* sentence) noexcept nogil:
        """Label the tokens that the tagger is not asked about."""
        cdef Token* token
        cdef int i
        if not (sentence.flags & USER or has_kind(sentence, ALIEN) or has_kind(sentence, BARRIER)):
            return
        for i in range(sentence.count):
            token = sentence.tokens + i
            if not token.flags & USER:
                token.label = self.alien_label if token.kind == ALIEN else self.barrier_label
                continue
            token.label = self.user_labels[token.user_tag]
            if self.profile.language.roles[token.label] & (NOMINAL | CLASSIFIER):
                token.flags |= USER_NOUN
            if token.user_tag == 0 and self.profile.language.cased and first_class(token) == UPPER:
                token.label = self.name_label


include "_waiting.pxi"


@cython.final
cdef class Workspace:
    """All that one call writes to."""

    cdef Analysis block
    cdef Waiting waiting
    cdef vector[uint32_t] decoded
    cdef PlainText plain
    cdef const PlainText* lender  # while it reads a piece of a marked-up text: the whole, of which `plain` has a part
    cdef size_t next_run  # the lender's first that `plain` lacks
    cdef RowReader reader  # of the last call, kept for its buffers
    cdef tuple request  # what that call wanted


@cython.final
cdef class Engine:
    """Immutable, but for spare workspaces that change hands under the GIL.

    `routes` has a route and its tags for each language. A sentence takes the first that is written as it is; but
    where two are, the first takes only sentences with letters of its own. One that is foreign to every route has
    no phrases, unless the engine `reads_foreign`.
    """

    cdef tuple owners
    cdef vector[PyObject*] routes
    cdef vector[int] first_tags
    cdef readonly tuple languages, tags
    cdef Markup markup
    cdef bint reads_foreign, looks_ahead
    cdef list spares

    def __cinit__(self, routes, Markup markup, bint reads_foreign):
        self.markup, self.reads_foreign = markup, reads_foreign
        self.owners, self.languages = tuple([<Route?>route for route, _ in routes.values()]), tuple(routes)
        self.tags, self.spares, self.looks_ahead = (), [], use_vectors()
        for route, tags in routes.values():
            self.routes.push_back(<PyObject*>route)
            self.first_tags.push_back(len(self.tags))
            self.tags += tuple(tags)

    @property
    def has_markup(self):
        return self.markup is not None

    def phrases(self, text):
        return self.results(text, ("phrases", False))

    def words(self, text, bint search):
        return self.results(text, ("words", True) if search else ("words", False))

    def tokens(self, text, bint search):
        return self.results(text, ("tokens", True) if search else ("tokens", False))

    def rows(self, Texts texts not None, Py_ssize_t first, Py_ssize_t stop, wanted, bint search=False):
        """Return the "words", "tokens", "phrases" or "tokens and phrases" of texts first:stop."""
        cdef RowReader reader = self.reader_of(wanted, search)
        self.read(texts, first, stop, reader)
        return reader.rows

    def packed_rows(self, Texts texts not None, Py_ssize_t first, Py_ssize_t stop, wanted, bint search):
        """As `rows`."""
        cdef Workspace work = self.take_for((wanted, search))
        self.read_range(texts, first, stop, work, work.reader)
        return self.packed_from(work)

    def pieces(self, Texts texts not None, Py_ssize_t i, Py_ssize_t size, wanted, bint search):
        """Cut text i into pieces of `size` characters, whose rows together are those of the text."""
        if not 0 <= i < texts.count or size < 1:
            raise IndexError("text index or size out of range")
        return _pieces_of(self, texts, i, size, (wanted, search))

    def read(self, Texts texts not None, Py_ssize_t first, Py_ssize_t stop, Reader reader not None):
        """Show the analysis of texts first:stop to `reader`."""
        cdef Workspace work = self.take()
        self.read_range(texts, first, stop, work, reader)
        self.give_back(work)

    cdef int read_range(self, Texts texts, Py_ssize_t first, Py_ssize_t stop, Workspace work, Reader reader) except -1:
        cdef TextView text
        cdef Py_ssize_t i
        if not 0 <= first <= stop <= texts.count:
            raise IndexError("text index out of range")
        with nogil:
            for i in range(first, stop):
                work.waiting.is_open = i + 1 < stop and self.markup is None
                texts.read(i, &text, &work.decoded)
                self.run(&text, work, reader)
        return 0

    cdef RowReader reader_of(self, wanted, bint search):
        cdef Route route = self.owners[0]
        if search:
            return SearchReader(self.tags if wanted == "tokens" else None, route.finder.dictionary, route.user_words)
        if wanted == "phrases":
            return PhraseReader(self.languages)
        return WordReader() if wanted == "words" else TokenReader(self.tags, wanted != "tokens")

    cdef list results(self, text, tuple request):
        cdef TextView view = checked_view(text, "text")
        cdef Workspace work = self.take_for(request)
        if view.length < WORTH_RELEASING:
            self.run(&view, work, work.reader)
        else:
            with nogil:
                self.run(&view, work, work.reader)
        found = results_of(work.reader.rows, 0, text)
        self.give_back(work)
        return found

    cdef object packed_from(self, Workspace work):
        packed = PackedRows(work.reader.rows)
        self.give_back(work)
        return packed

    cdef Workspace take(self):
        return self.spares.pop() if self.spares else Workspace()

    cdef Workspace take_for(self, tuple request):
        """With a reader that has no rows."""
        cdef Workspace work = self.take()
        if work.request is not request and work.request != request:
            work.reader = self.reader_of(request[0], request[1])
        work.request = request
        work.reader.rows.clear()
        work.reader.skipped_sentences = work.reader.skipped_characters = 0
        return work

    cdef int give_back(self, Workspace work) except -1:
        if work.reader is not None and work.reader.rows.start.size > KEPT_ITEMS:
            return 0
        cdef size_t size = work.decoded.size() + work.block.normal_form.size() + work.plain.storage.size()
        if size + work.plain.pieces.size() <= 8 * KEPT_ITEMS and len(self.spares) < KEPT_WORKSPACES:
            self.spares.append(work)
        return 0

    cdef int run(self, const TextView* source, Workspace work, Reader reader) except -1 nogil:
        cdef Progress at = _progress_at(0, 0, 0, reader.depth)
        work.block.source = source[0]
        if self.markup is None:
            return self.run_plain(source, work, reader, &at, source.length)
        self.markup.read(source, &work.plain)
        work.block.plain = &work.plain
        return self.run_plain(&work.plain.view, work, reader, &at, work.plain.view.length)

    cdef int run_plain(
        self, const TextView* view, Workspace work, Reader reader, Progress* at, Py_ssize_t stop
    ) except -1 nogil:
        """Read sentence after sentence, until `at` reaches `stop`."""
        cdef Text text = text_in(&(<Route>self.routes[0]).profile.language, view)
        cdef Analysis* block = &work.block
        cdef Py_ssize_t checked = at.place.position
        cdef Sentence sentence
        cdef Lookahead ahead
        cdef int route, used = work.waiting.tokens
        if work.waiting.count == 0:
            block.count = 0
        at.place.gathers_han = (
            reader.depth == PLACES_FOUND and self.routes.size() == 1 and (<Route>self.routes[0]).mixes_texts
        )
        forget(&ahead)
        while at.place.position < stop:
            sentence.tokens = block.tokens + used
            route = self.scan(view, &text, at, &ahead if self.looks_ahead else NULL, reader.depth, &sentence)
            if route < 0:
                break
            if work.lender != NULL:
                _borrow_runs(work, at.place.position)
            if sentence.is_foreign and not reader.takes_foreign:
                reader.skipped_sentences += 1
                reader.skipped_characters += at.place.position - sentence.tokens[0].start
            else:
                if block.count and route != block.route:
                    self.flush(view, work, reader)
                    memmove(block.tokens, sentence.tokens, sentence.count * sizeof(Token))
                    used, sentence.tokens = 0, block.tokens
                block.route, block.sentences[block.count] = route, sentence
                block.count += 1
                used += 2 * sentence.count if sentence.flags & DIVISIBLE else sentence.count
                if used >= BLOCK_TOKENS or block.count == BLOCK_SENTENCES:
                    self.flush(view, work, reader)
                    used = 0
            if at.place.position - checked > BETWEEN_SIGNALS:
                checked = at.place.position
                with gil:
                    PyErr_CheckSignals()
                    stop_if_abandoned()
        if block.count:
            if (<Route>self.routes[block.route]).mixes_texts and _wait(work, view, used):
                return 0
            self.flush(view, work, reader)
        return reader.end_text()

    cdef inline int scan(
        self, const TextView* view, const Text* text, Progress* at, Lookahead* ahead, int depth, Sentence* sentence
    ) noexcept nogil:
        """Read the next sentence into `sentence.tokens` and return its route; or -1, with `at` at the text's end."""
        cdef Place before = at.place
        cdef int route
        if not next_sentence(text, &at.place, ahead, (<Route>self.routes[0]).user_words, sentence):
            at.place.position = text.length
            return -1
        route = self.choose(text, sentence, depth)
        if (<Route>self.routes[route]).scanner != (<Route>self.routes[0]).scanner:
            at.place = before
            if not _scan_again(<Route>self.routes[route], view, &at.place, sentence):
                at.place.position = text.length  # by those rules only invisible characters are left
                return -1
        if self.reads_foreign:
            sentence.is_foreign = False
        elif depth == PHRASES_FOUND and (<Route>self.routes[route]).detector is not None and not sentence.is_foreign:
            sentence.is_foreign = (<Route>self.routes[route]).detector.is_foreign(sentence, &at.mood)
            if at.other_moods != NULL:
                _follow_other_moods((<Route>self.routes[route]).detector, sentence, at)
        return route

    cdef int flush(self, const TextView* view, Workspace work, Reader reader) except -1 nogil:
        cdef Analysis* block = &work.block
        block.text = text_in(&(<Route>self.routes[block.route]).profile.language, view)
        block.first_tag = self.first_tags[block.route]
        if work.waiting.count:
            _read_waiting(<Route>self.routes[block.route], view, work, reader)
        else:
            (<Route>self.routes[block.route]).run_models(block, NULL, reader.depth)
            (<Route>self.routes[block.route]).conclude(block, reader.depth)
            reader.read(block)
        block.count = 0
        return 0

    cdef inline int choose(self, const Text* text, Sentence* sentence, int depth) noexcept nogil:
        """Return the route of a sentence that the first route has scanned, and say whether it is foreign to it."""
        cdef int route, writing, chosen = -1, spaced = -1
        sentence.is_foreign = False
        if self.routes.size() == 1 and depth < PHRASES_FOUND:
            return 0
        writing = writing_of(text, sentence)
        for route in range(<int>self.routes.size()):
            if spaced < 0 and (<Route>self.routes[route]).finder is None:
                spaced = route
            if writing == (WITH_SPACES if (<Route>self.routes[route]).finder is None else WITHOUT_SPACES):
                if chosen < 0 or not has_own_letters(text, sentence):
                    chosen = route
        if chosen >= 0:
            return chosen
        sentence.is_foreign = writing != WITH_SPACES or is_prose(text, sentence)
        return max(spaced, 0)


cdef inline Progress _progress_at(Py_ssize_t position, Py_ssize_t line_start, int mood, int depth) noexcept nogil:
    cdef Progress at
    memset(&at, 0, sizeof(Progress))
    at.place.position, at.place.line_start, at.mood = position, line_start, mood
    at.place.skips_invisibles = depth == PHRASES_FOUND
    return at


cdef bint _scan_again(Route route, const TextView* view, Place* place, Sentence* sentence) noexcept nogil:
    """Read the sentence that begins at `place` by the route's own rules, as `next_sentence` does."""
    cdef Text text = text_in(&route.profile.language, view)
    return next_sentence(&text, place, NULL, route.user_words, sentence)


include "_pieces.pxi"
