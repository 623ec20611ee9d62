"""The readers that turn an analysis into rows: of phrases, of words, of tokens, and of words to search for."""

cimport cython
from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memcmp

from fastnp._base._characters cimport HAN, MARK, SPACE
from fastnp._base._native cimport TextView
from fastnp.automaton._packed cimport Automaton, Cursor, accepts, start as root, step
from fastnp.engine._analysis cimport (
    PHRASES_FOUND, PLACES_FOUND, TAGGED, WORDS_MADE, Analysis, NounPhrase, Sentence, move_to_source, sheet_of
)
from fastnp.engine._language cimport Text, peek
from fastnp.engine._rows cimport IN_PHRASE, LAST_IN_PHRASE, OUTSIDE_PHRASES, Marks, Tagging, Wording
from fastnp.engine._tokens cimport HANZI, SPACED, USER, Token
from fastnp.engine.scan._user_words cimport WordMatcher
from fastnp.engine.words._dictionary cimport Dictionary
from fastnp.engine.words._joining cimport write_words
from fastnp.linear._weights cimport Sheet

cdef enum:
    LONGEST_INNER_WORD = 31


cdef class RowReader(Reader):
    cdef int end_text(self) except -1 nogil:
        self.rows.indptr.push(self.rows.start.size)
        self.rows.skipped_sentences, self.rows.skipped_characters = self.skipped_sentences, self.skipped_characters
        return 0


@cython.final
cdef class PhraseReader(RowReader):
    def __cinit__(self, languages):
        self.rows, self.depth = Rows("phrases", languages), PHRASES_FOUND

    cdef int read(self, Analysis* block) except -1 nogil:
        cdef int64_t* starts = self.rows.start.add(block.phrases.size)
        cdef int64_t* ends = self.rows.end.add(block.phrases.size)
        cdef Marks* marks = self.rows.marks.add(block.phrases.size)
        cdef const Token* tokens
        cdef NounPhrase phrase
        cdef int64_t start, end
        cdef int s, k
        for s in range(block.count):
            tokens = block.sentences[s].tokens
            for k in range(block.sentences[s].first_phrase, block.sentences[s].stop_phrase):
                phrase = block.phrases.items[k]
                start, end = tokens[phrase.start].start, tokens[phrase.end - 1].end
                starts[k], ends[k] = start, end
                marks[k] = Marks(
                    head_start=tokens[phrase.head].start - start,
                    head_end=tokens[phrase.head].end - start,
                    term_start=(tokens[phrase.term].start if phrase.term < phrase.end else end) - start,
                    language=block.route,
                    is_reworded=False,
                )
                if block.plain != NULL or phrase.gap_end > phrase.gap_start:
                    move_to_source(block, starts + k, ends + k)
                    self.reword(block, tokens, phrase, starts + k - self.rows.start.items)
        return 0

    cdef int reword(self, const Analysis* block, const Token* tokens, NounPhrase phrase, int64_t row) except -1 nogil:
        """Keep what the phrase says, unless that is its text."""
        cdef Marks* marks = self.rows.marks.items + row
        cdef TextView text = block.source.part(self.rows.start.items[row], self.rows.end.items[row])
        cdef TextView plain = block.text.part(tokens[phrase.start].start, tokens[phrase.end - 1].end)
        cdef Py_ssize_t i, gap_start = plain.length, gap = 0
        if phrase.gap_end > phrase.gap_start:
            # One of the spaces on either side of the gap stays, if there is one.
            if tokens[phrase.gap_end].flags & SPACED:
                gap_start = tokens[phrase.gap_start - 1].end
                gap = tokens[phrase.gap_end - 1].end - gap_start
            else:
                gap_start = tokens[phrase.gap_start].start
                gap = tokens[phrase.gap_end].start - gap_start
            gap_start -= tokens[phrase.start].start
        elif _are_equal(&text, &plain):
            return 0
        if phrase.head >= phrase.gap_end:
            marks.head_start, marks.head_end = marks.head_start - gap, marks.head_end - gap
        marks.is_reworded = True
        self.rows.wordings.push(Wording(row, self.rows.characters.size, plain.length - gap))
        cdef uint32_t* characters = self.rows.characters.add(plain.length - gap)
        for i in range(plain.length - gap):
            characters[i] = plain.at(i if i < gap_start else i + gap)
        return 0


cdef inline bint _are_equal(const TextView* one, const TextView* other) noexcept nogil:
    cdef Py_ssize_t i
    if one.length != other.length:
        return False
    if one.width == other.width:
        return memcmp(one.data, other.data, one.length * one.width) == 0
    for i in range(one.length):
        if one.at(i) != other.at(i):
            return False
    return True


@cython.final
cdef class WordReader(RowReader):
    """For a language without spaces. It reads the words off the atoms' places, which spares joining them."""

    def __cinit__(self):
        self.rows, self.depth, self.takes_foreign = Rows("words", ()), PLACES_FOUND, True

    cdef int read(self, Analysis* block) except -1 nogil:
        cdef const Sentence* atoms
        cdef Sheet sheet
        cdef Py_ssize_t s, count
        for s in range(block.count):
            atoms = block.sentences + s
            sheet = sheet_of(block, atoms)
            count = write_words(atoms, &sheet, self.rows.start.room(atoms.count), self.rows.end.room(atoms.count))
            self.rows.start.size += count
            self.rows.end.size += count
        return 0


