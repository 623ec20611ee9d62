"""Words of a language without spaces: a span model over atoms, which reads characters and a dictionary.

The dictionary only advises, so words that it lacks are found too.
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from fastnp._base._characters cimport HAN
from fastnp._base._native cimport extend, mix
from fastnp.automaton._walk cimport Cursor, start, step_ranked
from fastnp.engine._analysis cimport BLOCK_SENTENCES, Sentence, has_kind, lay_out, sheet_of
from fastnp.engine._language cimport Text
from fastnp.engine._tokens cimport (
    BRACKET, HANZI, NUMBER, QUOTATION, QUOTE, SIGN, SPACED, USER, WORD, Token, appended, first_character, head_of,
    only_character, respell, shape_of,
)
from fastnp.engine.words._dictionary cimport (
    FIRST_HAN, HAN_COUNT, SHORT_WORD, Initial, class_of, cost_of, found_word, length_of, rank_of
)
from fastnp.linear._spans cimport BEGIN, CLOSING, END, IN_SPAN, INSIDE, OPENING, SINGLE, Stretch
from fastnp.linear._weights cimport MAX_TOKENS, REACH, SHEET_TOKENS, STRIDE, Sheet, clear_margins, column


cdef extern from "widely.hpp" nogil:
    void run_widely "FASTNP_WIDELY" (bint has_avx2, void (*loops)(Sheet, int) noexcept nogil, Sheet sheet, int count)

COLUMNS = ("char", "type", "edges", "words")

cdef enum:
    CHAR, TYPE
    EDGES  # the lengths of the dictionary's words that begin at the atom and that end at it, and the cost of a pair
    WORDS  # the same, with the words that pass through it
    # The rest are not features.
    JOINS, FOUND  # for FOUND and the columns after it, see Dictionary.find_words
    PAIR = FOUND + SHORT_WORD + 1  # the entry of the word of two atoms that begins at the atom

cdef enum:  # in a cell of JOINS: the atom may join the one before it, and the one after it
    JOINS_LAST = 1
    JOINS_NEXT = 2

cdef enum:  # what a sentence has that needs a rule of its own
    HAS_ZERO = 1
    HAS_POINT = 2
    HAS_DOT = 4

cdef enum:
    VECTOR = 8  # cells

# Saved models know the values of the cells, which the rest of these describe.
cdef enum:  # a cell of WORDS has a byte for the words that begin at the atom, end at it and pass through it
    BEGINNING = 0
    ENDING = 8
    PASSING = 16

cdef enum:  # each such byte; below these bits is the grade of a word of two characters, from its cost
    THREE_LONG = 16
    LONGER = 32
    COSTS_A_GRADE = 24
    # For a cost, dividing by that is this multiplication and this shift, which vectors have.
    GRADE_SHIFT = 12
    GRADE_FACTOR = 171

cdef enum:  # Token.hint, below the class of the dictionary's word
    COMMON_WORD = 1
    RARE_WORD = 2
    ALL_BUT_LAST = 3  # the dictionary has the word without its last character

cdef enum:
    CLASS_SHIFT = 8  # in a hint, and in a cell of TYPE, where the atom's kind is below
    RARE = 150  # a cost


cdef struct Spelling:
    uint64_t tail
    uint32_t state  # `extend` over the word's atoms
    int stop


cdef void describe_atoms(Dictionary dictionary, Analysis* block) noexcept nogil:
    # Most steps take the block as one run of cells. No word crosses the empty ones between its sentences.
    cdef Initial atoms[SHEET_TOKENS]
    cdef uint32_t oddities[BLOCK_SENTENCES]
    cdef Sentence* sentence
    cdef int s, count
    if block.count == 0:
        return
    lay_out(block)
    cdef Sheet sheet = sheet_of(block, block.sentences)
    for s in range(block.count):
        sentence = block.sentences + s
        _pair_quotes(sentence)
        oddities[s] = _read_atoms(dictionary, &block.text, sentence, sheet_of(block, sentence), atoms + sentence.column)
    count = block.sentences[block.count - 1].column + block.sentences[block.count - 1].count
    dictionary.find_words(atoms, count, column(sheet, FOUND))
    for s in range(block.count):
        dictionary.amend(&block.text, block.sentences + s, column(sheet_of(block, block.sentences + s), FOUND))
    _write_lattice(dictionary, sheet, count)
    for s in range(block.count):
        if oddities[s]:
            _follow_odd_rules(&block.text, block.sentences + s, sheet_of(block, block.sentences + s), oddities[s])


cdef void join_atoms(Dictionary dictionary, Analysis* block) noexcept nogil:
    cdef int s
    for s in range(block.count):
        _join(dictionary, block.sentences + s, sheet_of(block, block.sentences + s))


cdef inline uint32_t _read_atoms(
    Dictionary dictionary, const Text* text, Sentence* sentence, Sheet sheet, Initial* atoms
) noexcept nogil:
    """Write the columns up to JOINS that need no words, and the `atoms` of Dictionary.find_words. Return oddities."""
    cdef Text view = text[0]  # copies stay in registers
    cdef const Initial* initials = dictionary.initials.data()
    cdef const uint16_t* han = dictionary.han
    cdef const Initial* atom
    cdef uint32_t point, oddities = 0
    cdef bint has_point = False
    cdef Token* token = sentence.tokens
    cdef Py_ssize_t i, count = sentence.count
    for i in range(count):
        point = view.at(token.start)
        if point - FIRST_HAN < <uint32_t>HAN_COUNT and token.kind == HANZI and token.flags == 0:  # as most are
            atom = initials + han[point - FIRST_HAN]
            has_point |= atom.simplified == ord("点")
            atoms[i] = atom[0]
            column(sheet, CHAR)[i] = token.head = atom.simplified
            column(sheet, TYPE)[i] = atom.kind << CLASS_SHIFT | HANZI + 1
            column(sheet, JOINS)[i] = JOINS_LAST | JOINS_NEXT
        else:
            oddities |= _read_atom(dictionary, text, token, point, sheet.cells + i, atoms + i)
        token += 1
    memset(atoms + count, 0, REACH * sizeof(Initial))
    clear_margins(sheet, JOINS + 1, count)
    return oddities | HAS_POINT * has_point


cdef uint32_t _read_atom(
    Dictionary dictionary, const Text* text, Token* token, uint32_t point, uint32_t* cells, Initial* atom
) noexcept nogil:
    """What `_read_atoms` does for any one atom, which begins with `point`."""
    cdef bint is_revised = text.language.rules >= 2, is_free = not token.flags & USER
    cdef uint32_t oddities, joins = JOINS_LAST | JOINS_NEXT
    if point - FIRST_HAN >= <uint32_t>HAN_COUNT and token.kind == HANZI and is_revised:
        point = text.alphabet.at(point).folded  # a radical or a compatibility form is read as its character
    if point - FIRST_HAN < <uint32_t>HAN_COUNT and is_free and token.kind == HANZI:
        atom[0] = dictionary.initials[dictionary.han[point - FIRST_HAN]]
        cells[CHAR * STRIDE] = token.head = atom.simplified
        oddities = HAS_POINT * (atom.simplified == ord("点"))
    else:
        atom[0] = Initial(0, 0, 0, 0, 0)
        if is_free and (token.kind == HANZI or (token.kind == WORD and token.end - token.start == 1)):  # T恤
            atom[0] = dictionary.initial(point)
            atom.kind = dictionary.class_of_letter(point)
        elif is_free and token.kind == WORD and is_revised:  # IC卡
            atom[0] = _latin_initial(dictionary, text, token)
        oddities = HAS_ZERO * (point == ord("〇")) | HAS_DOT * _is_name_dot(point)
        joins *= is_free & ((token.kind == HANZI) | (token.kind == NUMBER))
        cells[CHAR * STRIDE] = token.key
    if token.flags & SPACED:
        atom.label, joins = 0, joins & ~JOINS_LAST
    cells[TYPE * STRIDE], cells[JOINS * STRIDE] = atom.kind << CLASS_SHIFT | token.kind + 1, joins
    return oddities


cdef void _follow_odd_rules(const Text* text, const Sentence* sentence, Sheet sheet, uint32_t oddities) noexcept nogil:
    if oddities & HAS_ZERO:
        _join_digits(sentence, sheet)
    if oddities & HAS_POINT and text.language.rules >= 2:
        _join_decimals(sentence, sheet)
    if oddities & HAS_DOT and text.language.rules >= 2:
        _allow_dotted_names(text, sentence, sheet)


cdef inline Initial _latin_initial(Dictionary dictionary, const Text* text, const Token* token) noexcept nogil:
    """An atom of several letters has no label, so it can open a word of the dictionary but not go on with one."""
    cdef Cursor cursor = start(&dictionary.packed.view)
    cdef Py_ssize_t i
    for i in range(token.start, token.end):
        if not step_ranked(&dictionary.packed.view, &cursor, text.at(i)):
            return Initial(0, 0, 0, 0, 0)
    return Initial(0, cursor.base, found_word(cursor.final, cursor.rank), 0, 0)


cdef void _join(Dictionary dictionary, Sentence* sentence, Sheet sheet) noexcept nogil:
    cdef const uint16_t* entries = &dictionary.entries[0]
    cdef Spelling words[MAX_TOKENS + 1]
    cdef Token* tokens = sentence.tokens
    cdef uint32_t state = 0, is_han
    cdef uint64_t tail = 0, goes_on
    cdef int i, length, first = 0, count = 0
    for i in range(sentence.count):  # without a branch, since the length of a word cannot be predicted
        is_han, goes_on = -<uint32_t>(tokens[i].kind == HANZI), -<uint64_t>(sheet.places[i] <= INSIDE)
        state = extend(state, tokens[i].head & is_han | tokens[i].key & ~is_han)
        tail = appended(tail, tokens[i].head & is_han | <uint32_t>tokens[i].tail & ~is_han)
        words[count] = Spelling(tail, state, i + 1)
        count += goes_on == 0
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
    """Straight quotes open and close in turn. Here quotes enclose names, so they count as brackets."""
    cdef bint inside = False, opens
    cdef Token* token
    cdef Py_UCS4 sign
    cdef int i
    if not sentence.flags & QUOTE:
        return
    for i in range(sentence.count):
        token = sentence.tokens + i
        sign = first_character(token)
        if token.flags & QUOTE and sign != u"_":
            opens = sign == u"“" or (sign != u"”" and not inside)
            inside = inside if sign in u"“”" else opens
            respell(token, u"“" if opens else u"”")
            token.bracket = QUOTATION if opens else -QUOTATION
    sentence.flags |= BRACKET


cdef inline void _write_lattice(Dictionary dictionary, Sheet sheet, int count) noexcept nogil:
    """From the words that were found, write EDGES, WORDS and the places that are allowed."""
    cdef const uint16_t* entries = &dictionary.entries[0]
    cdef const uint32_t* two = column(sheet, FOUND + 1)
    cdef Py_ssize_t i
    for i in range(count):
        column(sheet, PAIR)[i] = entries[rank_of(two[i])]
    run_widely(dictionary.has_avx2, _describe_words, sheet, count)


cdef inline void _describe_words(Sheet sheet, int count) noexcept nogil:
    """Describe the dictionary's words around each atom. Four characters and more count as one length.

    The compiler vectorises these loops. They run on to the end of a vector, where they find no words.
    """
    cdef const uint32_t* two = column(sheet, FOUND + 1)
    cdef const uint32_t* three = column(sheet, FOUND + 2)
    cdef const uint32_t* four = column(sheet, FOUND + 3)
    cdef const uint32_t* longest = column(sheet, FOUND + SHORT_WORD)
    cdef const uint32_t* pair = column(sheet, PAIR)
    cdef uint32_t* words = column(sheet, WORDS)
    cdef uint32_t any_long = 0
    cdef Py_ssize_t i, cells = <size_t>(count + VECTOR - 1) // VECTOR * VECTOR
    for i in range(cells):
        words[i] = (
            _word_byte(_grade(two[i], pair[i]), three[i], four[i] | longest[i]) << BEGINNING
            | _word_byte(_grade(two[i - 1], pair[i - 1]), three[i - 2], four[i - 3]) << ENDING
            | _word_byte(0, three[i - 1], four[i - 1] | four[i - 2]) << PASSING
        )
        any_long |= longest[i]
    if any_long:
        _mark_long_words(longest, count, words)
    for i in range(cells):
        column(sheet, EDGES)[i] = words[i] % (1u << PASSING)
    _allow_places(sheet, cells)


cdef inline void _mark_long_words(const uint32_t* longest, int count, uint32_t* words) noexcept nogil:
    cdef int i, j, last
    for i in range(count):
        if longest[i]:
            last = i + length_of(longest[i]) - 1
            words[last] |= LONGER << ENDING
            for j in range(i + 1, last):
                words[j] |= LONGER << PASSING


cdef inline uint32_t _grade(uint32_t word, uint32_t entry) noexcept nogil:
    cdef uint32_t cost = entry % 256
    return ((cost * GRADE_FACTOR >> GRADE_SHIFT) + 1) & -<uint32_t>(word != 0)


cdef inline uint32_t _word_byte(uint32_t grade, uint32_t three, uint32_t longer) noexcept nogil:
    return grade | THREE_LONG * (three != 0) | LONGER * (longer != 0)


cdef inline bint _goes_on_a_word(uint32_t words) noexcept nogil:
    """Whether, by its cell of WORDS, an atom is in a word of the dictionary that began before it."""
    return words >> ENDING != 0


cdef inline void _allow_places(Sheet sheet, Py_ssize_t cells) noexcept nogil:
    """Han and numbers may join; a letter only where the dictionary joins it; nothing else, and nothing over a space."""
    cdef const uint32_t* joins = column(sheet, JOINS)
    cdef const uint32_t* words = column(sheet, WORDS)
    cdef uint32_t* allowed = column(sheet, PAIR)  # which has served
    cdef uint8_t* narrow = sheet.allowed
    cdef uint32_t after_last, before_next
    cdef Py_ssize_t i
    for i in range(cells):
        after_last = _join_up(joins[i - 1], joins[i]) | _goes_on_a_word(words[i])
        before_next = _join_up(joins[i], joins[i + 1]) | _goes_on_a_word(words[i + 1])
        allowed[i] = (OPENING | IN_SPAN & -after_last) & (CLOSING | IN_SPAN & -before_next)
    for i in range(min(cells + 31 & ~31, <Py_ssize_t>SHEET_TOKENS)):
        narrow[i] = allowed[i]


cdef inline uint32_t _join_up(uint32_t one, uint32_t following) noexcept nogil:
    return one // JOINS_NEXT & following & JOINS_LAST


cdef void _join_digits(const Sentence* sentence, Sheet sheet) noexcept nogil:
    """Han digits with a 〇 among them, as in 二〇二四, are one number."""
    cdef const Token* token
    cdef bint has_zero = False, is_digit
    cdef int i, first = 0
    for i in range(sentence.count + 1):
        token = sentence.tokens + min(i, sentence.count - 1)
        is_digit = token.kind == HANZI and not token.flags & USER and only_character(token) in u"〇一二三四五六七八九"
        if i == sentence.count or not is_digit or token.flags & SPACED:
            _hold_together(sheet, first, i if has_zero else first)
            first, has_zero = i + (not is_digit), False
        has_zero |= is_digit and only_character(token) == u"〇"


cdef void _join_decimals(const Sentence* sentence, Sheet sheet) noexcept nogil:
    """三点五六 is one number. The model is left to judge times (三点五十, 三点一刻) and idioms (一点一滴)."""
    cdef int i, first, stop
    for i in range(1, sentence.count - 1):
        if _han_at(sentence, i) != u"点" or sentence.tokens[i].flags & SPACED:
            continue
        first, stop = i, i + 1
        while _han_at(sentence, first - 1) in u"零〇一二两三四五六七八九十百千" and not sentence.tokens[first].flags & SPACED:
            first -= 1
        while _han_at(sentence, stop) in u"零〇一二三四五六七八九" and not sentence.tokens[stop].flags & SPACED:
            stop += 1
        if first < i and stop > i + 1 + (_han_at(sentence, i + 1) == u"一") and _han_at(sentence, stop) not in u"十分刻点":
            _hold_together(sheet, first, stop)


cdef void _allow_dotted_names(const Text* text, const Sentence* sentence, Sheet sheet) noexcept nogil:
    """A middle dot between Han, as in 玛丽·居里, may lie within a word, but never opens or closes a longer one."""
    cdef const Token* dot
    cdef int i
    for i in range(1, sentence.count - 1):
        dot = sentence.tokens + i
        if dot.kind != SIGN or dot.flags & USER or (dot.flags | dot[1].flags) & SPACED:
            continue
        if _is_name_dot(text.at(dot.start)) and _han_at(sentence, i - 1) and _han_at(sentence, i + 1):
            _also_allow(sheet.allowed + i - 1, BEGIN, END)
            sheet.allowed[i] = 1 << INSIDE | 1 << SINGLE
            _also_allow(sheet.allowed + i + 1, END, BEGIN)


cdef inline void _also_allow(uint8_t* allowed, int edge, int other_edge) noexcept nogil:
    """Let an atom join one neighbour: as a word's `edge` if it may stand alone, and inside if it may join the other."""
    allowed[0] |= (allowed[0] >> SINGLE & 1) << edge | (allowed[0] >> other_edge & 1) << INSIDE


