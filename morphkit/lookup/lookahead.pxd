# C types for lookahead.py.
cimport cython
from morphkit.lookup cimport records, tables
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Action, Arc, Move, p_Arc, p_Move

cdef int ALL

@cython.final
cdef class Lookahead(Memory):
    cdef Move* moves
    cdef int* columns
    cdef int* cells
    cdef Action* actions
    cdef int* _firsts
    cdef Arc* _arcs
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
    @cython.locals(arc=p_Arc, action=int, is_last=bint)
    cdef void _enter(self, int number, Move* move) noexcept
    @cython.locals(then=p_Move, end=int)
    cdef void _go_on(self, Move* move, int onward) noexcept
