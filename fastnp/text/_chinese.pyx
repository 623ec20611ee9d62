"""Chinese words: a span model over atoms, whose features are characters and what a dictionary says of them.

The dictionary only advises, so words that it lacks are found too.
"""

from libc.stdint cimport int32_t, uint64_t

from fastnp._native cimport extend, mix
from fastnp.automaton._packed cimport Automaton, Cursor, accepts, label_of, start, step_label_ranked
from fastnp.linear._spans cimport CLOSING, IN_SPAN, INSIDE, OPENING, SINGLE
from fastnp.linear._weights cimport MAX_TOKENS, clear_margins, column
from fastnp.text._characters cimport HAN
from fastnp.text._tokens cimport BRACKET, FIRST_SHIFT, HANZI, NUMBER, QUOTE, SPACED, USER, WORD, Token, key_of

from fastnp.automaton.dfa import MinimalDFA

COLUMNS = ("char", "type", "begins", "ends", "within", "best", "part")

cdef enum:
    CHAR, TYPE
    BEGINS, ENDS, WITHIN  # a bit for each length of the dictionary words that begin here, end here or pass through
    BEST, PART  # the atom's place in the likeliest path of dictionary words; with that word's cost, and its class
    LABEL  # not a feature: the atom in the dictionary's alphabet, or 0

cdef enum:
    FIRST_HAN = 0x4E00
    HAN_COUNT = 0x5200
    LONGEST_WORD = 16
    UNKNOWN = 230  # the entry of a character that the dictionary lacks; a cost is -8 log2 of a probability
    CURLY_QUOTES = 100  # Token.bracket

HAN_RANGE = range(FIRST_HAN, FIRST_HAN + HAN_COUNT)


cdef class Dictionary:
    def __cinit__(self, container):
        self.words = MinimalDFA._restore(container.child("words", "dfa"))
        self.packed = self.words._snapshot()
        self.entries = container.section("entries", "H")
        self.characters = container.section("characters", "I")
        container.require(self.entries.shape[0] == self.packed.view.count, "its words and entries differ in number")
        container.require(self.characters.shape[0] == HAN_COUNT, "its table of characters has a wrong size")

    cdef uint32_t simplified(self, uint32_t point) noexcept nogil:
        return self.characters[point - FIRST_HAN] & 0xFFFF if point - FIRST_HAN < <uint32_t>HAN_COUNT else point

    cdef void describe_atoms(self, const TextView* text, Sentence* sentence, Sheet* sheet) noexcept nogil:
        cdef uint32_t* labels = column(sheet, LABEL)
        cdef uint32_t point, entry
        cdef Token* token
        cdef int i
        if sentence.flags & QUOTE:
            _pair_quotes(sentence)
        for i in range(sentence.count):
            token = sentence.tokens + i
            point, entry = text.at(token.start), 0
            if token.kind == HANZI and not token.flags & USER:
                if point - FIRST_HAN < <uint32_t>HAN_COUNT:
                    entry = self.characters[point - FIRST_HAN]
                    point = entry & 0xFFFF
                    token.tail = token.head = point
                    token.key = key_of(point)
                labels[i] = label_of(&self.packed.view, point)
            elif token.kind == WORD and token.end - token.start == 1 and not token.flags & USER:  # as in T恤
                labels[i] = label_of(&self.packed.view, point)
            else:
                labels[i] = 0
            column(sheet, CHAR)[i] = token.key
            column(sheet, TYPE)[i] = (entry >> 16) << 8 | token.kind + 1
        _write_lattice(self, sentence, sheet)
        _allow_places(sentence, sheet)
        clear_margins(sheet, LABEL, sentence.count)

    cdef void join(self, Sentence* sentence, Sheet* sheet, bint described) noexcept nogil:
        cdef int first = 0, last, count = 0
        cdef Token* tokens = sentence.tokens
        for last in range(sentence.count):
            if sheet.labels[last] <= INSIDE and last + 1 < sentence.count:
                continue
            if described:
                _describe_word(self, tokens + first, column(sheet, LABEL) + first, last + 1 - first)
            tokens[first].end = tokens[last].end
            tokens[count] = tokens[first]
            count += 1
            first = last + 1
        sentence.count = count


cdef void _pair_quotes(Sentence* sentence) noexcept nogil:
    """Straight quotes open and close in turn. Chinese quotes enclose names, so they count as brackets."""
    cdef bint inside = False, opens
    cdef Token* token
    cdef Py_UCS4 sign
    cdef int i
    for i in range(sentence.count):
        token = sentence.tokens + i
        sign = token.head & 0xFFFF
        if token.flags & QUOTE and sign != u"_":
            opens = sign == u"“" or (sign != u"”" and not inside)
            inside = inside if sign in u"“”" else opens
            token.tail = token.head = ord("“") if opens else ord("”")
            token.key = key_of(token.head)
            token.bracket = CURLY_QUOTES if opens else -CURLY_QUOTES
    sentence.flags |= BRACKET


