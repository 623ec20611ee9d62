# Scoring the keys of a run. ranking.py has the weights, and says what each is for.

cdef enum:  # lists of words
    LINK = 1  # "of": no word of its own
    JOINT = 2
    LABEL = 4

cdef enum:  # which of a key's records make a term
    PLAIN_RECORDS = 1
    NAME_RECORDS = 2
    ALL_RECORDS = PLAIN_RECORDS | NAME_RECORDS

cdef enum:
    LONGEST_HAN_WORD = 6


cdef struct Weights:
    double one_word, one_word_rate, one_word_rarity, one_word_name
    double phrase, phrase_rate, phrase_rarity, commonplace, commonplace_below
    double free_name, ever_free, never_last, further_word, hyphen, acronym, digit, joint, sign, label
    double least_words, usual_words


cdef struct Sense:  # sums over some of a key's records
    double occurrences, as_whole, as_end, as_tied, as_name
    double hyphenated, in_capitals, definitions


cdef struct Wording:  # what a key alone tells
    int words  # without links
    int rated  # those of them that are no numbers
    double total_rarity, most_rarity
    int han  # characters
    bint has_digit, has_sign, has_joint, has_label


cdef struct Cut:  # the likeliest way to cut a run of Han, up to some place
    float total
    int start  # of its last word


cdef inline void add_to_sense(Sense* sense, const Record* record) noexcept nogil:
    cdef const uint64_t* tallies = &record.counts.tallies[0]
    cdef bint has_hyphen = False, has_capital_ending = False
    cdef Py_ssize_t i
    if record.name[record.tail] & DEFINITION:
        sense.definitions += 1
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


cdef inline bint is_apart(const Sense* name, const Sense* plain) noexcept nogil:
    """Whether the spellings like "Windows" are a term of their own. "Member States" is not, by "Member State"."""
    if not (name.occurrences and plain.occurrences and 3 * name.as_name >= name.occurrences):
        return False
    return 2 * plain.as_name < plain.occurrences or 3 * name.in_capitals >= name.occurrences


