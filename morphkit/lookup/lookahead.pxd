# C types for lookahead.py.
cimport cython

@cython.final
cdef class Lookahead:
    cdef int[::1] lists, _firsts, _arcs, _columns, _cells, _seen, _pending
    cdef int _reads, _width, _lists_size, _search

    @cython.locals(column=int, cell=int)
    cdef int cell(self, int state, int character) except -1

    @cython.locals(start=int, needed=int, arc=int, reads=int)
    cdef int _list_arcs(self, int state, int character) except -1

    @cython.locals(top=int, arc=int, reads=int, target=int)
    cdef bint _leads_to(self, int state, int character) noexcept
