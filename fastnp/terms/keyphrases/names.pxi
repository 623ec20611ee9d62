# Names with "of". A chunker reads "the Bank of England" as two phrases, but neither is what the text speaks of.

cdef bint is_linked_name(
    const Text* text, const Token* tokens, const Word* words, const NounPhrase* entry
) noexcept nogil:
    """Several words before the link need a determiner, since "Maria Jones of Acme" is two names."""
    cdef int i, link = NONE
    cdef uint32_t before = roles_of(text, tokens + entry.start - 1) if entry.start else 0
    for i in range(entry.start, entry.end):
        if words[i].lists & LINK_WORD:
            link = i
        elif first_class(tokens + i) != UPPER and not roles_of(text, tokens + i) & DETERMINER:
            return False
    if link <= entry.start or not roles_of(text, tokens + link - 1) & roles_of(text, tokens + entry.end - 1) & NAME:
        return False
    return before & DETERMINER or (link == entry.start + 1 and not before & NAME)


cdef bint is_prose(const Text* text, const Sentence* sentence) noexcept nogil:
    """Whether it has a verb in small letters. The capitals of a heading, "Analysis of Algorithms", show no name."""
    cdef int i
    for i in range(sentence.count):
        if first_class(sentence.tokens + i) == LOWER and roles_of(text, sentence.tokens + i) & VERB:
            return True
    return False
