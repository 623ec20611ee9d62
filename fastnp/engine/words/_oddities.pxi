# Rules for numbers in Han and for foreign names, which change the places that atoms are allowed.

cdef enum:  # what a sentence has that needs a rule of its own
    HAS_ZERO = 1
    HAS_POINT = 2
    HAS_DOT = 4


cdef void _follow_odd_rules(const Text* text, const Sentence* sentence, Sheet sheet, uint32_t oddities) noexcept nogil:
    if oddities & HAS_ZERO:
        _join_digits(sentence, sheet)
    if oddities & HAS_POINT and text.language.rules >= 2:
        _join_decimals(sentence, sheet)
    if oddities & HAS_DOT and text.language.rules >= 2:
        _allow_dotted_names(text, sentence, sheet)


cdef void _join_digits(const Sentence* sentence, Sheet sheet) noexcept nogil:
    """Han digits with a 〇 among them, as in 二〇二四, are one number."""
    cdef const Token* token
    cdef bint has_zero = False, is_digit
    cdef int i, first = 0
    for i in range(sentence.count + 1):
        token = sentence.tokens + min(i, sentence.count - 1)
        is_digit = token.kind == HANZI and not token.flags & USER and only_character(token) in u"〇一二三四五六七八九"
        if i == sentence.count or not is_digit or token.flags & SPACED:
            _hold_together(sheet, first, i if has_zero else first)
            first, has_zero = i + (not is_digit), False
        has_zero |= is_digit and only_character(token) == u"〇"


cdef void _join_decimals(const Sentence* sentence, Sheet sheet) noexcept nogil:
    """三点五六 is one number. The model is left to judge times (三点五十, 三点一刻) and idioms (一点一滴)."""
    cdef int i, first, stop
    for i in range(1, sentence.count - 1):
        if _han_at(sentence, i) != u"点" or sentence.tokens[i].flags & SPACED:
            continue
        first, stop = i, i + 1
        while _han_at(sentence, first - 1) in u"零〇一二两三四五六七八九十百千" and not sentence.tokens[first].flags & SPACED:
            first -= 1
        while _han_at(sentence, stop) in u"零〇一二三四五六七八九" and not sentence.tokens[stop].flags & SPACED:
            stop += 1
        if first < i and stop > i + 1 + (_han_at(sentence, i + 1) == u"一") and _han_at(sentence, stop) not in u"十分刻点":
            _hold_together(sheet, first, stop)


cdef void _allow_dotted_names(const Text* text, const Sentence* sentence, Sheet sheet) noexcept nogil:
    """A middle dot between Han, as in 玛丽·居里, may lie within a word, but never opens or closes a longer one."""
    cdef const Token* dot
    cdef int i
    for i in range(1, sentence.count - 1):
        dot = sentence.tokens + i
        if dot.kind != SIGN or dot.flags & USER or (dot.flags | dot[1].flags) & SPACED:
            continue
        if _is_name_dot(text.at(dot.start)) and _han_at(sentence, i - 1) and _han_at(sentence, i + 1):
            _also_allow(sheet.allowed + i - 1, BEGIN, END)
            sheet.allowed[i] = 1 << INSIDE | 1 << SINGLE
            _also_allow(sheet.allowed + i + 1, END, BEGIN)


cdef inline void _also_allow(uint8_t* allowed, int edge, int other_edge) noexcept nogil:
    """Let an atom join one neighbour: as a word's `edge` if it may stand alone, and inside if it may join the other."""
    allowed[0] |= (allowed[0] >> SINGLE & 1) << edge | (allowed[0] >> other_edge & 1) << INSIDE


cdef inline bint _is_name_dot(Py_UCS4 point) noexcept nogil:
    return point in u"·‧•・"


cdef inline Py_UCS4 _han_at(const Sentence* sentence, int i) noexcept nogil:
    """The Simplified character of atom i, or 0 where there is no Han atom that may be joined."""
    if 0 <= i < sentence.count and sentence.tokens[i].kind == HANZI and not sentence.tokens[i].flags & USER:
        return only_character(sentence.tokens + i)
    return 0


cdef inline void _hold_together(Sheet sheet, int first, int stop) noexcept nogil:
    cdef int i
    for i in range(first + 1, stop):
        sheet.allowed[i - 1] &= ~CLOSING
        sheet.allowed[i] &= ~OPENING
