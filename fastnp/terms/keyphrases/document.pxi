# What is gathered of one document. A candidate is all its entries that have one key, and each of those is a mention.
# A chunker may miss a phrase, above all in a title, so each key is also looked for in the running text.

cdef enum:
    LONGEST_KEY = 24  # in units; a longer entry is no candidate


cdef struct Mention:
    Py_ssize_t start  # in the plain text
    Py_ssize_t end
    Py_ssize_t head_start
    Py_ssize_t head_end
    Py_ssize_t previous  # the candidate's mention before this one, or -1
    int route


cdef struct Candidate:
    Py_ssize_t run
    Py_ssize_t first_unit  # in `keys`
    Py_ssize_t last_mention
    Py_ssize_t sentence_start  # in the stream, of its first mention
    uint32_t documents  # of the collection, that hold it
    # Of its first mention:
    int units, han, characters, words
    float first_rarity, least_rarity
    bint is_generic, is_name
    # Counts of its mentions:
    Py_ssize_t mentions, wholes, before_link
    # Whether any mention is so:
    bint is_first_in_phrase, is_last_in_phrase, is_before_bracket


# A row of units that is a candidate's key, or begins one, or is one unit of one; and its places in the running text.
cdef struct Run:
    Py_ssize_t candidate  # or -1
    Py_ssize_t count
    Py_ssize_t first  # in the stream
    uint64_t before, after  # its neighbours in that first place
    bint varies_before, varies_after  # whether a later place has another neighbour, or a break


