"""Cuts a text into sentences of atoms. A heading, a list item and a table cell each count as a sentence."""

from libc.stdint cimport INT32_MAX, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy

from fastnp._base._characters cimport (
    CONTROL, DIGIT, FOREIGN, HAN, LOWER, MARK, PUNCTUATION, SPACE, UPPER, Character, character, span_key
)
from fastnp._base._native cimport extend
from fastnp.engine._analysis cimport has_kind
from fastnp.engine._language cimport (
    BEFORE_NUMBER, FUNCTION_WORD, SHORTENED, SIFTING_SLOTS, STARTER, TITLE, is_bare_contraction, is_everyday,
    lists_of, peek,
)
from fastnp.engine._spellings cimport is_invisible
from fastnp.engine._tokens cimport (
    ABBREVIATION, ALIEN, BARRIER, DIVISIBLE, HANZI, HYPHENATED, QUOTE, SIGN, SPACED, TERMINAL, UNIT_BITS, USER, WORD,
    Token, first_class, has_later, key_of, only_character, shape_of, word_kind,
)
from fastnp.engine.scan._atoms cimport read_atom
from fastnp.engine.scan._han_runs cimport (
    COMMON_HAN_COUNT, FIRST_COMMON_HAN, HAN_RUN, LEAST_LEFT, SHORTEST_TEXT, end_of_run, spell_out
)
from fastnp.engine.scan._layout cimport LINE_BREAK, NO_GAP, PARAGRAPH_BREAK, SPACES, end_of_marker, is_wrap, skip_gap
from fastnp.engine.scan._lookahead cimport FORM_FIRST_SHIFT, FORM_HYPHENATED, FORM_SPACED, FORMS, NOWHERE, look_ahead
from fastnp.engine.scan._sieve cimport Sieve, lets_through
from fastnp.engine.scan._stops cimport opens_sentence
from fastnp.linear._weights cimport MAX_TOKENS

include "_easy_atoms.pxi"

cdef enum:
    # A sentence that runs on is cut at the first sign after the soft limit, or else at the hard one.
    HARD_LIMIT = MAX_TOKENS // 2
    SOFT_LIMIT = HARD_LIMIT * 3 // 4

ctypedef fused wide_t:
    uint16_t
    uint32_t

# All but what `_read_han_run` reads from the text.
cdef Token HAN_ATOM, PAUSE_ATOM
HAN_ATOM.kind, HAN_ATOM.shape = HANZI, shape_of(HAN, 0)
PAUSE_ATOM.kind, PAUSE_ATOM.shape = SIGN, shape_of(PUNCTUATION, 0)


cdef bint next_sentence(
    const Text* text, Place* place, Lookahead* ahead, WordMatcher user_words, Sentence* sentence
) noexcept nogil:
    cdef Py_ssize_t i = place.position, line_start, marker_end = 0
    cdef int count = 0, gap, room
    cdef const Token* stop = NULL  # the token that may have ended the sentence, with only closing signs after it
    cdef Token* token
    cdef Character c
    cdef bint skips_invisibles = place.skips_invisibles and is_everyday(text)
    cdef bint gathers_han = place.gathers_han and ahead != NULL and user_words is None and _can_gather(text)
    sentence.kinds = sentence.flags = 0
    while count < HARD_LIMIT:
        line_start = place.line_start
        gap = SPACES if i < text.length and text.at(i) == u" " else NO_GAP
        i += gap
        c = peek(text, i)
        if c.kind >= HAN and _is_odd_gap(text, i, c, gap, skips_invisibles):
            i -= gap
            gap = skip_gap(text, &i, &line_start, skips_invisibles)
            c = peek(text, i)
            if i >= text.length or (count and gap == PARAGRAPH_BREAK):
                break
        token = sentence.tokens + count
        if c.kind > DIGIT or ahead == NULL or not _read_easy_atom(text, ahead, i, token):
            read_atom(text, i, c, token)
        if not gathers_han and is_bare_contraction(text, token.key):  # the segmenter divides no atom
            token.flags |= DIVISIBLE * (not (has_later(token, UPPER) and token.end - i <= 3))  # not "IM"
        if user_words is not None:
            user_words.match(text, token)
        token.flags |= SPACED * (gap != NO_GAP)
        if gap == LINE_BREAK and has_kind(sentence, HAN_RUN):
            spell_out(text, sentence, count)
        if count == 0:
            if (gap >= LINE_BREAK or place.position == 0) and not token.flags & USER:
                marker_end = end_of_marker(text, i)
        elif gap == LINE_BREAK and not is_wrap(text, place.line_start, sentence.tokens, count):
            break
        elif stop != NULL:
            if not _closes(text, token) and _ends(text, sentence.tokens, stop, token):
                break
            stop = stop if _closes(text, token) else NULL
        if token.flags & (TERMINAL | ABBREVIATION):
            stop = token
        if i < marker_end and not token.flags & USER:
            token.kind = BARRIER
        sentence.kinds |= 1 << token.kind
        sentence.flags |= token.flags
        count += 1
        i = place.position = token.end
        place.line_start = line_start
        if token.kind >= SIGN:
            if count >= SOFT_LIMIT or (token.kind == BARRIER and (i == marker_end or text.at(token.start) == u"|")):
                break
        if stop != NULL or not marker_end <= i < text.length:
            continue
        if text.width > 1 and (token.kind == HANZI or _is_common_han(text.at(i))):
            room = HARD_LIMIT - count
            if gathers_han and count < SOFT_LIMIT and i + LEAST_LEFT <= text.length:
                count += _gather_han(text, &i, token, SOFT_LIMIT - 1 - count, sentence)
            elif text.width == 2:
                count += _read_han_run(text, <const uint16_t*>text.data, &i, user_words, token + 1, room, sentence)
            else:
                count += _read_han_run(text, <const uint32_t*>text.data, &i, user_words, token + 1, room, sentence)
            place.position = i
        elif ahead != NULL and text.at(i) <= u"z":
            count += _read_easy_atoms(text, ahead, i, user_words, token + 1, SOFT_LIMIT - 1 - count, sentence)
            i = place.position = sentence.tokens[count - 1].end
    sentence.count = count
    return count > 0


