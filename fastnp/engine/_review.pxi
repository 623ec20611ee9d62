# The second pass. A window of a few words cannot tell a verb from a noun in "the router forwards packets", but the
# clause can: it has no other verb. So words on which the first pass nearly tied are decided again, knowing the outline
# of what stands on either side. An outline is a few events, the nearest lowest.

REVIEW_COLUMNS = (
    "rival", "before", "just_before", "after", "just_after", "opening", "verb_before", "verb_after", "clauses", "ending"
)
# The part that a tag plays in a clause. Models store these numbers.
PART_NAMES = (
    "passed", "determiner", "modifier", "noun", "plural", "pronoun", "preposition", "finite", "verb", "participle",
    "conjunction", "opener", "pause",
)

cdef enum:  # in the same order
    PASSED, DETERMINING, MODIFYING, SINGULAR_NOUN, PLURAL_NOUN, STANDING_ALONE, PREPOSING, FINITE_VERB, BASE_VERB
    PARTICIPLE, JOINING, OPENING_CLAUSE, PAUSING
    PARTS

cdef enum:  # events; any part that is not nominal is an event too
    EDGE = 0  # of the sentence
    FAR = PARTS  # the walk ended before the sentence did
    PREPOSITIONAL  # one or more prepositional phrases
    UNSURE = 16  # added to an event ahead that may yet become, or cease to be, a finite verb
    EVENT_BITS = 5
    EVENTS = 4
    LONGEST_WALK = 24  # tokens
    NOMINAL_PARTS = 1 << DETERMINING | 1 << MODIFYING | 1 << SINGULAR_NOUN | 1 << PLURAL_NOUN | 1 << STANDING_ALONE
    VERBAL_PARTS = 1 << FINITE_VERB | 1 << BASE_VERB | 1 << PARTICIPLE
    CLAUSE_MARKS = 1 << FINITE_VERB | 1 << JOINING | 1 << OPENING_CLAUSE
    VERBLESS_DOUBT = 3  # times the usual, in a sentence without a finite verb
    LEAD_STEPS = 3  # into which the rival column divides `doubt`


cdef struct Outline:
    uint32_t events
    int count
    int verb  # the nearest, or -1


cdef struct Turn:  # of a sentence under review
    Sheet sheet
    int count
    uint16_t* token  # the next in its list of those chosen
    uint16_t* stop


cdef inline bint _is(uint32_t parts, int part) noexcept nogil:
    return parts >> part & 1


cdef inline bint _matters(int part, int other) noexcept nogil:
    """Whether the choice between two tags changes the clause."""
    return ((1 << part ^ 1 << other) & VERBAL_PARTS | (1 << part | 1 << other) & 1 << OPENING_CLAUSE) != 0


cdef inline void _add(Outline* outline, uint32_t event) noexcept nogil:
    """Prepositional phrases count only next to the word: farther off they would hide the subject or the verb."""
    if outline.count < EVENTS and (event != PREPOSITIONAL or outline.count == 0):
        outline.events |= event << EVENT_BITS * outline.count
        outline.count += 1


cdef inline uint32_t _nearest(uint32_t events, int count) noexcept nogil:
    return events % (1u << EVENT_BITS * count)


cdef Clauses _stored_clauses(container, int labels, int lanes):
    parts, doubt = container.section("parts"), container.field("doubt", int)
    container.require(len(parts) == labels and max(parts) < PARTS, "its tags' parts in a clause are not known")
    container.require(0 < doubt < 2**16, "its review has a wrong limit of doubt")
    cells = [cell.split(":") for template in container.strings("templates") for cell in template.split()]
    container.require(
        not any([name in REVIEW_COLUMNS[1:] and int(offset) for name, offset in cells]),
        "its review reads the clause of another word",
    )
    return Clauses(parts, lanes, doubt)


