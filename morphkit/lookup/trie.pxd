# C types for trie.py.
cimport cython
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.texts cimport Lines

@cython.final
cdef class Trie(Memory):
    cdef readonly int count
    cdef int* nodes
    cdef int* entries

    @cython.locals(lines=cython.p_int, numbers=cython.p_int, is_sorted=bint, entry=int, line=int)
    cpdef Trie fill(self, Lines keys, order, values, bint alike)

    @cython.locals(
        entries=cython.p_int, pending=cython.p_int, size=int, entry=int, depth=int, top=int,
        free=Py_ssize_t, end=int, first=int, character=int, bottom=int, own=int, lowest=int,
        highest=int, edges=int, span=int, place=Py_ssize_t, edge=int, is_dense=bint,
    )
    cdef int _build(self, int* text, int* starts, Py_ssize_t room, bint alike) except -1

    @cython.locals(edge=int, count=int, half=int, place=int)
    cdef int child(self, int node, int character) noexcept

    @cython.locals(node=int, index=int)
    cdef int find(self, int* text, int start, int end) noexcept
