# C types for register.py.
cimport cython
from morphkit.lookup cimport search_records, tables
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.search_records cimport Row, p_Row

@cython.final
cdef class Register(Memory):
    cdef int count, _size, _start, _key_room, _room, _mask
    cdef int* keys
    cdef int* _slots
    cdef Row* rows

    cdef int _more_keys(self) except -1
    @cython.locals(number=int, slot=int)
    cdef int _more_rows(self, int room) except -1
    cdef void clear(self) noexcept
    cdef int add(self, int key) except -1
    @cython.locals(keys=cython.p_int, place=int)
    cdef inline int add_in_order(self, int key, int fixed) except -1
    @cython.locals(
        keys=cython.p_int, start=int, end=int, code=cython.longlong, index=int, slot=int,
        number=int, row=p_Row,
    )
    cdef int close(self) except -1
    cdef int pair(self, int first, int second) except -1
    cdef int key(self, int number, int index) noexcept
