# A candidate's score is a weighted sum of its features.

cdef enum:  # in the order of FEATURES
    FREQUENCY, ONE_UNIT_FREQUENCY, NAME_FREQUENCY, UNIT_FREQUENCY, INDEPENDENT
    WHOLES, EVER_WHOLE, FIRST_IN_PHRASE, LAST_IN_PHRASE, BEFORE_BRACKET, BEFORE_LINK
    LATENESS, LATENESS_IF_LONG, IN_TITLE
    FIRST_RARITY, LEAST_RARITY, GENERIC
    LETTERS, ONE_WORD, TWO_WORDS, TWO_SYLLABLES, FOUR_SYLLABLES, EXTRA_SYLLABLES
    ATTESTED, WIDESPREAD
    FEATURE_COUNT

FEATURES = tuple("""
    frequency one_unit_frequency name_frequency unit_frequency independent
    wholes ever_whole first_in_phrase last_in_phrase before_bracket before_link
    lateness lateness_if_long in_title
    first_rarity least_rarity generic
    letters one_word two_words two_syllables four_syllables extra_syllables
    attested widespread
""".split())


cdef struct Weights:
    double features[FEATURE_COUNT]
    double repetition


@cython.final
cdef class Formula:
    """Immutable. A document has the weights of a language with spaces, or of one without, by most of its tokens.

    The weights are named as in FEATURES, and "repetition". The last three arguments are a `Collection`.
    """

    cdef Weights spaced, unspaced
    cdef Prior prior
    cdef Numbering generic_words, links  # by `Token.key`
    cdef Numbering link_units
    cdef int64_t documents
    cdef const uint32_t[::1] key_hashes, document_counts

    def __cinit__(self, spaced, unspaced, generic_words, links, documents, key_hashes, document_counts):
        self.spaced, self.unspaced, self.prior = _weights(spaced), _weights(unspaced), load_prior()
        self.generic_words, self.links, self.link_units = Numbering(), Numbering(), Numbering()
        for word in generic_words:
            self.generic_words.number(word_key(word))
        for word in links:
            self.links.number(word_key(word))
            self.link_units.number(hash_of(checked_view(word, "link")))
        self.documents, self.key_hashes, self.document_counts = documents, key_hashes, document_counts
        if self.key_hashes.shape[0] != self.document_counts.shape[0]:
            raise ValueError("each key must have a count")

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
    for name, weight in named.items():
        if name == "repetition":
            weights.repetition = weight
        else:
            weights.features[<int>FEATURES.index(name)] = weight
    return weights


cdef inline double _log(Py_ssize_t count) noexcept nogil:
    return 0 if count <= 1 else log(count)


cdef void measure(Document document, const Candidate* candidate, double* features) noexcept nogil:
    cdef const Run* run = document.runs.items + candidate.run
    cdef const uint64_t* units = document.keys.items + candidate.first_unit
    cdef Py_ssize_t first = run.first if run.count else candidate.sentence_start
    cdef int64_t others = <int64_t>candidate.documents - 1
    cdef int i, syllables = 2 * candidate.units - candidate.han  # a word counts as two
    cdef double product = 1
    for i in range(candidate.units):
        product *= max(document.runs.items[document.run_numbers.find(chained(0, units[i]))].count, 1)
    features[FREQUENCY] = _log(document.frequency(candidate))
    features[ONE_UNIT_FREQUENCY] = features[FREQUENCY] * (candidate.units == 1)
    features[NAME_FREQUENCY] = features[ONE_UNIT_FREQUENCY] * candidate.is_name
    features[UNIT_FREQUENCY] = log(product) / candidate.units
    features[INDEPENDENT] = run.varies_before and run.varies_after

    features[WHOLES], features[EVER_WHOLE] = _log(1 + candidate.wholes), candidate.wholes > 0
    features[FIRST_IN_PHRASE], features[LAST_IN_PHRASE] = candidate.is_first_in_phrase, candidate.is_last_in_phrase
    features[BEFORE_BRACKET] = candidate.is_before_bracket  # as a term is, where its acronym is given
    features[BEFORE_LINK] = <double>candidate.before_link / candidate.mentions

    features[LATENESS] = log(1 + first / 10.0)
    # An abstract has 150 tokens, and a paper some thousands. A book is read as a paper, and a tweet as an abstract.
    features[LATENESS_IF_LONG] = features[LATENESS] * log(min(max(document.tokens, 150), 8000) / 150.0)
    features[IN_TITLE] = first < document.title_end

    features[FIRST_RARITY], features[LEAST_RARITY] = candidate.first_rarity / 4, candidate.least_rarity / 4
    features[GENERIC] = candidate.is_generic

    features[LETTERS] = _log(min(candidate.characters + 2 * candidate.han, 40))  # Han counts as three
    features[ONE_WORD], features[TWO_WORDS] = candidate.words == 1, candidate.words == 2
    features[TWO_SYLLABLES], features[FOUR_SYLLABLES] = syllables <= 2, syllables == 4
    features[EXTRA_SYLLABLES] = max(syllables - 6, 0)

    features[ATTESTED] = others > 0
    features[WIDESPREAD] = log(1 + 20.0 * others / document.formula.documents) if others else 0


cdef inline double score_of(const Weights* weights, const double* features) noexcept nogil:
    cdef double score = 0
    cdef int i
    for i in range(FEATURE_COUNT):
        score += weights.features[i] * features[i]
    return score