cdef inline void _write_lattice(Dictionary dictionary, const Sentence* sentence, Sheet* sheet) noexcept nogil:
    """Find every dictionary word, and the cheapest path through them, from the end of the sentence backwards."""
    cdef Automaton words = dictionary.packed.view
    cdef const uint32_t* labels = column(sheet, LABEL)
    cdef uint32_t* begins = column(sheet, BEGINS)
    cdef uint32_t* ends = column(sheet, ENDS)
    cdef uint32_t* within = column(sheet, WITHIN)
    cdef int32_t costs[MAX_TOKENS + 1]
    cdef uint64_t choices[MAX_TOKENS]  # the path's cost, above its first word's length, above that word's entry
    cdef uint64_t choice, candidate
    cdef uint32_t entry = 0, bit, place
    cdef int i, j, length, stop = sentence.count
    cdef Cursor cursor
    costs[stop] = 0
    for i in range(sentence.count - 1, -1, -1):
        begins[i] = ends[i] = within[i] = 0
        choice = <uint64_t>(costs[i + 1] + UNKNOWN) << 32 | 1 << 16 | UNKNOWN
        cursor = start(&words)
        length = 0
        while length < min(stop - i, LONGEST_WORD) and step_label_ranked(&words, &cursor, labels[i + length]):
            length += 1
            if accepts(&words, &cursor):
                entry = dictionary.entries[cursor.rank]
                candidate = <uint64_t>(costs[i + length] + (entry & 255)) << 32 | length << 16 | entry
                choice = min(choice, candidate)
                if length > 1:
                    bit = 1 << min(length - 2, 2) | (_cost_class(entry) << 4 if length == 2 else 0)
                    begins[i] |= bit
                    ends[i + length - 1] |= bit
                    for j in range(i + 1, i + length - 1):
                        within[j] |= bit
        costs[i], choices[i] = <int32_t>(choice >> 32), choice
        if sentence.tokens[i].flags & SPACED:
            stop = i
    length = j = 0
    for i in range(sentence.count):
        if j == length:
            j, length, entry = 0, choices[i] >> 16 & 0xFFFF, choices[i] & 0xFFFF
        j += 1
        place = (j == 1) | (j == length) << 1 | (j == length - 1) << 2 | min(length, 5) << 3
        column(sheet, BEST)[i] = place | _cost_class(entry) << 8
        column(sheet, PART)[i] = place | entry & 0xFF00


cdef inline uint32_t _cost_class(uint32_t entry) noexcept nogil:
    return (entry & 255) // 24 + 1


cdef inline void _allow_places(const Sentence* sentence, Sheet* sheet) noexcept nogil:
    """Han and numbers may join; a letter only where the dictionary joins it; nothing else, and nothing over a space."""
    cdef const Token* token
    cdef const uint32_t* best = column(sheet, BEST)
    cdef bint joinable, previous = False
    cdef int i
    for i in range(sentence.count):
        token = sentence.tokens + i
        joinable = (token.kind == HANZI or token.kind == NUMBER) and not token.flags & USER
        sheet.allowed[i] = IN_SPAN
        if best[i] & 1 and not (joinable and previous and not token.flags & SPACED):
            sheet.allowed[i] = OPENING
            if i:
                sheet.allowed[i - 1] &= CLOSING
        previous = joinable


cdef inline void _describe_word(Dictionary dictionary, Token* atoms, const uint32_t* labels, int length) noexcept nogil:
    """Describe in atoms[0] the word of `length` atoms. Its key is that of its Simplified spelling."""
    cdef Cursor cursor = start(&dictionary.packed.view)
    cdef uint32_t state = 0, entry, hint = 0
    cdef uint64_t tail = 0
    cdef bint walking = True
    cdef int i
    if atoms.flags & USER or (length == 1 and atoms.kind != HANZI):
        return
    for i in range(length):
        state = extend(state, atoms[i].head if atoms[i].kind == HANZI else atoms[i].key)
        tail = tail << 16 | atoms[i].tail & 0xFFFF
        walking = walking and step_label_ranked(&dictionary.packed.view, &cursor, labels[i])
        if walking and accepts(&dictionary.packed.view, &cursor) and i >= length - 2:
            # The class of the word; or, failing that, of its stem without the last character.
            entry = dictionary.entries[cursor.rank]
            hint = entry & 0xFF00 | (1 + ((entry & 255) > 150) if i == length - 1 else 3)
    atoms.key, atoms.tail, atoms.hint, atoms.kind = mix(state), tail, hint, HANZI
    atoms.head = atoms.head & 0xFFFF | (atoms[1].head << 16 if length > 1 else 0)
    atoms.shape = HAN << FIRST_SHIFT | min(length, 6) << 9


cdef class WordFinder:
    def __cinit__(self, Dictionary dictionary not None, container):
        self.dictionary = dictionary
        self.model = SpanModel(container, COLUMNS)

    cdef void make_words(self, const TextView* text, Sentence* sentence, Sheet* sheet, bint described) noexcept nogil:
        cdef int i
        self.dictionary.describe_atoms(text, sentence, sheet)
        if sentence.kinds & 1 << HANZI:
            self.model.label(sheet, sentence.count)
        else:
            for i in range(sentence.count):
                sheet.labels[i] = SINGLE
        self.dictionary.join(sentence, sheet, described)
