"""Tells a sentence of another language from one of the model's own, where both use the same letters.

Each word has a weight: the logarithm of how much commoner it is in some other language. The table has two parts.
Buckets of two little-endian 16-bit entries hold the weights of common words, each below a few bits of the word's key.
Then come signed bytes, the weights of beginnings and endings, which add up to that of any other word.

Alone, "is" may be Dutch and "a" Spanish, but only English has "is a". So a sentence that seems foreign gets a second
look, for function words that make a clause around a borrowed name. The buckets also hold each such word's role, under
another key, as a weight that no word has.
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
    ROLE_SALT = 0x5BD1E995  # turns a word's key into that of its role
    RATHER_OWN = -4  # the weight of a word that, beside a function word, speaks for a clause
    PLAINLY_OWN = -9  # and of a function word that does so before any word, or of two other words together
    FOR_PAIR = 40  # what each of those takes from the sentence's weight
    FOR_PREDICATE = 96  # and a verb before an article or after a subject
    FOR_VERB = 24  # and a verb before another word that is not foreign
    PLAINLY_FOREIGN = 8
    LONGEST_BORROWING = 160  # in weight above the bar. A heavier sentence is foreign, whatever it quotes.

cdef enum:  # a function word's role
    NO_ROLE = 0
    VERB = NO_WEIGHT - 5
    ARTICLE, SUBJECT, ADVERB, OTHER_ROLE

# The weight above which a sentence is foreign, in each mood from the most native on.
cdef int[2 * DEEPEST_MOOD + 1] BARS = [40, 34, 24, 12, -4]

BUCKETS, LETTER_SLOTS, STEPS = 1 << BUCKET_BITS, 1 << LETTER_BITS, STEP_COUNT
_ROLES = {"verb": VERB, "article": ARTICLE, "subject": SUBJECT, "adverb": ADVERB, "other": OTHER_ROLE}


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
        cdef int i, words = 0, small = 0, names = 0, capitals = 0, in_capitals = 0, weight, bar
        cdef bint is_prose = False
        cdef const Token* token
        for i in range(FIRST_WORDS if atoms.count else 0):
            prefetch(self.words[_bucket(atoms.tokens[min(i, atoms.count - 1)].key)])
        for i in range(atoms.count):
            token = atoms.tokens + i
            if not _is_plain_word(token):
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
        if not is_prose and mood[0] < DEEPEST_MOOD:  # names cross languages, so alone they follow the text
            return False
        bar = BARS[mood[0] + DEEPEST_MOOD] + (UNFINISHED_BAR if mood[0] <= 0 and not atoms.flags & TERMINAL else 0)
        if bar < weight <= bar + LONGEST_BORROWING:
            weight -= _clause_weight(self, atoms)
        return _decide(weight, bar, mood)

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


cdef int _clause_weight(ForeignDetector detector, const Sentence* atoms) noexcept nogil:
    """How strongly pairs of neighbours, outside names, speak for a clause of the own language."""
    cdef int i, total = 0, role, weight, last_role = NO_ROLE, last_weight = 0
    cdef bint has_last = False
    cdef const Token* token
    for i in range(atoms.count):
        token = atoms.tokens + i
        if not _is_plain_word(token) or has_later(token, UPPER) or (i > 0 and first_class(token) == UPPER):
            has_last = False
            continue
        role, weight = _role(detector, token), _weight(detector, token)
        if role == ADVERB and has_last and last_role == VERB:  # as in "is also a"
            continue
        if i == 0 and role == VERB:  # it has no subject, and German begins with "Was an"
            role = OTHER_ROLE
        if has_last:
            total += _pair_weight(last_role, last_weight, role, weight)
        has_last, last_role, last_weight = True, role, weight
    return total


cdef inline int _pair_weight(int role, int weight, int next_role, int next_weight) noexcept nogil:
    if (role == VERB and next_role == ARTICLE) or (role == SUBJECT and next_role == VERB):
        return FOR_PREDICATE
    if (role and weight <= PLAINLY_OWN) or max(weight, next_weight) <= PLAINLY_OWN:
        return FOR_PAIR
    if (role and next_weight <= RATHER_OWN) or (next_role and weight <= RATHER_OWN):
        return FOR_PAIR
    return FOR_VERB if role == VERB and next_weight < PLAINLY_FOREIGN else 0


cdef inline bint _is_plain_word(const Token* token) noexcept nogil:
    return token.kind == WORD and not token.shape & (DOTTED | OTHER_SIGN) and not has_later(token, DIGIT)


cdef inline bint _decide(int weight, int bar, int* mood) noexcept nogil:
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


cdef inline uint32_t _likeliest_entry(ForeignDetector detector, uint32_t key) noexcept nogil:
    cdef const uint16_t* bucket = detector.words[_bucket(key)]
    return bucket[not _is_entry_of(bucket[0], key)]


cdef inline int _weight_in(uint32_t entry) noexcept nogil:
    return <int>(entry % (1u << WEIGHT_BITS)) - NO_WEIGHT


cdef inline int _role(ForeignDetector detector, const Token* word) noexcept nogil:
    cdef uint32_t key = word.key ^ ROLE_SALT, entry = _likeliest_entry(detector, key)
    return _weight_in(entry) if _is_entry_of(entry, key) and _weight_in(entry) >= VERB else NO_ROLE


cdef inline int _weight(ForeignDetector detector, const Token* word) noexcept nogil:
    cdef uint32_t entry = _likeliest_entry(detector, word.key)
    cdef int i, weight = 0
    if _is_entry_of(entry, word.key):
        return _weight_in(entry)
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


def role_entry(uint32_t key, str role):
    """Return the bucket and the entry that give the word with this key one of `_ROLES`."""
    return word_entry(key ^ ROLE_SALT, _ROLES[role])
