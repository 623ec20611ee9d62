"""A column of strings from any library that exports Arrow's PyCapsule interface, read in place."""

cimport cython
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport int8_t, int16_t, int32_t, uint16_t, uint32_t
from libcpp.algorithm cimport upper_bound

cdef enum:
    INLINE_BYTES = 12  # a string view holds a text this short itself

cdef dict VALUE_FORMATS = {"u": b"u", "U": b"U", "vu": b"v", "n": b"n"}


@cython.final
cdef class Column:
    """Strings, large strings or string views: plain or dictionary-encoded, alone or as a table's only column.

    A column that has only nulls may be of any plain type: pandas takes an empty one for floats.
    """

    def __cinit__(self, source, str name):
        self.name = name
        if hasattr(source, "__arrow_c_array__"):
            schema, array = source.__arrow_c_array__()
            code = read_schema(self, <ArrowSchema*>PyCapsule_GetPointer(schema, "arrow_schema"))
            adopt(self, <ArrowArray*>PyCapsule_GetPointer(array, "arrow_array"), code)
        else:
            stream = source.__arrow_c_stream__()
            drain(self, <ArrowArrayStream*>PyCapsule_GetPointer(stream, "arrow_array_stream"))

    def __dealloc__(self):
        cdef size_t i
        for i in range(self.chunks.size()):
            self.chunks[i].release(&self.chunks[i])

    cdef int locate(self, Py_ssize_t row, Bytes* text) except -1 nogil:
        cdef size_t chunk = 0
        if self.stops.size() > 1:
            chunk = upper_bound(self.stops.begin(), self.stops.end(), row) - self.stops.begin()
        cdef const ArrowArray* array = &self.chunks[chunk]
        cdef int64_t i = row - self.stops[chunk] + array.length + array.offset
        text.size = -1
        if self.value_format == c"n" or is_null(array, i):
            return 0
        if self.in_table:
            array = array.children[0]
            i += array.offset
            if is_null(array, i):
                return 0
        if self.index_format:
            i = integer_at(array.buffers[1], self.index_format, i)
            array = array.dictionary
            if not 0 <= i < array.length:
                refuse_row(self, row)
            i += array.offset
            if is_null(array, i):
                return 0
        if not (view_at(array, i, text) if self.value_format == c"v" else string_at(array, self.value_format, i, text)):
            refuse_row(self, row)
        return 0

    cdef bint may_have_nulls(self) noexcept:
        cdef const ArrowArray* array
        cdef size_t i
        for i in range(self.chunks.size()):
            array = self.chunks[i].children[0] if self.in_table else &self.chunks[i]
            if self.chunks[i].null_count or array.null_count or (self.index_format and array.dictionary.null_count):
                return True
        return self.value_format == c"n"


cdef str read_schema(Column column, const ArrowSchema* schema):
    """Return the format of the values."""
    if schema.release == NULL:
        raise ValueError(f"{column.name} has been read already")
    if schema.format == b"+s":
        if schema.n_children != 1:
            raise TypeError(f"{column.name} must be one column of strings, not a table of {schema.n_children} columns")
        column.in_table, schema = True, schema.children[0]
    if schema.dictionary != NULL:
        column.index_format, schema = schema.format[0], schema.dictionary
    code = schema.format.decode("utf-8", "replace")
    if code.startswith("+"):  # nested, and perhaps without a bitmap of nulls
        refuse_format(column, code)
    column.value_format = VALUE_FORMATS.get(code, b"n")[0]
    return code


cdef int refuse_format(Column column, str code) except -1:
    raise TypeError(f"{column.name} must hold strings, not values of the Arrow format {code!r}")


cdef int adopt(Column column, ArrowArray* array, str code) except -1:
    """Move an array into the column, which then has to release it."""
    if array.release == NULL:
        raise ValueError(f"{column.name} has been read already")
    column.chunks.push_back(array[0])
    array.release = NULL
    column.count += array.length
    column.stops.push_back(column.count)
    if code not in VALUE_FORMATS and not has_only_nulls(&column.chunks.back(), column.in_table):
        refuse_format(column, code)
    return 0


cdef bint has_only_nulls(const ArrowArray* array, bint in_table) noexcept:
    cdef int64_t i
    for i in range(array.offset, array.offset + array.length):
        if not (is_null(array, i) or (in_table and is_null(array.children[0], i + array.children[0].offset))):
            return False
    return True


cdef int drain(Column column, ArrowArrayStream* stream) except -1:
    """Take every chunk. The producer is called without the GIL, which its own threads may need."""
    cdef ArrowSchema schema
    cdef ArrowArray array
    cdef int status
    cdef str code = None
    if stream.release == NULL:
        raise ValueError(f"{column.name} has been read already")
    with nogil:
        status = stream.get_schema(stream, &schema)
    if status == 0:
        try:
            code = read_schema(column, &schema)
        finally:
            schema.release(&schema)
    while status == 0:
        with nogil:
            status = stream.get_next(stream, &array)
        if status == 0:
            if array.release == NULL:
                return 0
            adopt(column, &array, code)
    cdef const char* cause = stream.get_last_error(stream)
    raise OSError(status, f"reading {column.name} failed: {cause.decode('utf-8', 'replace') if cause else 'no cause'}")


cdef int refuse_row(Column column, Py_ssize_t row) except -1 nogil:
    with gil:
        raise ValueError(f"{column.name}[{row}] lies outside the buffers of its Arrow array")


cdef inline bint is_null(const ArrowArray* array, int64_t i) noexcept nogil:
    if array.null_count == 0 or array.buffers[0] == NULL:
        return False
    return not ((<const uint8_t*>array.buffers[0])[i >> 3] >> (i & 7)) & 1


cdef inline int64_t integer_at(const void* values, char code, int64_t i) noexcept nogil:
    if code == c"c":
        return (<const int8_t*>values)[i]
    if code == c"C":
        return (<const uint8_t*>values)[i]
    if code == c"s":
        return (<const int16_t*>values)[i]
    if code == c"S":
        return (<const uint16_t*>values)[i]
    if code == c"i":
        return (<const int32_t*>values)[i]
    if code == c"I":
        return (<const uint32_t*>values)[i]
    return (<const int64_t*>values)[i]


cdef inline bint string_at(const ArrowArray* array, char code, int64_t i, Bytes* text) noexcept nogil:
    """Return whether the offsets are in order. The last of them is all that tells the size of the data."""
    cdef char width = c"i" if code == c"u" else c"l"
    cdef int64_t first = integer_at(array.buffers[1], width, i), stop = integer_at(array.buffers[1], width, i + 1)
    text.data, text.size = <const uint8_t*>array.buffers[2] + first, stop - first
    return 0 <= first <= stop <= integer_at(array.buffers[1], width, array.offset + array.length)


cdef inline bint view_at(const ArrowArray* array, int64_t i, Bytes* text) noexcept nogil:
    """A view is a size and the text, or a size, four bytes of the text, a buffer's number and a place in it."""
    cdef const int32_t* view = <const int32_t*>array.buffers[1] + 4 * i
    cdef const int64_t* buffer_sizes = <const int64_t*>array.buffers[array.n_buffers - 1]
    text.data, text.size = <const uint8_t*>(view + 1), view[0]
    if text.size <= INLINE_BYTES:
        return text.size >= 0
    if not (0 <= view[2] < array.n_buffers - 3 and 0 <= view[3] <= buffer_sizes[view[2]] - text.size):
        return False
    text.data = <const uint8_t*>array.buffers[2 + view[2]] + view[3]
    return True
