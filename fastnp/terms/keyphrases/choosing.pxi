# Choosing the best candidates one by one, so that none repeats those before it.
#
# A candidate loses by its worst clash with a chosen one, and is out if that loss is infinite. They clash if one lies
# inside the other (`loss_between`), if their mentions cut into each other, or if they are worded alike.

cdef enum:
    SHORT_TEXT = 40  # tokens. In fewer, counts cannot tell a part from its whole, so any clash puts a candidate out.

ctypedef pair[double, Py_ssize_t] Bid  # a score that a candidate cannot pass, and minus its number


cdef struct Standing:
    double score  # before any loss
    double loss  # the greatest that is known so far
    bint is_chosen


@cython.final
cdef class Chooser:
    cdef Document document
    cdef const Weights* weights
    cdef Growable[Standing] standings  # by candidate
    cdef vector[Bid] bids  # a heap
    cdef Growable[uint8_t] is_within  # by place: whether a chosen mention holds both this unit and the one before
    cdef Numbering wordings  # of the chosen

    def __cinit__(self, Document document not None):
        self.document, self.wordings = document, Numbering(256)

    cdef int begin(self, const Weights* weights) except -1 nogil:
        cdef double features[FEATURE_COUNT]
        cdef double score
        cdef Py_ssize_t number
        self.weights, self.standings.size, self.is_within.size = weights, 0, 0
        memset(self.is_within.add(self.document.stream.size), 0, self.document.stream.size)
        self.bids.clear()
        for number in range(self.document.candidates.size):
            measure(self.document, self.document.candidates.items + number, features)
            score = score_of(weights, features)
            self.standings.push(Standing(score, 0, False))
            self.bids.push_back(Bid(score, -number))
        make_heap(self.bids.begin(), self.bids.end())
        return self.wordings.clear()

    cdef Py_ssize_t choose(self, double* score) except -2 nogil:
        """Return the number of the next best candidate, or NONE."""
        cdef const Candidate* candidate
        cdef Standing* standing
        cdef Py_ssize_t number
        cdef double bid
        while not self.bids.empty():
            pop_heap(self.bids.begin(), self.bids.end())
            bid, number = self.bids.back().first, -self.bids.back().second
            self.bids.pop_back()
            candidate, standing = self.document.candidates.items + number, self.standings.items + number
            if standing.loss < INFINITY:
                self.note_parts(number)
                standing.loss = max(standing.loss, self.weights.repetition * self.share_cutting_in(candidate))
            if standing.loss == INFINITY or (standing.loss and self.document.tokens < SHORT_TEXT):
                continue
            score[0] = standing.score - standing.loss
            if score[0] < bid:
                self.bids.push_back(Bid(score[0], -number))
                push_heap(self.bids.begin(), self.bids.end())
            elif self.claim_wording(candidate):
                standing.is_chosen = True
                self.note_parts(number)
                self.claim_mentions(candidate)
                return number
        return NONE

    cdef void note_parts(self, Py_ssize_t number) noexcept nogil:
        """Between this candidate and each that lies inside it: whichever is chosen weighs on the other."""
        cdef const Candidate* candidates = self.document.candidates.items
        cdef const Candidate* whole = candidates + number
        cdef const Py_ssize_t* units = self.document.stream.items + whole.place
        cdef Standing* standings = self.standings.items
        cdef Standing* loser
        cdef Py_ssize_t run, part
        cdef int start, end
        for start in range(whole.units):
            run, end = units[start], start + 1
            while run != BREAK and end <= whole.units - (start == 0):
                part = self.document.runs.items[run].candidate
                if part != NONE and standings[part].is_chosen != standings[number].is_chosen:
                    loser = standings + (number if standings[part].is_chosen else part)
                    loser.loss = max(loser.loss, self.loss_between(whole, candidates + part, end == whole.units))
                run, end = self.document.follow(run, units[end]), end + 1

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

    cdef void claim_mentions(self, const Candidate* candidate) noexcept nogil:
        cdef const Mention* mentions = self.document.mentions.items
        cdef Py_ssize_t at = candidate.last_mention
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
