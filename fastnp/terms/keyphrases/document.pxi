# What is gathered of one document. A candidate is all its index entries that have the same units, and each of those is
# a mention. A chunker may miss a phrase, above all in a title, so candidates are also looked for in the running text.

cdef enum:
    LONGEST_CANDIDATE = 24  # in units
    BREAK = 0  # the run that stands for a sign, or for the edge of a sentence

cdef enum:  # how the place before a token lies to the names with "of"
    STARTS_NAME = 1
    IN_NAME = 2
    ENDS_NAME = 4


cdef struct Mention:
    Py_ssize_t start  # in the plain text
    Py_ssize_t end
    Py_ssize_t head_start
    Py_ssize_t head_end
    Py_ssize_t place  # in the stream
    Py_ssize_t previous  # the candidate's mention before this one, or NONE
    int route


cdef struct Candidate:
    Py_ssize_t run
    Py_ssize_t last_mention
    # Of its first mention:
    Py_ssize_t place, letters
    int units, han, words, generic_edges
    float least_rarity, most_rarity
    uint32_t documents  # of the collection, that hold it
    bint is_name, is_linked_name, is_list, ends_in_character
    # Counts of its mentions:
    Py_ssize_t mentions, wholes, before_link, before_content
    # Whether any mention is so:
    bint is_first_in_phrase, is_after_preposition, is_before_bracket


# A unit, or a row of units that is a candidate or begins one: a node of a trie. And its places in the running text.
cdef struct Run:
    int32_t candidate  # or NONE
    int32_t count
    int32_t first  # in the stream
    int32_t before, after  # its neighbours there
    uint8_t varies_before, varies_after  # whether another place has another neighbour, or a break
    uint64_t sequels  # the `bit_of` each unit by which it goes on to a longer run


cdef inline uint64_t step_from(Py_ssize_t run, Py_ssize_t unit_run) noexcept nogil:
    return chained(run * ODD, unit_run)


cdef inline uint64_t bit_of(Py_ssize_t unit_run) noexcept nogil:
    return <uint64_t>1 << (unit_run & 63)


