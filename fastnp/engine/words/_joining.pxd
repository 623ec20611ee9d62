from libc.stdint cimport int64_t, uint16_t

from fastnp.engine._analysis cimport Analysis, Sentence
from fastnp.engine._language cimport Text
from fastnp.engine.words._dictionary cimport Dictionary
from fastnp.linear._spans cimport SpanModel
from fastnp.linear._weights cimport Sheet


cdef enum:
    MOST_JOINED = 6  # Token.joined


# Write the segmenter's columns, and the places that the rules allow, for a block of atoms.
cdef void describe_atoms(Dictionary dictionary, Analysis* block) noexcept nogil
# Join the atoms into the words that the sheet's `places` spell, and describe those for the tagger.
cdef void join_atoms(Dictionary dictionary, Analysis* block) noexcept nogil
# Or only write the offsets of a sentence's words, with room for as many as it has atoms, and return their number.
cdef Py_ssize_t write_words(const Sentence* atoms, const Sheet* sheet, int64_t* starts, int64_t* ends) noexcept nogil
# Token.hint for a word with this entry in the dictionary.
cdef uint16_t hint_of(uint16_t entry) noexcept nogil
# Once atoms are described: the length, from 1 to `most`, of the dictionary's longest word at atom `first`.
cdef int known_length(Sheet sheet, int first, int most) noexcept nogil


cdef class WordFinder:
    cdef readonly Dictionary dictionary
    cdef SpanModel model

    # Write each atom's place in its word to the sheet's `places`. `texts` has the text of each sentence, or is NULL
    # if all are of `block.text`.
    cdef void place_atoms(self, Analysis* block, const Text* texts) noexcept nogil