cdef inline bint _is_odd_gap(const Text* text, Py_ssize_t i, Character c, int gap, bint invisibles) noexcept nogil:
    """Whether the layout must be asked about `c` at i, with one space or none before it."""
    if c.kind == HAN:
        return gap and is_everyday(text) and peek(text, i - 2).kind == HAN
    return c.kind >= SPACE or (invisibles and c.kind == CONTROL and is_invisible(c.folded))


cdef inline bint _is_common_han(uint32_t point) noexcept nogil:
    return point - FIRST_COMMON_HAN < <uint32_t>COMMON_HAN_COUNT


cdef inline int _read_han_run(
    const Text* text, const wide_t* units, Py_ssize_t* position, WordMatcher user_words, Token* tokens, int room,
    Sentence* sentence,
) noexcept nogil:
    """A short cut through `read_atom` for common Han, and for the pauses between them. Return how many were read."""
    cdef Py_ssize_t first = position[0], i = first, stop = min(i + room, text.length - 1 - (user_words is not None))
    cdef Py_ssize_t pauses_stop = i + room - (HARD_LIMIT - SOFT_LIMIT) - 1  # a later one ends the sentence
    cdef Token* token = tokens
    cdef Character c
    cdef uint32_t folded
    while i < stop:
        folded = units[i]
        if _is_common_han(folded):
            if user_words is not None and _may_begin_word(user_words.sieve, text, units, i):
                break
            token[0] = HAN_ATOM
        else:
            c = text.alphabet.at(folded)
            if not (_is_pause(c) & _is_common_han(units[i + 1]) and i < pauses_stop):
                break
            if user_words is not None and user_words.sieve.may_begin(text, i):
                break
            token[0], folded = PAUSE_ATOM, c.folded
            sentence.kinds |= 1 << SIGN
        token.start, token.end, token.tail, token.head, token.key = i, i + 1, folded, folded, key_of(folded)
        i, token = i + 1, token + 1
    if i > first and peek(text, i).kind == MARK:  # it belongs to the last one
        i -= 1
    sentence.kinds |= (i > first) << HANZI  # it begins with Han, or follows it
    position[0] = i
    return i - first


cdef inline bint _can_gather(const Text* text) noexcept nogil:
    """A run's offsets must fit the cells of a sheet."""
    return text.width == sizeof(uint16_t) and SHORTEST_TEXT <= text.length <= INT32_MAX


cdef inline int _gather_han(
    const Text* text, Py_ssize_t* position, Token* last, int room, Sentence* sentence
) noexcept nogil:
    """As `_read_han_run`, with one token for all. That is the `last` before them, if it is such a character too."""
    cdef const uint16_t* units = <const uint16_t*>text.data
    cdef Py_ssize_t first = position[0], end = end_of_run(units, text.length, first, min(first + room, text.length))
    end -= peek(text, end).kind == MARK  # it belongs to the last one
    if end <= first:
        return 0
    if (last.kind == HANZI) & (last.start + 1 == first) & _is_common_han(units[last.start]):
        last.end, last.kind = end, HAN_RUN
    else:
        last[1].start, last[1].end, last[1].kind, last[1].flags = first, end, HAN_RUN, 0
    sentence.kinds |= 1 << HANZI | 1 << HAN_RUN
    position[0] = end
    return end - first


cdef inline bint _is_pause(Character c) noexcept nogil:
    """A comma, a semicolon or a colon. With no branch for each, which would be mispredicted."""
    cdef bint is_comma = (c.folded == ord(",")) | (c.folded == ord("、"))
    return (c.kind == PUNCTUATION) & (is_comma | (c.folded == ord(";")) | (c.folded == ord(":")))


