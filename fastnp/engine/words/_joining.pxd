from fastnp.engine._analysis cimport Analysis
from fastnp.engine.words._dictionary cimport Dictionary
from fastnp.linear._spans cimport SpanModel


# Write the segmenter's columns, and the places that the rules allow, for a block of atoms.
cdef void describe_atoms(Dictionary dictionary, Analysis* block) noexcept nogil
# Join the atoms into the words that the sheet's `places` spell, and describe those for the tagger.
cdef void join_atoms(Dictionary dictionary, Analysis* block) noexcept nogil


cdef class WordFinder:
    cdef readonly Dictionary dictionary
    cdef SpanModel model

    # Write each atom's place in its word to the sheet's `places`.
    cdef void place_atoms(self, Analysis* block) noexcept nogil
