"""The entries of an index, from a sentence's base phrases; and those of a query, from its words alone."""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memset

from fastnp._base._characters cimport UPPER, word_key
from fastnp.engine._analysis cimport COMPOUND, PART, WHOLE, WORK_TITLE, Growable, NounPhrase, Sentence, roles_of
from fastnp.engine._language cimport ADJECTIVE, ADVERB, ATTRIBUTIVE, CLASSIFIER, NOMINAL, PREPOSITION, PRONOUN, Text
from fastnp.engine._tokens cimport ALIEN, BRACKET, HANZI, NUMBER, SIGN, SPACED, TERMINAL, Token, is_all, only_character
from fastnp.engine.index._entries cimport (
    LONGEST_ENTRY, Gathering, add_entry, add_parts, first_opener, has_content, let_versions_close,
    run_end,
)
from fastnp.engine.index._joints cimport add_compound, add_shared
from fastnp.engine.index._uses cimport (
    ACTION_ENDING, CLOSES, COMPOUND_LINK, CONTENT, INSIDE, JOINT, LIST_CLOSER, OPENS, STOP_WORD, TIE, WordTable,
    listed_in, slot_in, use_of,
)
from fastnp.linear._weights cimport MAX_TOKENS

cdef enum:
    LONGEST_TITLE = 40  # tokens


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
                    _add_query(&work)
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
    return 0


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
        if phrase.term + 2 < phrase.end and roles_of(text, tokens + phrase.term + 1) & CLASSIFIER:
            work.uses[phrase.term] |= OPENS * (tokens[phrase.term].kind == HANZI)  # the term's rule has kept it
        let_versions_close(work, phrase.term, phrase.end)
        for i in range(phrase.end, min(phrase.end + 2, phrases[k + 1].start if k + 1 < count else 0)):
            work.uses[i] = use_of(work.words, text, work.sentence, i) & (JOINT | TIE)
        i = phrase.start - 2
        if i >= (phrases[k - 1].end if k else 0) and roles_of(text, tokens + i) & ADJECTIVE:
            work.uses[i + 1] = use_of(work.words, text, work.sentence, i + 1) & JOINT
            work.uses[i] = use_of(work.words, text, work.sentence, i) if tokens[i + 1].kind != SIGN else 0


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
    cdef int i, opened = -1
    for i in range(work.sentence.count):
        if only_character(tokens + i) == u"《":
            opened = i
        elif only_character(tokens + i) == u"》" and 0 <= opened and 1 < i - opened <= LONGEST_TITLE:
            add_entry(work, opened + 1, i, WORK_TITLE)
            opened = -1
    return 0


cdef int _add_query(Gathering* work) except -1 nogil:
    """Without a sentence, tags are only guesses. So any word may end an entry, and each item of a list is one."""
    cdef const Text* text = &work.block.text
    cdef const Token* tokens = work.sentence.tokens
    cdef int i, first = 0, count = work.sentence.count
    for i in range(count):
        work.uses[i] = use_of(work.words, text, work.sentence, i)
        if tokens[i].kind < SIGN and is_all(tokens + i, UPPER) and not work.uses[i] & INSIDE and (
            tokens[i].end - tokens[i].start > 1 and count <= 2 or (i > 0 and i + 1 == count)
        ):
            work.uses[i] = INSIDE | OPENS | CLOSES | CONTENT  # "IT" and "vitamin A"
    work.uses[count] = 0
    for i in range(count):
        if work.uses[i] & CONTENT:
            if not (roles_of(text, tokens + i) & (ADJECTIVE | ADVERB) and work.uses[i + 1] & (INSIDE | JOINT)):
                work.uses[i] |= CLOSES
        elif i and tokens[i].kind == NUMBER and work.uses[i - 1] & CONTENT:  # a query has no capital in "windows 11"
            work.uses[i] |= CLOSES
    for i in range(count + 1):
        if i == count or tokens[i].kind >= ALIEN or tokens[i].flags & TERMINAL or only_character(tokens + i) in u",;:、":
            _add_item(work, first, i)
            first = i + 1
    return 0


cdef int _add_item(Gathering* work, int first, int stop) except -1 nogil:
    cdef const Token* tokens = work.sentence.tokens
    cdef int start = first, end, reached = 0
    cdef NounPhrase run, last_run
    last_run.end = -1
    while start < stop:
        end = run_end(work, start, stop)
        if end > start:
            add_parts(work, start, end, WHOLE)
            if end < stop and work.uses[end] & JOINT and end > reached:
                reached = add_shared(work, start, stop, False)
            run.start, run.end = start, end
            if last_run.end >= 0:
                add_compound(work, last_run, run)
            last_run = run
        start = end + 1
    # The item as it was typed, but for the function words and the signs at its edges.
    while first < stop and not _may_be_edge(work, first):
        first += 1
    while stop > first and not _may_be_edge(work, stop - 1) and not _ends_a_name(tokens, first, stop):
        stop -= 1
    if stop - first <= LONGEST_ENTRY and (has_content(work, first, stop) or _is_name_of_sorts(work, first, stop)):
        add_entry(work, first, stop, COMPOUND)
    return 0


cdef inline bint _may_be_edge(const Gathering* work, int i) noexcept nogil:
    """A segmenter cuts a keyword that it does not know into odd pieces, so there only the stop words are sure."""
    cdef const Token* token = work.sentence.tokens + i
    cdef uint32_t roles = roles_of(&work.block.text, token)
    if work.uses[i] & OPENS or token.kind >= SIGN:
        return work.uses[i] & OPENS
    if listed_in(work.words, token.key) & STOP_WORD:
        return roles & (ADJECTIVE | PREPOSITION | NOMINAL) and not work.block.text.language.spaced
    return work.uses[i] & INSIDE or (token.kind == HANZI and not roles & (PRONOUN | ATTRIBUTIVE))


cdef inline bint _is_name_of_sorts(const Gathering* work, int first, int stop) noexcept nogil:
    """Whether several words without content may still be a term together, as "real time" is."""
    return stop - first > 1 and roles_of(&work.block.text, work.sentence.tokens + stop - 1) & NOMINAL


cdef inline bint _ends_a_name(const Token* tokens, int first, int stop) noexcept nogil:
    """Whether the last sign closes a bracket of the item, or is that of "Ca2+"."""
    cdef int i
    if only_character(tokens + stop - 1) in u"+#" and not tokens[stop - 1].flags & SPACED:
        return True
    for i in range(first, stop - 1 if tokens[stop - 1].bracket < 0 else first):
        if tokens[i].bracket == -tokens[stop - 1].bracket:
            return True
    return False
