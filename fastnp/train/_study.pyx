"""Runs the stages over training texts one at a time, so that each model learns from exactly what it will be shown."""

from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport Texts
from fastnp.engine._analysis cimport Analysis, Sentence, lay_out, sheet_of
from fastnp.engine._language cimport CompiledProfile, text_in
from fastnp.engine._tagger cimport (
    CASE_COLUMN, MAX_LABELS, READING_COLUMN, RIVAL_COLUMN, TAG_COLUMN, Clauses, Lexicon, Tagger
)
from fastnp.engine._tokens cimport ALIEN, SIGN, Token
from fastnp.engine.chunking._phrase_model cimport Context
from fastnp.engine.scan._scanner cimport Place, next_sentence
from fastnp.engine.words._dictionary cimport Dictionary
from fastnp.engine.words._joining cimport describe_atoms, join_atoms
from fastnp.engine.words._splitting cimport split_atoms
from fastnp.linear._weights cimport MAX_TOKENS, Sheet, Templates, feature_key, column

import numpy as np


cdef struct Stored:
    Py_ssize_t text
    int64_t first  # token
    int count
    uint32_t kinds
    uint32_t flags


cdef class Study:
    """The sentences of `texts`: as words, or in a language without spaces as atoms until `join` is called.

    Arrays have a row for each token of all sentences. `chosen` lists the sentences that a method works on.
    """

    cdef Texts texts
    cdef vector[Stored] sentences
    cdef vector[Token] tokens
    cdef CompiledProfile profile
    cdef Analysis block  # of the one sentence in hand
    cdef Sentence* sentence
    cdef Sheet sheet
    cdef vector[uint32_t] decoded

    def __cinit__(self, texts, CompiledProfile profile not None):
        cdef Place place
        cdef Py_ssize_t i
        self.texts, self.profile = Texts(texts), profile
        self.block.count, self.sentence = 1, self.block.sentences
        self.sentence.tokens = self.block.tokens
        lay_out(&self.block)
        self.sheet = sheet_of(&self.block, self.sentence)
        for i in range(self.texts.count):
            self.open_text(i)
            place = Place(0, 0, True, False)
            while next_sentence(&self.block.text, &place, NULL, None, self.sentence):
                if profile.language.spaced:
                    split_atoms(&self.block)
                self.sentences.push_back(
                    Stored(i, self.tokens.size(), self.sentence.count, self.sentence.kinds, self.sentence.flags)
                )
                self.tokens.insert(self.tokens.end(), self.sentence.tokens, self.sentence.tokens + self.sentence.count)

    cdef int open_text(self, Py_ssize_t i) except -1:
        cdef TextView view
        self.texts.read(i, &view, &self.decoded)
        self.block.text = text_in(&self.profile.language, &view)
        return 0

    cdef int64_t load(self, size_t index) except -1:
        """Take a sentence in hand, and return the number of its first token."""
        cdef Stored stored = self.sentences.at(index)
        self.open_text(stored.text)
        self.sentence.count, self.sentence.kinds, self.sentence.flags = stored.count, stored.kinds, stored.flags
        memcpy(self.sentence.tokens, &self.tokens[stored.first], stored.count * sizeof(Token))
        return stored.first

    def layout(self):
        """Return each sentence's text, and its first token followed by the number of tokens."""
        return (
            np.array([stored.text for stored in self.sentences], np.int64),
            np.array([stored.first for stored in self.sentences] + [self.tokens.size()], np.int64),
        )

    def fields(self):
        """Return each token's start and end in its text, its key, and whether it is a sign and a barrier."""
        result = np.empty((5, self.tokens.size()), np.int64)
        cdef int64_t[:, ::1] out = result
        cdef size_t i
        for i in range(self.tokens.size()):
            out[0, i], out[1, i], out[2, i] = self.tokens[i].start, self.tokens[i].end, self.tokens[i].key
            out[3, i], out[4, i] = self.tokens[i].kind == SIGN, self.tokens[i].kind >= ALIEN
        return result

    def atom_keys(self, Dictionary dictionary not None, Templates templates not None):
        """Return the segmenter's feature keys, and the places that each atom may take."""
        result = np.empty((self.tokens.size(), templates.count), np.uint32), np.empty(self.tokens.size(), np.uint8)
        cdef uint32_t[:, ::1] keys = result[0]
        cdef uint8_t[::1] allowed = result[1]
        cdef int64_t first
        for index in range(self.sentences.size()):
            first = self.load(index)
            describe_atoms(dictionary, &self.block)
            templates.write_keys(self.sheet, self.sentence.count, &keys[first, 0])
            memcpy(&allowed[first], self.sheet.allowed, self.sentence.count)
        return result

    def join(self, Dictionary dictionary not None, const uint8_t[::1] places not None):
        """Replace the atoms with the words that their `places` spell."""
        cdef int64_t total = 0
        self.require_rows(places.shape[0])
        for index in range(self.sentences.size()):
            first = self.load(index)
            describe_atoms(dictionary, &self.block)
            memcpy(self.sheet.places, &places[first], self.sentence.count)
            join_atoms(dictionary, &self.block)
            memcpy(&self.tokens[total], self.sentence.tokens, self.sentence.count * sizeof(Token))
            self.sentences[index].first, self.sentences[index].count = total, self.sentence.count
            total += self.sentence.count
        self.tokens.resize(total)

    def cases(self, Lexicon lexicon not None):
        """Return which of a lexicon's three readings each token takes."""
        result = np.empty(self.tokens.size(), np.uint8)
        cdef uint8_t[::1] cases = result
        cdef int64_t first
        cdef int i
        for index in range(self.sentences.size()):
            first = self.load(index)
            lexicon.describe_words(&self.block)
            for i in range(self.sentence.count):
                cases[first + i] = column(self.sheet, CASE_COLUMN)[i]
        return result

    def write_keys(
        self, chosen, Lexicon lexicon not None, const uint8_t[::1] labels not None, Context context,
        Templates templates not None, uint32_t[:, ::1] keys not None, uint8_t[::1] doubtful not None,
    ):
        """Write the feature keys of a tagger or, with a `context`, of a chunker; and which words need the tagger."""
        cdef Sheet sheet = self.sheet
        cdef int64_t first
        cdef int i
        self.require_rows(min(labels.shape[0], keys.shape[0], doubtful.shape[0]))
        if keys.shape[1] != templates.count:
            raise ValueError("there must be a key for each template")
        for index in chosen:
            first = self.load(index)
            lexicon.describe_words(&self.block)
            for i in range(self.sentence.count):
                column(sheet, TAG_COLUMN)[i] = labels[first + i] + 1
                if self.sentence.tokens[i].kind >= ALIEN:
                    column(sheet, READING_COLUMN)[i] = labels[first + i] + 1
                doubtful[first + i] = column(sheet, READING_COLUMN)[i] > MAX_LABELS
            if context is not None:
                context.describe(sheet, self.sentence.count, templates.columns_read)
            templates.write_keys(sheet, self.sentence.count, &keys[first, 0])

    def tag(self, chosen, Tagger tagger not None, uint8_t[::1] labels not None):
        """Replace `labels` with the tagger's. Aliens and barriers keep theirs."""
        cdef int64_t first
        cdef int i
        self.require_rows(labels.shape[0])
        for index in chosen:
            first = self.load_labelled(index, labels)
            tagger.tag(&self.block)
            for i in range(self.sentence.count):
                labels[first + i] = self.sentence.tokens[i].label

    def rivals(self, chosen, Tagger tagger not None, const uint8_t[::1] labels not None):
        """Return each token's cell in the rival column after the first pass, or 0 outside `chosen`."""
        result = np.zeros(self.tokens.size(), np.uint32)
        cdef uint32_t[::1] rivals = result
        self.require_rows(labels.shape[0])
        for index in chosen:
            first = self.load_labelled(index, labels)
            tagger.guess(&self.block, True)
            memcpy(&rivals[first], column(self.sheet, RIVAL_COLUMN), self.sentence.count * sizeof(uint32_t))
        return result

    def review_keys(
        self, chosen, Tagger tagger not None, Clauses clauses not None, const uint8_t[::1] labels not None,
        Templates templates not None,
    ):
        """Return the tokens that a review would take, and their feature keys if it gave each its right label."""
        cdef vector[int64_t] tokens
        cdef vector[uint32_t] keys
        cdef uint16_t reviewed[MAX_TOKENS]
        cdef int64_t first
        cdef int i, t, count
        self.require_rows(labels.shape[0])
        for index in chosen:
            first = self.load_labelled(index, labels)
            tagger.guess(&self.block, True)
            count = clauses.choose(self.sheet, self.sentence.count, reviewed)
            for i in reviewed[:count]:
                clauses.describe(self.sheet, self.sentence.count, i)
                tokens.push_back(first + i)
                for t in range(templates.count):
                    keys.push_back(feature_key(templates.items[t], self.sheet.cells + i))
                column(self.sheet, TAG_COLUMN)[i] = labels[first + i] + 1
        key_bytes = (<char*>keys.data())[: keys.size() * sizeof(uint32_t)]
        return np.array(tokens, np.int64), np.frombuffer(key_bytes, np.uint32).reshape(-1, templates.count)

    cdef int64_t load_labelled(self, size_t index, const uint8_t[::1] labels) except -1:
        cdef int64_t first = self.load(index)
        cdef int i
        for i in range(self.sentence.count):
            self.sentence.tokens[i].label = labels[first + i]
        return first

    cdef int require_rows(self, size_t rows) except -1:
        if rows != self.tokens.size():
            raise ValueError("there must be a row for each token")
        return 0
