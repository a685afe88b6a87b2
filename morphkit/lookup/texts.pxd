# C types for texts.py.
cimport cython
from morphkit.lookup cimport memory, tables
from morphkit.lookup.memory cimport Memory

@cython.final
cdef class Text(Memory):
    cdef int* points
    cdef Py_ssize_t size, _room

    cdef int reserve(self, Py_ssize_t more) except -1
    cdef int add(self, int* source, Py_ssize_t start, Py_ssize_t end) except -1
    cdef inline int add_short(self, int* source, Py_ssize_t start, Py_ssize_t end) except -1
    cdef inline int mark(self, int character) except -1
    @cython.locals(character=Py_UCS4)
    cdef int write(self, str text) except -1
    @cython.locals(index=Py_ssize_t)
    cdef bint equals(self, int* other, Py_ssize_t start, Py_ssize_t end) noexcept

@cython.final
cdef class Lines(Memory):
    cdef int count
    cdef int* points
    cdef int* starts

    @cython.locals(line=int, index=Py_ssize_t)
    cdef int _split(self, Py_ssize_t size) except -1
    cdef inline int copy(self, int line, Text out) except -1
    @cython.locals(here=int, there=int)
    cdef bint agrees(self, Lines other, int line) noexcept
