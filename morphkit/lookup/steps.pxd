# C types for steps.py.
cimport cython
from morphkit.lookup cimport search_records, tables
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.search_records cimport Inverse, Place, Removal, State, Transition
from morphkit.lookup.texts cimport Lines, Text
from morphkit.lookup.trie cimport Trie

@cython.final
cdef class Steps(Memory):
    cdef Place* places
    cdef Removal* removals
    cdef double* weights
    cdef Inverse* inverses
    cdef State* states
    cdef Transition* transitions
    cdef int* symbols
    cdef int* firsts
    cdef int width

    @cython.locals(state=int, number=int, symbol=int)
    cdef void _index(self, int count) noexcept

@cython.final
cdef class Spelling(Memory):
    cdef Lines _texts
    cdef Trie symbols
    cdef int longest
    cdef int* _only

    cdef bint is_shown(self, int symbol) noexcept
    cdef inline int only_symbol(self, int character) noexcept
    @cython.locals(starts=cython.p_int, number=int, index=int)
    cdef int after(self, Trie trie, int node, int symbol) noexcept
    @cython.locals(starts=cython.p_int, place=int, index=int, number=int, size=int, longer=int)
    cdef bint write(self, int* symbols, int start, int end, Text out) except -1
