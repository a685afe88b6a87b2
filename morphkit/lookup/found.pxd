# C types for found.py.
cimport cython

@cython.final
cdef class Text:
    cdef int[::1] points
    cdef Py_ssize_t size

    @cython.locals(size=Py_ssize_t, index=Py_ssize_t)
    cdef int add(self, int[::1] source, Py_ssize_t start, Py_ssize_t end) except -1
    cdef void mark(self, int character) noexcept

@cython.final
cdef class Found:
    cdef Text text
    cdef int count, _most
    cdef bint overflowed
    cdef double _tie
    cdef int[::1] _starts, _guessed, _order
    cdef double[::1] _weights

    cdef void clear(self) noexcept
    cdef void finish(self, double weight, int guessed) noexcept

    @cython.locals(index=int)
    cpdef list listed(self)

    @cython.locals(one=int, other=int, size=int, other_size=int, index=int)
    cdef int _compare(self, int first, int second) noexcept

    @cython.locals(result=int, place=int, other=int, lead=double)
    cdef int write(self, Text out, int[::1] word, int start, int end) except -1
