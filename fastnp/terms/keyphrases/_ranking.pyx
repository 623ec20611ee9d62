"""The reader that ranks each text's index entries, and keeps the best as rows of phrases."""

cimport cython
from libc.math cimport INFINITY, exp, log
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport lower_bound
from libcpp.vector cimport vector

from fastnp._base._characters cimport HAN, LOWER, SPACE, UPPER, word_key
from fastnp._base._native cimport TextView, extend, mix, prefetch
from fastnp._base._normaliser cimport KEY, normalise
from fastnp.engine._analysis cimport (
    BLOCK_TOKENS, COMPOUND, PART, PHRASES_FOUND, WHOLE, WORK_TITLE, Analysis, Growable, NounPhrase, Sentence, roles_of
)
from fastnp.engine._language cimport CONJUNCTION, DETERMINER, NAME, POSSESSIVE, PREPOSITION, VERB, Text, peek
from fastnp.engine._readers cimport RowReader
from fastnp.engine._rows cimport Marks, Rows, Wording
from fastnp.engine._tokens cimport ROUND, SIGN, Token, first_character, first_class, has_later
from fastnp.engine.markup._markup cimport PlainText, to_source
from fastnp.linear._weights cimport MAX_TOKENS
from fastnp.terms._prior cimport Prior, load_prior, rarity_of

include "hashing.pxi"
include "vocabulary.pxi"
include "names.pxi"
include "document.pxi"
include "scoring.pxi"
include "bids.pxi"
include "choosing.pxi"

cdef double FALL = 10  # a candidate that is this many points behind the best has the score 1 / e


@cython.final
cdef class KeyphraseReader(RowReader):
    """Each text's rows are in order of rank. With `top=0`, which is for fitting weights, every candidate is a row, in
    the order of the text, and has its features in place of a score."""

    cdef Formula formula
    cdef Py_ssize_t top
    cdef Document document
    cdef Chooser chooser
    cdef Numbering spellings
    cdef Growable[Py_ssize_t] votes  # by spelling
    cdef Growable[double] scores
    cdef Growable[int64_t] counts

    def __cinit__(self, Vocabulary vocabulary not None, Py_ssize_t top, languages):
        self.rows, self.depth = Rows("phrases", languages), PHRASES_FOUND
        self.formula, self.top = vocabulary.formula, top
        self.document, self.spellings = Document(vocabulary), Numbering(32)
        self.chooser = Chooser(self.document)

    def found(self):
        """Return the rows, and the bytes of their scores and of their counts."""
        return (
            self.rows,
            (<const char*>self.scores.items)[: self.scores.size * sizeof(double)],
            (<const char*>self.counts.items)[: self.counts.size * sizeof(int64_t)],
        )

    cdef int read(self, Analysis* block) except -1 nogil:
        return self.document.add_block(block)

    cdef int end_text(self) except -1 nogil:
        cdef const Candidate* candidate
        cdef Py_ssize_t number
        self.document.find_runs()
        if self.top:
            self.add_best()
        else:
            for number in range(self.document.candidates.size):
                candidate = self.document.candidates.items + number
                measure(self.document, length_of(self.document), candidate, self.scores.add(FEATURE_COUNT))
                self.add_row(candidate)
        self.document.clear()
        return RowReader.end_text(self)

    cdef int add_best(self) except -1 nogil:
        cdef bint is_unspaced = 2 * self.document.unspaced_tokens > self.document.tokens
        cdef double score = 0, best = 0
        cdef Py_ssize_t rank, number
        self.chooser.begin(&self.formula.unspaced if is_unspaced else &self.formula.spaced)
        for rank in range(self.top):
            number = self.chooser.choose(&score)
            if number == NONE:
                break
            best = best if rank else score
            self.scores.push(exp((score - best) / FALL))
            self.add_row(self.document.candidates.items + number)
        return 0

    cdef int add_row(self, const Candidate* candidate) except -1 nogil:
        cdef const Mention* mention = self.mention_to_show(candidate)
        cdef int64_t start = mention.start, end = mention.end
        cdef Py_ssize_t i
        cdef bint is_reworded = self.document.plain != NULL
        if is_reworded:
            to_source(self.document.plain, &start, &end)
            self.rows.wordings.push(Wording(self.counts.size, self.rows.characters.size, mention.end - mention.start))
            for i in range(mention.start, mention.end):
                self.rows.characters.push(self.document.text.at(i))
        self.rows.start.push(start)
        self.rows.end.push(end)
        self.rows.marks.push(
            Marks(mention.head_start - mention.start, mention.head_end - mention.start, 0, mention.route, is_reworded)
        )
        self.counts.push(candidate.mentions)
        return 0

    cdef const Mention* mention_to_show(self, const Candidate* candidate) except NULL nogil:
        """The first of its commonest spelling, among the tidy mentions if there are any."""
        cdef const Mention* mentions = self.document.mentions.items
        cdef const Text* text = &self.document.text
        cdef const Mention* best = mentions + candidate.last_mention
        cdef Py_ssize_t spelling, most = 0, at = candidate.last_mention
        if candidate.mentions == 1:
            return best
        self.spellings.clear()
        self.votes.size = 0
        while at != NONE:  # from the last, so that a tie goes to the earlier
            if self.is_tidy(mentions + at):
                spelling = self.spellings.number(hash_of_span(text, mentions[at].start, mentions[at].end, 0))
                if spelling == self.votes.size:
                    self.votes.push(0)
                self.votes.items[spelling] += 1
                if self.votes.items[spelling] >= most:
                    best, most = mentions + at, self.votes.items[spelling]
            elif most == 0:
                best = mentions + at
            at = mentions[at].previous
        return best

    cdef inline bint is_tidy(self, const Mention* mention) noexcept nogil:
        """Whether it holds no markup, and no white space but single spaces."""
        cdef int64_t start = mention.start, end = mention.end
        cdef Py_ssize_t i
        for i in range(mention.start, mention.end - 1):
            if peek(&self.document.text, i).kind >= SPACE:
                if self.document.text.at(i) != c" " or self.document.text.at(i + 1) == c" ":
                    return False
        if self.document.plain != NULL:
            to_source(self.document.plain, &start, &end)
        return end - start == mention.end - mention.start
