# C types for pairs.py.
cimport cython
from morphkit.lookup cimport walk_records
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.walk_records cimport Slot, p_Slot

@cython.final
cdef class PairTable(Memory):
    cdef Slot* _slots
    cdef int _count, _mask

    @cython.locals(mixed=cython.ulonglong, place=int, slot=p_Slot)
    cdef inline Slot* _slot(self, int first, int second) noexcept
    cdef int get(self, int first, int second) noexcept
    @cython.locals(slot=p_Slot)
    cdef int put(self, int first, int second, int value) except -1
    @cython.locals(old=p_Slot, mask=int, place=int)
    cdef int _grow(self) except -1
