# The words of a key, and how common each is: in general language, and in the collection's phrases.

cdef enum:  # lists of words
    LINK = 1  # "of": no word of its own
    ARTICLE = 2  # nor is this
    JOINT = 4
    LABEL = 8

cdef enum:
    LONGEST_HAN_WORD = 6
    FEWEST_COUNTERS = 1 << 14
    MOST_COUNTERS = 1 << 19


cdef struct Wording:  # what a key alone tells
    int words  # without links and articles
    int han  # characters
    uint32_t lists  # that any of its words is on
    bint has_digit, has_sign, has_label


cdef struct Cut:  # the likeliest way to cut a run of Han, up to some place
    float total
    int start  # of its last word


@cython.final
cdef class Vocabulary:
    """`blocks` has all the records of a collection of `size` words, in any order. `lists` follows the flags above.

    Words whose hashes collide share a counter. That bounds the memory, and only a score can feel it.
    """

    cdef uint64_t size
    cdef vector[uint64_t] counters  # a power of two
    cdef vector[Listed] listed
    cdef Prior prior
    cdef Growable[uint32_t] words  # the hashes of those of the key last read, but for links, articles and numbers
    cdef Growable[uint32_t] points
    cdef Growable[Cut] cuts

    def __cinit__(self, blocks, uint64_t size, lists):
        cdef Cursor run = Cursor(blocks)
        cdef Wording wording
        cdef Py_ssize_t i
        self.size, self.prior = size, load_prior()
        self.counters.resize(min(max(4 << int(size).bit_length(), FEWEST_COUNTERS), MOST_COUNTERS))
        self.listed.resize(1 << (4 * sum(map(len, lists))).bit_length())
        for number, members in enumerate(lists):
            for key in map(word_key, members):
                self.listed[slot_in(self.table(), key)] = Listed(key, 1 << number)
        with nogil:
            while run.step():
                if run.record.counts.tallies[<int>AS_WHOLE] and not run.record.name[run.record.tail] & DEFINITION:
                    self.read(run.record.name, run.record.tail, &wording)
                    for i in range(self.words.size):
                        self.counter(i)[0] += run.record.counts.tallies[<int>AS_WHOLE]

    cdef inline WordTable table(self) noexcept nogil:
        return WordTable(self.listed.data(), self.listed.size())

    cdef inline uint64_t* counter(self, Py_ssize_t word) noexcept nogil:
        return &self.counters[self.words.items[word] & (self.counters.size() - 1)]

    cdef int read(self, const uint8_t* name, Py_ssize_t tail, Wording* wording) except -1 nogil:
        cdef TextView key
        cdef Py_ssize_t end, start = 0
        cdef bint is_han, follows_label = False
        memset(wording, 0, sizeof(Wording))
        self.words.size = 0
        decode(name + HASH_SIZE, tail - HASH_SIZE - 1, &self.points, &key)
        while start < key.length:
            is_han, end = character(key.at(start)).kind == HAN, start + 1
            while end < key.length and key.at(end) != c" " and (character(key.at(end)).kind == HAN) == is_han:
                end += 1
            if is_han:
                follows_label = self.add_han(wording, key.part(start, end))
            else:
                follows_label = self.add_spaced(wording, key.part(start, end), follows_label)
            start = end + (end < key.length and key.at(end) == c" ")
        return 0

    cdef int add_spaced(self, Wording* wording, TextView word, bint follows_label) except -1 nogil:
        """This, like the next two, returns whether the word is a label."""
        cdef uint32_t kind
        cdef Py_ssize_t i
        for i in range(word.length):
            kind = character(word.at(i)).kind
            wording.has_digit |= kind == DIGIT
            wording.has_label |= kind == DIGIT and follows_label
            wording.has_sign |= kind > HAN or (word.length == 1 and kind != DIGIT)
        return self.add_word(wording, span_key(&word, 0, word.length), character(word.at(0)).kind == DIGIT)

    cdef int add_han(self, Wording* wording, TextView han) except -1 nogil:
        cdef Cut* cuts = self.cuts.room(han.length + 1)
        cdef int start, end, is_label = False
        cdef float own
        cuts[0].total = 0
        for end in range(1, han.length + 1):
            cuts[end].total = INFINITY
            for start in range(max(end - LONGEST_HAN_WORD, 0), end):
                own = rarity_of_key(&self.prior, span_key(&han, start, end))
                if (own < self.prior.unlisted or start + 1 == end) and cuts[start].total + own < cuts[end].total:
                    cuts[end] = Cut(cuts[start].total + own, start)
        end = han.length
        while end:
            if self.add_word(wording, span_key(&han, cuts[end].start, end), False) and end == han.length:
                is_label = True
            end = cuts[end].start
        wording.han += han.length
        wording.has_sign |= han.length == 1
        return is_label

    cdef inline int add_word(self, Wording* wording, uint32_t key, bint is_number) except -1 nogil:
        cdef uint32_t lists = listed_in(self.table(), key)
        wording.lists |= lists
        if not lists & (LINK | ARTICLE):
            wording.words += 1
            if not is_number:
                self.words.push(key)
                prefetch(self.counter(self.words.size - 1))
        return lists & LABEL != 0
