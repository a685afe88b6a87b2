# C types for inventory.py.
cimport cython
from morphkit.lookup cimport records, tables
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Cell, Item, p_Cell
from morphkit.lookup.texts cimport Lines, Text
from morphkit.lookup.trie cimport Trie

@cython.final
cdef class Inventory(Memory):
    cdef int cases
    cdef bint plain, has_before
    cdef Cell* cells
    cdef int* targets
    cdef int* lexicons
    cdef int* groups
    cdef double* weights
    cdef Lines befores, afters, stems, lemmas
    cdef Trie guesses, by_stem, by_lemma

    @cython.locals(state=p_Cell, place=int)
    cdef int following(self, int cell, int label) noexcept
    cdef int after_stem(self, int cell, int kind) noexcept
    @cython.locals(entry=int, last=int)
    cdef bint is_listed(self, int* text, int start, int end, int lexicon) noexcept
    cdef int write_lemma(self, Item* stem, int* text, Text out) except -1
    @cython.locals(index=int, case=int)
    cdef int write_analysis(self, Item* items, int count, int* text, Text out) except -1
