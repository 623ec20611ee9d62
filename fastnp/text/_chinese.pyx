"""Chinese words: a span model over atoms, whose features are characters and what a dictionary says of them.

The dictionary only advises, so words that it lacks are found too.
"""

from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memset

from fastnp._native cimport extend, mix
from fastnp.automaton._walk cimport PIECES, Automaton, label_of, link_at, link_base, link_final, link_label, rank_at
from fastnp.linear._spans cimport CLOSING, IN_SPAN, INSIDE, OPENING, SINGLE
from fastnp.linear._weights cimport MAX_TOKENS, REACH, clear_margins, column
from fastnp.text._characters cimport HAN
from fastnp.text._tokens cimport BRACKET, FIRST_SHIFT, HANZI, NUMBER, QUOTE, SPACED, USER, WORD, Token, key_of

from fastnp.automaton.dfa import MinimalDFA

COLUMNS = ("char", "type", "begins", "ends", "within", "best", "part")

cdef enum:
    CHAR, TYPE
    BEGINS, ENDS, WITHIN  # a bit for each length of the dictionary words that begin here, end here or pass through
    BEST, PART  # the atom's place in the likeliest path of dictionary words; with that word's cost, and its class
    # The rest are not features.
    LABEL  # the atom in the dictionary's alphabet, or 0
    FOLLOWING  # the same, but 0 after white space, over which no word goes on
    WORDS  # a column for each length up to SHORT_WORD, and one for the longest beyond: a word's length above its entry

cdef enum:
    FIRST_HAN = 0x4E00
    HAN_COUNT = 0x5200
    SHORT_WORD = 4
    LONGEST_WORD = 16
    UNKNOWN = 230  # the entry of a character that the dictionary lacks; a cost is -8 log2 of a probability
    RARE = 150  # a cost
    CURLY_QUOTES = 100  # Token.bracket

HAN_RANGE = range(FIRST_HAN, FIRST_HAN + HAN_COUNT)


cdef struct Walk:
    uint32_t base
    uint32_t rank
    uint32_t first  # atom
    uint32_t final


cdef class Dictionary:
    def __cinit__(self, container):
        self.words = MinimalDFA._restore(container.child("words", "dfa"))
        self.packed = self.words._snapshot()
        self.entries = container.section("entries", "H")
        self.characters = container.section("characters", "I")
        container.require(0 < len(self.entries) == self.packed.view.count, "its words and entries differ in number")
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
        _find_words(self, sentence, sheet)
        _write_lattice(sentence.count, sheet)
        _allow_places(sentence, sheet)
        clear_margins(sheet, LABEL, sentence.count)

    cdef void join(self, Sentence* sentence, Sheet* sheet, bint described) noexcept nogil:
        cdef uint16_t stops[MAX_TOKENS + 1]
        cdef int i, first = 0, count = 0
        cdef Token* tokens = sentence.tokens
        for i in range(1, sentence.count):
            stops[count] = i
            count += sheet.labels[i - 1] > INSIDE
        stops[count] = sentence.count
        sentence.count = count + 1
        for i in range(sentence.count):
            if described:
                _describe_word(tokens + first, sheet, first, stops[i] - first)
            tokens[i] = tokens[first]
            tokens[i].end = tokens[stops[i] - 1].end
            first = stops[i]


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


cdef inline void _find_words(Dictionary dictionary, const Sentence* sentence, Sheet* sheet) noexcept nogil:
    """Write the entry of each dictionary word under its first atom.

    All walks take their nth step together and without a branch, so that their cache misses overlap.
    """
    cdef Automaton words = dictionary.packed.view
    cdef const uint16_t* entries = &dictionary.entries[0]
    cdef const uint32_t* labels = column(sheet, LABEL)
    cdef uint32_t* following = column(sheet, FOLLOWING)
    cdef Walk walks[MAX_TOKENS]
    cdef Walk walk
    cdef uint32_t* found
    cdef uint32_t label, slot
    cdef uint64_t link
    cdef int i, length, alive, count = sentence.count
    for length in range(SHORT_WORD + 1):
        memset(column(sheet, WORDS + length) - REACH, 0, (count + REACH) * sizeof(uint32_t))
    for i in range(count):
        following[i] = 0 if sentence.tokens[i].flags & SPACED else labels[i]
        walks[i] = Walk(words.root, 0, i, words.root_final)
    following[count] = 0
    for length in range(1, LONGEST_WORD + 1):
        alive = 0
        for i in range(count):
            walk = walks[i]
            label = labels[walk.first + length - 1]
            slot = _slot(&words, walk.base, label)
            link = link_at(&words, slot)
            walks[alive] = Walk(
                link_base(&words, link), walk.rank + walk.final + rank_at(&words, slot), walk.first,
                link_final(&words, link),
            )
            alive += link_label(&words, link) == label
        if alive == 0:
            break
        found = column(sheet, WORDS + min(length - 1, <int>SHORT_WORD))
        for i in range(alive):
            walk = walks[i]
            label = entries[min(walk.rank, words.count - 1) & -walk.final] | length << 16
            found[walk.first] ^= (found[walk.first] ^ label) & -walk.final
        count, labels = alive, following


cdef inline uint32_t _slot(const Automaton* words, uint32_t base, uint32_t label) noexcept nogil:
    """The automaton's `slot_of`, without its branch on whether the state is wide."""
    if words.wide == 0:
        return base + label
    cdef uint32_t is_wide = -<uint32_t>(base - 1u < words.wide)
    return (words.pieces[((base - 1u) & is_wide) * PIECES + label % PIECES] & is_wide | base & ~is_wide) + label


