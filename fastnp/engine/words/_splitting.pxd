from fastnp.engine._analysis cimport Analysis


# Turn the block's atoms into words. An atom that is DIVISIBLE may give two, and its sentence must have room for that.
cdef void split_atoms(Analysis* block) noexcept nogil
