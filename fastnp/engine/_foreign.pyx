"""Tells a sentence of another language from one of the model's own, where both use the same letters.

Each word has a weight: the logarithm of how much commoner it is in some other language. The table has two parts.
Buckets of two little-endian 16-bit entries hold the weights of common words, each below a few bits of the word's key.
Then come signed bytes, the weights of beginnings and endings, which add up to that of any other word.
"""

cimport cython
from libc.stdint cimport uint16_t, uint32_t, uint64_t

from fastnp._base._characters cimport DIGIT, LOWER, STANDARD, UPPER
from fastnp._base._native cimport TextView, prefetch
from fastnp._base._texts cimport checked_view
from fastnp.engine._language cimport FIRST_RULES, Language, Text, text_in
from fastnp.engine._tokens cimport (
    DOTTED, OTHER_SIGN, TERMINAL, UNIT_BITS, WORD, Token, describe, first_class, has_later
)
from fastnp.linear._weights cimport MAX_TOKENS

cdef enum:
    STEP_COUNT = 8  # of a weight, to a power of ten
    WEIGHT_BITS = 6
    NO_WEIGHT = 1 << WEIGHT_BITS - 1  # added to the weight in an entry, so that an empty one is 0
    CHECK_BITS = 16 - WEIGHT_BITS
    LETTER_FEATURES = 4
    MOST_FROM_LETTERS = 12
    MOST_FROM_NAMES = 16  # from all the capitalised words of a sentence
    NAMES_DISCOUNT = 3  # which count for so much less
    SURELY_OWN = -24  # the rest of the sentence is not read
    SURELY_OWN_AMONG_FOREIGN = -40
    UNFINISHED_BAR = 24  # added to the bar for what has no full stop: a title, a dish, a query
    LONGEST_PARTICLE = 3  # such as "van" or "de", inside a name
    MOST_PARTICLES = 2  # in a row
    FEWEST_IN_CAPITALS = 6  # words that make a sentence, and no name, of capitals alone
    FIRST_WORDS = 8  # which settle most sentences

# The weight above which a sentence is foreign, in each mood from the most native on.
cdef int[2 * DEEPEST_MOOD + 1] BARS = [40, 34, 24, 12, -4]

BUCKETS, LETTER_SLOTS, STEPS = 1 << BUCKET_BITS, 1 << LETTER_BITS, STEP_COUNT


