# What a full stop after a word is: part of an abbreviation, part of a name, or the end of a sentence.
from libc.stdint cimport uint32_t

from fastnp._base._characters cimport DIGIT, LOWER, MARK, NEWLINE, SPACE, UPPER, Character, span_key
from fastnp.engine._language cimport (
    BEFORE_NUMBER, LETTER_WORD, LETTERED, SHORTENED, STARTER, SURE_STARTER, TITLE, Text, is_common, is_everyday,
    lists_of, peek,
)

cdef enum:  # in characters
    LONGEST_ABBREVIATION = 12
    LONGEST_NEIGHBOUR = 24
    LONGEST_FOOTNOTE = 12
    LONGEST_PLAIN_SURNAME = 6  # that is a common word too, as Wood and Green are


cdef inline Py_ssize_t word_end(const Text* text, Py_ssize_t start) noexcept nogil:
    """Of the letters and digits from `start` on, as far as a listed word could go."""
    cdef Py_ssize_t end = start
    while end - start < LONGEST_NEIGHBOUR and peek(text, end).kind <= MARK:
        end += 1
    return end


cdef inline Py_ssize_t word_start(const Text* text, Py_ssize_t end) noexcept nogil:
    cdef Py_ssize_t start = end
    while end - start < LONGEST_NEIGHBOUR and peek(text, start - 1).kind <= MARK:
        start -= 1
    return start


cdef inline bint small_word_follows(const Text* text, Py_ssize_t i) noexcept nogil:
    return peek(text, i).kind >= SPACE and peek(text, i + 1).kind == LOWER


cdef inline bint opens_sentence(const Text* text, Py_ssize_t start) noexcept nogil:
    """Whether the word at `start` is a common one with a capital that neither a name nor a title explains."""
    cdef Py_ssize_t end = word_end(text, start)
    if peek(text, start).kind != UPPER or peek(text, start + 1).kind != LOWER:
        return False
    if not small_word_follows(text, end + (peek(text, end).folded == u",")):
        return False
    return is_common(text, span_key(text, start, end))


cdef inline bint is_abbreviation(const Text* text, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    """Whether the full stop at `stop` belongs to the word text[start:stop]."""
    if stop - start > LONGEST_ABBREVIATION or peek(text, stop - 1).kind > UPPER:
        return False
    cdef Character after = peek(text, stop + 1), following = peek(text, stop + 2)
    cdef uint32_t lists = lists_of(text, span_key(text, start, stop))
    cdef Py_ssize_t end = stop + 2
    if after.folded == u"." and following.folded == u".":
        return False
    if lists & SHORTENED or is_initials(text, start, stop):
        return True
    if after.folded == u",":
        return stop - start <= 5
    if lists & BEFORE_NUMBER:
        return after.kind >= SPACE and following.kind == DIGIT
    if stop - start > 1 or after.kind < SPACE or following.kind > UPPER:
        return False
    # One letter is an initial, unless a sentence seems to begin after it.
    while end - stop < LONGEST_ABBREVIATION and peek(text, end).kind <= MARK:
        end += 1
    if peek(text, end).folded == u".":
        return True
    if is_everyday(text) and following.kind == UPPER and letter_ends_sentence(text, start):
        return False
    return not lists_of(text, span_key(text, stop + 2, end)) & STARTER


cdef inline bint letter_ends_sentence(const Text* text, Py_ssize_t letter) noexcept nogil:
    """As in "vitamin D. Smith" and "in R. Plots were", but not "John F. Fisher was" or "by R. Wood was"."""
    cdef Py_ssize_t before = word_start(text, letter - 1)
    if peek(text, letter - 1).kind < SPACE or before == letter - 1:
        return False
    if lists_of(text, span_key(text, before, letter - 1)) & LETTERED:
        return True
    cdef Py_ssize_t end = word_end(text, letter + 3)
    if end - (letter + 3) <= LONGEST_PLAIN_SURNAME and peek(text, end - 1).folded != u"s":
        return False
    return peek(text, before).kind != UPPER and opens_sentence(text, letter + 3)


cdef inline bint is_initials(const Text* text, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    """Whether the word is like "U.S" or "Ph.D": pieces of one or two letters, the last of one."""
    cdef int letters = 0
    cdef Py_ssize_t i
    for i in range(stop - 1, start - 1, -1):
        if peek(text, i).folded == u"-":
            break
        letters = 0 if peek(text, i).folded == u"." else letters + 1
        if letters > 2 or (letters and peek(text, i).kind > UPPER):
            return False
    return stop - start > 2 and peek(text, stop - 2).folded == u"."


cdef inline bint has_lost_its_space(const Text* text, Py_ssize_t stop) noexcept nogil:
    """Whether a word's first full stop, with a letter or a digit on each side, ends a sentence, as in "ended.The"."""
    cdef uint32_t before = peek(text, stop - 1).kind, after = peek(text, stop + 1).kind
    cdef bint has_capital = after == UPPER and peek(text, stop + 2).kind == LOWER
    if not is_everyday(text):
        return has_capital and before != UPPER
    cdef Py_ssize_t i, start = word_start(text, stop), end = word_end(text, stop + 1)
    cdef uint32_t key = span_key(text, start, stop), next_lists = lists_of(text, span_key(text, stop + 1, end))
    if after == DIGIT:
        return not lists_of(text, key) & (SHORTENED | BEFORE_NUMBER) and footnote_end(text, stop) > stop + 1
    if has_capital:
        for i in range(stop + 3, end):
            if peek(text, i).kind == UPPER:  # "pandas.DataFrame"
                return lists_of(text, key) & TITLE
        if peek(text, end).folded == u"(" or (peek(text, end).folded == u"." and peek(text, end + 1).kind == UPPER):
            return False  # "Console.Write(" and "System.Text.Json"
        if next_lists & STARTER:
            return before != UPPER or stop - start > 1
        if peek(text, start).kind == before == LOWER and text.language.common_count:
            return stop - start > 2 and is_common(text, key)  # not "pd.Series"
        return before != UPPER
    if stop - start < 3 or not next_lists & SURE_STARTER or lists_of(text, key) & SHORTENED:
        return False
    if after == UPPER:  # "size.I am" and "size.I'm"
        return end == stop + 2 and (small_word_follows(text, end) or peek(text, end).folded == u"'")
    # "pool.the staff", but not "Promise.all is" or "amazon.it has"
    if not (small_word_follows(text, end) or peek(text, end).folded == u"'"):
        return False
    return is_common(text, key) if end - stop <= 3 and not next_lists & LETTER_WORD else peek(text, start).kind != UPPER


cdef inline Py_ssize_t footnote_end(const Text* text, Py_ssize_t stop) noexcept nogil:
    """The end of the references after a sentence's full stop, as in "cancer.4,5 Many"; or else of the stop."""
    cdef Py_ssize_t i = stop + 1, digits = 0
    if stop - word_start(text, stop) < 3 or peek(text, stop - 1).kind != LOWER:
        return stop + 1
    while i - stop < LONGEST_FOOTNOTE and digits <= 3:
        if peek(text, i).kind == DIGIT:
            digits += 1
        elif digits and <Py_UCS4>peek(text, i).folded in u",-—" and peek(text, i + 1).kind == DIGIT:
            digits = 0
        else:
            break
        i += 1
    if 0 < digits <= 3 and peek(text, i).kind >= SPACE:
        if peek(text, i + 1).kind == UPPER or (
            (i >= text.length or peek(text, i).kind == NEWLINE)
            and is_common(text, span_key(text, word_start(text, stop), stop))
        ):
            return i
    return stop + 1