cdef inline void _write_lattice(int count, Sheet* sheet) noexcept nogil:
    """Describe the dictionary words around each atom, and the cheapest path through them."""
    cdef const uint32_t* one = column(sheet, WORDS)
    cdef const uint32_t* two = column(sheet, WORDS + 1)
    cdef const uint32_t* three = column(sheet, WORDS + 2)
    cdef const uint32_t* four = column(sheet, WORDS + 3)
    cdef const uint32_t* longest = column(sheet, WORDS + SHORT_WORD)
    cdef uint32_t* begins = column(sheet, BEGINS)
    cdef uint32_t* ends = column(sheet, ENDS)
    cdef uint32_t* within = column(sheet, WITHIN)
    cdef uint64_t paths[MAX_TOKENS + SHORT_WORD]  # the cost from an atom to the end, above the path's first word
    cdef uint64_t path
    cdef uint32_t word = 0, place
    cdef int i, j, length
    for i in range(count):
        begins[i] = _pair_class(two[i]) | (three[i] != 0) << 1 | (four[i] | longest[i] != 0) << 2
        ends[i] = _pair_class(two[i - 1]) | (three[i - 2] != 0) << 1 | (four[i - 3] != 0) << 2
        within[i] = (three[i - 1] != 0) << 1 | (four[i - 1] | four[i - 2] != 0) << 2
    memset(paths + count, 0, SHORT_WORD * sizeof(uint64_t))
    for i in range(count - 1, -1, -1):
        path = min(_path(two[i], paths[i + 2]), _path(three[i], paths[i + 3]), _path(four[i], paths[i + 4]))
        if longest[i]:
            length = longest[i] >> 16
            path = min(path, _path(longest[i], paths[i + length]))
            ends[i + length - 1] |= 4
            for j in range(i + 1, i + length - 1):
                within[j] |= 4
        paths[i] = min(path, _path(one[i] if one[i] else <uint32_t>(1 << 16 | UNKNOWN), paths[i + 1]))
    j = 0  # atoms that are left of the word
    for i in range(count):
        word ^= (word ^ <uint32_t>paths[i]) & -<uint32_t>(j == 0)
        length = word >> 16
        place = (j == 0) | min(length, 5) << 3
        j += (length & -<int>(j == 0)) - 1
        place |= (j == 0) << 1 | (j == 1) << 2
        column(sheet, BEST)[i] = place | _cost_class(word) << 8
        column(sheet, PART)[i] = place | word & 0xFF00


cdef inline uint64_t _path(uint32_t word, uint64_t rest) noexcept nogil:
    """The path that goes on to `rest` after `word`; if that is 0, one that costs more than any."""
    return ((rest >> 32) + (word & 255) << 32 | word) | -<uint64_t>(word == 0)


cdef inline uint32_t _pair_class(uint32_t word) noexcept nogil:
    return (1 | _cost_class(word) << 4) & -<uint32_t>(word != 0)


cdef inline uint32_t _cost_class(uint32_t entry) noexcept nogil:
    return (entry & 255) // 24 + 1


cdef inline void _allow_places(const Sentence* sentence, Sheet* sheet) noexcept nogil:
    """Han and numbers may join; a letter only where the dictionary joins it; nothing else, and nothing over a space."""
    cdef const Token* token
    cdef const uint32_t* best = column(sheet, BEST)
    cdef uint32_t joinable, opens, next_joins = 0, next_inside = 0
    cdef uint8_t allowed = 0
    cdef int i
    for i in range(sentence.count - 1, -1, -1):
        token = &sentence.tokens[i]
        joinable = (1 << HANZI | 1 << NUMBER) >> token.kind & (token.flags & USER == 0)
        opens = 1 ^ (joinable & next_joins | next_inside)  # the next atom must open a word
        if i + 1 < sentence.count:
            sheet.allowed[i + 1] = allowed & (OPENING | IN_SPAN & (opens - 1))
        allowed = CLOSING | IN_SPAN & (opens - 1)
        next_joins, next_inside = joinable & (token.flags & SPACED == 0), ~best[i] & 1
    sheet.allowed[0] = allowed & OPENING


cdef inline void _describe_word(Token* atoms, Sheet* sheet, int first, int length) noexcept nogil:
    """Describe in atoms[0] the word of `length` atoms. Its key is that of its Simplified spelling."""
    cdef uint32_t state = 0, whole = _word_at(sheet, first, length), stem = _word_at(sheet, first, max(length - 1, 1))
    cdef uint64_t tail = 0
    cdef int i
    if atoms.flags & USER or (length == 1 and atoms.kind != HANZI):
        return
    for i in range(length):
        state = extend(state, atoms[i].head if atoms[i].kind == HANZI else atoms[i].key)
        tail = tail << 16 | atoms[i].tail & 0xFFFF
    # The class of the word and whether it is rare; or, failing that, the class of all but its last character.
    atoms.hint = whole & 0xFF00 | 1 + ((whole & 255) > RARE) if whole else stem & 0xFF00 | 3 if stem else 0
    atoms.key, atoms.tail, atoms.kind = mix(state), tail, HANZI
    atoms.head = atoms.head & 0xFFFF | (atoms[1].head << 16 if length > 1 else 0)
    atoms.shape = HAN << FIRST_SHIFT | min(length, 6) << 9


cdef inline uint32_t _word_at(Sheet* sheet, int first, int length) noexcept nogil:
    cdef uint32_t word = column(sheet, WORDS + min(length - 1, <int>SHORT_WORD))[first]
    return word & -<uint32_t>(word >> 16 == <uint32_t>length)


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
