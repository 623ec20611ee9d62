"""Chinese words: a span model over atoms, whose features are characters and what a dictionary says of them.

The dictionary only advises, so words that it lacks are found too.
"""

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from fastnp._base._native cimport extend, mix
from fastnp.linear._spans cimport CLOSING, IN_SPAN, INSIDE, OPENING, SINGLE
from fastnp.linear._weights cimport MAX_TOKENS, clear_margins, column
from fastnp._base._characters cimport HAN
from fastnp.engine.words._dictionary cimport FIRST_HAN, HAN_COUNT, LENGTH_SHIFT, RANK_MASK, SHORT_WORD, Initial
from fastnp.engine._tokens cimport BRACKET, FIRST_SHIFT, HANZI, NUMBER, QUOTE, SPACED, USER, WORD, Token, key_of

COLUMNS = ("char", "type", "edges", "words")

cdef enum:
    CHAR, TYPE
    EDGES  # the lengths of the dictionary's words that begin at the atom and that end at it, and the cost of a pair
    WORDS  # the same, with the words that pass through it
    # The rest are not features.
    FOLLOWING, FOUND  # see Dictionary.find_words
    JOINS = FOUND + SHORT_WORD + 1  # whether the atom may join the one before it, and the one after

cdef enum:
    RARE = 150  # a cost
    CURLY_QUOTES = 100  # Token.bracket
    # Parts of a cell of WORDS
    ENDS = 8
    WITHIN = 16


cdef struct Spelling:
    uint64_t tail
    uint32_t state  # `extend` over the word's atoms
    int stop


cdef void describe_atoms(Dictionary dictionary, const TextView* text, Sentence* sentence, Sheet* sheet) noexcept nogil:
    cdef TextView view = text[0]  # copies stay in registers
    cdef const Initial* initials = dictionary.initials.data()
    cdef Initial atoms[MAX_TOKENS]
    cdef Initial atom
    cdef uint32_t point, joinable, unspaced
    cdef bint has_zero = False
    cdef Token* token
    cdef int i, count = sentence.count
    _pair_quotes(sentence)
    for i in range(count):
        token = sentence.tokens + i
        point, joinable = view.at(token.start), token.flags & USER == 0
        if point - FIRST_HAN < <uint32_t>HAN_COUNT and joinable and token.kind == HANZI:
            atom = initials[dictionary.han[point - FIRST_HAN]]
            column(sheet, CHAR)[i] = token.head = atom.simplified
        else:
            atom = Initial(0, 0, 0, 0, 0)
            if joinable and (token.kind == HANZI or (token.kind == WORD and token.end - token.start == 1)):  # T恤
                atom = dictionary.initial(point)
            has_zero |= point == ord("〇")
            joinable &= (1 << HANZI | 1 << NUMBER) >> token.kind
            column(sheet, CHAR)[i] = token.key
        unspaced = token.flags & SPACED == 0
        atoms[i] = atom
        column(sheet, TYPE)[i] = atom.kind << 8 | token.kind + 1
        column(sheet, FOLLOWING)[i] = atom.label & -unspaced
        column(sheet, JOINS)[i] = joinable & unspaced | joinable << 1
    column(sheet, FOLLOWING)[count] = 0
    dictionary.find_words(atoms, column(sheet, FOLLOWING), count, column(sheet, FOUND))
    _write_lattice(&dictionary.entries[0], count, sheet)
    clear_margins(sheet, FOLLOWING, count)
    _allow_places(count, sheet)
    if has_zero:
        _join_digits(sentence, sheet)


cdef void join_atoms(Dictionary dictionary, Sentence* sentence, Sheet* sheet) noexcept nogil:
    cdef const uint16_t* entries = &dictionary.entries[0]
    cdef Spelling words[MAX_TOKENS + 1]
    cdef Token* tokens = sentence.tokens
    cdef uint32_t state = 0, is_han
    cdef uint64_t tail = 0, goes_on
    cdef int i, length, first = 0, count = 0
    for i in range(sentence.count):  # without a branch, since the length of a word cannot be predicted
        is_han, goes_on = -<uint32_t>(tokens[i].kind == HANZI), -<uint64_t>(sheet.labels[i] <= INSIDE)
        state = extend(state, tokens[i].head & is_han | tokens[i].key & ~is_han)
        tail = tail << 16 | (tokens[i].head & is_han | tokens[i].tail & ~is_han) & 0xFFFF
        words[count] = Spelling(tail, state, i + 1)
        count += ~goes_on & 1
        state, tail = state & goes_on, tail & goes_on
    for i in range(count):
        length = words[i].stop - first
        if tokens[first].flags & USER or (length == 1) & (tokens[first].kind != HANZI):
            tokens[i] = tokens[first]
        else:
            _make_word(tokens + first, length, words + i, _hint(entries, sheet, first, length), tokens + i)
        first += length
    sentence.count = count


cdef void _pair_quotes(Sentence* sentence) noexcept nogil:
    """Straight quotes open and close in turn. Chinese quotes enclose names, so they count as brackets."""
    cdef bint inside = False, opens
    cdef Token* token
    cdef Py_UCS4 sign
    cdef int i
    if not sentence.flags & QUOTE:
        return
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


