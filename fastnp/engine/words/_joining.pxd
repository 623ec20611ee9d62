from fastnp._base._native cimport TextView
from fastnp.linear._spans cimport SpanModel
from fastnp.linear._weights cimport Sheet
from fastnp.engine.words._dictionary cimport Dictionary
from fastnp.engine._tokens cimport Sentence


# Write the segmenter's columns, and the places that the rules allow, for a sentence of atoms.
cdef void describe_atoms(Dictionary dictionary, const TextView* text, Sentence* sentence, Sheet* sheet) noexcept nogil
# Join the atoms into the words that `sheet.labels` spell, and describe those for the tagger.
cdef void join_atoms(Dictionary dictionary, Sentence* sentence, Sheet* sheet) noexcept nogil


cdef class WordFinder:
    cdef readonly Dictionary dictionary
    cdef SpanModel model

    # Write each atom's place in its word to `sheet.labels`.
    cdef void place_atoms(self, const TextView* text, Sentence* sentence, Sheet* sheet) noexcept nogil
