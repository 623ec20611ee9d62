from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView


# What source[start:end] gives. The kinds are in draft.pxi.
cdef struct Piece:
    Py_ssize_t start
    Py_ssize_t end
    uint32_t kind
    uint32_t point  # of a CHARACTER


# `length` plain characters from `first` on: a copy of source[start:end], or one character that stands for it.
# Only white space lies between two runs.
cdef struct Run:
    int64_t first
    int64_t length
    int64_t start
    int64_t end


# A line of text taken from a PDF, without the white space around it.
cdef struct Line:
    Py_ssize_t start
    Py_ssize_t end
    Py_ssize_t columns  # its width, in which a Han character counts twice
    Py_ssize_t first_piece
    Py_ssize_t gap_piece  # the one after its last
    int distance  # from the next line


cdef struct Name:
    uint64_t key  # 0 in a free slot
    uint32_t first  # an element's roles, a word's lists, or an entity's first character
    uint32_t second  # an element's number, or an entity's second character if it has one


cdef enum:
    EMPHASIS_MARKS = 4
    STOP_SLOTS = 258  # Latin-1, then all other characters, then ligatures


# Scratch, reused from text to text.
cdef cppclass PlainText:
    TextView view  # the plain text, valid until the next `read`
    vector[uint32_t] storage  # behind `view`
    vector[Run] runs
    size_t cursor  # the run last asked for
    # The rest is of use only during `read`.
    vector[Piece] pieces
    vector[Line] lines
    vector[int64_t] elements  # those open, outermost first
    vector[int64_t] openers[EMPHASIS_MARKS]  # pieces that may open emphasis, for each mark
    vector[int64_t] brackets  # pieces that may open a link
    vector[int64_t] references  # of each link that needs a definition: its first piece, its last, and its label
    vector[int64_t] labels  # those defined


cdef class Markup:
    cdef readonly str name
    cdef int syntax
    cdef uint8_t stops[STOP_SLOTS]
    cdef vector[Name] names  # a hash table, whose size is a power of two

    cdef int read(self, const TextView* source, PlainText* plain) except -1 nogil


# Turn a non-empty span of the plain text into one of the source. It is quickest when starts ascend.
cdef void to_source(PlainText* plain, int64_t* start, int64_t* end) noexcept nogil
