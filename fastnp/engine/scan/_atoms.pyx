"""The less common atoms: words with signs inside them, addresses, abbreviations, signs and emoji.

Every look-ahead is either bounded or consumed, so that time is linear in the text.
"""

from fastnp._base._characters cimport DIGIT, EMOJI, LOWER, NEWLINE, PUNCTUATION, SYMBOL, UPPER
from fastnp.engine._language cimport is_everyday
from fastnp.engine._spellings cimport apostrophe_end, is_invisible
from fastnp.engine._tokens cimport (
    ABBREVIATION, ADDRESS, APOSTROPHE, BARRIER, BRACKET, CURLY, DIVISIBLE, QUOTE, ROUND, SIGN, SQUARE, TERMINAL,
    describe, key_of, make_name, respell,
)
from fastnp.engine.scan._names cimport (
    citation_end, inner_group_end, opening_group_end, raised_end, signed_name_start, takes_power
)
from fastnp.engine.scan._stops cimport footnote_end, has_lost_its_space, is_abbreviation, word_end, word_start

cdef enum:
    LONGEST_MAILBOX = 32
    LONGEST_ASIDE = 100  # in brackets, inside an address
    LONGEST_TAG = 200
    ZERO_WIDTH_JOINER = 0x200D
    EMOJI_STYLE = 0xFE0F
    NO_CHARACTER = 0x110000
    FLAG_A = 0x1F1E6


cdef inline Py_ssize_t _run_end(const Text* text, Py_ssize_t i) noexcept nogil:
    while peek(text, i).kind <= MARK:
        i += 1
    return i


cdef void extend_word(const Text* text, Token* token) noexcept nogil:
    """`token` is a run of letters and digits with a sign after it. Add to it whatever belongs to the same word."""
    cdef Py_ssize_t start = token.start, i = token.end, end
    cdef bint dotted = False, mailbox = False
    cdef Py_UCS4 sign
    while True:
        sign = peek(text, i).folded
        if _begins_path(text, start, i, dotted):
            _make_address(text, start, _address_end(text, i), token)
            return
        if is_everyday(text):
            end = _odd_joint_end(text, i, sign)
            if end > i:
                i = _run_end(text, end)
                continue
        if not _joins(text, i, sign, dotted):
            break
        dotted |= sign == u"."
        mailbox |= sign == u"@"
        i = _run_end(text, i + 1)
    if dotted and (mailbox or _is_www(text, start)):
        _make_address(text, start, i, token)
        return
    end = i + _suffix_length(text, start, i, sign)
    if end != token.end:
        describe(text, start, end, token)
        if end > i and sign == u".":
            token.flags |= ABBREVIATION
        elif token.shape & APOSTROPHE or (end > i and sign == u"%"):
            token.flags |= DIVISIBLE


cdef inline Py_ssize_t _odd_joint_end(const Text* text, Py_ssize_t i, Py_UCS4 sign) noexcept nogil:
    """The end of a bracket, a power, an odd apostrophe or an invisible character inside a word; or else i."""
    cdef Py_ssize_t end
    if sign == u"(":
        return inner_group_end(text, i)
    if sign == u"¹":
        return raised_end(text, i) if takes_power(text, i) else i
    if sign in u"`&":
        end = apostrophe_end(text, i)
        if peek(text, end).kind > UPPER:
            return i
        if sign == u"`":  # not the end of Markdown's `code`
            return end if word_end(text, end) - end <= 2 and peek(text, word_start(text, i) - 1).folded != u"`" else i
        return end
    return i + (is_invisible(sign) and peek(text, i + 1).kind < MARK)


