"""The core of `TermCounter`: tables of records, sorted runs of them, and the scores of their keys."""

cimport cython
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_FromKindAndData
from libc.math cimport INFINITY, log
from libc.stdint cimport UINT32_MAX, UINT64_MAX, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memchr, memcmp, memcpy, memset
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from fastnp._base._characters cimport DIGIT, HAN, LOWER, UPPER, Character, character, span_key
from fastnp._base._native cimport TextView, extend, mix, prefetch
from fastnp._base._normaliser cimport KEY, normalise
from fastnp.engine._analysis cimport (
    COMPOUND, PART, PHRASES_FOUND, SHARED, WHOLE, WORK_TITLE, Analysis, Growable, NounPhrase, Reader, Sentence, roles_of
)
from fastnp.engine._language cimport FINITE, NAME, PLURAL, VERB, Listed, Text, peek
from fastnp.engine._tokens cimport (
    BRACKET, HANZI, ROUND, TERMINAL, WORD, Token, first_class, has_class, has_later, last_character, only_character
)
from fastnp.engine.finish._terms cimport is_acronym
from fastnp.engine.index._uses cimport WordTable, listed_in, slot_in
from fastnp.linear._weights cimport MAX_TOKENS
from fastnp.terms._prior cimport Prior, load_prior, rarity_of_key

from fastnp._base._characters import word_key


cdef extern from "Python.h" nogil:
    bint is_space "Py_UNICODE_ISSPACE"(uint32_t point)


cdef extern from "utf8.hpp" namespace "fastnp" nogil:
    size_t decode_utf8(const uint8_t* data, size_t size, uint32_t* out, bint surrogates) noexcept
    size_t encode_utf8(TextView text, uint8_t* out) noexcept


include "_records.pxi"
include "_table.pxi"
include "_evidence.pxi"
include "_reading.pxi"
include "_merging.pxi"
include "_wording.pxi"
include "_scoring.pxi"

TALLY_COUNT = TALLIES