cdef inline bint _is_name_dot(Py_UCS4 point) noexcept nogil:
    return point in u"·‧•・"


cdef inline Py_UCS4 _han_at(const Sentence* sentence, int i) noexcept nogil:
    """The Simplified character of atom i, or 0 where there is no Han atom that may be joined."""
    if 0 <= i < sentence.count and sentence.tokens[i].kind == HANZI and not sentence.tokens[i].flags & USER:
        return only_character(sentence.tokens + i)
    return 0


cdef inline void _hold_together(Sheet sheet, int first, int stop) noexcept nogil:
    cdef int i
    for i in range(first + 1, stop):
        sheet.allowed[i - 1] &= ~CLOSING
        sheet.allowed[i] &= ~OPENING


cdef inline void _make_word(
    const Token* atoms, int length, const Spelling* spelling, uint16_t hint, Token* word
) noexcept nogil:
    """Describe the word of `length` atoms, which it may overwrite. Its key is that of its Simplified spelling."""
    word.head = head_of(atoms.head, atoms[length > 1].head & -<uint32_t>(length > 1))
    word.start, word.end, word.flags = atoms.start, atoms[length - 1].end, atoms.flags
    word.key, word.tail, word.kind, word.hint, word.bracket = mix(spelling.state), spelling.tail, HANZI, hint, 0
    word.shape, word.joined = shape_of(HAN, 0), min(length, <int>MOST_JOINED)


