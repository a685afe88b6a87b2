# C types for inventory.py.
cimport cython
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.texts cimport Lines, Text
from morphkit.lookup.trie cimport Trie

@cython.final
cdef class Inventory(Memory):
    cdef int cases, cells_size
    cdef bint plain, has_before
    cdef int* cells
    cdef int* lexicons
    cdef int* groups
    cdef double* weights
    cdef Lines tags, stems, lemmas
    cdef Trie guesses, by_stem, by_lemma

    @cython.locals(place=int)
    cdef int following(self, int cell, int label) noexcept

    @cython.locals(entry=int, last=int)
    cdef bint is_listed(self, int* text, int start, int end, int lexicon) noexcept

    cdef int write_lemma(self, int* items, int item, int* text, Text out) except -1

    @cython.locals(starts=cython.p_int, end=Py_ssize_t, item=int, line=int, index=int)
    cdef int write_analysis(self, int* items, int size, int* text, Text out) except -1
