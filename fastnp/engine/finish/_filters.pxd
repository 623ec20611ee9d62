# The user's filters.
from fastnp._base._native cimport TextView
from fastnp._base._normaliser cimport TERM, normalise
from fastnp.automaton._packed cimport Automaton, Cursor, accepts, start, step
from fastnp.engine._analysis cimport Analysis, NounPhrase
from fastnp.engine._tokens cimport Token


cdef struct Limits:
    Py_ssize_t min_length
    Py_ssize_t max_length
    bint pronouns
    const Automaton* stop_words  # in their term form; or NULL


cdef inline int admits(const Limits* limits, Analysis* block, const Token* tokens, NounPhrase phrase) except -1 nogil:
    cdef bint is_pronoun = phrase.term == phrase.end
    cdef int length = phrase.end - phrase.start - (phrase.gap_end - phrase.gap_start)
    if not limits.min_length <= length <= limits.max_length or (is_pronoun and not limits.pronouns):
        return False
    if limits.stop_words == NULL:
        return True
    if phrase.gap_end > phrase.gap_start:
        return not is_stopped_across_gap(limits.stop_words, block, tokens, phrase)
    return not is_stopped(limits.stop_words, block, tokens, phrase.start if is_pronoun else phrase.term, phrase.end)


cdef inline int is_stopped(
    const Automaton* stop_words, Analysis* block, const Token* tokens, int first, int end
) except -1 nogil:
    """Whether tokens first:end are one stop word together, or each a stop word or mere decoration."""
    cdef TextView form
    cdef int i, words = 0
    normalise(&block.text, tokens[first].start, tokens[end - 1].end, TERM, &block.normal_form, &form)
    if is_among(stop_words, &form):
        return True
    for i in range(first, end):
        normalise(&block.text, tokens[i].start, tokens[i].end, TERM, &block.normal_form, &form)
        if form.length and not is_among(stop_words, &form):
            return False
        words += form.length > 0
    return words > 0


cdef inline int is_stopped_across_gap(
    const Automaton* stop_words, Analysis* block, const Token* tokens, NounPhrase phrase
) except -1 nogil:
    cdef Cursor cursor = start(stop_words)
    cdef TextView form
    normalise(&block.text, tokens[phrase.term].start, tokens[phrase.gap_start - 1].end, TERM, &block.normal_form, &form)
    if not walk(stop_words, &cursor, &form) or (block.text.language.spaced and not step(stop_words, &cursor, u" ")):
        return False
    normalise(&block.text, tokens[phrase.gap_end].start, tokens[phrase.end - 1].end, TERM, &block.normal_form, &form)
    return walk(stop_words, &cursor, &form) and accepts(stop_words, &cursor)


cdef inline bint is_among(const Automaton* words, const TextView* form) noexcept nogil:
    cdef Cursor cursor = start(words)
    return walk(words, &cursor, form) and accepts(words, &cursor)


cdef inline bint walk(const Automaton* words, Cursor* cursor, const TextView* form) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(form.length):
        if not step(words, cursor, form.at(i)):
            return False
    return True
