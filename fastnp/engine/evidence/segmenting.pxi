# Terms in a language without spaces. The segmenter sees them as it sees its own dictionary's words, and so decides
# where words begin. But it was taught to cut compounds, so those of its words that spell a term are joined afterwards,
# when their tags can tell a term from a chance meeting.

cdef enum:
    CLOSED_CLASS = PRONOUN | DETERMINER | ATTRIBUTIVE | PREPOSITION | CONJUNCTION
    BEYOND_CHANCE = 5  # characters; a term as long is not met by accident
    STAPLE_COST = 96  # below it, a word is more than one in four thousand


@cython.final
cdef class _Amended(Dictionary):
    """Its `entries` go on with the terms'."""

    cdef Terms terms

    cdef void amend(self, const Text* text, const Sentence* sentence, uint32_t* found) noexcept nogil:
        cdef Match matches[LONGEST_WORD]
        cdef Match* match
        cdef uint32_t* cell
        cdef uint32_t rank
        cdef int i, k
        for i in range(sentence.count):
            for k in range(_matches(self.terms, text, sentence, i, matches)):
                match = matches + k
                if match.is_spaced or not match.has_han or _has_sign(sentence.tokens + i, match.length):
                    continue
                cell, rank = found + min(match.length - 1, <int>SHORT_WORD) * STRIDE + i, self.packed.view.count
                rank += match.rank
                if self.terms.flags[match.rank] & NOT_A_WORD:
                    cell[0] *= length_of(cell[0]) != <uint32_t>match.length
                elif self.terms.is_general and self.is_staple(found[i]) | self.is_staple(found[i + match.length - 1]):
                    continue  # such lists are full of runs like 他的 and 是一
                elif length_of(cell[0]) < <uint32_t>match.length or self.outranks(match, cell[0]):
                    cell[0] = found_word(match.length, rank)

    cdef uint32_t added_lengths(self, const Text* text, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
        cdef Cursor cursor = start(&self.terms.words.view)
        cdef uint32_t lengths = 0
        cdef Py_ssize_t i
        for i in range(first, stop):
            if not step_ranked(&self.terms.words.view, &cursor, _fold(text.at(i), text.alphabet.at(text.at(i)))):
                break
            if cursor.final and not self.terms.flags[cursor.rank] & NOT_A_WORD:
                lengths |= 1u << (i + 1 - first)
        return lengths

    cdef inline bint is_staple(self, uint32_t word) noexcept nogil:
        return word and cost_of(self.entries[rank_of(word)]) < STAPLE_COST

    cdef inline bint outranks(self, const Match* match, uint32_t word) noexcept nogil:
        """Whether the user knows more of a word than the pipeline does: its tag, or that it is commoner."""
        if self.terms.is_general or length_of(word) != <uint32_t>match.length:
            return False
        return self.terms.flags[match.rank] & TAGGED_BY_USER or (
            cost_of(self.entries[self.packed.view.count + match.rank]) < cost_of(self.entries[rank_of(word)])
        )

    cdef bint had(self, const Text* text, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
        """Whether the pipeline's own dictionary has text[first:stop]."""
        cdef Cursor cursor = start(&self.packed.view)
        cdef Py_ssize_t i
        for i in range(first, stop):
            if not step(&self.packed.view, &cursor, self.simplified(text.at(i))):
                return False
        return cursor.final


@cython.final
cdef class _Parting(WordFinder):
    """Cuts what the user says is not a word, after the longest word that it begins with."""

    cdef void place_atoms(self, Analysis* block, const Text* texts) noexcept nogil:
        cdef const Sentence* sentence
        cdef Sheet sheet
        cdef int s, i, first
        WordFinder.place_atoms(self, block, texts)
        for s in range(block.count):
            sentence, first = block.sentences + s, 0
            sheet = sheet_of(block, sentence)
            for i in range(sentence.count):
                first = i if opens(sheet.places[i]) else first
                while closes(sheet.places[i]) and first < i and _is_refused(
                    (<_Amended>self.dictionary).terms, &block.text, sentence, first, i + 1 - first
                ):
                    first = _cut(sheet, first, i + 1)


cdef bint _is_refused(Terms terms, const Text* text, const Sentence* sentence, int first, int length) noexcept nogil:
    cdef Match matches[LONGEST_WORD]
    cdef int k
    for k in range(_matches(terms, text, sentence, first, matches)):
        if matches[k].length == length:
            return terms.flags[matches[k].rank] & NOT_A_WORD
    return False


cdef inline int _cut(Sheet sheet, int first, int stop) noexcept nogil:
    """Make two words of atoms first:stop, and return where the second begins."""
    cdef int cut = first + known_length(sheet, first, stop - first - 1)
    sheet.places[cut - 1] = SINGLE if cut - 1 == first else END
    sheet.places[cut] = SINGLE if cut + 1 == stop else BEGIN
    return cut


cdef WordFinder _finder_with(Terms terms, pipeline, const uint16_t[::1] entries):
    cdef _Amended dictionary = _Amended(pipeline.child("dictionary", "dictionary"))
    if entries is None or entries.shape[0] != dictionary.packed.view.count + terms.words.view.count:
        raise ValueError("there must be an entry for each word")
    dictionary.terms, dictionary.entries = terms, entries
    refuses = any([flags & NOT_A_WORD for flags in set(terms.flags.base)])
    return (_Parting if refuses else WordFinder)(dictionary, pipeline.child("segmenter", "weights"))


cdef inline bint _has_sign(const Token* tokens, int length) noexcept nogil:
    cdef int i
    for i in range(length):
        if tokens[i].kind == SIGN:
            return True
    return False


cdef bint _join_terms(_Amended dictionary, const Text* text, Sentence* sentence, Settled* settled) noexcept nogil:
    """Make one word of each term, the leftmost and longest first. Return whether there was any."""
    cdef Match matches[LONGEST_WORD]
    cdef Token* tokens = sentence.tokens
    cdef int k, label, i = 0, count = 0
    while i < sentence.count:
        k = _matches(dictionary.terms, text, sentence, i, matches) - 1
        while k >= 0 and not _joins(dictionary, text, tokens + i, matches + k, tokens + count - 1 if count else NULL):
            k -= 1
        if k < 0:
            tokens[count] = tokens[i]
            i += 1
        else:
            label = dictionary.terms.labels[matches[k].rank] - 1
            if label < 0 and roles_of(text, tokens + i + matches[k].length - 1) & NOUN:
                label = tokens[i + matches[k].length - 1].label
            tokens[count] = _joined(dictionary, text, tokens + i, matches + k)
            if label >= 0:
                _settle(settled, tokens + count, label)
            i += matches[k].length
        count += 1
    sentence.count = count
    return count < i


cdef bint _joins(
    _Amended dictionary, const Text* text, const Token* words, const Match* match, const Token* before
) noexcept nogil:
    cdef const Token* last = words + match.length - 1
    cdef Py_ssize_t size = last.end - words.start
    cdef int i
    if match.length == 1 or match.is_spaced or not match.has_han or dictionary.terms.flags[match.rank] & NOT_A_WORD:
        return False
    if (size == 2 or dictionary.terms.is_general) and dictionary.had(text, words.start, last.end):
        return False  # the segmenter has weighed it already
    if dictionary.terms.is_general:
        for i in range(match.length):
            if not roles_of(text, words + i) & NOUN:
                return False
        return True
    if size >= BEYOND_CHANCE:
        return True
    if roles_of(text, words) & CLASSIFIER and before != NULL and roles_of(text, before) & (NUMERAL | DETERMINER):
        return False
    return not (roles_of(text, words) | roles_of(text, last)) & CLOSED_CLASS


cdef Token _joined(_Amended dictionary, const Text* text, const Token* words, const Match* match) noexcept nogil:
    cdef Token word = words[0]
    cdef uint32_t point, state = 0
    cdef Py_ssize_t i
    word.end, word.tail = words[match.length - 1].end, 0
    for i in range(word.start, word.end):
        point = dictionary.simplified(text.alphabet.at(text.at(i)).folded)
        state, word.tail = extend(state, point), appended(word.tail, point)
        if i == word.start + 1:
            word.head = head_of(word.head, point)
    word.key, word.kind, word.shape, word.bracket = mix(state), HANZI, shape_of(HAN, 0), 0
    word.flags &= SPACED
    word.joined = min(word.end - word.start, <Py_ssize_t>MOST_JOINED)
    word.hint = hint_of(dictionary.entries[dictionary.packed.view.count + match.rank])
    return word
