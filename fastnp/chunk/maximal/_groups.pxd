from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from fastnp.chunk._features cimport Keys
from fastnp.chunk._tally cimport Tally

cdef enum:
    SEPARATED, COLLOCATION, COORDINATION


cdef struct Group:
    int32_t start
    int32_t end
    int32_t kind


cdef struct Groups:
    vector[Group] found
    # For each place between tokens, the nearest start and end of the groups that hold it strictly inside.
    vector[int32_t] floors, ceilings
    vector[uint8_t] marks  # for each token, bits for the kinds of group that it opens and closes


cdef int find_groups(Tally counts, const Keys* tokens, Py_ssize_t length, Groups* groups) except -1 nogil
# Derive the other members from `found`.
cdef int index_groups(Groups* groups, Py_ssize_t length) except -1 nogil


cdef inline bint crosses(const Groups* groups, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    return end > groups.ceilings[start] or start < groups.floors[end]