@cython.final
cdef class ForeignDetector:
    def __cinit__(self, bytes table not None):
        cdef size_t i, size = sizeof(self.words) + sizeof(self.letters)
        if <size_t>len(table) != size:
            raise ValueError(f"a table of foreign words has {size} bytes, not {len(table)}")
        for i in range(sizeof(self.words) // 2):
            self.words[i // 2][i % 2] = table[2 * i] | table[2 * i + 1] << 8
        for i in range(sizeof(self.letters)):
            self.letters[i] = <int8_t><int>table[sizeof(self.words) + i]

    cdef bint is_foreign(self, const Sentence* atoms, int* mood) noexcept nogil:
        # The weights of words in lower case or at the start, of other capitalised words, and of those all in capitals
        # are added apart.
        cdef int i, words = 0, small = 0, names = 0, capitals = 0, in_capitals = 0, weight
        cdef bint is_prose = False
        cdef const Token* token
        for i in range(FIRST_WORDS if atoms.count else 0):
            prefetch(self.words[_bucket(atoms.tokens[min(i, atoms.count - 1)].key)])
        for i in range(atoms.count):
            token = atoms.tokens + i
            if token.kind != WORD or token.shape & (DOTTED | OTHER_SIGN) or has_later(token, DIGIT):
                continue
            words += 1
            if has_later(token, UPPER) and has_later(token, LOWER):  # a name from a program
                continue
            weight = _weight(self, token)
            if has_later(token, UPPER):
                capitals, in_capitals = capitals + weight, in_capitals + 1
            elif first_class(token) == UPPER and words > 1:
                names += weight
            elif weight > 0 >= mood[0] and _is_inside_name(atoms, i):
                names += weight
            elif token.end - token.start > 1 or first_class(token) == LOWER or weight < 0:
                small += weight
                if small <= (SURELY_OWN_AMONG_FOREIGN if mood[0] > 0 else SURELY_OWN):
                    mood[0] = max(min(mood[0], 1) - 1, -DEEPEST_MOOD)
                    return False
                is_prose |= (first_class(token) == LOWER) & (not _may_be_particle(atoms, i))
        if in_capitals >= FEWEST_IN_CAPITALS and 4 * in_capitals >= 3 * words:
            small, is_prose = small + capitals // 2, True
        weight = small + min(names // NAMES_DISCOUNT, <int>MOST_FROM_NAMES)
        return _decide(weight, is_prose, atoms.flags & TERMINAL, mood)

    def judge(self, sentences):
        """Return whether each sentence of one text is foreign. A sentence is a list of its words and signs."""
        cdef Token tokens[MAX_TOKENS]
        cdef Sentence atoms
        cdef int i, mood = 0
        verdicts = []
        for words in sentences:
            atoms.tokens, atoms.count = tokens, min(len(words), MAX_TOKENS)
            atoms.flags = TERMINAL if not {".", "!", "?"}.isdisjoint(words) else 0
            for i in range(atoms.count):
                _describe_word(words[i], tokens + i)
            verdicts.append(self.is_foreign(&atoms, &mood))
        return verdicts


cdef inline bint _may_be_particle(const Sentence* atoms, int i) noexcept nogil:
    cdef const Token* token = atoms.tokens + i
    return i + 1 < atoms.count and (token.end - token.start <= LONGEST_PARTICLE) & (token[1].kind == WORD)


cdef inline bint _is_inside_name(const Sentence* atoms, int i) noexcept nogil:
    """Whether only words of two letters, as in "Oscar de la Renta", lie between token i and a capital each way."""
    cdef int before = i, after = i
    while before > 0 and _is_tiny(atoms.tokens + before) and i - before < MOST_PARTICLES:
        before -= 1
    while after + 1 < atoms.count and _is_tiny(atoms.tokens + after) and after - i < MOST_PARTICLES:
        after += 1
    return before < after and first_class(atoms.tokens + before) == UPPER == first_class(atoms.tokens + after)


cdef inline bint _is_tiny(const Token* token) noexcept nogil:
    return token.end - token.start == 2 and first_class(token) == LOWER


cdef inline bint _decide(int weight, bint is_prose, bint is_finished, int* mood) noexcept nogil:
    """Names cross languages, so a sentence with nothing else is foreign only among foreign ones."""
    cdef int bar = BARS[mood[0] + DEEPEST_MOOD] + (UNFINISHED_BAR if mood[0] <= 0 and not is_finished else 0)
    if not is_prose and mood[0] < DEEPEST_MOOD:
        return False
    if weight > max(bar, BARS[DEEPEST_MOOD]):
        mood[0] = min(max(mood[0], -1) + 1, <int>DEEPEST_MOOD)
    elif weight <= bar and weight < 0 < mood[0]:
        mood[0] -= 1
    return weight > bar


cdef inline uint32_t _bucket(uint32_t key) noexcept nogil:
    return key % (1u << BUCKET_BITS)


cdef inline uint32_t _check(uint32_t key) noexcept nogil:
    return key >> (32 - CHECK_BITS)


cdef inline bint _is_entry_of(uint32_t entry, uint32_t key) noexcept nogil:
    return (entry >> WEIGHT_BITS == _check(key)) & (entry != 0)


cdef inline int _weight(ForeignDetector detector, const Token* word) noexcept nogil:
    cdef const uint16_t* bucket = detector.words[_bucket(word.key)]
    cdef uint32_t entry = bucket[not _is_entry_of(bucket[0], word.key)]
    cdef int i, weight = 0
    if _is_entry_of(entry, word.key):
        return <int>(entry % (1u << WEIGHT_BITS)) - NO_WEIGHT
    for i in range(LETTER_FEATURES):
        weight += detector.letters[_letter_slot(word, i)]
    return max(-MOST_FROM_LETTERS, min(weight, <int>MOST_FROM_LETTERS))


cdef inline uint32_t _letter_slot(const Token* word, int feature) noexcept nogil:
    """The features are the first two letters, and the last two, three and four."""
    cdef uint64_t letters = word.tail << UNIT_BITS * (3 - feature) if feature else word.head
    letters = (letters ^ letters >> 31) * 0x9E3779B97F4A7C15ULL + feature
    return (letters ^ letters >> 29) * 0x9E3779B97F4A7C15ULL >> (64 - LETTER_BITS)


cdef int _describe_word(object word, Token* token) except -1:
    cdef TextView view = checked_view(word, "word")
    cdef Language language  # `describe` reads only what is set below
    cdef Text text
    if view.length == 0:
        raise ValueError("a word must not be empty")
    language.alphabet, language.rules = STANDARD, FIRST_RULES
    text = text_in(&language, &view)
    describe(&text, 0, view.length, token)
    return 0


def letter_slots(word):
    """Return where the table keeps the weights of this word's letters."""
    cdef Token token
    _describe_word(word, &token)
    return [_letter_slot(&token, feature) for feature in range(LETTER_FEATURES)]


def word_entry(uint32_t key, int weight):
    """Return the bucket of a word with this key, and its entry there."""
    if not -NO_WEIGHT < weight < NO_WEIGHT:
        raise ValueError(f"a weight must lie between {-NO_WEIGHT} and {NO_WEIGHT}, not {weight}")
    return _bucket(key), _check(key) << WEIGHT_BITS | weight + NO_WEIGHT
