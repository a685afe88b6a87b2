# C types for arrivals.py.
cimport cython
from morphkit.lookup cimport records, tables
from morphkit.lookup.derivations cimport Derivations
from morphkit.lookup.found cimport Found
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Item, p_Item
from morphkit.lookup.runner cimport Runner
from morphkit.lookup.texts cimport Text

@cython.final
cdef class Arrivals(Memory):
    cdef Inventory _inventory
    cdef Runner _runner
    cdef Found _found
    cdef Text _spelled
    cdef Derivations kept
    cdef bint _all_approximate, _any_approximate, _is_doubted, may_confirm, _guessing
    cdef int _relaxed, _start, _end
    cdef int* _word
    cdef int* _approximate

    cdef Derivations keep_derivations(self, int most)
    cdef void expect(self, int* word, int start, int end, bint guessing) noexcept
    cdef void doubt(self) noexcept
    @cython.locals(approximate=bint, index=int, case=int)
    cdef int arrive(self, Item* items, int count, int* text, double weight) except -1
    @cython.locals(guessed=bint, index=int, item=p_Item, lexicon=int)
    cdef bint is_wanted(self, Item* items, int count, int* text) noexcept
    @cython.locals(runner=Runner, form=int)
    cdef int confirm(self, Item* items, int count, int* text) except -1
    cdef int add(self, Item* items, int count, int* text, double weight) except -1
