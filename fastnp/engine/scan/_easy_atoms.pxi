# A short cut through `next_sentence` for words and pauses that follow one another with no more than a space between.
# No rule joins or parts those, and none of them ends a sentence.

cdef Token EASY_ATOMS[FORMS]  # by form: the fields that it settles


cdef void _describe_forms() noexcept:
    cdef Token* token
    cdef int form
    for form in range(FORMS):
        token = EASY_ATOMS + form
        token.shape = shape_of(form >> FORM_FIRST_SHIFT, form & (1 << LOWER | 1 << UPPER | 1 << DIGIT))
        token.shape |= HYPHENATED if form & FORM_HYPHENATED else 0
        token.kind, token.flags = word_kind(token), SPACED if form & FORM_SPACED else 0


_describe_forms()


cdef inline int _read_easy_atoms(
    const Text* text, Lookahead* ahead, Py_ssize_t position, WordMatcher user_words, Token* tokens, int room,
    Sentence* sentence,
) noexcept nogil:
    """Read up to `room` of those after `position`, add to the sentence's kinds and flags, and return their number."""
    cdef int k = _seek(text, ahead, position), first = k, stop = k + room
    cdef Py_ssize_t offset = ahead.first
    cdef int32_t at = position - offset
    cdef uint32_t kinds = 0, flags = 0
    cdef Token* token = tokens
    while ahead.follows[k] == at and k < stop:
        at = ahead.ends[k]
        if ahead.follows[k + 1] != at and not _ends_word(text, offset + at):
            break
        _copy_atom(ahead, k, token)
        if is_bare_contraction(text, token.key) or (user_words is not None and _is_listed(text, user_words, token)):
            break
        kinds, flags = kinds | 1 << token.kind, flags | token.flags
        k, token = k + 1, token + 1
    ahead.next = k
    sentence.kinds |= kinds
    sentence.flags |= flags
    return k - first


cdef inline int _seek(const Text* text, Lookahead* ahead, Py_ssize_t position) noexcept nogil:
    """Return the first atom from `position` on. If the scanner has gone back it may be a later one, of no use."""
    if not ahead.first <= position < ahead.stop:
        look_ahead(text[0], position, ahead[0])
    cdef int32_t at = position - ahead.first
    cdef int k = ahead.next
    k += ahead.starts[k] < at  # the rules mostly read one or two, and a loop's end would be mispredicted
    k += ahead.starts[k] < at
    while ahead.starts[k] < at:
        k += 1
    return k


cdef inline void _copy_atom(const Lookahead* ahead, int k, Token* token) noexcept nogil:
    token[0] = EASY_ATOMS[ahead.forms[k]]
    token.start, token.end = ahead.first + ahead.starts[k], ahead.first + ahead.ends[k]
    token.key, token.head = ahead.keys[k], ahead.heads[k]
    token.tail = <uint64_t>ahead.far_tails[k] << 2 * UNIT_BITS | ahead.near_tails[k]


cdef inline bint _ends_word(const Text* text, Py_ssize_t i) noexcept nogil:
    """Whether what stands at i can be no part of the word before it."""
    return i == text.length or <Py_UCS4>text.at(i) in u' \n\r)]"?!'


cdef inline bint _is_listed(const Text* text, WordMatcher user_words, Token* token) noexcept nogil:
    user_words.match(text, token)
    return token.flags & USER
