"""The entries of an index, from a sentence's base phrases; and those of a query, from its words alone."""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memset

from fastnp._base._characters cimport word_key
from fastnp.engine._analysis cimport PART, WHOLE, WORK_TITLE, Growable, NounPhrase, Sentence, roles_of
from fastnp.engine._language cimport ADJECTIVE, CLASSIFIER, VERB, Text
from fastnp.engine._tokens cimport BRACKET, SIGN, Token, only_character
from fastnp.engine.index._entries cimport (
    Gathering, add_entry, add_parts, first_opener, has_content, let_measures_open, let_versions_close, run_end
)
from fastnp.engine.index._joints cimport add_compound, add_shared
from fastnp.engine.index._queries cimport add_query
from fastnp.engine.index._uses cimport (
    ACTION_ENDING, CLOSES, COMPOUND_LINK, CONTENT, INSIDE, JOINT, LIST_CLOSER, OPENS, STOP_WORD, TIE, WordTable,
    slot_in, use_of,
)
from fastnp.linear._weights cimport MAX_TOKENS

cdef enum:
    LONGEST_TITLE = 40  # tokens
    LONGEST_HEADING = 4


cdef cppclass Bases:
    Growable[NounPhrase] phrases


@cython.final
cdef class Indexer:
    """`links` tie two phrases as "of" does. `endings` are the last three letters of nouns for actions. `closers`
    end a list, and are in no entry."""

    def __cinit__(self, *, bint for_queries, Finisher filters not None, stop_words, links, endings, closers):
        # Keys cannot tell digits apart, so a stop word that has some is left to the filters.
        keys = [(word_key(word), STOP_WORD) for word in stop_words if word.isalpha()]
        keys += [(word_key(word), COMPOUND_LINK) for word in links]
        keys += [(word_key(end), ACTION_ENDING) for end in endings]
        keys += [(word_key(word), LIST_CLOSER) for word in closers]
        self.for_queries, self.filters = for_queries, filters
        self.words.resize(1 << (8 * len(keys)).bit_length())
        for key, bit in keys:
            slot = slot_in(WordTable(self.words.data(), self.words.size()), key)
            self.words[slot] = Listed(key, self.words[slot].lists | <uint32_t>bit)

    cdef int expand(self, Analysis* block) except -1 nogil:
        cdef Growable[NounPhrase]* bases = &block.scratch.get[Bases]().phrases
        cdef uint8_t uses[MAX_TOKENS + 1]
        cdef Sentence* sentence
        cdef Gathering work
        cdef int s, count
        bases.size = 0
        bases.extend(block.phrases.items, block.phrases.size)
        block.phrases.size = 0
        work.block, work.uses, work.limits = block, &uses[0], &self.filters.limits
        work.words = WordTable(self.words.data(), self.words.size())
        for s in range(block.count):
            work.sentence = sentence = block.sentences + s
            work.first_entry = block.phrases.size
            if not sentence.is_foreign:
                if self.for_queries:
                    add_query(&work)
                else:
                    count = sentence.stop_phrase - sentence.first_phrase
                    _add_phrases(&work, bases.items + sentence.first_phrase, count)
                if sentence.flags & BRACKET:
                    _add_titles(&work)
            sentence.first_phrase, sentence.stop_phrase = work.first_entry, block.phrases.size
        return 0


cdef int _add_phrases(Gathering* work, const NounPhrase* phrases, int count) except -1 nogil:
    cdef int k, reached = 0
    _describe_phrases(work, phrases, count)
    for k in range(count):
        if phrases[k].term == phrases[k].end:
            continue
        _add_runs(work, phrases[k].term, phrases[k].end)
        if k + 1 < count:
            add_compound(work, phrases[k], phrases[k + 1])
        # A list may also begin or go on outside the phrase.
        if phrases[k].end > reached and work.uses[phrases[k].end] & JOINT:
            reached = add_shared(work, _last_run(work, phrases[k]), work.sentence.count, False)
        elif phrases[k].start > max(reached, 1) and work.uses[phrases[k].start - 1] & JOINT:
            if work.uses[phrases[k].start - 2] & OPENS:
                reached = add_shared(work, phrases[k].start - 2, phrases[k].end, False)
    if count == 1 and _may_be_a_heading(work, phrases[0]):
        add_entry(work, 0, work.sentence.count, PART)
    return 0


