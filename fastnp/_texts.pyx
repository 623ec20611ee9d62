"""Many texts, checked once and then readable without the GIL."""


cdef class Texts:
    """An immutable sequence of texts, read in place. `name` is the argument that errors speak of."""

    def __cinit__(self, texts, str name="texts"):
        self.strings = tuple(iterate(texts, name))
        self.count = len(self.strings)
        self.views.reserve(self.count)
        for i, text in enumerate(self.strings):
            if not isinstance(text, str):
                raise TypeError(f"{name}[{i}] must be a str, not {type(text).__name__}")
            self.views.push_back(view_of(text))

    cdef int read(self, Py_ssize_t i, TextView* view, vector[uint32_t]* scratch) except -1 nogil:
        view[0] = self.views[i]
        return 0

    def __len__(self):
        return self.count

    def __getitem__(self, Py_ssize_t i):
        if not 0 <= i < self.count:
            raise IndexError(i)
        return self.strings[i]

    def __reduce__(self):
        return Texts, (self.strings,)

    def ranges(self, Py_ssize_t size):
        """Cut the texts into consecutive (first, stop) ranges of about `size` characters each."""
        cdef Py_ssize_t i, first = 0, total = 0
        result = []
        for i in range(self.count):
            total += self.views[i].length + 1
            if total >= size or i + 1 == self.count:
                result.append((first, i + 1))
                first, total = i + 1, 0
        return result


def iterate(texts, str name="texts"):
    """Return an iterator over `texts`, refusing a bare string, which would be read character by character."""
    if isinstance(texts, (str, bytes, bytearray)):
        raise TypeError(f"{name} must be an iterable of str, not one {type(texts).__name__}; put it in a list")
    try:
        return iter(texts)
    except TypeError:
        raise TypeError(f"{name} must be an iterable of str, not {type(texts).__name__}") from None
