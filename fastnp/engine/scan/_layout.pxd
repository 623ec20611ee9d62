from fastnp.engine._language cimport Text
from fastnp.engine._tokens cimport Token


cdef enum:  # white space between two atoms
    NO_GAP, SPACES, LINE_BREAK, PARAGRAPH_BREAK


# Move `position` past white space, and `line_start` with it. The gap between two cells is a PARAGRAPH_BREAK too.
# With `invisibles`, it passes those too, and they alone are NO_GAP.
cdef int skip_gap(const Text* text, Py_ssize_t* position, Py_ssize_t* line_start, bint invisibles) noexcept nogil
cdef Py_ssize_t end_of_marker(const Text* text, Py_ssize_t start) noexcept nogil
cdef bint is_wrap(const Text* text, Py_ssize_t line_start, const Token* tokens, int count) noexcept nogil
