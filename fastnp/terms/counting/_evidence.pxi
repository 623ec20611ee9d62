# What a sentence shows about its entries: whether a plural is really a name, and what an acronym stands for.

cdef enum:  # a token's traits
    LOST_ENDING = 1  # it has a capital, and looks like a plural
    SEEMS_NAME = 2  # and here it does not behave as a plural
    IS_ACRONYM = 4  # since it is in capitals among small letters

cdef enum:
    LONGEST_ACRONYM = 10
    LONGEST_BRACKET = 16  # in tokens
    SHORTEST_STEM = 3
    RAREST_STEM = 10


cdef inline bint is_capitalised(const Sentence* sentence, int i) noexcept nogil:
    return 0 <= i < sentence.count and first_class(sentence.tokens + i) == UPPER


cdef int traits_of(Analysis* block, const Prior* prior, const Sentence* sentence, int i) except -1 nogil:
    cdef const Text* text = &block.text
    cdef const Token* token = sentence.tokens + i
    cdef TextView key
    if first_class(token) != UPPER or last_character(token) != u"s" or token.end - token.start < 3:
        return 0
    if text.at(token.end - 1) == c"s" and peek(text, token.end - 2).kind == UPPER:  # "APIs"
        return 0
    normalise(text, token.start, token.end, KEY, &block.normal_form, &key)
    if not key.length:
        return 0
    if key.at(key.length - 1) == c"s":  # the key of "AIDS" keeps its ending, and so does that of "hearing aids"
        if has_class(token, LOWER) or key.length <= SHORTEST_STEM:
            return 0
        if rarity_of_key(prior, span_key(&key, 0, key.length - 1)) > RAREST_STEM:
            return 0
    if not has_class(token, LOWER):
        if is_in_capitals(sentence, i - 1) or is_in_capitals(sentence, i + 1) or not is_acronym(text, sentence, token):
            return LOST_ENDING
        return LOST_ENDING | SEEMS_NAME | IS_ACRONYM
    if roles_of(text, token) & (NAME | PLURAL) == NAME:
        return LOST_ENDING | SEEMS_NAME
    if i and has_class(token - 1, LOWER) and not is_capitalised(sentence, i + 1):
        if not is_capitalised(sentence, i - 1):
            return LOST_ENDING | SEEMS_NAME
    if not i and sentence.count > 1 and roles_of(text, token + 1) & FINITE and last_character(token + 1) == u"s":
        return LOST_ENDING | SEEMS_NAME  # "Windows is"
    return LOST_ENDING


cdef inline bint is_in_capitals(const Sentence* sentence, int i) noexcept nogil:
    return is_capitalised(sentence, i) and has_later(sentence.tokens + i, UPPER) and not has_class(
        sentence.tokens + i, LOWER
    )


cdef inline bint looks_like_acronym(const Token* token) noexcept nogil:
    return token.kind == WORD and has_later(token, UPPER) and token.end - token.start <= LONGEST_ACRONYM


cdef int long_form_of(const Analysis* block, const Sentence* sentence, int acronym, bint in_han) noexcept nogil:
    """Return the entry that the token is defined for, or -1.

    The forms are "long form (LF)", "LF (long form)", "长形式(LF)" and "长形式(long form, LF)", which defines two.
    """
    cdef const Token* tokens = sentence.tokens
    cdef int i
    if acronym + 1 == sentence.count:
        return -1
    if tokens[acronym + 1].bracket == ROUND and not in_han:
        for i in range(acronym + 2, min(acronym + LONGEST_BRACKET, sentence.count)):
            if tokens[i].bracket == -ROUND:
                return entry_ending_at(block, sentence, i, tokens + acronym, False)
    if tokens[acronym + 1].bracket != -ROUND or acronym < 2:
        return -1
    if tokens[acronym - 1].bracket != ROUND and only_character(tokens + acronym - 1) != u",":
        return -1
    if not in_han:
        return entry_ending_at(block, sentence, acronym - 1, tokens + acronym, False)
    for i in range(acronym - 1, max(acronym - LONGEST_BRACKET, 0), -1):
        if tokens[i].bracket == ROUND:
            return entry_ending_at(block, sentence, i, tokens + acronym, True) if tokens[i - 1].kind == HANZI else -1
        if is_in_capitals(sentence, i) and i < acronym:  # a list of acronyms
            break
    return -1


cdef int entry_ending_at(
    const Analysis* block, const Sentence* sentence, int end, const Token* acronym, bint in_han
) noexcept nogil:
    """Return the shortest that has the acronym's letters, unless a longer one has just a word for each.

    Han shares no letters, so there only the length can tell.
    """
    cdef const NounPhrase* entry
    cdef Py_ssize_t first, stop, letters = acronym.end - acronym.start
    cdef int k, best = -1
    for k in range(sentence.first_phrase, sentence.stop_phrase):  # so the longest comes first
        entry = block.phrases.items + k
        if entry.end != end or entry.gap_end > entry.gap_start:
            continue
        first, stop = sentence.tokens[entry.start].start, sentence.tokens[end - 1].end
        if in_han:
            if entry.origin != COMPOUND and letters <= stop - first <= 2 * letters + 1:
                return -1 if has_class(acronym, LOWER) else k
        elif stop - first > letters + 1 and may_spell_out(&block.text, sentence, entry, acronym):
            best = k
            if end - entry.start == letters - (block.text.at(acronym.end - 1) == c"s"):  # "sparse subspace (SS)"
                break
    return best


cdef bint may_spell_out(
    const Text* text, const Sentence* sentence, const NounPhrase* entry, const Token* acronym
) noexcept nogil:
    """Schwartz and Hearst's test: the entry begins with the acronym's first letter, and has the others in order.

    But "ES cells (ES)" spells nothing out, and in "wild-type mice (WT)" the last word gives no letter.
    """
    cdef const Token* first = sentence.tokens + entry.start
    cdef const Token* last = sentence.tokens + entry.end - 1
    cdef Py_ssize_t letter, end = acronym.end - (text.at(acronym.end - 1) == c"s")
    if peek(text, first.start).folded != peek(text, acronym.start).folded:
        return False
    if first == last and looks_like_acronym(first) and peek(text, first.start + 1).kind != LOWER:
        return False
    if first.end - first.start >= end - acronym.start and has_later(first, UPPER):
        if span_key(text, first.start, first.start + end - acronym.start) == span_key(text, acronym.start, end):
            return False
    if first == last or last.kind != WORD:
        return has_letters(text, first.start + 1, last.end, acronym.start + 1, end)
    for letter in range(acronym.start + 1, end):
        if peek(text, letter).folded == peek(text, last.start).folded:
            if has_letters(text, first.start + 1, last.start, acronym.start + 1, letter):
                if has_letters(text, last.start + 1, last.end, letter + 1, end):
                    return True
    return False


cdef bint has_letters(
    const Text* text, Py_ssize_t i, Py_ssize_t stop, Py_ssize_t first_letter, Py_ssize_t stop_letter
) noexcept nogil:
    """Whether text[i:stop] has the letters of text[first_letter:stop_letter], in order."""
    cdef Py_ssize_t letter
    cdef Character wanted
    for letter in range(first_letter, stop_letter):
        wanted = peek(text, letter)
        if wanted.kind == UPPER or wanted.kind == LOWER:
            while i < stop and peek(text, i).folded != wanted.folded:
                i += 1
            if i >= stop:
                return False
            i += 1
    return True
