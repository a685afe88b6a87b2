# C types for lookahead.py.
cimport cython
from morphkit.lookup.memory cimport Memory

cdef int STEM, BEGIN, START_RECORDING, ALL

@cython.final
cdef class Lookahead(Memory):
    cdef int* lists
    cdef int* columns
    cdef int* cells
    cdef int* actions
    cdef int* _firsts
    cdef int* _arcs
    cdef int* _needs
    cdef int* _nexts
    cdef double* weights
    cdef Py_ssize_t states, width, _size, _room
    cdef int characters

    @cython.locals(arc=int, character=int)
    cdef int _number_columns(self, int arcs) except -1
    @cython.locals(state=int, is_changed=bint, needs=int, nexts=int, arc=int, reads=int, target=int, own=int)
    cpdef void complete(self)
    cdef int fill(self, int row, int column) except -1
    @cython.locals(
        cell=int, bit=int, first=Py_ssize_t, last=Py_ssize_t, arc=int, target=int, start=int, end=int,
        reads=int, onward=int,
    )
    cdef int _fill(self, int state, int column, int depth) except -1
    @cython.locals(lists=cython.p_int, action=int, reads=int, target=int, what=int)
    cdef void _enter(self, int arc, int entry) noexcept
    @cython.locals(lists=cython.p_int, other=int, what=int, then=int, place=int)
    cdef void _go_on(self, int entry, int onward) noexcept
