# C types for generator.py.
cimport cython
from morphkit.lookup.found cimport Found
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.runner cimport Runner
from morphkit.lookup.texts cimport Text
from morphkit.lookup.trie cimport Trie

@cython.final
cdef class Generator(Memory):
    cdef Inventory _inventory
    cdef Runner _runner
    cdef Found _found
    cdef Text _items, _pending
    cdef int _phonology
    cdef bint _is_all_listed
    cdef int* _may_follow

    @cython.locals(points=cython.p_int, top=int)
    cdef inline int _wait(self, int cell, int left, int right, int guessed) except -1
    @cython.locals(
        inventory=Inventory, pending=Text, items=Text, runner=Runner, left=int, right=int, top=int,
        cell=int, guessed=int,
    )
    cdef int generate(self, int* text, int start, int end) except -1
    @cython.locals(
        cells=cython.p_int, starts=cython.p_int, tags=cython.p_int, lowest=int, count=int, case=int,
        target=int, index=int, after=int, before=int, item=int,
    )
    cdef int _cases(self, int cell, int* text, int start, int left, int right, int guessed) except -1
    cdef int _stems(self, int cell, int* text, int left, int right, int end, int guessed) except -1
    @cython.locals(
        inventory=Inventory, node=int, split=int, entry=int, last=int, kind=int, line=int, target=int,
        item=int,
    )
    cdef int _lemmas(self, Trie trie, int cell, int* text, int left, int right, int end, int guessed) except -1
    @cython.locals(runner=Runner, found=Found, items=Text, form=int)
    cdef int _run(self, int* text, int guessed) except -1