cdef inline bint _joins(const Text* text, Py_ssize_t i, Py_UCS4 sign, bint dotted) noexcept nogil:
    """Whether the sign at i, after a letter or a digit, is inside a word."""
    cdef uint32_t after = peek(text, i + 1).kind, before
    cdef Py_ssize_t j
    if after >= MARK:
        return False
    before = peek(text, i - 1).kind
    if sign in u"-_&@":
        return sign != u"&" or _entity_end(text, i) == i
    if sign == u"'":
        return after != DIGIT
    if sign == u".":
        if text.at(i) != u"." and not before == after == DIGIT:
            return False
        return dotted or not has_lost_its_space(text, i)
    if sign == u"+":
        for j in range(i + 2, i + LONGEST_MAILBOX):
            if peek(text, j).kind > DIGIT and <Py_UCS4>peek(text, j).folded not in u".-_":
                return peek(text, j).folded == u"@"
        return False
    if not before == after == DIGIT:
        return False
    if text.at(i) == u",":  # a full-width comma parts two numbers
        return peek(text, i + 2).kind == peek(text, i + 3).kind == DIGIT and peek(text, i + 4).kind != DIGIT
    return sign in u":/"


cdef inline int _suffix_length(const Text* text, Py_ssize_t start, Py_ssize_t i, Py_UCS4 sign) noexcept nogil:
    """How many signs from i on end the word text[start:i]: as in "Dr.", "7.5%", "C++", "C#" and "US$"."""
    if sign == u".":
        return text.at(i) == u"." and is_abbreviation(text, start, i)
    cdef uint32_t before = peek(text, i - 1).kind
    if sign in u"%‰":
        return before == DIGIT
    if sign == u"+":
        return 2 if before <= UPPER and peek(text, i + 1).folded == u"+" else 0
    if sign == u"#":
        return before <= UPPER and i - start == 1 and peek(text, i + 1).kind > MARK
    return sign == u"$" and before <= UPPER and i - start <= 2 and peek(text, i + 1).kind == DIGIT


cdef inline bint _is_www(const Text* text, Py_ssize_t i) noexcept nogil:
    return (
        peek(text, i).folded == peek(text, i + 1).folded == peek(text, i + 2).folded == u"w"
        and peek(text, i + 3).folded == u"."
    )


cdef inline bint _begins_path(const Text* text, Py_ssize_t start, Py_ssize_t i, bint dotted) noexcept nogil:
    """Whether a web address goes on at i: after its scheme, or after a host such as "example.org"."""
    if i + 1 >= text.length:
        return False
    if text.at(i) == u":":
        return text.at(i + 1) == u"/" and peek(text, i + 2).folded == u"/" and peek(text, i + 3).kind < SPACE
    if not dotted or text.at(i) != u"/" or peek(text, i - 1).kind != LOWER:
        return False
    # "Node.js/React" is two names.
    return _is_www(text, start) or (peek(text, start).kind != UPPER and peek(text, i + 1).kind <= DIGIT)


cdef Py_ssize_t _address_end(const Text* text, Py_ssize_t i) noexcept nogil:
    """An address runs to white space, Han or an unopened bracket, and leaves out the punctuation at its end."""
    cdef Py_ssize_t end = i, depth = 0
    cdef Py_UCS4 point
    while i < text.length and i - end < LONGEST_ASIDE:
        point = text.at(i)
        if (peek(text, i).kind > MARK and not u"!" <= point <= u"~") or point in u'<>"`|':
            break
        depth += (point in u"([{") - (point in u")]}")
        if depth < 0:
            break
        i += 1
        if depth == 0 and point not in u".,;:!?'*":
            end = i
    return end


cdef void _make_address(const Text* text, Py_ssize_t start, Py_ssize_t end, Token* token) noexcept nogil:
    """To the models, all addresses are one word."""
    token.start, token.end, token.kind = start, end, ADDRESS
    token.key = key_of(NO_CHARACTER)
    token.head = token.tail = token.shape = 0


