# The immutable form of an automaton, and how any core walks it without the GIL:
#
#     cdef Packed packed = dfa._snapshot()    # keep this reference for as long as `view` is in use
#     cdef Cursor cursor = start(&packed.view)
#     while i < n and step_ranked(&packed.view, &cursor, text[i]):
#         i += 1
#         if accepts(&packed.view, &cursor): ...    # cursor.rank is the key_id of text[:i]
cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp.automaton._table cimport Table
from fastnp.automaton._walk cimport (  # no-cython-lint
    Automaton, Cursor, accepts, label_of, start, step, step_label, step_label_ranked, step_ranked,
)


@cython.final
cdef class Packed:
    cdef Automaton view
    cdef Py_ssize_t states  # -1 until the slots have been audited
    cdef size_t size  # in slots; above every base + n
    cdef vector[uint32_t] alphabet  # label - 1 -> code point
    cdef vector[uint32_t] pages
    cdef vector[uint32_t] labels
    cdef vector[uint32_t] pieces
    cdef object storage  # owns the slots
    cdef object rank_storage  # owns the ranks if they are apart from the slots; else None
    cdef str source  # names the file in errors
    cdef Table ordered  # None until `table` is called

    cdef Table table(self)
    cdef Py_ssize_t count_states(self) except -1


cdef Packed pack(Table table)
