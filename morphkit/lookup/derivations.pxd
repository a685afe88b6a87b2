# C types for derivations.py.
cimport cython
from morphkit.lookup cimport gloss_records, records, tables
from morphkit.lookup.gloss_records cimport KeptDerivation, p_KeptDerivation
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Item, p_Item
from morphkit.lookup.texts cimport Text

@cython.final
cdef class Derivations(Memory):
    cdef Inventory inventory
    cdef Text lemmas
    cdef KeptDerivation* of
    cdef Item* items
    cdef Item* _chosen
    cdef int _size, _room

    cdef void clear(self) noexcept
    @cython.locals(kept=p_KeptDerivation, index=int, item=p_Item)
    cdef int keep(self, int outcome, Item* items, int count, int* text, double weight) except -1
    @cython.locals(index=int)
    cdef Item* items_of(self, int outcome) noexcept
    @cython.locals(size=int, points=cython.p_int)
    cdef bint have_same_lemma(self, Item* one, Item* other) noexcept
    @cython.locals(most=int, index=int, left=p_Item, right=p_Item)
    cdef int shared(self, int one, int other) noexcept