cdef void read_sign(const Text* text, Py_ssize_t start, Token* token) noexcept nogil:
    """Read an atom that begins with neither a letter, a digit nor Han."""
    cdef Character first = peek(text, start)
    cdef Py_UCS4 sign = first.folded, point = text.at(start)
    cdef Py_ssize_t end = start + 1
    cdef uint32_t after = peek(text, end).kind
    # As most signs are, which no rule below extends.
    if (point in u'.,;:!?)]"' and after >= SPACE) or (point in u"。，、；：）“”《》" and after != MARK):
        token.start, token.shape = start, shape_of(PUNCTUATION, 0)
        respell(token, sign)
        _classify_sign(text, sign, end, token)
        return
    if first.kind == EMOJI or (first.kind == SYMBOL and peek(text, end).folded == EMOJI_STYLE):
        _make_barrier(start, _emoji_end(text, start), token)
        return
    if first.kind != PUNCTUATION and first.kind != SYMBOL:
        _make_barrier(start, _escape_end(text, start) if point == u"\x1b" else end, token)
        return
    if is_everyday(text) and _read_odd_atom(text, start, sign, token):
        return
    if sign in u"#@.-−'" and _begins_word(text, start, sign):
        describe(text, start, _run_end(text, end), token)
        if sign != u"'" and HAN < peek(text, token.end).kind < SPACE:
            extend_word(text, token)
        return
    if sign == u"<" and _markup_end(text, start) > end:
        _make_barrier(start, _markup_end(text, start), token)
        return
    if sign == u"&" and _entity_end(text, start) > end:
        if peek(text, end).folded == u"a" and peek(text, end + 1).folded == u"m":
            describe(text, start, end, token)
            token.end = _entity_end(text, start)
        else:
            _make_barrier(start, _entity_end(text, start), token)
        return
    if sign in u".-*=_~#!?—…`/+<>'─":
        while peek(text, end).folded == first.folded:
            end += 1
    describe(text, start, min(end, start + (1 if is_everyday(text) and sign in u"!?" else 3)), token)
    if sign == u"." and end == start + 1 and peek(text, end).kind == DIGIT and is_everyday(text):
        end = footnote_end(text, start)
    while peek(text, end).kind == MARK:
        end += 1
    _classify_sign(text, sign, end, token)


cdef inline void _classify_sign(const Text* text, Py_UCS4 sign, Py_ssize_t end, Token* token) noexcept nogil:
    cdef Py_ssize_t start = token.start
    cdef Py_UCS4 point = text.at(start)
    token.end, token.kind, token.bracket = end, SIGN, _bracket(sign)
    if token.bracket:
        token.flags |= BRACKET
    elif sign in u"\"'“”`*_":
        token.flags |= QUOTE
    elif sign in u".!?。…" or (sign in u"।॥؟۔։።" and is_everyday(text)):
        token.flags |= TERMINAL
    elif sign == u"•" and peek(text, start - 1).kind == peek(text, end).kind == HAN:
        token.key = key_of(ord("·"))  # inside a foreign name
    elif sign == u"①" or (sign == u"#" and peek(text, start + 1).folded == u"#"):  # any circled number, or "##"
        _make_barrier(start, end, token)
    elif sign in u"|•‣⁃" or 0x2190 <= point <= 0x21FF or 0x2501 <= point <= 0x25FF:  # arrows, boxes and bullets
        _make_barrier(start, end, token)


cdef inline bint _read_odd_atom(const Text* text, Py_ssize_t start, Py_UCS4 sign, Token* token) noexcept nogil:
    """Read a name that begins with a sign, a reference, or a tilde for tone, if one begins at `start`."""
    cdef Py_ssize_t letters = start, end = start  # where a name goes on, and where a barrier ends
    if sign in u".-":
        letters = signed_name_start(text, start)
    elif sign == u"(":
        letters = opening_group_end(text, start)
    elif sign == u"[":
        end = citation_end(text, start)
    elif sign == u"¹":
        end = raised_end(text, start)
        if peek(text, start - 1).kind > HAN and peek(text, end).kind == UPPER and word_end(text, end) - end <= 2:
            letters = end  # an isotope
    elif sign in u"~〜":
        while peek(text, end).folded == sign:
            end += 1
        # A range, a rough number or a path.
        if end - start <= 2 and <Py_UCS4>peek(text, end).folded in u"0/$一二两三四五六七八九十":
            return False
    if letters > start:
        describe(text, start, _run_end(text, letters), token)
        if HAN < peek(text, token.end).kind < SPACE:
            extend_word(text, token)
        if token.kind != ADDRESS:
            make_name(token)
    elif end > start:
        _make_barrier(start, end, token)
    return letters > start or end > start