@cython.final
cdef class TokenReader(RowReader):
    def __cinit__(self, tags, bint with_phrases):
        self.rows, self.takes_foreign = Rows("tokens", tags), True
        self.depth = PHRASES_FOUND if with_phrases else TAGGED

    cdef int read(self, Analysis* block) except -1 nogil:
        cdef Sentence sentence
        cdef int64_t* starts
        cdef int64_t* ends
        cdef Tagging* taggings
        cdef int s, i
        for s in range(block.count):
            sentence = block.sentences[s]
            starts, ends = self.rows.start.add(sentence.count), self.rows.end.add(sentence.count)
            taggings = self.rows.taggings.add(sentence.count)
            for i in range(sentence.count):
                starts[i], ends[i] = sentence.tokens[i].start, sentence.tokens[i].end
                move_to_source(block, starts + i, ends + i)
                taggings[i] = Tagging(block.first_tag + sentence.tokens[i].label, i == 0, OUTSIDE_PHRASES)
            if self.depth == PHRASES_FOUND:
                _mark_phrases(block, &sentence, taggings)
        return 0


cdef inline void _mark_phrases(const Analysis* block, const Sentence* sentence, Tagging* taggings) noexcept nogil:
    cdef NounPhrase phrase
    cdef int k, i
    for k in range(sentence.first_phrase, sentence.stop_phrase):
        phrase = block.phrases.items[k]
        for i in range(phrase.start, phrase.end):
            taggings[i].place = IN_PHRASE if i + 1 < phrase.end else LAST_IN_PHRASE


@cython.final
cdef class SearchReader(RowReader):
    """Gives each word, and then the dictionary's and the user's words inside it, by start and then longest first.

    With `tags` the rows are tokens, and an inner word has the tag of the whole.
    """

    cdef Dictionary dictionary
    cdef WordMatcher user_words

    def __cinit__(self, tags, Dictionary dictionary not None, WordMatcher user_words):
        self.rows, self.depth = (Rows("words", ()), WORDS_MADE) if tags is None else (Rows("tokens", tags), TAGGED)
        self.takes_foreign, self.dictionary, self.user_words = True, dictionary, user_words

    cdef int read(self, Analysis* block) except -1 nogil:
        cdef const Token* word
        cdef Tagging tagging = Tagging(0, False, OUTSIDE_PHRASES)
        cdef int s, i
        for s in range(block.count):
            for i in range(block.sentences[s].count):
                word = block.sentences[s].tokens + i
                tagging.tag, tagging.begins_sentence = block.first_tag + word.label, i == 0
                self.add(word.start, word.end, tagging)
                if word.end - word.start > 2 and (word.kind == HANZI or word.flags & USER):
                    tagging.begins_sentence = False
                    self.add_inner_words(&block.text, word, tagging)
        return 0

    cdef inline int add(self, int64_t start, int64_t end, Tagging tagging) except -1 nogil:
        self.rows.start.push(start)
        self.rows.end.push(end)
        if self.depth == TAGGED:
            self.rows.taggings.push(tagging)
        return 0

    cdef int add_inner_words(self, const Text* text, const Token* word, Tagging tagging) except -1 nogil:
        cdef Py_ssize_t first, end
        cdef uint32_t lengths
        for first in range(word.start, word.end - 1):
            end = min(word.end, first + LONGEST_INNER_WORD)
            lengths = _word_lengths(&self.dictionary.packed.view, self.dictionary, text, first, end)
            lengths |= self.dictionary.added_lengths(text, first, end)
            if self.user_words is not None:
                lengths |= _word_lengths(&self.user_words.words.view, None, text, first, end)
            while end > first + 1:
                if _has_length(lengths, end - first) and end - first < word.end - word.start:
                    if _is_edge(text, first) and _is_edge(text, end) and peek(text, end - 1).kind < SPACE:
                        self.add(first, end, tagging)
                end -= 1
        return 0


cdef inline bint _is_edge(const Text* text, Py_ssize_t i) noexcept nogil:
    """Whether a word may begin or end at i without cutting a Latin word or a number."""
    return peek(text, i - 1).kind >= HAN or peek(text, i).kind > MARK


cdef inline bint _has_length(uint32_t lengths, int length) noexcept nogil:
    return lengths >> length & 1


cdef uint32_t _word_lengths(
    const Automaton* words, Dictionary spelling, const Text* text, Py_ssize_t first, Py_ssize_t stop
) noexcept nogil:
    """A bit for the length of each word that begins at `first`. With a `spelling`, Traditional reads as Simplified."""
    cdef Cursor cursor = root(words)
    cdef uint32_t lengths = 0
    cdef Py_ssize_t i
    for i in range(first, stop):
        if not step(words, &cursor, text.at(i) if spelling is None else spelling.simplified(text.at(i))):
            break
        lengths |= <uint32_t>accepts(words, &cursor) << (i + 1 - first)
    return lengths