cdef inline bint _may_be_a_heading(const Gathering* work, NounPhrase phrase) noexcept nogil:
    """Whether the sentence is a bare phrase and a verb, and no more. "Search engines" and "Release notes" read so."""
    cdef const Text* text = &work.block.text
    cdef int i, count = work.sentence.count, verb = 0 if phrase.start else phrase.end
    if not text.language.spaced or count > LONGEST_HEADING or not 0 < phrase.end - phrase.term == count - 1:
        return False
    if phrase.term > phrase.start or not roles_of(text, work.sentence.tokens + verb) & VERB:
        return False
    for i in range(count):
        if not use_of(work.words, text, work.sentence, i) & OPENS:
            return False
    return True


cdef inline int _last_run(const Gathering* work, NounPhrase phrase) noexcept nogil:
    cdef int start = phrase.end
    while start > phrase.term and work.uses[start - 1] & INSIDE:
        start -= 1
    return start


cdef inline void _describe_phrases(Gathering* work, const NounPhrase* phrases, int count) noexcept nogil:
    """Outside the phrases, only joints, ties and an adjective before a joint are of use."""
    cdef const Text* text = &work.block.text
    cdef const Token* tokens = work.sentence.tokens
    cdef NounPhrase phrase
    cdef int k, i
    memset(work.uses, 0, work.sentence.count + 1)
    for k in range(count):
        phrase = phrases[k]
        for i in range(phrase.term, phrase.end):
            work.uses[i] = use_of(work.words, text, work.sentence, i)
            # The chunker knows best where a phrase ends; and without spaces, most verbs are nouns too.
            if work.uses[i] & CONTENT and (not text.language.spaced or (i + 1 == phrase.end and i > phrase.term)):
                work.uses[i] |= CLOSES
        if not text.language.spaced:
            _let_units_close(work, phrase.term, phrase.end)
        let_measures_open(work, phrase.term, phrase.end)
        let_versions_close(work, phrase.term, phrase.end)
        for i in range(phrase.end, min(phrase.end + 2, phrases[k + 1].start if k + 1 < count else 0)):
            work.uses[i] = use_of(work.words, text, work.sentence, i) & (JOINT | TIE)
        i = phrase.start - 2
        if i >= (phrases[k - 1].end if k else 0) and roles_of(text, tokens + i) & ADJECTIVE:
            work.uses[i + 1] = use_of(work.words, text, work.sentence, i + 1) & JOINT
            work.uses[i] = use_of(work.words, text, work.sentence, i) if tokens[i + 1].kind != SIGN else 0


cdef inline void _let_units_close(Gathering* work, int start, int end) noexcept nogil:
    """A classifier that follows no numeral ends the word before it: "上半" and "年" are one."""
    cdef int i
    for i in range(start + 1, end):
        if work.uses[i] == INSIDE and roles_of(&work.block.text, work.sentence.tokens + i) & CLASSIFIER:
            if work.uses[i - 1] & CONTENT:
                work.uses[i - 1] &= ~CLOSES
                work.uses[i] |= CLOSES


cdef int _add_runs(Gathering* work, int first, int stop) except -1 nogil:
    """Add the entries inside one phrase."""
    cdef int start = first, end = run_end(work, first, stop), reached = 0, joints = 0, others = 0
    if end == stop:
        return add_parts(work, first, stop, WHOLE)
    while start < stop:
        end = run_end(work, start, stop)
        add_parts(work, start, end, PART)
        if end < stop:
            if work.uses[end] & JOINT and end > max(start, reached):
                reached = add_shared(work, start, stop, True)
            if work.uses[end] & (JOINT | TIE) and only_character(work.sentence.tokens + end) not in u",、":
                joints += 1
            others += 1
        start = end + 1
    first = first_opener(work, first, stop)
    if joints == others == 1 and work.uses[stop - 1] & CLOSES and has_content(work, first, stop):  # "law and order"
        add_entry(work, first, stop, WHOLE)
    return 0


cdef int _add_titles(Gathering* work) except -1 nogil:
    cdef const Token* tokens = work.sentence.tokens
    cdef int i, opened = -1, last_word = -1
    for i in range(work.sentence.count):
        if tokens[i].kind < SIGN:
            last_word = i
        elif only_character(tokens + i) == u"《":
            opened = i
        elif only_character(tokens + i) == u"》" and 0 <= opened < last_word and i - opened <= LONGEST_TITLE:
            add_entry(work, opened + 1, i, WORK_TITLE)
            opened = -1
    return 0
