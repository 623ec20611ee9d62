# A candidate's score is a weighted sum of its features.

cdef enum:  # in the order of FEATURES
    REPEATED, UNIT_FREQUENCY, INDEPENDENT
    WHOLES, EVER_WHOLE, FIRST_IN_PHRASE, AFTER_PREPOSITION, BEFORE_BRACKET, BEFORE_LINK, BEFORE_CONTENT
    LATENESS, LATENESS_IF_LONG, IN_TITLE
    LEAST_RARITY, MOST_RARITY, GENERIC, LISTING
    LETTERS, ONE_WORD, TWO_WORDS, FEW_SYLLABLES, SOME_SYLLABLES, EXTRA_SYLLABLES, ENDS_IN_CHARACTER
    ATTESTED, WIDESPREAD
    FEATURE_COUNT

FEATURES = tuple("""
    repeated unit_frequency independent
    wholes ever_whole first_in_phrase after_preposition before_bracket before_link before_content
    lateness lateness_if_long in_title
    least_rarity most_rarity generic listing
    letters one_word two_words few_syllables some_syllables extra_syllables ends_in_character
    attested widespread
""".split())

cdef enum:
    TABULATED = 1024
    MOST_SYLLABLES = 6  # that cost a candidate nothing

cdef double LOGARITHMS[TABULATED]
LOGARITHMS[:] = [log(max(count, 1)) for count in range(TABULATED)]


cdef struct Weights:
    double features[FEATURE_COUNT]
    double repetition, variant, echo  # losses, which choosing.pxi explains


@cython.final
cdef class Formula:
    """Immutable. A document has the weights of a language with spaces, or of one without, by most of its tokens.

    The weights are named as in FEATURES, and the losses. The last three arguments are a `Collection`.
    """

    cdef Weights spaced, unspaced
    cdef Prior prior
    cdef Numbering listed_words  # by `Token.key`
    cdef Growable[uint8_t] lists  # that hold each of those
    cdef Numbering link_units
    cdef int64_t documents
    cdef const uint32_t[::1] key_hashes, document_counts

    def __cinit__(
        self, spaced, unspaced, generic_words, links, honorifics, adverbials, documents, key_hashes, document_counts
    ):
        cdef uint64_t unit
        self.spaced, self.unspaced, self.prior = _weights(spaced), _weights(unspaced), load_prior()
        self.listed_words, self.link_units = Numbering(4096), Numbering()
        lists = (GENERIC_WORD, generic_words), (LINK_WORD, links), (HONORIFIC, honorifics), (ADVERBIAL, adverbials)
        for bit, words in lists:
            for word in words:
                number = self.listed_words.number(word_key(word))
                if number == self.lists.size:
                    self.lists.push(0)
                self.lists.items[number] |= <uint8_t>bit
        for word in links:
            unit = 0
            for character in word:
                unit = chained(unit, ord(character))
            self.link_units.number(unit)
        self.documents, self.key_hashes, self.document_counts = documents, key_hashes, document_counts
        if self.key_hashes.shape[0] != self.document_counts.shape[0]:
            raise ValueError("each key must have a count")

    cdef inline uint8_t lists_of(self, uint32_t key) noexcept nogil:
        cdef Py_ssize_t number = self.listed_words.find(key)
        return 0 if number == NONE else self.lists.items[number]

    cdef uint32_t documents_with(self, TextView key) noexcept nogil:
        """A key that the collection does not list counts as being in one: the document that is being read."""
        cdef Py_ssize_t i, size = self.key_hashes.shape[0]
        cdef uint32_t state = 0
        if size == 0:
            return 1
        for i in range(key.length):
            state = extend(state, key.at(i))
        cdef uint32_t* hashes = <uint32_t*>&self.key_hashes[0]
        i = lower_bound(hashes, hashes + size, mix(state)) - hashes
        return self.document_counts[i] if i < size and hashes[i] == mix(state) else 1


cdef Weights _weights(named) except *:
    cdef Weights weights
    memset(&weights, 0, sizeof(Weights))
    weights.repetition, weights.variant, weights.echo = named["repetition"], named["variant"], named["echo"]
    for name, weight in named.items():
        if name not in ("repetition", "variant", "echo"):
            weights.features[<int>FEATURES.index(name)] = weight
    return weights


cdef inline double _log(Py_ssize_t count) noexcept nogil:
    return LOGARITHMS[count] if count < TABULATED else log(count)


cdef inline double length_of(Document document) noexcept nogil:
    """0 for an abstract of 150 tokens or anything shorter, and at most 4, for a paper or a book."""
    return log(min(max(document.tokens, 150), 8000) / 150.0)


cdef inline int syllables_of(const Candidate* candidate) noexcept nogil:
    return 2 * candidate.units - candidate.han  # a word counts as two


cdef inline void measure(Document document, double length, const Candidate* candidate, double* features) noexcept nogil:
    cdef const Run* runs = document.runs.items
    cdef const Run* run = runs + candidate.run
    cdef int64_t others = max(<int64_t>candidate.documents - 1, 0)
    cdef int i, syllables = syllables_of(candidate)
    cdef double unit_frequencies = 0
    for i in range(candidate.units):
        unit_frequencies += _log(runs[document.stream.items[candidate.place + i]].count)
    features[REPEATED], features[UNIT_FREQUENCY] = run.count > 1, unit_frequencies / candidate.units
    features[INDEPENDENT] = run.varies_before & run.varies_after  # so it is no mere piece of something longer

    features[WHOLES], features[EVER_WHOLE] = _log(1 + candidate.wholes), candidate.wholes > 0
    features[FIRST_IN_PHRASE] = candidate.is_first_in_phrase
    features[AFTER_PREPOSITION] = candidate.is_after_preposition  # with no article between, as topics are named
    features[BEFORE_BRACKET] = candidate.is_before_bracket  # as a term is, where its acronym is given
    features[BEFORE_LINK] = <double>candidate.before_link / candidate.mentions
    features[BEFORE_CONTENT] = <double>candidate.before_content / candidate.mentions  # it may be cut short

    features[LATENESS] = _log(10 + run.first) - _log(10)
    features[LATENESS_IF_LONG] = features[LATENESS] * length
    features[IN_TITLE] = run.first < document.title_end

    features[LEAST_RARITY], features[MOST_RARITY] = candidate.least_rarity / 4, candidate.most_rarity / 4
    features[GENERIC], features[LISTING] = candidate.generic_edges, candidate.is_list

    features[LETTERS] = _log(min(candidate.letters, 40))
    features[ONE_WORD], features[TWO_WORDS] = candidate.words == 1, candidate.words == 2
    features[FEW_SYLLABLES], features[SOME_SYLLABLES] = syllables <= 2, (syllables == 3) | (syllables == 4)
    features[EXTRA_SYLLABLES] = max(syllables - MOST_SYLLABLES, 0)
    features[ENDS_IN_CHARACTER] = candidate.ends_in_character

    features[ATTESTED] = others > 0
    features[WIDESPREAD] = 10.0 * others / document.formula.documents if others else 0


cdef inline double score_of(const Weights* weights, const double* features) noexcept nogil:
    """Two sums, since each addition must wait for the one before. FEATURE_COUNT is even."""
    cdef double even = 0, odd = 0
    cdef int i
    for i in range(0, FEATURE_COUNT, 2):
        even += weights.features[i] * features[i]
        odd += weights.features[i + 1] * features[i + 1]
    return even + odd
