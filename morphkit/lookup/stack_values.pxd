# C types for stack_values.py.
cimport cython
from morphkit.lookup cimport tables, walk_records
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.pairs cimport PairTable
from morphkit.lookup.walk_records cimport StackChoice, p_StackChoice

@cython.final
cdef class StackValues(Memory):
    cdef PairTable _known
    cdef StackChoice* choices
    cdef int _count, _room

    @cython.locals(number=int, choice=p_StackChoice)
    cdef int with_value(self, int others, int value) except -1
    cdef inline bint has(self, int number, int value) noexcept

cdef int top_bit(int value) noexcept
