# C types for gains.py.
cimport cython
from morphkit.lookup cimport walk_records
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.pairs cimport PairTable
from morphkit.lookup.texts cimport Text
from morphkit.lookup.walk_records cimport Gain, p_Gain

@cython.final
cdef class Gains(Memory):
    cdef Inventory _inventory
    cdef Text cases, tags
    cdef PairTable _known
    cdef Gain* all
    cdef Py_ssize_t count, _room

    @cython.locals(gain=p_Gain, index=int)
    cdef int _add(self, int start, double weight) except -1
    @cython.locals(rough=int, known=int, start=int, gain=int)
    cdef int of_arc(self, int case, double weight) except -1
    @cython.locals(gain=int, one=p_Gain, other=p_Gain, start=int)
    cdef int in_a_row(self, int first, int second) except -1
