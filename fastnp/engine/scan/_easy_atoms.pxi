# A short cut through `next_sentence` for words and pauses that follow one another with no more than a space between.
# No rule joins or parts those, and none of them ends a sentence.

# By form:
cdef Token EASY_TOKENS[FORMS]  # with the fields from `shape` on
cdef uint32_t EASY_KINDS[FORMS]  # as a sentence has them


cdef void _describe_forms() noexcept:
    cdef Token* token
    cdef int form
    for form in range(FORMS):
        token = EASY_TOKENS + form
        token.shape = shape_of(form >> FORM_FIRST_SHIFT, form & (1 << LOWER | 1 << UPPER | 1 << DIGIT))
        token.shape |= HYPHENATED if form & FORM_HYPHENATED else 0
        token.kind, token.flags = word_kind(token), SPACED if form & FORM_SPACED else 0
        EASY_KINDS[form] = 1 << token.kind


_describe_forms()


cdef int _read_easy_atoms(
    const Text* text, Lookahead* ahead, Py_ssize_t position, WordMatcher user_words, Token* tokens, int room,
    Sentence* sentence,
) noexcept nogil:
    """Read up to `room` of those after `position`, add to the sentence's kinds and flags, and return their number."""
    cdef Py_ssize_t first = _seek(text, ahead, position), k = first, last = k + room - 1, offset = ahead.first
    cdef bint goes_on = ahead.follows[k] == position - offset and room > 0
    cdef const uint8_t* may_be_bare = &text.language.may_be_bare[0]
    cdef Token* token = tokens
    cdef uint32_t kinds = 0, forms = 0
    while goes_on:
        _copy_atom(ahead, k, offset, token)
        if may_be_bare[ahead.keys[k] % SIFTING_SLOTS] and is_bare_contraction(text, token.key):
            break
        if user_words is not None and _is_listed(text, user_words, token):
            break
        if ahead.follows[k + 1] != ahead.ends[k] or k == last:
            if not _is_whole(text, token):
                break
            goes_on = False
        kinds, forms = kinds | EASY_KINDS[ahead.forms[k]], forms | ahead.forms[k]
        k, token = k + 1, token + 1
    ahead.next = k
    sentence.kinds |= kinds
    sentence.flags |= SPACED if forms & FORM_SPACED else 0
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


cdef inline void _copy_atom(const Lookahead* ahead, Py_ssize_t k, Py_ssize_t offset, Token* token) noexcept nogil:
    # An assignment would move the small fields one by one.
    memcpy(&token.shape, &EASY_TOKENS[ahead.forms[k]].shape, <char*>(token + 1) - <char*>&token.shape)
    token.start, token.end = offset + ahead.starts[k], offset + ahead.ends[k]
    token.key, token.head = ahead.keys[k], ahead.heads[k]
    token.tail = <uint64_t>ahead.far_tails[k] << 2 * UNIT_BITS | ahead.near_tails[k]


cdef inline bint _is_whole(const Text* text, const Token* token) noexcept nogil:
    """Whether what follows an easy atom can be no part of it."""
    cdef Py_UCS4 sign = text.at(token.end) if token.end < text.length else ord(" ")
    if sign != u".":
        return sign in u' \n\r)]"?!'
    if peek(text, token.end + 1).kind < SPACE or token.end - token.start == 1:
        return False
    return not lists_of(text, token.key) & (SHORTENED | BEFORE_NUMBER)


cdef inline bint _read_easy_atom(const Text* text, Lookahead* ahead, Py_ssize_t start, Token* token) noexcept nogil:
    """As `read_atom`, if an easy atom has been found at `start`."""
    if not ahead.first <= start < ahead.stop:
        return False
    cdef int k = _seek(text, ahead, start)
    if ahead.first + ahead.starts[k] != start or ahead.follows[k] == NOWHERE:
        return False
    _copy_atom(ahead, k, ahead.first, token)
    token.flags = 0
    return _is_whole(text, token)


cdef inline bint _is_listed(const Text* text, WordMatcher user_words, Token* token) noexcept nogil:
    user_words.match(text, token)
    return token.flags & USER
