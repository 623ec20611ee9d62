# Entries that reach over a conjunction, or over the "of" or the possessive between two phrases.
from libc.stdint cimport uint32_t

from fastnp._base._characters cimport UPPER
from fastnp._base._native cimport extend, mix
from fastnp.engine._analysis cimport COMPOUND, SHARED, NounPhrase, roles_of
from fastnp.engine._language cimport (
    ARTICLE, ATTRIBUTIVE, DETERMINER, MODIFIER, NAME, NOMINAL, PLURAL, POSSESSIVE, Text, lists_of
)
from fastnp.engine._tokens cimport SIGN, Token, character_from_end, first_class
from fastnp.engine.finish._filters cimport is_stopped
from fastnp.engine.index._entries cimport (
    LONGEST_ENTRY, Gathering, add_entry, add_gapped, first_opener, has_content, last_closer_end, run_end, run_start
)
from fastnp.engine.index._uses cimport ACTION_ENDING, CLOSES, CONTENT, JOINT, OPENS, TIE, listed_in

cdef enum:
    MOST_CONJUNCTS = 8


cdef struct Conjunct:
    int start
    int end


cdef inline int add_shared(Gathering* work, int first, int limit, bint is_one_phrase) except -1 nogil:
    """Add the conjuncts of a list that begins with the run at `first`, with what they share. Return the list's end.

    Where the chunker has kept the list in one phrase, something is shared. Elsewhere the conjuncts must look alike.
    """
    cdef Conjunct conjuncts[MOST_CONJUNCTS]
    cdef int i, count = 0, start = first, end = first
    while count < MOST_CONJUNCTS:
        i = run_end(work, start, limit)
        if first_opener(work, start, i) == i or (count and not work.uses[start] & OPENS):
            break
        conjuncts[count], count, end = Conjunct(first_opener(work, start, i), i), count + 1, i
        start = i
        while start < min(limit, end + 2) and work.uses[start] & JOINT:
            start += 1
        if start == end:
            break
    for i in range(count - 1):
        share_head(work, conjuncts[i], conjuncts[count - 1], is_one_phrase)
        share_modifier(work, conjuncts[0], conjuncts[i + 1], is_one_phrase)
    return max(end, first + 1)


cdef inline int share_head(Gathering* work, Conjunct own, Conjunct last, bint is_sure) except -1 nogil:
    """As "public schools" comes from "public and private schools"."""
    cdef const Token* tokens = work.sentence.tokens
    cdef uint32_t roles = roles_of(&work.block.text, tokens + own.end - 1)
    cdef int end = last_closer_end(work, last.start, last.end), head = last.start + 1
    if work.sentence.tokens[own.end].kind == SIGN and not roles & NOMINAL and own.end + 1 == last.start:
        head = end - 1  # "large, red cars" has two modifiers, and no conjuncts
    if head >= end or head <= last.start or roles & PLURAL or not work.uses[own.end - 1] & CONTENT:
        return 0
    if roles & NOMINAL and own.end - own.start > 1 and not is_sure:
        return 0
    if is_sure or roles & MODIFIER or are_alike(work, tokens + own.end - 1, tokens + last.start):
        if end - own.start <= 2 * LONGEST_ENTRY:
            add_gapped(work, own.start, own.end, head, end, SHARED)
    return 0


cdef inline int share_modifier(Gathering* work, Conjunct first, Conjunct own, bint is_sure) except -1 nogil:
    """As "red trucks" comes from "red cars and trucks"."""
    cdef const Token* tokens = work.sentence.tokens
    cdef int head = first.end - 1
    if head == first.start or own.end - own.start > 1 or own.end - first.start > 2 * LONGEST_ENTRY:
        return 0
    if not (work.uses[head] & work.uses[own.start] & CLOSES and has_content(work, first.start, head)):
        return 0
    if roles_of(&work.block.text, tokens + own.start) & NAME:
        return 0
    # A bare compound shares nothing, though a chunker may join it to the next word: "olive oil and salt".
    if roles_of(&work.block.text, tokens + first.start) & NOMINAL:
        is_sure = is_sure and first.start > 0 and roles_of(&work.block.text, tokens + first.start - 1) & DETERMINER
    if is_sure or are_alike(work, tokens + head, tokens + own.start):
        add_gapped(work, first.start, head, own.start, own.end, SHARED)
    return 0


cdef inline bint are_alike(const Gathering* work, const Token* one, const Token* other) noexcept nogil:
    """Whether two words could fill one place. Without spaces, that takes as many characters and no names."""
    cdef const Text* text = &work.block.text
    cdef uint32_t roles = roles_of(text, one), other_roles = roles_of(text, other)
    if (roles | other_roles) & NAME:
        return False
    if not text.language.spaced:
        return one.end - one.start == other.end - other.start
    if roles & other_roles & PLURAL or ending_of(one) == ending_of(other):
        return True
    return listed_in(work.words, ending_of(one)) & listed_in(work.words, ending_of(other)) & ACTION_ENDING


cdef inline uint32_t ending_of(const Token* token) noexcept nogil:
    cdef uint32_t state = 0
    cdef int distance
    for distance in range(2, -1, -1):
        state = extend(state, character_from_end(token, distance))
    return mix(state)


cdef inline int add_compound(Gathering* work, NounPhrase left, NounPhrase right) except -1 nogil:
    """Join two neighbouring phrases, as in "ease of use", "Moore's law" and "公司的财产"."""
    cdef const Text* text = &work.block.text
    cdef const Token* tokens = work.sentence.tokens
    cdef int tie = left.end, second = right.start
    if right.start != tie + 1 or not work.uses[tie] & TIE:
        return 0
    cdef bint is_possessive = roles_of(text, tokens + tie) & (POSSESSIVE | ATTRIBUTIVE)
    if lists_of(text, tokens[second].key) & ARTICLE and second + 1 < right.end:  # "state of the art"
        second += second + 2 == right.end or first_class(tokens + second + 1) == UPPER
    cdef int start = first_opener(work, run_start(work, tie, left.start), tie)
    cdef int end = last_closer_end(work, second, run_end(work, second, right.end))
    if start == tie or end == second or not work.uses[second] & OPENS or end - start > LONGEST_ENTRY:
        return 0
    # An empty noun before "of" is a quantity, as in "a lot of time"; but "point of view" has one after it.
    if not work.uses[tie - 1] & CONTENT or (is_possessive and not has_content(work, second, end)):
        return 0
    if work.limits.stop_words != NULL:  # `uses` knows a stop word only as it was spelt
        if is_stopped(work.limits, work.block, tokens, tie - 1, tie):
            return 0
        if is_possessive and is_stopped(work.limits, work.block, tokens, second, end):
            return 0
    add_entry(work, start, end, COMPOUND)
    if not is_possessive:
        if start < tie - 1:  # "degrees of freedom"
            add_entry(work, tie - 1, end, COMPOUND)
        add_name(work, start, tie, second, end)
    return 0


cdef inline int add_name(Gathering* work, int first, int tie, int second, int stop) except -1 nogil:
    """As "Bank of England" comes from "former Bank of England staff"."""
    cdef const Token* tokens = work.sentence.tokens
    cdef int start = tie, end = second
    while start > first and first_class(tokens + start - 1) == UPPER:
        start -= 1
    while end < stop and first_class(tokens + end) == UPPER:
        end += 1
    if start < tie and end > second and work.uses[start] & OPENS and work.uses[end - 1] & CLOSES:
        add_entry(work, start, end, COMPOUND)
    return 0
