"""A file's bytes, aligned for the vector kernels. Unlike Python's `mmap`, a mapping here holds no descriptor."""

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo
from cpython.memoryview cimport PyMemoryView_FromMemory
from libc.stdint cimport uint8_t, uintptr_t
from libc.stdlib cimport free, malloc

import zlib


cdef extern from "crc_folding.hpp" namespace "fastnp" nogil:
    enum:
        FOLDED_BYTES
    size_t fold_for_crc(const uint8_t* data, size_t size, uint8_t* out) noexcept


cdef extern from *:
    """
    #ifdef _WIN32  // where a mapped file could not be replaced, so none is mapped
    static char* map_file(int, size_t) { return nullptr; }
    static void unmap_file(char*, size_t) {}
    #else
    #include <sys/mman.h>
    static char* map_file(int descriptor, size_t size) {
        void* data = mmap(nullptr, size, PROT_READ, MAP_SHARED, descriptor, 0);
        return data == MAP_FAILED ? nullptr : static_cast<char*>(data);
    }
    static void unmap_file(char* data, size_t size) { munmap(data, size); }
    #endif
    """
    char* map_file(int descriptor, size_t size)
    void unmap_file(char* data, size_t size)
    int PyBUF_WRITE

cdef enum:
    ALIGNMENT = 64  # a cache line, and that of a container's sections


@cython.final
cdef class FileBytes:
    """A read-only buffer."""

    cdef char* data
    cdef char* allocation  # which `data` points into; NULL for a mapping
    cdef Py_ssize_t size

    @staticmethod
    def mapped(int descriptor, Py_ssize_t size):
        """Return None if the file cannot be mapped."""
        cdef FileBytes self = FileBytes()
        self.data, self.size = map_file(descriptor, size), size
        return None if self.data == NULL else self

    @staticmethod
    def read(file, Py_ssize_t size):
        """Take up to `size` bytes from a buffered file."""
        cdef FileBytes self = FileBytes()
        self.allocation = <char*>malloc(size + ALIGNMENT)
        if self.allocation == NULL:
            raise MemoryError
        self.data = self.allocation + (ALIGNMENT - <uintptr_t>self.allocation % ALIGNMENT)
        with PyMemoryView_FromMemory(self.data, size, PyBUF_WRITE) as room:
            self.size = file.readinto(room)
        return self

    def __dealloc__(self):
        if self.allocation != NULL:
            free(self.allocation)
        elif self.data != NULL:
            unmap_file(self.data, self.size)

    def __getbuffer__(self, Py_buffer* view, int flags):
        PyBuffer_FillInfo(view, self, self.data, self.size, True, flags)


def crc32(data):
    """As `zlib.crc32`, which would be most of the time that a model takes to open."""
    cdef const uint8_t[::1] message = data
    cdef uint8_t folded[FOLDED_BYTES]
    cdef size_t done = 0
    if message.shape[0]:
        with nogil:
            done = fold_for_crc(&message[0], message.shape[0], folded)
    # zlib inverts the value that it is given, so all ones is a register of zero.
    return zlib.crc32(data[done:], zlib.crc32(folded[:FOLDED_BYTES], 0xFFFFFFFF) if done else 0)