cdef inline bint _begins_word(const Text* text, Py_ssize_t i, Py_UCS4 sign) noexcept nogil:
    """Whether the sign at i begins "#tag", "@name", ".5", "-5", or the "'s" of "Corp.'s"."""
    cdef Character after = peek(text, i + 1), before = peek(text, i - 1)
    if sign == u"'":
        return after.folded == u"s" and before.kind < SPACE and peek(text, i + 2).kind > MARK
    if sign in u"#@":
        return after.kind <= UPPER and before.kind > MARK
    return after.kind == DIGIT and i > 0 and (before.kind == SPACE or <Py_UCS4>before.folded in u"($=")


cdef Py_ssize_t _markup_end(const Text* text, Py_ssize_t start) noexcept nogil:
    """The end of an HTML tag, such as "</b>", "<br />" or "<a href=x>"; or else `start`."""
    cdef Py_ssize_t name = start + 1 + (peek(text, start + 1).folded == u"/"), i = name
    cdef bint has_value = False
    while i - name < 12 and (peek(text, i).kind <= UPPER or (i > name and peek(text, i).kind == DIGIT)):
        i += 1
    if i == name:
        return start
    if peek(text, i).kind == SPACE and peek(text, i + 1).kind <= UPPER:
        while i - name < LONGEST_TAG and peek(text, i).kind != NEWLINE and <Py_UCS4>peek(text, i).folded not in u"<>":
            has_value |= peek(text, i).folded == u"=" and peek(text, i - 1).kind == LOWER
            i += 1
        return i + 1 if has_value and peek(text, i).folded == u">" else start
    i += peek(text, i).kind == SPACE and peek(text, i + 1).folded == u"/"
    i += peek(text, i).folded == u"/"
    return i + 1 if peek(text, i).folded == u">" else start


cdef Py_ssize_t _entity_end(const Text* text, Py_ssize_t start) noexcept nogil:
    """The end of an HTML entity, such as "&amp;" or "&#39;"; or else `start`."""
    cdef bint numbered = peek(text, start + 1).folded == u"#"
    cdef Py_ssize_t i = start + 1 + numbered
    while i - start < 9 and (peek(text, i).kind <= DIGIT if numbered else peek(text, i).kind == LOWER):
        i += 1
    return i + 1 if i - start > 2 and peek(text, i).folded == u";" else start


cdef Py_ssize_t _escape_end(const Text* text, Py_ssize_t start) noexcept nogil:
    """The end of a terminal's escape sequence, such as the colour ESC[1;32m; or else of the ESC alone."""
    cdef Py_ssize_t i = start + 2
    if peek(text, start + 1).folded != u"[":
        return start + 1
    while i - start < 32 and <Py_UCS4>peek(text, i).folded in u"0;:?":
        i += 1
    return i + 1 if peek(text, i).kind <= UPPER else start + 1


cdef Py_ssize_t _emoji_end(const Text* text, Py_ssize_t i) noexcept nogil:
    i += 1
    if text.at(i - 1) - FLAG_A < 26u and peek(text, i).folded - FLAG_A < 26u:  # two letters make a flag
        i += 1
    while peek(text, i).kind == MARK or (text.at(i - 1) == ZERO_WIDTH_JOINER and SYMBOL <= peek(text, i).kind <= EMOJI):
        i += 1
    return i


cdef inline void _make_barrier(Py_ssize_t start, Py_ssize_t end, Token* token) noexcept nogil:
    token.start, token.end, token.kind = start, end, BARRIER
    token.key = key_of(ord("•"))
    token.head = token.tail = 0
    token.shape = shape_of(NEWLINE, 0)


cdef inline int _bracket(Py_UCS4 sign) noexcept nogil:
    if sign in u"()":
        return ROUND if sign == u"(" else -ROUND
    if sign in u"[]":
        return SQUARE if sign == u"[" else -SQUARE
    if sign in u"{}":
        return CURLY if sign == u"{" else -CURLY
    if 0x3008 <= sign <= 0x3011 or 0x3014 <= sign <= 0x301B:  # 〈〉《》【】〔〕 and their like: openers are even
        return (CURLY + 1 + (<int>sign - 0x3008) // 2) * (-1 if <int>sign % 2 else 1)
    return 0