cdef inline bint _may_begin_word(Sieve sieve, const Text* text, const wide_t* units, Py_ssize_t i) noexcept nogil:
    if _is_common_han(units[i + 1]) & _is_common_han(units[i + 2]):
        return lets_through(sieve, extend(0, units[i]), extend(0, units[i + 1]), units[i + 2])
    return sieve.may_begin(text, i)


cdef inline bint _closes(const Text* text, const Token* token) noexcept nogil:
    """Whether a token after a full stop still belongs to the sentence."""
    if token.flags & SPACED:
        return False
    if token.kind != SIGN:  # a reference does
        return token.kind == BARRIER and is_everyday(text) and <Py_UCS4>peek(text, token.start).folded in u"[¹"
    return token.bracket < 0 or token.flags & TERMINAL or (token.flags & QUOTE and only_character(token) != u"“")


cdef bint _ends(const Text* text, const Token* first, const Token* stop, const Token* following) noexcept nogil:
    """Whether a sentence that began with `first` ends with `stop`."""
    cdef Py_UCS4 point = text.at(stop.start)
    cdef uint32_t lists, initial = first_class(following)
    if stop.flags & ABBREVIATION:
        if initial == HAN:
            return first_class(first) != HAN and following.flags & SPACED and stop - first > 2
        if initial != UPPER or has_later(following, UPPER):
            return False
        lists = lists_of(text, span_key(text, stop.start, stop.end - 1))
        if lists & TITLE:
            return False
        if lists_of(text, following.key) & STARTER:
            return True
        return lists & SHORTENED and stop > first and opens_sentence(text, following.start)  # but "the U.S. Market"
    if point in u"。！？｡":
        return only_character(following) not in u",、"
    if point == u"…" or (point == u"." and stop.end - stop.start > 1):
        return initial == UPPER and following.flags & SPACED
    if not following.flags & SPACED:
        if is_everyday(text) and following.kind == WORD and point == u".":  # or the stop would be inside the word
            return True
        return initial == HAN or (initial == UPPER and has_later(following, LOWER))
    # “Why?” he asked. But in a text without capitals, no sentence begins with one.
    return point == u"." or initial != LOWER or first_class(first) == LOWER


cdef int _function_words(const Text* text, const Sentence* sentence) noexcept nogil:
    cdef int i, total = 0
    for i in range(sentence.count):
        if sentence.tokens[i].kind == WORD and not has_later(sentence.tokens + i, UPPER):
            total += lists_of(text, sentence.tokens[i].key) & FUNCTION_WORD != 0
    return total


cdef int writing_of(const Text* text, const Sentence* sentence) noexcept nogil:
    """Names and terms cross scripts freely, so function words weigh most."""
    cdef Py_ssize_t characters = 0, words = 0, aliens = 0
    cdef bint is_set_close = False  # with no space between the scripts, or with the ideographic stop
    cdef const Token* token
    cdef int i
    if not has_kind(sentence, ALIEN):
        if not has_kind(sentence, HANZI):
            return WITH_SPACES
        if not has_kind(sentence, WORD):
            return WITHOUT_SPACES
    for i in range(sentence.count):
        token = sentence.tokens + i
        characters += (token.end - token.start) * (token.kind == HANZI)
        words += token.kind == WORD
        aliens += token.kind == ALIEN
        if i and not token.flags & SPACED:
            is_set_close |= (token.kind == HANZI) & ((token - 1).kind == WORD) | (only_character(token) == u"。")
            is_set_close |= (token.kind == WORD) & ((token - 1).kind == HANZI)
    if 3 * aliens >= characters + 2 * words:
        return IN_OTHER_SCRIPT
    if text.language.spaced and has_own_letters(text, sentence):
        return WITH_SPACES
    if characters > 3 * words or (is_set_close and sentence.tokens[0].kind == HANZI):
        return WITHOUT_SPACES
    if characters and 2 * characters >= words + 5 * _function_words(text, sentence):
        return WITHOUT_SPACES
    return WITH_SPACES


cdef bint is_prose(const Text* text, const Sentence* sentence) noexcept nogil:
    """Whether a sentence written with spaces is more than a name or a term, which text in any language may hold."""
    cdef const Token* last = sentence.tokens + sentence.count - 1
    if sentence.count > 3 and last.flags & TERMINAL and only_character(last) != u"。" and not has_kind(sentence, HANZI):
        return True
    return _function_words(text, sentence) >= 2


cdef bint has_own_letters(const Text* text, const Sentence* sentence) noexcept nogil:
    """Whether a token begins with a letter that only this language's alphabet has."""
    cdef uint32_t point
    cdef int i
    for i in range(sentence.count if text.language.has_own_script else 0):
        point = text.at(sentence.tokens[i].start)
        if character(point).kind == FOREIGN and text.alphabet.at(point).kind != FOREIGN:
            return True
    return False
