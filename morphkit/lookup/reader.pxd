# C types for reader.py.
cimport cython
from morphkit.lookup cimport memory, tables
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.pairs cimport PairTable
from morphkit.lookup.texts cimport Text

@cython.final
cdef class Reader(Memory):
    cdef bint _decomposes
    cdef Text given, word, _decomposed, _pieces
    cdef PairTable _known

    @cython.locals(end=Py_ssize_t, following=Py_ssize_t, is_ascii=bint)
    cdef Py_ssize_t read(self, str block, Py_ssize_t start) except -1
    @cython.locals(word=Text, points=cython.p_int, was_mark=bint, index=int, character=int, piece=int)
    cdef int _decompose(self) except -1
    @cython.locals(piece=int)
    cdef int _learn(self, int character) except? -1
