# Gathering one sentence's entries: the parts of a run of words, and keeping them in order.
from libc.stdint cimport uint8_t

from fastnp._base._characters cimport UPPER
from fastnp.engine._analysis cimport PART, Analysis, NounPhrase, Sentence, roles_of
from fastnp.engine._language cimport FIRST_NOUN, NOMINAL, NUMERAL, PLURAL, Text
from fastnp.engine._tokens cimport HANZI, NUMBER, Token, has_class
from fastnp.engine.finish._filters cimport Limits, admits
from fastnp.engine.finish._heads cimport head_of_phrase
from fastnp.engine.index._uses cimport CLOSES, CONTENT, INSIDE, OPENS, WordTable

cdef enum:  # in tokens
    LONGEST_PART = 4  # that stops short of its run's end
    LONGEST_ENTRY = 12  # but for a whole phrase or a title


cdef struct Gathering:
    Analysis* block
    const Sentence* sentence
    uint8_t* uses  # by token
    WordTable words
    const Limits* limits
    Py_ssize_t first_entry  # the sentence's, in the block's phrases


cdef inline int add_entry(Gathering* work, int start, int end, int origin) except -1 nogil:
    return add_gapped(work, start, end, end, end, origin)


cdef inline int add_gapped(Gathering* work, int start, int gap_start, int gap_end, int end, int origin) except -1 nogil:
    """Put the entry in its place, by start and then longest first, unless it is there. Entries come nearly so."""
    cdef Analysis* block = work.block
    cdef const Token* tokens = work.sentence.tokens
    cdef NounPhrase entry = NounPhrase(
        start=start, end=end, head=end - 1, term=start, gap_start=gap_start, gap_end=gap_end, origin=origin
    )
    cdef Py_ssize_t i, at = block.phrases.size
    if not admits(work.limits, block, tokens, entry):
        return 0
    if origin > PART or block.text.language.head == FIRST_NOUN or not roles_of(&block.text, tokens + end - 1) & NOMINAL:
        entry.head = head_of_phrase(&block.text, tokens, gap_end if gap_end < end else start, end, origin > PART)
    cdef NounPhrase* entries = block.phrases.room(1) - at
    while at > work.first_entry and not precedes(entries + at - 1, &entry):
        at -= 1
        if not precedes(&entry, entries + at):
            entries[at].origin = min(entries[at].origin, origin)
            return 0
    for i in range(block.phrases.size, at, -1):
        entries[i] = entries[i - 1]
    entries[at] = entry
    block.phrases.size += 1
    return 0


cdef inline bint precedes(const NounPhrase* one, const NounPhrase* other) noexcept nogil:
    if one.start != other.start:
        return one.start < other.start
    if one.end != other.end:
        return one.end > other.end
    return one.gap_start > other.gap_start


cdef inline bint has_content(const Gathering* work, int start, int end) noexcept nogil:
    cdef int i
    for i in range(start, end):
        if work.uses[i] & CONTENT:
            return True
    return False


cdef inline int run_end(const Gathering* work, int start, int limit) noexcept nogil:
    while start < limit and work.uses[start] & INSIDE:
        start += 1
    return start


cdef inline int run_start(const Gathering* work, int end, int limit) noexcept nogil:
    while end > limit and work.uses[end - 1] & INSIDE:
        end -= 1
    return end


cdef inline int first_opener(const Gathering* work, int start, int end) noexcept nogil:
    while start < end and not work.uses[start] & OPENS:
        start += 1
    return start


cdef inline int last_closer_end(const Gathering* work, int start, int end) noexcept nogil:
    while end > start and not work.uses[end - 1] & CLOSES:
        end -= 1
    return end


cdef inline void let_versions_close(Gathering* work, int start, int end) noexcept nogil:
    """A number after a noun with a capital belongs to it: "Windows 11"."""
    cdef const Token* tokens = work.sentence.tokens
    cdef int i
    for i in range(start + 1, end):
        if tokens[i].kind == NUMBER and work.uses[i - 1] & CONTENT and has_class(tokens + i - 1, UPPER):
            if roles_of(&work.block.text, tokens + i - 1) & NOMINAL:
                work.uses[i] |= CLOSES


cdef inline void let_measures_open(Gathering* work, int start, int end) noexcept nogil:
    """A numeral that counts nothing begins an entry, and its unit does not: "64 bit CPU" and "三级医院"."""
    cdef const Text* text = &work.block.text
    cdef const Token* tokens = work.sentence.tokens
    if end - start < 2 or not roles_of(text, tokens + start) & NUMERAL or not work.uses[start + 1] & INSIDE:
        return
    if text.language.spaced:
        if tokens[start].kind != NUMBER or end - start < 3 or roles_of(text, tokens + end - 1) & PLURAL:
            return
    elif tokens[start].kind != HANZI or tokens[start].end - tokens[start].start > 2:  # a date or an amount
        return
    work.uses[start] |= OPENS
    if text.language.spaced or tokens[start + 1].end - tokens[start + 1].start == 1:
        work.uses[start + 1] &= ~OPENS


cdef inline int add_parts(Gathering* work, int first, int stop, int origin) except -1 nogil:
    """Add a run of words, as of `origin`, and its parts. One character is an entry only where it is the whole."""
    cdef const Token* tokens = work.sentence.tokens
    cdef const uint8_t* uses = work.uses
    cdef int start, end, content  # the first word of content from `start` on
    first = content = first_opener(work, first, stop)
    stop = last_closer_end(work, first, stop)
    if stop - first == 2 and uses[first] & CLOSES and not has_content(work, first, stop):  # "use case"
        return add_entry(work, first, stop, origin)
    for start in range(first, stop):
        while content < start or (content < stop and not uses[content] & CONTENT):
            content += 1
        if content == stop:
            break
        if not uses[start] & OPENS:
            continue
        if start == first:
            add_entry(work, first, stop, origin)
        elif LONGEST_PART < stop - start <= LONGEST_ENTRY:
            add_entry(work, start, stop, PART)
        for end in range(min(start + LONGEST_PART, stop - (start == first)), content, -1):
            if uses[end - 1] & CLOSES and tokens[end - 1].end - tokens[start].start > 1:
                add_entry(work, start, end, PART)
    return 0
