# A term's words become nouns, or take the user's tag, unless the tagger prefers another by a wide margin.

cdef extern from "weight_kernels.hpp" namespace "fastnp" nogil:
    void score_tokens "fastnp::portable::score" (
        const Weights& w, const uint32_t* columns, int count, int16_t* scores
    ) noexcept

cdef enum:
    OPEN_CLASS = NOMINAL | NUMERAL | VERB | ADJECTIVE

cdef enum:  # the margins that being listed outweighs; every model's largest weight is 127
    WORD_BONUS = 25
    TERM_BONUS = 180  # several words seldom meet by chance
    TAG_BONUS = 120


cdef void _lean(Evidence self, Analysis* block, Settled* settled) noexcept nogil:
    """Tag the block again with its terms as nouns; but take that back where it leaves a whole sentence no verb."""
    cdef int firsts[BLOCK_SENTENCES + 1]  # each sentence's, in `settled`
    cdef bint needs_verb[BLOCK_SENTENCES]
    cdef bint is_undone = False
    cdef Sentence* sentence
    cdef int s, k
    for s in range(block.count):
        sentence, firsts[s] = block.sentences + s, settled.count
        _settle_terms(self, block, sentence, settled)
        needs_verb[s] = (
            settled.count > firsts[s] and sentence.tokens[sentence.count - 1].flags & TERMINAL
            and _has_verb(&block.text, sheet_of(block, sentence), sentence.count)
        )
    firsts[block.count] = settled.count
    if settled.count == firsts[0]:
        return
    self.tagger.tag(block)
    for s in range(block.count):
        sentence = block.sentences + s
        if needs_verb[s] and not _has_verb(&block.text, sheet_of(block, sentence), sentence.count):
            for k in range(firsts[s], firsts[s + 1]):
                settled.tokens[k].flags &= ~USER
            is_undone = True
    if is_undone:
        self.tagger.tag(block)


cdef void _settle_terms(Evidence self, Analysis* block, Sentence* sentence, Settled* settled) noexcept nogil:
    """Settle the labels of the terms that are believed, the leftmost and longest first."""
    cdef Match matches[LONGEST_WORD]
    cdef int labels[LONGEST_WORD]
    cdef int j, k, i = 0
    while i < sentence.count:
        k = _matches(self.terms, &block.text, sentence, i, matches) - 1
        while k >= 0 and not _is_believed(self, block, sentence, i, matches + k, labels):
            k -= 1
        for j in range(matches[k].length if k >= 0 else 0):
            if labels[j] != sentence.tokens[i + j].label:
                _settle(settled, sentence.tokens + i + j, labels[j])
        i += matches[k].length if k >= 0 else 1


cdef bint _may_be_term(Terms terms, const Text* text, const Token* tokens, const Match* match) noexcept nogil:
    """Whether several words could be a noun's: "of course" and "look up" are listed too, and "give way" as a verb."""
    cdef int label = terms.labels[match.rank] - 1
    if terms.flags[match.rank] & NOT_A_WORD or (label >= 0 and not text.language.roles[label] & NOMINAL):
        return False
    if not roles_of(text, tokens + match.length - 1) & OPEN_CLASS:
        return False
    return roles_of(text, tokens) & OPEN_CLASS or (match.length > 2 and not terms.is_general)


cdef bint _is_believed(
    Evidence self, Analysis* block, const Sentence* sentence, int first, const Match* match, int* labels
) noexcept nogil:
    """Whether the tagger can be talked into a term. If so, `labels` has one for each of its words."""
    cdef const Text* text = &block.text
    cdef const Token* tokens = sentence.tokens + first
    cdef int j, given = self.terms.labels[match.rank] - 1, bonus = WORD_BONUS
    cdef uint32_t unfit
    if match.length == 1:
        if self.terms.is_general or self.terms.flags[match.rank] & NOT_A_WORD:
            return False
        if given >= 0 and not (text.language.spaced and text.language.roles[given] & NOUN):  # which may be plural
            labels[0] = given if given == tokens.label else _rival(self, block, sentence, first, 0, given, TAG_BONUS)
            return labels[0] >= 0
    elif match.is_spaced and _may_be_term(self.terms, text, tokens, match):
        bonus = WORD_BONUS if self.terms.is_general else TERM_BONUS
    else:
        return False
    if _is_clear_verb(text, sentence, first, first + match.length - 1):
        return False
    for j in range(match.length):
        labels[j], unfit = tokens[j].label, VERB | ADJECTIVE | ADVERB if j + 1 == match.length else VERB
        if roles_of(text, tokens + j) & unfit:
            labels[j] = _rival(self, block, sentence, first + j, (NOUN | ADJECTIVE) & ~unfit, -1, bonus)
        if labels[j] < 0:
            return False
    return True


cdef int _rival(
    Evidence self, Analysis* block, const Sentence* sentence, int i, uint32_t roles, int given, int bonus
) noexcept nogil:
    """The best label for token i that has one of the `roles` or is `given`, if it loses by less than `bonus`; or -1."""
    cdef Sheet sheet = sheet_of(block, sentence)
    cdef int16_t scores[MAX_WIDTH]
    cdef int label, lead, best = -1, other = -1
    score_tokens(self.tagger.table.view, sheet.cells + i, 1, scores)
    for label in range(min(self.tagger.labels, self.tagger.table.view.width - 1)):
        if label == given or block.text.language.roles[label] & roles:
            best = label if best < 0 or scores[label] > scores[best] else best
        elif other < 0 or scores[label] > scores[other]:
            other = label
    if best < 0 or other < 0:
        return -1
    lead = scores[other] - scores[best]
    if column(sheet, READING_COLUMN)[i] <= MAX_LABELS:  # the lexicon is sure, and the scores know only the context
        lead += WORD_BONUS
    else:
        lead = max(lead, -lead)  # a tag that lost here has won in a second pass, which saw the whole clause
    return best if lead < bonus else -1


cdef bint _is_clear_verb(const Text* text, const Sentence* sentence, int first, int last) noexcept nogil:
    """Whether a term opens with a verb after a pronoun or an auxiliary, or ends with one that has an object."""
    cdef const Token* tokens = sentence.tokens
    cdef uint32_t before = roles_of(text, tokens + first - 1) if first else 0
    cdef uint32_t after = roles_of(text, tokens + last + 1) if last + 1 < sentence.count else 0
    if roles_of(text, tokens + first) & VERB and before & (PRONOUN | VERB):
        return True
    return roles_of(text, tokens + last) & VERB and after & (DETERMINER | PRONOUN) and not after & OPENER


cdef bint _has_verb(const Text* text, Sheet sheet, int count) noexcept nogil:
    """By the tags that the tagger last gave. Participles do not count."""
    cdef int i
    for i in range(count):
        if text.language.roles[column(sheet, TAG_COLUMN)[i] - 1] & (VERB | MODIFIER) == VERB:
            return True
    return False
