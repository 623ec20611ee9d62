# Choosing the best candidates one by one, so that none repeats those before it.
#
# Where one key lies inside another, their overlap is the share of the shorter's places that the longer accounts for.
# A candidate loses by its greatest overlap with a chosen one, and is out if that is complete. It is also out if it
# differs from a chosen one only in its spaces, in the order of its words, or in an "of".

ctypedef pair[double, Py_ssize_t] Bid  # a score that a candidate cannot pass, and minus its number


cdef struct Standing:
    double score  # before any loss
    double overlap  # the greatest that is known so far
    bint is_chosen


@cython.final
cdef class Chooser:
    cdef Document document
    cdef double repetition
    cdef Growable[Standing] standings  # by candidate
    cdef vector[Bid] bids  # a heap
    cdef Numbering wordings  # of the chosen

    def __cinit__(self, Document document not None):
        self.document, self.wordings = document, Numbering()

    cdef int begin(self, const Weights* weights) except -1 nogil:
        cdef double features[FEATURE_COUNT]
        cdef double score
        cdef Py_ssize_t number
        self.repetition, self.standings.size = weights.repetition, 0
        self.bids.clear()
        for number in range(self.document.candidates.size):
            measure(self.document, self.document.candidates.items + number, features)
            score = score_of(weights, features)
            self.standings.push(Standing(score, 0, False))
            self.bids.push_back(Bid(score, -number))
        make_heap(self.bids.begin(), self.bids.end())
        return self.wordings.clear()

    cdef Py_ssize_t choose(self, double* score) except -2 nogil:
        """Return the number of the next best candidate, or -1 if there is none."""
        cdef Standing* standing
        cdef Py_ssize_t number
        cdef double bid
        while not self.bids.empty():
            pop_heap(self.bids.begin(), self.bids.end())
            bid, number = self.bids.back().first, -self.bids.back().second
            self.bids.pop_back()
            standing = self.standings.items + number
            self.note_overlaps(number)
            if standing.overlap >= 1:
                continue
            score[0] = standing.score - self.repetition * standing.overlap
            if score[0] < bid:
                self.bids.push_back(Bid(score[0], -number))
                push_heap(self.bids.begin(), self.bids.end())
            elif self.claim_wording(self.document.candidates.items + number):
                standing.is_chosen = True
                self.note_overlaps(number)
                return number
        return -1

    cdef void note_overlaps(self, Py_ssize_t number) noexcept nogil:
        """Between this candidate and each that lies inside it: whichever is chosen weighs on the other."""
        cdef const Candidate* candidates = self.document.candidates.items
        cdef const Candidate* whole = candidates + number
        cdef const uint64_t* units = self.document.keys.items + whole.first_unit
        cdef Standing* standings = self.standings.items
        cdef Py_ssize_t run, part
        cdef uint64_t row
        cdef double overlap
        cdef int start, last
        for start in range(whole.units):
            row = 0
            for last in range(start, whole.units - (start == 0)):
                row = chained(row, units[last])
                run = self.document.run_numbers.find(row)
                if run < 0:
                    break
                part = self.document.runs.items[run].candidate
                if part < 0:
                    continue
                overlap = <double>self.document.frequency(whole) / self.document.frequency(candidates + part)
                if standings[part].is_chosen:
                    standings[number].overlap = max(standings[number].overlap, overlap)
                if standings[number].is_chosen:
                    standings[part].overlap = max(standings[part].overlap, overlap)

    cdef bint claim_wording(self, const Candidate* candidate) except -1 nogil:
        """Return False if a chosen candidate has its letters, or its words."""
        cdef const Mention* mention = self.document.mentions.items + candidate.last_mention
        cdef const uint64_t* units = self.document.keys.items + candidate.first_unit
        cdef uint64_t letters = 0, words = 0
        cdef TextView key
        cdef Py_ssize_t i
        normalise(&self.document.text, mention.start, mention.end, KEY, &self.document.scratch, &key)
        for i in range(key.length):
            if key.at(i) != c" ":
                letters = chained(letters, key.at(i))
        for i in range(candidate.units):
            if self.document.formula.link_units.find(units[i]) < 0:  # Han in another order is another word
                words = chained(words, units[i]) if candidate.han else words + chained(1, units[i])
        if self.wordings.find(letters) >= 0 or self.wordings.find(words) >= 0:
            return False
        self.wordings.number(letters)
        self.wordings.number(words)
        return True
