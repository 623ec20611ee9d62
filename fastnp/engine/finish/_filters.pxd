# The user's filters.
from fastnp._base._native cimport TextView
from fastnp._base._normaliser cimport normalise
from fastnp.automaton._packed cimport Automaton, Cursor, accepts, start, step
from fastnp.engine._analysis cimport Analysis, NounPhrase
from fastnp.engine._tokens cimport Token


cdef struct Limits:
    Py_ssize_t min_length
    Py_ssize_t max_length
    bint pronouns
    const Automaton* stop_words  # or NULL
    int level  # the normal form of the stop words: TERM or KEY


cdef inline int admits(const Limits* limits, Analysis* block, const Token* tokens, NounPhrase phrase) except -1 nogil:
    cdef bint is_pronoun = phrase.term == phrase.end
    cdef int length = phrase.end - phrase.start - (phrase.gap_end - phrase.gap_start)
    if not limits.min_length <= length <= limits.max_length or (is_pronoun and not limits.pronouns):
        return False
    if limits.stop_words == NULL:
        return True
    if phrase.gap_end > phrase.gap_start:
        return not is_stopped_across_gap(limits, block, tokens, phrase)
    return not is_stopped(limits, block, tokens, phrase.start if is_pronoun else phrase.term, phrase.end)


cdef inline int is_stopped(
    const Limits* limits, Analysis* block, const Token* tokens, int first, int end
) except -1 nogil:
    """Whether tokens first:end are one stop word together, or each a stop word or mere decoration."""
    cdef TextView form
    cdef int i, words = 0
    form_of(limits, block, tokens, first, end, &form)
    if is_among(limits.stop_words, &form):
        return True
    for i in range(first, end):
        form_of(limits, block, tokens, i, i + 1, &form)
        if form.length and not is_among(limits.stop_words, &form):
            return False
        words += form.length > 0
    return words > 0


cdef inline int is_stopped_across_gap(
    const Limits* limits, Analysis* block, const Token* tokens, NounPhrase phrase
) except -1 nogil:
    cdef const Automaton* stop_words = limits.stop_words
    cdef Cursor cursor = start(stop_words)
    cdef TextView form
    form_of(limits, block, tokens, phrase.term, phrase.gap_start, &form)
    if not walk(stop_words, &cursor, &form) or (block.text.language.spaced and not step(stop_words, &cursor, u" ")):
        return False
    form_of(limits, block, tokens, phrase.gap_end, phrase.end, &form)
    return walk(stop_words, &cursor, &form) and accepts(stop_words, &cursor)


cdef inline int form_of(
    const Limits* limits, Analysis* block, const Token* tokens, int first, int end, TextView* form
) except -1 nogil:
    return normalise(&block.text, tokens[first].start, tokens[end - 1].end, limits.level, &block.normal_form, form)


cdef inline bint is_among(const Automaton* words, const TextView* form) noexcept nogil:
    cdef Cursor cursor = start(words)
    return walk(words, &cursor, form) and accepts(words, &cursor)


cdef inline bint walk(const Automaton* words, Cursor* cursor, const TextView* form) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(form.length):
        if not step(words, cursor, form.at(i)):
            return False
    return True