@cython.final
cdef class Scorer:
    """Yields, for a key, a list of its terms that score above `floor`: (score, which records, a block of them all).

    `words` is the size of the collection, and `lists` has the links, the joints and the labels.
    """

    cdef public double floor
    cdef Cursor run
    cdef bint has_record
    cdef Weights weights
    cdef double size, min_count  # `size` is the logarithm of the collection's, where 0 is the usual
    cdef Prior prior
    cdef vector[Listed] listed
    cdef Growable[uint8_t] name, records
    cdef Sense senses[3]  # of the plain records, of the others, and of all
    cdef double scores[4]  # by which records
    cdef Growable[uint32_t] points
    cdef Growable[Cut] cuts

    def __cinit__(self, blocks, double words, Weights weights, lists, double min_count, double floor):
        self.run, self.weights, self.min_count, self.floor = Cursor(blocks), weights, min_count, floor
        self.size, self.prior = log((words + weights.least_words) / weights.usual_words), load_prior()
        self.listed.resize(1 << (4 * sum(map(len, lists))).bit_length())
        for number, members in enumerate(lists):
            for key in map(word_key, members):
                self.listed[slot_in(self.table(), key)] = Listed(key, 1 << number)
        self.has_record = self.run.step()

    cdef inline WordTable table(self) noexcept nogil:
        return WordTable(self.listed.data(), self.listed.size())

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
        self.read_wording(&wording)
        for which in range(1, ALL_RECORDS + 1):
            self.scores[which] = -INFINITY
            if apart == (which != ALL_RECORDS) and self.senses[which - 1].occurrences >= self.min_count:
                self.scores[which] = self.score(self.senses + which - 1, &wording)
                found |= self.scores[which] > self.floor
        return found

    cdef double score(self, const Sense* sense, const Wording* wording) noexcept nogil:
        cdef const Weights* w = &self.weights
        cdef double count = log(sense.occurrences), name = sense.as_name / sense.occurrences
        cdef double rarity = wording.total_rarity / max(wording.rated, 1)
        cdef int words = max(wording.words, wording.han // 2)
        cdef double odds = (
            w.free_name * name * (sense.as_whole + sense.as_tied) / sense.occurrences
            + w.ever_free * (sense.as_whole > 0 or sense.as_tied > 1)
            + w.never_last * (sense.as_end == 0)
            + w.further_word * max(words - 2, 0)
            + w.hyphen * (2 * sense.hyphenated > sense.occurrences)
            + w.acronym * (sense.definitions > 0)
            + w.digit * wording.has_digit * (1 - name)
            + w.joint * wording.has_joint + w.sign * wording.has_sign + w.label * wording.has_label
        )
        if words > 1:
            odds += w.phrase + w.phrase_rate * (count - self.size / 2) + w.phrase_rarity * rarity
            odds += w.commonplace * max(w.commonplace_below - wording.most_rarity, 0) * (1 - name)
        else:
            odds += w.one_word + w.one_word_rate * (count - self.size) + w.one_word_rarity * rarity
            odds += w.one_word_name * name
        return (1 + odds) * (1 + count) if odds > 0 else odds

    cdef int read_wording(self, Wording* wording) except -1 nogil:
        cdef TextView key
        cdef Py_ssize_t end, start = 0
        cdef bint is_han, follows_label = False
        memset(wording, 0, sizeof(Wording))
        decode(self.name.items + HASH_SIZE, self.name.size - HASH_SIZE - 1, &self.points, &key)
        while start < key.length:
            is_han, end = character(key.at(start)).kind == HAN, start + 1
            while end < key.length and key.at(end) != c" " and (character(key.at(end)).kind == HAN) == is_han:
                end += 1
            if is_han:
                follows_label = self.add_han(wording, key.part(start, end))
            else:
                follows_label = self.add_spaced(wording, key.part(start, end), follows_label)
            start = end + (end < key.length and key.at(end) == c" ")
        return 0

    cdef bint add_spaced(self, Wording* wording, TextView word, bint follows_label) noexcept nogil:
        """This, like the next two, returns whether the word is a label."""
        cdef uint32_t kind
        cdef Py_ssize_t i
        for i in range(word.length):
            kind = character(word.at(i)).kind
            wording.has_digit |= kind == DIGIT
            wording.has_label |= kind == DIGIT and follows_label
            wording.has_sign |= kind > HAN or (word.length == 1 and kind != DIGIT)
        return self.add_word(wording, span_key(&word, 0, word.length), character(word.at(0)).kind == DIGIT)

    cdef int add_han(self, Wording* wording, TextView han) except -1 nogil:
        cdef Cut* cuts = self.cuts.room(han.length + 1)
        cdef int start, end, is_label = False
        cdef float own
        cuts[0].total = 0
        for end in range(1, han.length + 1):
            cuts[end].total = INFINITY
            for start in range(max(end - LONGEST_HAN_WORD, 0), end):
                own = rarity_of_key(&self.prior, span_key(&han, start, end))
                if (own < self.prior.unlisted or start + 1 == end) and cuts[start].total + own < cuts[end].total:
                    cuts[end] = Cut(cuts[start].total + own, start)
        end = han.length
        while end:
            is_label |= self.add_word(wording, span_key(&han, cuts[end].start, end), False) and end == han.length
            end = cuts[end].start
        wording.han += han.length
        wording.has_sign |= han.length == 1
        return is_label

    cdef inline bint add_word(self, Wording* wording, uint32_t key, bint is_number) noexcept nogil:
        cdef uint32_t lists = listed_in(self.table(), key)
        cdef double rarity
        wording.has_joint |= lists & JOINT != 0
        if not lists & LINK:
            wording.words += 1
            if not is_number:
                rarity = rarity_of_key(&self.prior, key)
                wording.rated += 1
                wording.total_rarity += rarity
                wording.most_rarity = max(wording.most_rarity, rarity)
        return lists & LABEL != 0


def read_term(bytes records, int which):
    """Return a scored term's key, documents and example's place, and the counts of its spellings and acronyms."""
    cdef Cursor run = Cursor([records])
    cdef const Record* record = &run.record
    cdef Counts total
    cdef uint64_t occurrences
    memset(&total, 0, sizeof(total))
    total.cost, spellings, acronyms = UINT64_MAX, {}, {}
    while run.step():
        if which & (NAME_RECORDS if record.name[record.tail] & MAYBE_NAME else PLAIN_RECORDS):
            key, occurrences = text_of(record.name[HASH_SIZE:record.tail - 1]), record.counts.tallies[<int>OCCURRENCES]
            add_counts(&total, &record.counts)
            found = acronyms if record.name[record.tail] & DEFINITION else spellings
            text = text_of(record.name[record.tail + 1:record.size].partition(b"\xff")[0])
            found[text] = found.get(text, 0) + occurrences
    documents = total.tallies[<int>(KEY_DOCUMENTS if which == ALL_RECORDS else SENSE_DOCUMENTS)]
    return key, documents, total.place, spellings, acronyms


cpdef str text_of(bytes data):
    """Only a damaged file has bytes that are not UTF-8, and they read as U+FFFD."""
    cdef Growable[uint32_t] points
    cdef TextView text
    decode(data, len(data), &points, &text)
    return PyUnicode_FromKindAndData(text.width, text.data, text.length)
