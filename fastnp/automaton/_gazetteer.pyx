"""The loops of `Gazetteer`: folding, finding names in a text, and ranking those that are like a query."""

cimport cython
from cpython.bytearray cimport PyByteArray_FromStringAndSize
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from fastnp._base._characters cimport FOREIGN, SPACE, character
from fastnp._base._native cimport TextView
from fastnp._base._normaliser cimport SINGULAR_ROOM, attaches, fold_cluster, simplified, singularise
from fastnp._base._texts cimport Texts, checked_view
from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._listing cimport string_of
from fastnp.automaton._packed cimport Automaton, Cursor, Packed, start as at_root, step_ranked
from fastnp.automaton._table cimport State, Table, lower_bound
from fastnp.automaton._walk cimport unit_t

include "_folding.pxi"
include "_finding.pxi"
include "_ranking.pxi"


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Match:
    """A name in a text: `text` is `source[start:end]`, and `values` are those of `name`, heaviest first."""

    cdef readonly Py_ssize_t start, end
    # The rest is looked up only when it is read, which would otherwise take longer than the search.
    cdef object source  # a str, whose first character has the offset `origin`
    cdef Py_ssize_t origin, key_id
    cdef list all_names, all_values

    def __init__(self, Py_ssize_t start, Py_ssize_t end, str text not None, str name not None, values=()):
        if self.source is not None:
            raise TypeError("a Match cannot be changed")
        if end - start != len(text):
            raise ValueError(f"text must have end - start = {end - start} characters, not {len(text)}")
        self.all_names, self.all_values = [name], [tuple(values)]
        self.start, self.end, self.source, self.origin = start, end, text, start

    @property
    def text(self):
        checked_view(self.source, "text")
        return PyUnicode_Substring(self.source, self.start - self.origin, self.end - self.origin)

    @property
    @cython.boundscheck(True)
    def name(self):
        return self.all_names[self.key_id]

    @property
    @cython.boundscheck(True)
    def values(self):
        return self.all_values[self.key_id]

    cdef tuple fields(self):
        return self.start, self.end, self.text, self.name, self.values

    def __eq__(self, other):
        return self.fields() == (<Match>other).fields() if isinstance(other, Match) else NotImplemented

    def __hash__(self):
        return hash((self.start, self.end, self.name))  # a value need not have a hash

    def __reduce__(self):
        return Match, self.fields()

    def __repr__(self):
        return "Match(start={}, end={}, text={!r}, name={!r}, values={!r})".format(*self.fields())


@cython.boundscheck(True)
def matches_from(text, const int64_t[::1] rows, list names not None, list values not None):
    """Return the matches in `text` that these `Found` rows describe. `names` and `values` go by key_id."""
    cdef Py_ssize_t i
    cdef const Found* found = <const Found*>&rows[0] if rows.shape[0] else NULL
    checked_view(text, "text")
    return [_match(text, found[i], names, values) for i in range(rows.nbytes // sizeof(Found))]


cdef inline Match _match(text, Found found, list names, list values):
    cdef Match match = Match.__new__(Match)
    match.start, match.end, match.key_id = found.start, found.end, found.key_id
    match.source, match.all_names, match.all_values = text, names, values
    return match
