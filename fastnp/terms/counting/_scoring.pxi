# Scoring the keys of a run. ranking.py has the weights, and says what each is for.

cdef enum:  # which of a key's records make a term
    PLAIN_RECORDS = 1
    NAME_RECORDS = 2
    ALL_RECORDS = PLAIN_RECORDS | NAME_RECORDS

cdef enum:
    OCCURRENCES_A_GUESS = 10
    RECURRING = 3  # occurrences


cdef struct Weights:
    double one_word, one_word_rate, one_word_rarity, one_word_name, unlisted, part_of_name
    double phrase, phrase_rate, phrase_rarity, phrase_last, specific, specific_up_to, bound
    double commonplace, commonplace_below
    double free_name, ever_free, never_last, further_word, hyphen, acronym, acronym_rate
    double digit, joint, article, sign, label, least_words, usual_words


cdef struct Sense:  # sums over some of a key's records
    double occurrences, as_whole, as_end, as_tied, as_name
    double hyphenated, in_capitals
    double definitions, guesses  # of one acronym, at most: with its letters to show for it, and without


cdef struct Rarities:  # of a key's words
    double mean, most
    double least_specific  # the logarithm of how much commoner it is here than in general language


cdef inline void add_to_sense(Sense* sense, const Record* record) noexcept nogil:
    cdef const uint64_t* tallies = &record.counts.tallies[0]
    cdef bint has_hyphen = False, has_capital_ending = False
    cdef Py_ssize_t i
    if record.name[record.tail] & DEFINITION:
        sense.definitions = max(sense.definitions, <double>tallies[<int>AS_WHOLE])
        sense.guesses = max(sense.guesses, <double>tallies[<int>OCCURRENCES])
        return
    for i in range(record.tail + 1, record.size):
        has_hyphen |= record.name[i] == c"-"
        has_capital_ending |= record.name[i] == c"S" and c"A" <= record.name[i - 1] <= c"Z"
    sense.occurrences += tallies[<int>OCCURRENCES]
    sense.as_whole += tallies[<int>AS_WHOLE]
    sense.as_end += tallies[<int>AS_END]
    sense.as_tied += tallies[<int>AS_TIED]
    sense.as_name += tallies[<int>AS_NAME]
    sense.hyphenated += tallies[<int>OCCURRENCES] * has_hyphen
    sense.in_capitals += tallies[<int>AS_NAME] * has_capital_ending


cdef inline double log_share(double part, double whole) noexcept nogil:
    return log((part + 0.5) / (whole + 0.5))


cdef inline bint is_defined(double definitions, double guesses, double occurrences) noexcept nogil:
    """Letters in brackets after Han may be a unit or a remark, as in "内存 (GB)". Then they seldom follow the term."""
    return definitions > 0 or (guesses > 0 and OCCURRENCES_A_GUESS * guesses >= occurrences)


cdef inline bint is_apart(const Sense* name, const Sense* plain) noexcept nogil:
    """Whether the spellings like "Windows" are a term of their own. "Member States" is not, by "Member State"."""
    if not (name.occurrences and plain.occurrences and 3 * name.as_name >= name.occurrences):
        return False
    return 2 * plain.as_name < plain.occurrences or 3 * name.in_capitals >= name.occurrences


