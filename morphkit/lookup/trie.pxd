# C types for trie.py.
cimport cython
from morphkit.lookup cimport records, tables
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Branch, Entry, p_Branch, p_Entry
from morphkit.lookup.texts cimport Lines

@cython.final
cdef class Trie(Memory):
    cdef readonly int count
    cdef int* nodes
    cdef Entry* entries
    cdef Branch* _pending
    cdef Py_ssize_t _size, _room

    @cython.locals(lines=cython.p_int, numbers=cython.p_int, is_sorted=bint, entry=int, line=int)
    cpdef Trie fill(self, Lines keys, order, values, bint alike)
    @cython.locals(
        entries=p_Entry, pending=p_Branch, branch=p_Branch, entry=int, depth=int, top=int, end=int,
        first=int, character=int, bottom=int, own=int,
    )
    cdef int _build(self, int* text, int* starts, bint alike) except -1
    @cython.locals(
        pending=p_Branch, branch=p_Branch, node=Py_ssize_t, lowest=int, highest=int, number=int,
        character=int, edges=int, span=int, is_dense=bint, place=Py_ssize_t,
    )
    cdef inline int _add_node(self, int entry, int bottom, int top) except -1

    @cython.locals(edge=int, count=int, left=int, half=int, place=int)
    cdef int child(self, int node, int character) noexcept
    cdef int entry_at(self, int node) noexcept
    cdef int end_of(self, int entry) noexcept
    cdef bint is_leaf(self, int node) noexcept
    @cython.locals(node=int, index=int)
    cdef int find(self, int* text, int start, int end) noexcept
