"""Words of a language without spaces: a span model over atoms, which reads characters and a dictionary.

The dictionary only advises, so words that it lacks are found too.
"""

from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from fastnp._base._characters cimport HAN
from fastnp._base._native cimport extend, mix, prefetch
from fastnp.automaton._walk cimport Cursor, start, step_ranked
from fastnp.engine._analysis cimport BLOCK_SENTENCES, has_kind, lay_out, sheet_of
from fastnp.engine._language cimport Text
from fastnp.engine._tokens cimport (
    BRACKET, HANZI, NUMBER, QUOTATION, QUOTE, SIGN, SPACED, USER, WORD, Token, appended, first_character, head_of,
    only_character, respell, shape_of,
)
from fastnp.engine.scan._han_runs cimport HAN_RUN, Columns, Tables, atoms_in, describe_run, spell_out
from fastnp.engine.words._dictionary cimport (
    BASES, FIRST_HAN, FOUND_WORDS, HAN_COUNT, LABELS, REACHED, SEARCH_COLUMNS, SHORT_WORD, Initial, class_of, cost_of,
    found_word, length_of, rank_of, whole_vectors,
)
from fastnp.linear._spans cimport BEGIN, CLOSING, END, IN_SPAN, INSIDE, OPENING, SINGLE, Stretch
from fastnp.linear._weights cimport MAX_TOKENS, SHEET_TOKENS, STRIDE, Sheet, clear_margins, column

COLUMNS = ("char", "type", "edges", "words")

cdef enum:
    CHAR, TYPE
    EDGES  # the lengths of the dictionary's words that begin at the atom and that end at it, and the cost of a pair
    WORDS  # the same, with the words that pass through it
    # The rest are not features.
    JOINS
    SEARCH  # the first of those of Dictionary.find_words
    FOUND = SEARCH + FOUND_WORDS
    PAIR = SEARCH + SEARCH_COLUMNS  # the entry of the word of two atoms that begins at the atom
    STARTS, ENDS  # in the text; only of a sentence with gathered runs

cdef enum:  # in a cell of JOINS: the atom may join the one before it, and the one after it
    JOINS_LAST = 1
    JOINS_NEXT = 2

cdef enum:  # Token.hint, below the class of the dictionary's word
    COMMON_WORD = 1
    RARE_WORD = 2
    ALL_BUT_LAST = 3  # the dictionary has the word without its last character

cdef enum:
    CLASS_SHIFT = 8  # in a hint, and in a cell of TYPE, where the atom's kind is below
    RARE = 150  # a cost

include "_oddities.pxi"
include "_reading.pxi"
include "_gathered.pxi"
include "_lattice.pxi"


cdef struct Spelling:
    uint64_t tail
    uint32_t state  # `extend` over the word's atoms
    int stop


cdef void describe_atoms(Dictionary dictionary, Analysis* block) noexcept nogil:
    _describe_block(dictionary, block, NULL)


cdef void _describe_block(Dictionary dictionary, Analysis* block, const Text* texts) noexcept nogil:
    # Most steps take the block as one run of cells. No word crosses the empty ones between its sentences.
    cdef uint32_t oddities[BLOCK_SENTENCES]
    cdef const Text* text
    cdef Sentence* sentence
    cdef int s, count
    if block.count == 0:
        return
    lay_out(block)
    cdef Sheet sheet = sheet_of(block, block.sentences)
    for s in range(block.count):
        sentence = block.sentences + s
        _pair_quotes(sentence)
        text = texts + s if texts else &block.text
        if has_kind(sentence, HAN_RUN):
            oddities[s] = _read_gathered(dictionary, text, sentence, sheet_of(block, sentence))
            if not oddities[s]:
                continue
            spell_out(text, sentence, sentence.count)  # their rules read every atom's token
        oddities[s] = _read_atoms(dictionary, text, sentence, sheet_of(block, sentence))
    count = block.sentences[block.count - 1].column + block.sentences[block.count - 1].count
    dictionary.find_words(column(sheet, SEARCH), count)
    for s in range(block.count):
        sentence, text = block.sentences + s, texts + s if texts else &block.text
        dictionary.amend(text, sentence, column(sheet_of(block, sentence), FOUND))
    _write_lattice(dictionary, sheet, count)
    for s in range(block.count):
        sentence, text = block.sentences + s, texts + s if texts else &block.text
        if oddities[s]:
            _follow_odd_rules(text, sentence, sheet_of(block, sentence), oddities[s])


cdef void join_atoms(Dictionary dictionary, Analysis* block) noexcept nogil:
    cdef int s
    for s in range(block.count):
        _join(dictionary, block.sentences + s, sheet_of(block, block.sentences + s))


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
        prefetch(entries + rank_of(column(sheet, FOUND)[i]))  # those of pairs were read for the lattice
        prefetch(entries + rank_of(column(sheet, FOUND + 2)[i]))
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

    cdef void place_atoms(self, Analysis* block, const Text* texts) noexcept nogil:
        cdef Stretch doubtful[BLOCK_SENTENCES]
        cdef const Sentence* sentence
        cdef int s, count = 0
        _describe_block(self.dictionary, block, texts)
        for s in range(block.count):
            sentence = block.sentences + s
            if has_kind(sentence, HANZI):
                doubtful[count] = Stretch(sentence.column, sentence.count)
                count += 1
            else:
                memset(sheet_of(block, sentence).places, SINGLE, sentence.count)
        self.model.label_all(sheet_of(block, block.sentences), doubtful, count)