@cython.final
cdef class Scorer:
    """Yields, for a key, a list of its terms that score above `floor`: (score, which records, a block of them all)."""

    cdef public double floor
    cdef Cursor run
    cdef bint has_record
    cdef Weights weights
    cdef Vocabulary vocabulary
    cdef double size, min_count  # `size` is the logarithm of the collection's, where 0 is the usual
    cdef Growable[uint8_t] name, records
    cdef Sense senses[3]  # of the plain records, of the others, and of all
    cdef double scores[ALL_RECORDS + 1]  # by which records

    def __cinit__(self, blocks, Vocabulary vocabulary not None, Weights weights, double min_count, double floor):
        self.run, self.weights, self.min_count, self.floor = Cursor(blocks), weights, min_count, floor
        self.vocabulary, self.size = vocabulary, log((vocabulary.size + weights.least_words) / weights.usual_words)
        self.has_record = self.run.step()

    def __iter__(self):
        return self

    def __next__(self):
        cdef bint found = False
        cdef int which
        with nogil:
            while self.has_record and not found:
                self.read_key()
                found = self.score_key()
        if not found:
            raise StopIteration
        records = emptied(&self.records)
        return [(self.scores[which], which, records) for which in range(1, 4) if self.scores[which] > self.floor]

    cdef int read_key(self) except -1 nogil:
        cdef const Record* record = &self.run.record
        keep_name(&self.name, record)
        self.name.size, self.records.size = record.tail, 0
        memset(self.senses, 0, sizeof(self.senses))
        while self.has_record and has_key(record, &self.name):
            add_to_sense(self.senses + (record.name[record.tail] & MAYBE_NAME != 0), record)
            add_to_sense(self.senses + 2, record)
            put_record(&self.records, record)
            self.has_record = self.run.step()
        return 0

    cdef int score_key(self) except -1 nogil:
        cdef bint apart = is_apart(self.senses + 1, self.senses), found = False
        cdef Wording wording
        cdef int which
        self.vocabulary.read(self.name.items, self.name.size, &wording)
        for which in range(1, ALL_RECORDS + 1):
            self.scores[which] = -INFINITY
            if apart == (which != ALL_RECORDS) and self.senses[which - 1].occurrences >= self.min_count:
                self.scores[which] = self.score(self.senses + which - 1, &wording)
                found |= self.scores[which] > self.floor
        return found

    cdef double score(self, const Sense* sense, const Wording* wording) noexcept nogil:
        cdef const Weights* w = &self.weights
        cdef double count = log(sense.occurrences), name = sense.as_name / sense.occurrences
        cdef double free = sense.as_whole + sense.as_tied
        cdef Rarities rarity = self.rarities(sense.occurrences)
        cdef int words = max(wording.words, wording.han // 2)
        cdef double odds = (
            w.free_name * name * free / sense.occurrences
            + w.ever_free * (sense.as_whole > 0 or sense.as_tied > 1)
            + w.never_last * (sense.as_end == 0)
            + w.further_word * max(words - 2, 0)
            + w.hyphen * (2 * sense.hyphenated > sense.occurrences)
            + (w.acronym + w.acronym_rate * count) * is_defined(sense.definitions, sense.guesses, sense.occurrences)
            + w.digit * wording.has_digit * (1 - name)
            + w.joint * (wording.lists & JOINT != 0)
            + w.article * (wording.lists & ARTICLE != 0) * (name < 1 or free < RECURRING)
            + w.sign * wording.has_sign + w.label * wording.has_label
        )
        if words > 1:
            odds += w.phrase + w.phrase_rate * (count - self.size / 2) + w.phrase_rarity * rarity.mean
            odds += w.phrase_last * log_share(sense.as_end, sense.occurrences)
            odds += w.specific * rarity.least_specific
            if wording.lists & LINK and self.vocabulary.words.size:
                odds += w.bound * min(log_share(sense.occurrences, self.vocabulary.counter(0)[0]), 0)
            odds += w.commonplace * max(w.commonplace_below - rarity.most, 0) * (1 - name)
        else:
            odds += w.one_word + w.one_word_rate * (count - self.size) + w.one_word_rarity * rarity.mean
            odds += w.unlisted * (rarity.mean >= self.vocabulary.prior.unlisted)
            odds += name * (w.one_word_name + w.part_of_name * log_share(free, sense.occurrences))
        return (1 + odds) * (1 + count) if odds > 0 else odds

    cdef Rarities rarities(self, double occurrences) noexcept nogil:
        cdef const Growable[uint32_t]* words = &self.vocabulary.words
        cdef Rarities found = Rarities(0, 0, INFINITY if words.size else 0)
        cdef double rarity, rate
        cdef Py_ssize_t i
        for i in range(words.size):
            rarity = rarity_of_key(&self.vocabulary.prior, words.items[i])
            rate = log(max(<double>self.vocabulary.counter(i)[0], occurrences) / self.weights.usual_words) - self.size
            found.mean += rarity / words.size
            found.most = max(found.most, rarity)
            found.least_specific = min(found.least_specific, rate + min(rarity, self.weights.specific_up_to))
        return found


def read_term(bytes records, int which):
    """Return a scored term's key, documents and example's place, and the counts of its spellings and acronyms."""
    cdef Cursor run = Cursor([records])
    cdef const Record* record = &run.record
    cdef Counts total
    cdef uint64_t occurrences
    memset(&total, 0, sizeof(total))
    total.cost, spellings, acronyms, shown = UINT64_MAX, {}, {}, set()
    while run.step():
        if which & (NAME_RECORDS if record.name[record.tail] & MAYBE_NAME else PLAIN_RECORDS):
            key, occurrences = text_of(record.name[HASH_SIZE:record.tail - 1]), record.counts.tallies[<int>OCCURRENCES]
            add_counts(&total, &record.counts)
            found = acronyms if record.name[record.tail] & DEFINITION else spellings
            text = text_of(record.name[record.tail + 1:record.size].partition(b"\xff")[0])
            found[text] = found.get(text, 0) + occurrences
            if found is acronyms and record.counts.tallies[<int>AS_WHOLE]:
                shown.add(text)
    count = sum(spellings.values())
    acronyms = {text: times for text, times in acronyms.items() if is_defined(text in shown, times, count)}
    documents = total.tallies[<int>(KEY_DOCUMENTS if which == ALL_RECORDS else SENSE_DOCUMENTS)]
    return key, documents, total.place, spellings, acronyms


cpdef str text_of(bytes data):
    """Only a damaged file has bytes that are not UTF-8, and they read as U+FFFD."""
    cdef Growable[uint32_t] points
    cdef TextView text
    decode(data, len(data), &points, &text)
    return PyUnicode_FromKindAndData(text.width, text.data, text.length)