@cython.final
cdef class Document:
    cdef Formula formula
    cdef Text text
    cdef PlainText* plain  # or NULL, as in the analysis
    cdef Growable[uint64_t] stream  # the units of the running text; it begins and ends with a break
    cdef Py_ssize_t title_end  # where its first sentence ends
    cdef Py_ssize_t tokens, unspaced_tokens
    cdef Growable[Candidate] candidates  # in the order of their first mentions
    cdef Growable[Mention] mentions
    cdef Growable[uint64_t] keys
    cdef Numbering run_numbers
    cdef Growable[Run] runs
    cdef vector[uint32_t] scratch

    def __cinit__(self, Formula formula not None):
        self.formula, self.run_numbers = formula, Numbering()
        self.clear()

    cdef int clear(self) except -1 nogil:
        self.stream.size = self.candidates.size = self.mentions.size = self.keys.size = self.runs.size = 0
        self.title_end = self.tokens = self.unspaced_tokens = 0
        self.stream.push(BREAK)
        return self.run_numbers.clear()

    cdef int add_sentence(self, const Analysis* block, const Sentence* sentence) except -1 nogil:
        cdef const NounPhrase* entry = block.phrases.items + sentence.first_phrase
        cdef const NounPhrase* stop = block.phrases.items + sentence.stop_phrase
        cdef Py_ssize_t sentence_start = self.stream.size
        cdef Candidate* candidate
        cdef int i, unread = 0, entries_end = 0, phrase_end = 0
        cdef bint begins_phrase
        self.text, self.plain = block.text, block.plain
        self.tokens += sentence.count
        self.unspaced_tokens += 0 if block.text.language.spaced else sentence.count
        for i in range(sentence.count):
            begins_phrase = i >= phrase_end
            while entry < stop and entry.start == i:
                if entry.gap_start == entry.gap_end:  # the text has no spelling of an entry with a gap
                    entries_end = max(entries_end, entry.end)
                    phrase_end = max(phrase_end, entry.end if entry.origin <= PART else 0)
                    candidate = self.add_mention(sentence, entry, block.route, sentence_start)
                    if candidate != NULL:
                        candidate.is_first_in_phrase |= begins_phrase
                        candidate.is_last_in_phrase |= entry.end >= phrase_end
                entry += 1
            if sentence.tokens[i].kind >= SIGN and i >= entries_end:
                self.add_to_stream(sentence.tokens, unread, i)
                unread = i + 1
        self.add_to_stream(sentence.tokens, unread, sentence.count)
        if self.title_end <= 1:
            self.title_end = self.stream.size
        return 0

    cdef int add_to_stream(self, const Token* tokens, int first, int stop) except -1 nogil:
        cdef TextView key
        if first < stop:
            normalise(&self.text, tokens[first].start, tokens[stop - 1].end, KEY, &self.scratch, &key)
            self.stream.size += write_units(key, self.text.alphabet, self.stream.room(key.length)).units
            self.stream.push(BREAK)
        return 0

    cdef Candidate* add_mention(
        self, const Sentence* sentence, const NounPhrase* entry, int route, Py_ssize_t sentence_start
    ) except? NULL nogil:
        """Return its candidate, if it has one."""
        cdef const Token* tokens = sentence.tokens
        cdef Mention mention = Mention(
            tokens[entry.start].start, tokens[entry.end - 1].end, tokens[entry.head].start, tokens[entry.head].end, -1,
            route,
        )
        cdef TextView key
        normalise(&self.text, mention.start, mention.end, KEY, &self.scratch, &key)
        cdef uint64_t* units = self.keys.room(key.length)
        cdef Extent extent = write_units(key, self.text.alphabet, units)
        if not 0 < extent.units <= LONGEST_KEY:
            return NULL
        cdef Py_ssize_t run = self.add_run(hash_of_row(units, extent.units))
        cdef Candidate* candidate
        if self.runs.items[run].candidate < 0:
            self.runs.items[run].candidate = self.candidates.size
            candidate = self.add_candidate(key, extent)
            candidate.run, candidate.sentence_start = run, sentence_start
            self.describe(candidate, tokens + entry.start, entry.end - entry.start)
        else:
            candidate = self.candidates.items + self.runs.items[run].candidate
            mention.previous = candidate.last_mention
        candidate.last_mention = self.mentions.size
        self.mentions.push(mention)
        candidate.mentions += 1
        candidate.wholes += entry.origin == WHOLE or entry.origin == WORK_TITLE
        if entry.end < sentence.count:
            candidate.before_link += self.formula.links.find(tokens[entry.end].key) >= 0
            candidate.is_before_bracket |= tokens[entry.end].bracket == ROUND
        return candidate

    cdef Candidate* add_candidate(self, TextView key, Extent extent) except NULL nogil:
        """Its units stand just past the end of `keys`."""
        cdef Candidate* candidate = self.candidates.add(1)
        cdef uint64_t unit, prefix = 0
        cdef int i
        memset(candidate, 0, sizeof(Candidate))
        candidate.first_unit, candidate.units, candidate.han = self.keys.size, extent.units, extent.han
        candidate.characters = min(key.length, INT_MAX)
        candidate.documents = self.formula.documents_with(key)
        self.keys.size += extent.units
        for i in range(extent.units - 1):
            unit = self.keys.items[candidate.first_unit + i]
            prefix = chained(prefix, unit)
            self.add_run(prefix)
            self.add_run(chained(0, self.keys.items[candidate.first_unit + i + 1]))
        return candidate

    cdef void describe(self, Candidate* candidate, const Token* words, int count) noexcept nogil:
        cdef int i
        candidate.words, candidate.is_name = count, roles_of(&self.text, words + count - 1) & NAME != 0
        candidate.first_rarity = candidate.least_rarity = rarity_of(&self.formula.prior, &self.text, words)
        for i in range(1, count):
            candidate.least_rarity = min(candidate.least_rarity, rarity_of(&self.formula.prior, &self.text, words + i))
        for i in range(count):
            candidate.is_generic |= self.formula.generic_words.find(words[i].key) >= 0

    cdef inline Py_ssize_t add_run(self, uint64_t hash) except -1 nogil:
        cdef Py_ssize_t number = self.run_numbers.number(hash)
        if number == self.runs.size:
            self.runs.push(Run(-1, 0, 0, BREAK, BREAK, False, False))
        return number

    cdef void find_runs(self) noexcept nogil:
        """Walk from each place of the stream for as long as it spells a run."""
        cdef const uint64_t* stream = self.stream.items
        cdef Py_ssize_t start, end, number
        cdef uint64_t row
        cdef Run* run
        for start in range(1, self.stream.size):
            row, end = 0, start
            while stream[end] != BREAK:
                row, end = chained(row, stream[end]), end + 1
                number = self.run_numbers.find(row)
                if number < 0:
                    break
                run = self.runs.items + number
                if run.count == 0:
                    run.first, run.before, run.after = start, stream[start - 1], stream[end]
                else:
                    run.varies_before |= stream[start - 1] != run.before or run.before == BREAK
                    run.varies_after |= stream[end] != run.after or run.after == BREAK
                run.count += 1

    cdef inline Py_ssize_t frequency(self, const Candidate* candidate) noexcept nogil:
        """A key may read otherwise among its neighbours, so the stream can lack a mention."""
        return max(self.runs.items[candidate.run].count, candidate.mentions)
