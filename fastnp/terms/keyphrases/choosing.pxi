# Choosing the best candidates one by one, so that none repeats those before it.
#
# A candidate loses by its worst clash with a chosen one, and is out if that loss is infinite. They clash if one lies
# inside the other (`loss_between`), if their mentions cut into each other, or if they are worded alike. An
# echo, which has no unit that the chosen lack, loses the more, the longer the document.

cdef enum:
    SHORT_TEXT = 40  # tokens. In fewer, counts cannot tell a part from its whole, so any clash puts a candidate out.


cdef struct Part:  # of a candidate
    Py_ssize_t candidate
    bint ends_alike  # "England" does not count as the end of "Bank of England", being no short form of it


cdef struct Standing:
    double score  # before any loss
    double loss  # the greatest that is known so far
    bint is_chosen


@cython.final
cdef class Chooser:
    cdef Document document
    cdef const Weights* weights
    cdef double length
    cdef Growable[Standing] standings  # by candidate
    cdef Bids bids  # by candidate: a score that it cannot pass
    cdef Growable[Part] parts  # of the candidate that is being weighed
    cdef Growable[uint8_t] is_within  # by place: whether a chosen mention holds both this unit and the one before
    cdef Growable[uint8_t] is_said  # by run: whether a chosen candidate has this unit
    cdef Numbering wordings  # of the chosen

    def __cinit__(self, Document document not None):
        self.document, self.bids, self.wordings = document, Bids(), Numbering(256)

    cdef int begin(self, const Weights* weights) except -1 nogil:
        cdef double features[FEATURE_COUNT]
        cdef Py_ssize_t number
        self.weights, self.standings.size, self.is_within.size, self.is_said.size = weights, 0, 0, 0
        self.length = length_of(self.document)
        memset(self.is_within.add(self.document.stream.size), 0, self.document.stream.size)
        memset(self.is_said.add(self.document.runs.size), 0, self.document.runs.size)
        cdef double* bids = self.bids.begin(self.document.candidates.size)
        cdef Standing* standings = self.standings.add(self.document.candidates.size)
        for number in range(self.document.candidates.size):
            measure(self.document, self.length, self.document.candidates.items + number, features)
            bids[number] = score_of(weights, features)
            standings[number] = Standing(bids[number], 0, False)
        self.bids.settle()
        return self.wordings.clear()

    cdef Py_ssize_t choose(self, double* score) except -2 nogil:
        """Return the number of the next best candidate, or NONE."""
        cdef const Candidate* candidate
        cdef Standing* standing
        cdef Py_ssize_t number
        while True:
            number = self.bids.highest()
            if number == NONE:
                return NONE
            candidate, standing = self.document.candidates.items + number, self.standings.items + number
            if self.is_fragment(candidate):
                standing.loss = INFINITY
            if standing.loss < INFINITY:
                self.find_parts(candidate)
                self.note_clashes(number)
                standing.loss = max(standing.loss, self.weights.repetition * self.share_cutting_in(candidate))
                standing.loss = max(standing.loss, self.weights.echo * self.length * self.is_echo(candidate))
            if standing.loss and self.document.tokens < SHORT_TEXT:
                standing.loss = INFINITY
            score[0] = standing.score - standing.loss
            if score[0] < self.bids.bids.items[number]:
                self.bids.lower(number, score[0])
                continue
            self.bids.lower(number, -INFINITY)
            if self.claim_wording(candidate):
                standing.is_chosen = True
                self.note_clashes(number)
                self.claim_mentions(candidate)
                return number

    cdef bint is_fragment(self, const Candidate* part) noexcept nogil:
        """Whether it is never a phrase, and recurs only inside one that is short enough to take its place."""
        cdef const int32_t* stream = self.document.stream.items
        cdef const Run* runs = self.document.runs.items
        cdef const Run* own = runs + part.run
        cdef const Candidate* whole
        cdef Py_ssize_t start, end, run, stop = own.first + part.units
        if part.wholes or own.count == 1 or own.varies_before & own.varies_after:
            return False
        for start in range(max(stop - MOST_SYLLABLES, 1), own.first + 1):
            run, end = stream[start], start + 1
            while run != BREAK:
                if end >= stop and runs[run].count == own.count and runs[run].candidate != NONE:
                    whole = self.document.candidates.items + runs[run].candidate
                    if whole.wholes and syllables_of(whole) <= MOST_SYLLABLES:
                        return True
                run, end = self.document.follow(run, stream[end]), end + 1
        return False

    cdef int find_parts(self, const Candidate* whole) except -1 nogil:
        """List the candidates that lie inside it."""
        cdef const int32_t* units = self.document.stream.items + whole.place
        cdef Py_ssize_t run, part
        cdef int start, end
        self.parts.size = 0
        for start in range(whole.units):
            run, end = units[start], start + 1
            while run != BREAK and end <= whole.units - (start == 0):
                part = self.document.runs.items[run].candidate
                self.parts.room(1)[0] = Part(part, end == whole.units and not whole.is_linked_name)
                self.parts.size += part != NONE
                run, end = self.document.follow(run, units[end]), end + 1
        return 0

    cdef void note_clashes(self, Py_ssize_t number) noexcept nogil:
        """Between this candidate and each of its `parts`: whichever is chosen weighs on the other."""
        cdef const Candidate* candidates = self.document.candidates.items
        cdef Standing* standings = self.standings.items
        cdef Standing* loser
        cdef Part part
        cdef Py_ssize_t i
        cdef double loss
        for i in range(self.parts.size):
            part = self.parts.items[i]
            if standings[part.candidate].is_chosen != standings[number].is_chosen:
                loser = standings + (part.candidate if standings[number].is_chosen else number)
                loss = self.loss_between(candidates + number, candidates + part.candidate, part.ends_alike)
                loser.loss = max(loser.loss, loss)

    cdef inline double loss_between(self, const Candidate* whole, const Candidate* part, bint end_alike) noexcept nogil:
        cdef Py_ssize_t together = self.document.frequency(whole), in_all = self.document.frequency(part)
        cdef double loss = self.weights.repetition * together / in_all
        if together == in_all or (end_alike and whole.is_name and part.is_name):  # the latter: a name and its surname
            return INFINITY
        # With one head they are variants, unless the whole is said twice and the part is a compound in its own right.
        if end_alike and not (together > 1 and part.words > 1 and part.wholes):
            return max(loss, self.weights.variant)
        return loss

    cdef double share_cutting_in(self, const Candidate* candidate) noexcept nogil:
        cdef const Mention* mentions = self.document.mentions.items
        cdef const uint8_t* is_within = self.is_within.items
        cdef Py_ssize_t cutting = 0, at = candidate.last_mention
        while at != NONE:
            cutting += is_within[mentions[at].place] | is_within[mentions[at].place + candidate.units]
            at = mentions[at].previous
        return <double>cutting / candidate.mentions

    cdef bint is_echo(self, const Candidate* candidate) noexcept nogil:
        cdef bint is_said = True
        cdef Py_ssize_t i
        for i in range(candidate.place, candidate.place + candidate.units):
            is_said &= self.is_said.items[self.document.stream.items[i]]
        return is_said

    cdef void claim_mentions(self, const Candidate* candidate) noexcept nogil:
        cdef const Mention* mentions = self.document.mentions.items
        cdef Py_ssize_t i, at = candidate.last_mention
        for i in range(candidate.place, candidate.place + candidate.units):
            self.is_said.items[self.document.stream.items[i]] = True
        while at != NONE:
            memset(self.is_within.items + mentions[at].place + 1, True, candidate.units - 1)
            at = mentions[at].previous

    cdef bint claim_wording(self, const Candidate* candidate) except -1 nogil:
        """Return False if a chosen candidate differs only in its spaces, the order of its words, or an "of"."""
        cdef const Mention* mention = self.document.mentions.items + candidate.last_mention
        cdef uint64_t letters = 0, words = 0, word = 0
        cdef TextView key
        cdef uint32_t point
        cdef Py_ssize_t i
        normalise(&self.document.text, mention.start, mention.end, KEY, &self.document.scratch, &key)
        for i in range(key.length + 1):
            point = key.at(i) if i < key.length else c" "
            if point != c" ":
                letters, word = chained(letters, point), chained(word, point)
            if word and (point == c" " or candidate.han):
                if self.document.formula.link_units.find(word) == NONE:  # Han in another order is another word
                    words = chained(words, word) if candidate.han else words + chained(1, word)
                word = 0
        if self.wordings.find(letters) != NONE or self.wordings.find(words) != NONE:
            return False
        self.wordings.number(letters)
        self.wordings.number(words)
        return True
