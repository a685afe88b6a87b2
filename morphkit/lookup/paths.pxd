# C types for paths.py.
cimport cython
from morphkit.lookup cimport records, tables, walk_records
from morphkit.lookup.gains cimport Gains
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Item, p_Entry, p_Item
from morphkit.lookup.runner cimport Runner
from morphkit.lookup.texts cimport Text
from morphkit.lookup.walk_records cimport Note, Trial, p_Gain, p_Note

@cython.final
cdef class Paths(Memory):
    cdef Inventory _inventory
    cdef Runner _runner
    cdef Note* notes
    cdef Item* items
    cdef double weight
    cdef Py_ssize_t _first, _count, _room, _item_room, _longest

    cdef inline void clear(self, Py_ssize_t longest) noexcept
    @cython.locals(note=p_Note)
    cdef inline int add(self, int before, int value) except -1
    @cython.locals(number=int, note=p_Note)
    cdef inline int add_stem(self, int before, int gain, int entry, Trial* path) except -1
    cdef int _grow(self) except -1
    @cython.locals(
        number=int, count=Py_ssize_t, note=p_Note, written=int,
        weight=double, gain=p_Gain, index=int,
    )
    cdef int derive(self, int last, Gains gains, bint with_cases) except -1
    @cython.locals(gain=p_Gain, number=int, count=int, note=p_Note, stem=p_Item)
    cdef int write_analysis(self, int last, Gains gains, int* text, Text out) except -1
    @cython.locals(entry=p_Entry)
    cdef inline double _put_stem(self, Item* item, Note* note, int start) noexcept
