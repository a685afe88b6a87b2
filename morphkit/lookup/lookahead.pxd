# C types for lookahead.py.
cimport cython
from morphkit.lookup.memory cimport Memory

@cython.final
cdef class Lookahead(Memory):
    cdef int* lists
    cdef int* columns
    cdef int* cells
    cdef int* actions
    cdef int* _firsts
    cdef int* _arcs
    cdef int* _needs
    cdef int* _seen
    cdef int* _pending
    cdef double* weights
    cdef Py_ssize_t states, width, _size, _room
    cdef int characters, _search, _first_buffered

    @cython.locals(arc=int, character=int)
    cdef int _number_columns(self, int arcs) except -1

    @cython.locals(state=int, is_changed=bint, common=int, arc=int, reads=int, onward=int, own=int)
    cpdef void needs(self)

    @cython.locals(
        state=int, start=int, needed=Py_ssize_t, end=int, arc=int, reads=int, target=int,
        lists=cython.p_int, action=int, what=int,
    )
    cdef int fill(self, int row, int column) except -1

    @cython.locals(top=int, arc=int, reads=int, target=int, known=int)
    cdef bint _leads_to(self, int state, int column) noexcept
