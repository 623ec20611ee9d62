# The entries of a query, a title or a tag, from its words alone.
from libc.stdint cimport uint32_t

from fastnp._base._characters cimport DIGIT, UPPER
from fastnp.engine._analysis cimport COMPOUND, WHOLE, NounPhrase, roles_of
from fastnp.engine._language cimport (
    ADJECTIVE, ADVERB, ARTICLE, ATTRIBUTIVE, NOMINAL, OPENER, PREPOSITION, PRONOUN, VERB, Text, lists_of
)
from fastnp.engine._tokens cimport (
    ALIEN, HANZI, NUMBER, SIGN, SPACED, TERMINAL, WORD, Token, has_class, is_all, only_character
)
from fastnp.engine.index._entries cimport LONGEST_ENTRY, Gathering, add_entry, add_parts, has_content, run_end
from fastnp.engine.index._joints cimport add_compound, add_shared
from fastnp.engine.index._uses cimport CLOSES, CONTENT, INSIDE, JOINT, OPENS, STOP_WORD, listed_in, use_of

cdef enum:
    LONGEST_NAME = 4  # tokens


cdef inline int add_query(Gathering* work) except -1 nogil:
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
            add_item(work, first, i)
            first = i + 1
    return 0


cdef inline int add_item(Gathering* work, int first, int stop) except -1 nogil:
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
    if may_be_a_name(work, first, stop):
        add_entry(work, first, stop, COMPOUND)
    # The item as it was typed, but for the function words and the signs at its edges.
    while first < stop and not may_be_edge(work, first):
        first += 1
    while stop > first and not may_be_edge(work, stop - 1) and not ends_a_name(tokens, first, stop):
        stop -= 1
    if stop - first <= LONGEST_ENTRY and has_content(work, first, stop):
        add_entry(work, first, stop, COMPOUND)
    return 0


cdef inline bint may_be_edge(const Gathering* work, int i) noexcept nogil:
    """A segmenter cuts a keyword that it does not know into odd pieces, so there only the stop words are sure."""
    cdef const Token* token = work.sentence.tokens + i
    cdef uint32_t roles = roles_of(&work.block.text, token)
    if work.uses[i] & OPENS or token.kind >= SIGN:
        return work.uses[i] & OPENS
    if listed_in(work.words, token.key) & STOP_WORD:
        return roles & (ADJECTIVE | PREPOSITION | NOMINAL) and not work.block.text.language.spaced
    return work.uses[i] & INSIDE or (token.kind == HANZI and not roles & (PRONOUN | ATTRIBUTIVE))


cdef inline bint may_be_a_name(const Gathering* work, int first, int stop) noexcept nogil:
    """Whether a short item that is no question may need its function words: "for loop", "vitamin a", "我的世界"."""
    cdef const Text* text = &work.block.text
    cdef const Token* tokens = work.sentence.tokens
    cdef bint has_word = False, is_stop_word
    cdef uint32_t roles
    cdef int i
    if stop - first == 1:  # "401k"
        return tokens[first].kind == WORD and work.uses[first] == INSIDE and has_class(tokens + first, DIGIT)
    if not 1 < stop - first <= LONGEST_NAME or tokens[first].kind >= SIGN or tokens[stop - 1].kind >= SIGN:
        return False
    for i in range(first, stop):
        roles, is_stop_word = roles_of(text, tokens + i), listed_in(work.words, tokens[i].key) & STOP_WORD
        if roles & OPENER:
            return False
        if is_stop_word and roles & (VERB | ADVERB | PRONOUN) and (i > first or not text.language.spaced):
            return False
        if tokens[i].kind != NUMBER and (work.uses[i] & INSIDE or tokens[i].kind >= SIGN):
            has_word = True
    return has_word and not (lists_of(text, tokens[first].key) & ARTICLE and tokens[first + 1].flags & SPACED)


cdef inline bint ends_a_name(const Token* tokens, int first, int stop) noexcept nogil:
    """Whether the last sign closes a bracket of the item, or is that of "Ca2+"."""
    cdef int i
    if only_character(tokens + stop - 1) in u"+#" and not tokens[stop - 1].flags & SPACED:
        return True
    for i in range(first, stop - 1 if tokens[stop - 1].bracket < 0 else first):
        if tokens[i].bracket == -tokens[stop - 1].bracket:
            return True
    return False
