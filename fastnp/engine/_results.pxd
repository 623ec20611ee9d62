from fastnp.engine._rows cimport Rows


# The Python objects for the rows of text i, which is `text`: phrases, tokens, or for words their strings.
cpdef list results_of(Rows rows, Py_ssize_t i, text)
