from fastnp.engine.chunking._core cimport Scratch, Tagged
from fastnp.chunk.glr._lr_parsing cimport Forest
from fastnp.chunk.glr._lr_table cimport LRTable
from fastnp.chunk._tally cimport Tally


# Follow one stack, never going back. The forest's `roots` become the disjoint constituents that it leaves.
cdef int parse_greedily(
    LRTable table, Tally choices, const Tagged* sentence, Scratch* scratch, Forest* forest
) except -1 nogil