cdef inline void _write_lattice(const uint16_t* entries, int count, Sheet* sheet) noexcept nogil:
    """Describe the dictionary's words around each atom. Four characters and more count as one length."""
    cdef const uint32_t* two = column(sheet, FOUND + 1)
    cdef const uint32_t* three = column(sheet, FOUND + 2)
    cdef const uint32_t* four = column(sheet, FOUND + 3)
    cdef const uint32_t* longest = column(sheet, FOUND + SHORT_WORD)
    cdef uint32_t* edges = column(sheet, EDGES)
    cdef uint32_t* words = column(sheet, WORDS)
    cdef uint32_t any_long = 0
    cdef int i, j, last
    (edges - 1)[0] = 0
    for i in range(count):
        edges[i] = ((entries[two[i] & RANK_MASK] & 255) // 24 + 1) & -<uint32_t>(two[i] != 0)
    for i in range(count):  # the compiler vectorises this
        words[i] = (
            edges[i] | (three[i] != 0) << 4 | (four[i] | longest[i] != 0) << 5
            | (edges[i - 1] | (three[i - 2] != 0) << 4 | (four[i - 3] != 0) << 5) << ENDS
            | ((three[i - 1] != 0) << 4 | (four[i - 1] | four[i - 2] != 0) << 5) << WITHIN
        )
        any_long |= longest[i]
    for i in range(count if any_long else 0):
        if longest[i]:
            last = i + (longest[i] >> LENGTH_SHIFT) - 1
            words[last] |= 32 << ENDS
            for j in range(i + 1, last):
                words[j] |= 32 << WITHIN
    for i in range(count):
        edges[i] = words[i] & 0xFFFF


cdef inline void _allow_places(int count, Sheet* sheet) noexcept nogil:
    """Han and numbers may join; a letter only where the dictionary joins it; nothing else, and nothing over a space."""
    cdef uint32_t* joins = column(sheet, JOINS)
    cdef const uint32_t* words = column(sheet, WORDS)
    cdef uint8_t* allowed = sheet.allowed
    cdef uint32_t after_last, before_next
    cdef int i
    (joins - 1)[0] = joins[count] = 0
    for i in range(count):
        after_last = joins[i - 1] >> 1 & joins[i] | (words[i] >> ENDS != 0)
        before_next = joins[i] >> 1 & joins[i + 1] | (words[i + 1] >> ENDS != 0)
        allowed[i] = (OPENING | IN_SPAN & -after_last) & (CLOSING | IN_SPAN & -before_next)


cdef void _join_digits(const Sentence* sentence, Sheet* sheet) noexcept nogil:
    """Han digits with a 〇 among them, as in 二〇二四, are one number."""
    cdef const Token* token
    cdef bint has_zero = False, is_digit
    cdef int i, j, first = 0
    for i in range(sentence.count + 1):
        token = sentence.tokens + min(i, sentence.count - 1)
        is_digit = token.kind == HANZI and not token.flags & USER and <Py_UCS4>token.head in u"〇一二三四五六七八九"
        if i == sentence.count or not is_digit or token.flags & SPACED:
            for j in range(first + 1, i if has_zero else 0):
                sheet.allowed[j - 1] &= ~CLOSING
                sheet.allowed[j] &= ~OPENING
            first, has_zero = i + (not is_digit), False
        has_zero |= is_digit and token.head == ord("〇")


cdef inline void _make_word(
    const Token* atoms, int length, const Spelling* spelling, uint16_t hint, Token* word
) noexcept nogil:
    """Describe the word of `length` atoms, which it may overwrite. Its key is that of its Simplified spelling."""
    word.head = atoms.head & 0xFFFF | atoms[length > 1].head << 16 & -<uint32_t>(length > 1)
    word.start, word.end, word.flags = atoms.start, atoms[length - 1].end, atoms.flags
    word.key, word.tail, word.kind, word.hint, word.bracket = mix(spelling.state), spelling.tail, HANZI, hint, 0
    word.shape = HAN << FIRST_SHIFT | min(length, 6) << 9


cdef inline uint16_t _hint(const uint16_t* entries, Sheet* sheet, int first, int length) noexcept nogil:
    """The class of the word and whether it is rare; or, failing that, the class of all but its last character."""
    cdef uint32_t word = _word_at(sheet, first, length), entry
    if word:
        entry = entries[word & RANK_MASK]
        return entry & 0xFF00 | 1 + ((entry & 255) > RARE)
    word = _word_at(sheet, first, max(length - 1, 1))
    return entries[word & RANK_MASK] & 0xFF00 | 3 if word else 0


cdef inline uint32_t _word_at(Sheet* sheet, int first, int length) noexcept nogil:
    cdef uint32_t word = column(sheet, FOUND + min(length - 1, <int>SHORT_WORD))[first]
    return word & -<uint32_t>(word >> LENGTH_SHIFT == <uint32_t>length)


cdef class WordFinder:
    def __cinit__(self, Dictionary dictionary not None, container):
        self.dictionary = dictionary
        self.model = SpanModel(container, COLUMNS)

    cdef void place_atoms(self, const TextView* text, Sentence* sentence, Sheet* sheet) noexcept nogil:
        if sentence.kinds & 1 << HANZI:
            describe_atoms(self.dictionary, text, sentence, sheet)
            self.model.label(sheet, sentence.count)
        else:
            _pair_quotes(sentence)
            memset(sheet.labels, SINGLE, sentence.count)
