# C types for generator.py.
cimport cython
from morphkit.lookup cimport records, tables
from morphkit.lookup.found cimport Found
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Item, Reading, p_Cell, p_Item, p_Reading
from morphkit.lookup.runner cimport Runner
from morphkit.lookup.trie cimport Trie

@cython.final
cdef class Generator(Memory):
    cdef Inventory _inventory
    cdef Runner _runner
    cdef Found _found
    cdef Item* _items
    cdef Reading* _pending
    cdef int _phonology, _room, _start, _end, _waiting, _length, _guessed
    cdef bint _is_all_listed
    cdef int* _may_follow
    cdef int* _text

    cdef int _make_room(self, int room) except -1
    @cython.locals(left=int)
    cdef int generate(self, int* text, int start, int end) except -1
    @cython.locals(cell=int, left=int, right=int, item=p_Item)
    cdef inline int _go_on(self, Reading* reading) except -1
    @cython.locals(reading=p_Reading)
    cdef inline Reading* _wait(self, int cell, int left, int right, int case) except NULL
    @cython.locals(
        state=p_Cell, text=cython.p_int, starts=cython.p_int, tags=cython.p_int, case=int,
        target=int, index=int, after=int, before=int,
    )
    cdef int _read_case(self, int cell, int left, int right) except -1
    @cython.locals(starts=cython.p_int, tags=cython.p_int, index=int)
    cdef inline int _before(self, int case, int left) noexcept
    cdef int _read_stem(self, int cell, int left, int right) except -1
    @cython.locals(
        inventory=Inventory, text=cython.p_int, node=int, split=int, first=int, entry=int, kind=int,
        line=int, target=int, is_guess=bint, reading=p_Reading,
    )
    cdef int _read_lemma(self, Trie trie, int cell, int left, int right) except -1
    @cython.locals(runner=Runner, found=Found, form=int)
    cdef int _run(self) except -1