@cython.final
cdef class Clauses:
    """`parts` has for each label its index in PART_NAMES.

    A word is reviewed if its tag led by less than `doubt`, and it and its rival are among the first `lanes` labels.
    """

    def __cinit__(self, parts, int lanes, int doubt):
        for label, part in enumerate(parts[:MAX_LABELS]):
            self.parts[label + 1] = part % PARTS
        self.lanes, self.doubt = lanes, max(1, doubt)

    cdef int choose(self, Sheet sheet, int count, uint16_t* chosen) noexcept nogil:
        cdef const uint32_t* tags = column(sheet, TAG_COLUMN)
        cdef uint32_t* rivals = column(sheet, RIVAL_COLUMN)
        cdef uint32_t cells[MAX_TOKENS]
        cdef uint32_t limit = self.doubt * VERBLESS_DOUBT << RIVAL_BITS, lead, rival
        cdef Py_ssize_t i, k, close = 0, total = 0
        for i in range(count):
            if self.parts[tags[i]] == FINITE_VERB:
                limit = self.doubt << RIVAL_BITS
                break
        for i in range(count):  # the cell of a sure word is 0, and wraps round
            chosen[close], cells[close] = i, rivals[i]
            close += rivals[i] - 1 < limit - 1
        memset(rivals, 0, count * sizeof(uint32_t))
        for k in range(close):
            i, lead, rival = chosen[k], cells[k] >> RIVAL_BITS, <uint8_t>cells[k]
            if (max(tags[i], rival) <= self.lanes) & _matters(self.parts[tags[i]], self.parts[rival]):
                rivals[i] = min(lead * LEAD_STEPS // self.doubt, <uint32_t>LEAD_STEPS + 1) << RIVAL_BITS | rival
                chosen[total] = i
                total += 1
        return total

    cdef void describe(self, Sheet sheet, int count, int i) noexcept nogil:
        cdef const uint32_t* tags = column(sheet, TAG_COLUMN)
        cdef Outline before = Outline(0, 0, -1), after = Outline(0, 0, -1)
        cdef int j, behind = 0, ahead = 0
        cdef bint is_short
        column(sheet, OPENING_COLUMN)[i] = _walk_back(self.parts, sheet, i, &before)
        _walk_on(self.parts, sheet, count, i, &after)
        column(sheet, BEFORE_COLUMN)[i] = before.events
        column(sheet, JUST_BEFORE_COLUMN)[i] = _nearest(before.events, 2)
        column(sheet, AFTER_COLUMN)[i], column(sheet, JUST_AFTER_COLUMN)[i] = after.events, _nearest(after.events, 2)
        column(sheet, VERB_BEFORE_COLUMN)[i] = column(sheet, WORD_COLUMN)[before.verb]  # the margin holds 0
        column(sheet, VERB_AFTER_COLUMN)[i] = tags[after.verb]
        for j in range(max(0, i - LONGEST_WALK), i):
            behind |= 1 << self.parts[tags[j]]
        for j in range(i + 1, min(count, i + 1 + LONGEST_WALK)):
            ahead |= 1 << self.parts[tags[j]]
        column(sheet, CLAUSES_COLUMN)[i] = (behind & CLAUSE_MARKS) << PARTS | ahead & CLAUSE_MARKS
        j = count - 1  # a sign is a word of one character that plays no part
        is_short = column(sheet, SUFFIX_COLUMNS)[j] == column(sheet, SUFFIX_COLUMNS + 1)[j]
        column(sheet, ENDING_COLUMN)[i] = column(sheet, WORD_COLUMN)[j] * (is_short and self.parts[tags[j]] == PASSED)


cdef void _review_block(Clauses clauses, const Weights& weights, Analysis* block) noexcept nogil:
    """A word's review reads that of the one before. So the sentences take turns, a word each, and a round's waits for
    memory overlap."""
    cdef uint16_t chosen[SHEET_TOKENS]
    cdef uint32_t places[BLOCK_SENTENCES][MAX_TEMPLATES]
    cdef Turn turns[BLOCK_SENTENCES]
    cdef Turn turn
    cdef int s, waiting = 0, left
    for s in range(block.count):
        turn.sheet, turn.count = sheet_of(block, block.sentences + s), block.sentences[s].count
        turn.token = chosen + block.sentences[s].column
        turn.stop = turn.token + clauses.choose(turn.sheet, turn.count, turn.token)
        turns[waiting] = turn
        waiting += turn.token < turn.stop
    while waiting:
        for s in range(waiting):
            clauses.describe(turns[s].sheet, turns[s].count, turns[s].token[0])
            locate_rows(weights, turns[s].sheet.cells + turns[s].token[0], places[s])
        left = 0
        for s in range(waiting):
            turn = turns[s]
            column(turn.sheet, TAG_COLUMN)[turn.token[0]] = best_label(weights, places[s])
            turn.token += 1
            turns[left] = turn
            left += turn.token < turn.stop
        waiting = left


cdef uint32_t _walk_back(const uint8_t* parts, Sheet sheet, int i, Outline* outline) noexcept nogil:
    """Return what opens the run of nominals before token i: a determiner's word, or else a tag."""
    cdef const uint32_t* tags = column(sheet, TAG_COLUMN)
    cdef const uint32_t* words = column(sheet, WORD_COLUMN)
    cdef int j = i - 1, stop = max(-1, j - LONGEST_WALK), part, run
    cdef uint32_t opening = 0
    while j > stop and outline.count < EVENTS:
        run = part = parts[tags[j]]
        j -= 1
        if _is(NOMINAL_PARTS, part):
            while j > stop and part != DETERMINING and part != STANDING_ALONE and _continues(parts, tags, j):
                part = parts[tags[j]]
                j -= 1
            if outline.count == 0:
                opening = words[j + 1] if part == DETERMINING else tags[j + 1]
            if j > stop and parts[tags[j]] == PREPOSING:
                run = PREPOSITIONAL
                j -= 1
        elif _is(VERBAL_PARTS, part) and outline.verb < 0:
            outline.verb = j + 1
        if run != PASSED:
            _add(outline, run)
    _add(outline, EDGE if j < 0 else FAR)
    return opening


cdef inline bint _continues(const uint8_t* parts, const uint32_t* tags, int j) noexcept nogil:
    """Whether token j belongs with the nominal after it. A participle does if it follows a determiner."""
    cdef int part = parts[tags[j]]
    return _is(NOMINAL_PARTS & ~(1 << STANDING_ALONE), part) or (
        part == PARTICIPLE and parts[tags[j - 1]] == DETERMINING
    )


cdef void _walk_on(const uint8_t* parts, Sheet sheet, int count, int i, Outline* outline) noexcept nogil:
    cdef const uint32_t* tags = column(sheet, TAG_COLUMN)
    cdef const uint32_t* rivals = column(sheet, RIVAL_COLUMN)
    cdef int j = i + 1, stop = min(count, j + LONGEST_WALK), event, part
    cdef bint unsure
    while j < stop and outline.count < EVENTS:
        event = part = parts[tags[j]]
        unsure = _may_turn(parts, tags[j], rivals[j])
        if _is(VERBAL_PARTS, part) and outline.verb < 0:
            outline.verb = j
        j += 1
        if part == PREPOSING and j < stop and _is(NOMINAL_PARTS, parts[tags[j]]):
            event, part = PREPOSITIONAL, parts[tags[j]]
            j += 1
        if _is(NOMINAL_PARTS, part) and part != STANDING_ALONE:
            while j < stop and parts[tags[j]] != DETERMINING and _continues(parts, tags, j):
                unsure |= _may_turn(parts, tags[j], rivals[j])
                j += 1
        if event != PASSED:
            _add(outline, event + UNSURE * unsure)
    _add(outline, EDGE if j == count else FAR)


cdef inline bint _may_turn(const uint8_t* parts, uint32_t tag, uint32_t rival) noexcept nogil:
    return (rival != 0) & ((parts[tag] == FINITE_VERB) != (parts[<uint8_t>rival] == FINITE_VERB))