@cython.final
cdef class Document:
    cdef Formula formula
    cdef Vocabulary vocabulary
    cdef Text text
    cdef PlainText* plain  # or NULL, as in the analysis
    cdef Growable[int32_t] stream  # the run of each unit of the running text; it begins and ends with a break
    cdef Py_ssize_t title_end  # where its first sentence ends
    cdef Py_ssize_t tokens, unspaced_tokens
    cdef Growable[Candidate] candidates  # in the order of their first mentions
    cdef Growable[Mention] mentions
    cdef Numbering steps  # a run is known by its one unit, or by the `step_from` the run before it
    cdef Growable[Run] runs  # BREAK, and then those of the steps
    cdef vector[uint32_t] scratch
    cdef Py_ssize_t path[LONGEST_CANDIDATE]  # the runs that stream[path_place:path_stop] begins with
    cdef Py_ssize_t path_place, path_stop
    # By token of the sentence that is being read:
    cdef const Word* words
    cdef Py_ssize_t places[MAX_TOKENS + 1]  # in the stream
    cdef uint8_t name_edges[MAX_TOKENS + 1]  # see `mark_names`

    def __cinit__(self, Vocabulary vocabulary not None):
        self.formula, self.vocabulary, self.steps = vocabulary.formula, vocabulary, Numbering(2048)
        self.clear()

    cdef int clear(self) except -1 nogil:
        self.stream.size = self.candidates.size = self.mentions.size = self.runs.size = 0
        self.title_end = self.tokens = self.unspaced_tokens = self.path_place = 0
        self.stream.push(BREAK)
        self.runs.push(Run(NONE, 0, 0, BREAK, BREAK, False, False, 0))
        return self.steps.clear()

    cdef int add_block(self, const Analysis* block) except -1 nogil:
        cdef int s, first_token = 0
        self.text, self.plain = block.text, block.plain
        self.vocabulary.look_up(block)
        for s in range(block.count):
            self.words = self.vocabulary.words + first_token
            self.add_to_stream(block, block.sentences + s, self.vocabulary.first_units + first_token)
            self.add_entries(block, block.sentences + s)
            first_token += block.sentences[s].count
            if self.title_end == 0 and self.runs.size > 1:
                self.title_end = self.stream.size
        self.tokens += first_token
        self.unspaced_tokens += 0 if block.text.language.spaced else first_token
        return 0

    cdef int add_entries(self, const Analysis* block, const Sentence* sentence) except -1 nogil:
        cdef const NounPhrase* entry
        cdef Candidate* candidate
        cdef int k, phrase_start = 0, phrase_end = 0, term_start = 0
        cdef uint8_t lists
        cdef bint is_whole, is_name, has_names = block.text.language.spaced and self.mark_names(block, sentence)
        for k in range(sentence.first_phrase, sentence.stop_phrase):
            entry = block.phrases.items + k
            if entry.gap_start != entry.gap_end:  # the text has no spelling of it
                continue
            lists = self.words[entry.start].lists
            if entry.origin <= PART and entry.start >= phrase_end:
                phrase_start, phrase_end, term_start = entry.start, entry.end, NONE
            # Without its "Mr." or its "novel", a whole phrase is still whole.
            is_whole = entry.origin in (WHOLE, WORK_TITLE) or (entry.start == term_start and entry.end == phrase_end)
            if is_whole and lists & (GENERIC_WORD | HONORIFIC) and block.text.language.spaced:
                term_start = entry.start + 1
            if lists & HONORIFIC and has_later(sentence.tokens + entry.start, LOWER):  # but "MS" may be a name
                continue
            if self.words[entry.end - 1].lists & ADVERBIAL:
                continue
            is_name = False
            if has_names:
                if (self.name_edges[entry.start] | self.name_edges[entry.end]) & IN_NAME:
                    continue
                is_name = self.name_edges[entry.start] & STARTS_NAME and self.name_edges[entry.end] & ENDS_NAME
            candidate = self.add_mention(sentence, entry, block.route, is_name)
            if candidate != NULL:
                candidate.wholes += is_whole | is_name
                candidate.is_first_in_phrase |= entry.start == phrase_start or entry.start >= phrase_end
        return 0

    cdef bint mark_names(self, const Analysis* block, const Sentence* sentence) noexcept nogil:
        """Return whether the sentence has a name with "of". Only then does `name_edges` mean anything."""
        cdef const NounPhrase* entry
        cdef int k, reached = 0
        for k in range(sentence.first_phrase, sentence.stop_phrase):
            entry = block.phrases.items + k
            if entry.origin == COMPOUND and entry.start >= reached:
                if is_linked_name(&self.text, sentence.tokens, self.words, entry):
                    if not reached:
                        if not is_prose(&self.text, sentence):
                            return False
                        memset(self.name_edges, 0, sentence.count + 1)
                    memset(self.name_edges + entry.start + 1, IN_NAME, entry.end - entry.start - 1)
                    self.name_edges[entry.start] |= STARTS_NAME
                    self.name_edges[entry.end], reached = ENDS_NAME, entry.end
        return reached > 0

    cdef int add_to_stream(
        self, const Analysis* block, const Sentence* sentence, const Py_ssize_t* first_units
    ) except -1 nogil:
        cdef const NounPhrase* entry = block.phrases.items + sentence.first_phrase
        cdef const NounPhrase* stop = block.phrases.items + sentence.stop_phrase
        cdef const Token* token
        cdef int i, entries_end = 0
        cdef const uint64_t* units = self.vocabulary.units.items
        cdef Py_ssize_t k, most = first_units[sentence.count] - first_units[0] + sentence.count + 1
        cdef Py_ssize_t place = self.stream.size
        cdef int32_t* stream = self.stream.room(most) - place
        self.runs.room(most)
        for i in range(sentence.count):
            token, self.places[i] = sentence.tokens + i, place
            if first_character(token) == u"'" and roles_of(&self.text, token) & POSSESSIVE:  # as in a key
                continue
            if token.kind >= SIGN:
                while entry < stop and entry.start <= i:
                    entries_end = max(entries_end, entry.end if entry.gap_start == entry.gap_end else 0)
                    entry += 1
                if i >= entries_end:
                    stream[place], place = BREAK, place + 1
                    continue
            for k in range(first_units[i], first_units[i + 1]):
                stream[place], place = self.add_run(units[k]), place + 1
        self.places[sentence.count] = self.stream.size = place
        self.stream.push(BREAK)
        if self.stream.size > INT32_MAX:
            raise MemoryError
        return 0

    cdef Candidate* add_mention(
        self, const Sentence* sentence, const NounPhrase* entry, int route, bint is_linked_name
    ) except? NULL nogil:
        """Return its candidate, if it has one."""
        cdef const Token* tokens = sentence.tokens
        cdef Py_ssize_t place = self.places[entry.start], stop = self.places[entry.end]
        if not 0 < stop - place <= LONGEST_CANDIDATE:
            return NULL
        cdef Py_ssize_t run = self.run_between(place, stop)
        if self.runs.items[run].candidate == NONE:
            self.runs.items[run].candidate = self.candidates.size
            self.add_candidate(tokens, entry, run, is_linked_name)
        cdef Candidate* candidate = self.candidates.items + self.runs.items[run].candidate
        self.mentions.push(Mention(
            tokens[entry.start].start, tokens[entry.end - 1].end, tokens[entry.head].start, tokens[entry.head].end,
            place, candidate.last_mention, route,
        ))
        candidate.last_mention = self.mentions.size - 1
        candidate.mentions += 1
        if entry.start:
            candidate.is_after_preposition |= roles_of(&self.text, tokens + entry.start - 1) & PREPOSITION != 0
        if entry.end < sentence.count:
            candidate.before_link += self.words[entry.end].lists & LINK_WORD != 0
            candidate.before_content += has_content(self.words + entry.end)
            candidate.is_before_bracket |= tokens[entry.end].bracket == ROUND
        return candidate

    cdef int add_candidate(
        self, const Token* tokens, const NounPhrase* entry, Py_ssize_t run, bint is_linked_name
    ) except -1 nogil:
        cdef Candidate* candidate = self.candidates.add(1)
        cdef const Word* first = self.words + entry.start
        cdef const Word* word = first
        cdef uint32_t roles = 0, all_roles = 0
        cdef TextView key
        cdef int i
        memset(candidate, 0, sizeof(Candidate))
        candidate.run, candidate.last_mention, candidate.place = run, NONE, self.places[entry.start]
        candidate.units, candidate.words = self.places[entry.end] - candidate.place, entry.end - entry.start
        candidate.least_rarity = candidate.most_rarity = first.rarity
        for i in range(entry.start, entry.end):
            word, roles = self.words + i, roles_of(&self.text, tokens + i)
            all_roles |= roles
            candidate.han += word.han
            candidate.letters += word.letters
            if not is_linked_name or first_class(tokens + i) == UPPER:
                candidate.least_rarity = min(candidate.least_rarity, word.rarity)
            candidate.most_rarity = max(candidate.most_rarity, word.rarity if word.units else 0)
        candidate.generic_edges = (first.lists & GENERIC_WORD != 0) + (word.lists & GENERIC_WORD != 0)
        candidate.is_name, candidate.is_list = roles & NAME != 0, all_roles & CONJUNCTION != 0
        candidate.is_linked_name = is_linked_name
        candidate.ends_in_character = word.units == word.han == 1
        if self.formula.documents:
            normalise(&self.text, tokens[entry.start].start, tokens[entry.end - 1].end, KEY, &self.scratch, &key)
            candidate.documents = self.formula.documents_with(key)
        return 0

    cdef inline Py_ssize_t run_between(self, Py_ssize_t place, Py_ssize_t stop) except -1 nogil:
        """Entries that start together come longest first, so the later ones lie on the path of the first."""
        cdef Py_ssize_t i
        if place != self.path_place or stop > self.path_stop:
            self.path_place, self.path_stop, self.path[0] = place, stop, self.stream.items[place]
            self.runs.room(LONGEST_CANDIDATE)
            for i in range(1, stop - place):
                self.path[i] = self.add_run(step_from(self.path[i - 1], self.stream.items[place + i]))
                self.runs.items[self.path[i - 1]].sequels |= bit_of(self.stream.items[place + i])
        return self.path[stop - place - 1]

    cdef inline Py_ssize_t add_run(self, uint64_t step) except -1 nogil:
        """Return its number, whether it is new or not. `runs` must have room for one more."""
        cdef Py_ssize_t run = self.steps.number(step) + 1
        self.runs.items[self.runs.size] = Run(NONE, 0, 0, BREAK, BREAK, False, False, 0)
        self.runs.size += run == self.runs.size
        return run

    cdef inline Py_ssize_t follow(self, Py_ssize_t run, Py_ssize_t unit_run) noexcept nogil:
        """The run that is one unit longer, or BREAK."""
        if not self.runs.items[run].sequels & bit_of(unit_run):
            return BREAK
        return self.steps.find(step_from(run, unit_run)) + 1

    cdef void find_runs(self) noexcept nogil:
        """Walk from each place of the stream, the last first, for as long as it spells a run."""
        cdef const int32_t* stream = self.stream.items
        cdef Py_ssize_t start, end, number, before, after
        cdef Run* run
        for start in range(self.stream.size - 2, 0, -1):
            number, before, end = stream[start], stream[start - 1], start + 1
            while True:
                run, after = self.runs.items + number, stream[end]
                run.varies_before |= (run.count > 0) & ((before != run.before) | (before == BREAK))
                run.varies_after |= (run.count > 0) & ((after != run.after) | (after == BREAK))
                run.count, run.first, run.before, run.after = run.count + 1, start, before, after
                number, end = self.follow(number, after), end + 1
                if number == BREAK:
                    break

    cdef inline Py_ssize_t frequency(self, const Candidate* candidate) noexcept nogil:
        return self.runs.items[candidate.run].count
