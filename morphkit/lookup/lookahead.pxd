# C types for lookahead.py.
cimport cython

@cython.final
cdef class Lookahead:
    cdef int[::1] lists, _firsts, _arcs, columns, cells, _seen, _pending
    cdef int _reads, _width, _lists_size, _search

    cdef int column(self, int character) noexcept

    @cython.locals(state=int, column=int, start=int, needed=int, end=int, arc=int, reads=int, target=int)
    cdef int fill(self, int row, int character) except -1

    @cython.locals(top=int, arc=int, reads=int, target=int)
    cdef bint _leads_to(self, int state, int character) noexcept
