# What ranking needs to know of a word. It takes some time to work out, so the latest spellings are remembered.
#
# A word's key is read as a row of units: what stands between spaces, and Han characters one by one. So "drug-target"
# has the units of "drug targets", and Chinese has the same units however it is cut into words.

cdef enum:  # Word.lists
    GENERIC_WORD = 1
    LINK_WORD = 2
    HONORIFIC = 4
    ADVERBIAL = 8

cdef enum:
    UNITS_KEPT = 6  # with these a Memo fills a cache line; a longer word is worked out each time
    MEMO_SIZE = 64
    FEWEST_MEMOS = 1 << 6
    MOST_MEMOS = 1 << 13
    CHARACTERS_A_MEMO = 16
    SATURATED = 255

cdef float LEAST_CONTENT = 7.5  # the rarity below which most words are function words


cdef struct Word:  # its counts stop at SATURATED, far beyond those of any candidate
    float rarity
    uint8_t units
    uint8_t han  # how many of them are Han
    uint8_t letters  # in its key, with the space after it. Han counts as three.
    uint8_t lists


cdef struct Memo:
    uint64_t spelling
    Word word
    uint64_t units[UNITS_KEPT]


cdef inline bint has_content(const Word* word) noexcept nogil:
    return (word.units > 0) & (word.rarity > LEAST_CONTENT) & (not word.lists & GENERIC_WORD)


@cython.final
cdef class Vocabulary:
    """It serves one reader at a time, and is of a size to suit so many `characters`."""

    cdef Formula formula
    cdef vector[char] memory
    cdef Memo* memos  # in `memory`; a spelling has one place, by its low bits
    cdef uint64_t mask
    cdef vector[uint32_t] scratch
    # Of the block that was last looked up, by token:
    cdef Word words[BLOCK_TOKENS + MAX_TOKENS]
    cdef Py_ssize_t first_units[BLOCK_TOKENS + MAX_TOKENS + 1]
    cdef Growable[uint64_t] units

    def __cinit__(self, Formula formula not None, Py_ssize_t characters):
        cdef Py_ssize_t count = FEWEST_MEMOS
        while count < min(characters // CHARACTERS_A_MEMO, MOST_MEMOS):
            count *= 2
        self.memory.resize(count * sizeof(Memo) + MEMO_SIZE)
        self.memos = <Memo*>(self.memory.data() + (0 - <size_t>self.memory.data()) % MEMO_SIZE)
        self.formula, self.mask = formula, count - 1

    cdef int look_up(self, const Analysis* block) except -1 nogil:
        """Number the tokens of the block's sentences in one row. With several passes, the waits for memory overlap."""
        cdef const Token* tokens[BLOCK_TOKENS + MAX_TOKENS]
        cdef uint64_t spellings[BLOCK_TOKENS + MAX_TOKENS]
        cdef uint32_t buckets[BLOCK_TOKENS + MAX_TOKENS]  # in the prior, of the words that are not remembered
        cdef const Prior* prior = &self.formula.prior
        cdef const Token* token
        cdef Memo* memo
        cdef uint64_t seed
        cdef int s, i, count = 0, unknowns = 0
        for s in range(block.count):
            for i in range(block.sentences[s].count):
                tokens[count] = token = block.sentences[s].tokens + i
                # The hash covers all that `describe` reads, so no text bears on the results of the next.
                seed = token.key | <uint64_t>token.shape << 32 | <uint64_t>block.route << 48
                spellings[count] = hash_of_span(&block.text, token.start, token.end, seed)
                prefetch(self.memos + (spellings[count] & self.mask))
                count += 1
        for i in range(count):
            buckets[unknowns] = tokens[i].key >> 16
            unknowns += self.memos[spellings[i] & self.mask].spelling != spellings[i]
        for i in range(unknowns):
            prefetch(prior.lows + prior.firsts[buckets[i]])
            prefetch(prior.steps + prior.firsts[buckets[i]])
        self.units.size = 0
        for i in range(count):
            memo, self.first_units[i] = self.memos + (spellings[i] & self.mask), self.units.size
            if memo.spelling == spellings[i]:
                memcpy(self.units.room(UNITS_KEPT), memo.units, sizeof(memo.units))
                self.units.size += memo.word.units
                self.words[i] = memo.word
                continue
            self.describe(&block.text, tokens[i], self.words + i)
            if self.words[i].units <= UNITS_KEPT:
                memo.spelling, memo.word = spellings[i], self.words[i]
                memcpy(memo.units, self.units.items + self.first_units[i], sizeof(memo.units))
        self.first_units[count] = self.units.size
        return 0

    cdef int describe(self, const Text* text, const Token* token, Word* word) except -1 nogil:
        """Its units join `units`."""
        cdef TextView key
        normalise(text, token.start, token.end, KEY, &self.scratch, &key)
        cdef uint64_t* units = self.units.room(key.length + UNITS_KEPT)
        cdef uint64_t unit = 0
        cdef uint32_t point
        cdef Py_ssize_t i, count = 0, han = 0
        for i in range(key.length + 1):
            point = key.at(i) if i < key.length else c" "
            if point != c" " and (point < 0x80 or text.alphabet.at(point).kind != HAN):
                unit = chained(unit, point)
                continue
            if unit:
                units[count], count, unit = unit, count + 1, 0
            if point != c" ":
                units[count], count, han = chained(0, point), count + 1, han + 1
        self.units.size += count
        word.units, word.han = min(count, SATURATED), min(han, SATURATED)
        word.letters = min(key.length + (2 * han if han else 1), SATURATED)
        word.rarity, word.lists = rarity_of(&self.formula.prior, text, token), self.formula.lists_of(token.key)
        return 0