cdef inline uint16_t _hint(const uint16_t* entries, Sheet sheet, int first, int length) noexcept nogil:
    """The class of the word and whether it is rare; or, failing that, the class of all but its last character."""
    cdef uint32_t word = _word_at(sheet, first, length)
    if word:
        return hint_of(entries[rank_of(word)])
    word = _word_at(sheet, first, max(length - 1, 1))
    return class_of(entries[rank_of(word)]) << CLASS_SHIFT | ALL_BUT_LAST if word else 0


cdef uint16_t hint_of(uint16_t entry) noexcept nogil:
    return class_of(entry) << CLASS_SHIFT | (RARE_WORD if cost_of(entry) > RARE else COMMON_WORD)


cdef int known_length(Sheet sheet, int first, int most) noexcept nogil:
    while most > 1 and not _word_at(sheet, first, most):
        most -= 1
    return most


cdef inline uint32_t _word_at(Sheet sheet, int first, int length) noexcept nogil:
    cdef uint32_t word = column(sheet, FOUND + min(length - 1, <int>SHORT_WORD))[first]
    return word & -<uint32_t>(length_of(word) == <uint32_t>length)


cdef class WordFinder:
    def __cinit__(self, Dictionary dictionary not None, container):
        self.dictionary = dictionary
        self.model = SpanModel(container, COLUMNS)

    cdef void place_atoms(self, Analysis* block) noexcept nogil:
        cdef Stretch doubtful[BLOCK_SENTENCES]
        cdef const Sentence* sentence
        cdef int s, count = 0
        describe_atoms(self.dictionary, block)
        for s in range(block.count):
            sentence = block.sentences + s
            if has_kind(sentence, HANZI):
                doubtful[count] = Stretch(sentence.column, sentence.count)
                count += 1
            else:
                memset(sheet_of(block, sentence).places, SINGLE, sentence.count)
        self.model.label_all(sheet_of(block, block.sentences), doubtful, count)
