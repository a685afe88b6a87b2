# C types for arc_reader.py.
cimport cython
from morphkit.lookup cimport tool_records
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.tool_records cimport FileRow, p_FileRow, p_StoredArc, p_StoredState

ctypedef const unsigned char* p_byte

cdef int _INFINITE_BITS, _NO_SYMBOL, _TAB, _LINE_FEED, _SPACE, _MINUS, _ZERO

cdef int _short_at(p_byte data, Py_ssize_t place) noexcept
cdef int _int_at(p_byte data, Py_ssize_t place) noexcept

@cython.final
cdef class ArcReader(Memory):
    cdef bytes _file, _silent
    cdef p_byte _data
    cdef readonly Py_ssize_t place
    cdef Py_ssize_t _size, _table, _width
    cdef FileRow* _rows
    cdef int _count, _most, _states, _index_rows, _arc_rows

    @cython.locals(row=p_FileRow)
    cdef inline bint _add(self, int source, int reads, int writes, int weight, int target) noexcept
    @cython.locals(data=p_byte, start=Py_ssize_t, place=Py_ssize_t, number=int)
    cdef inline int _number(self) noexcept
    @cython.locals(is_there=bint)
    cdef inline bint _skips(self, int character) noexcept
    @cython.locals(
        numbers=cython.p_int, source=int, count=int, sign=int, number=int, first=int, last=int,
        reads=int, writes=int, target=int,
    )
    cpdef bint read_foma(self, Py_ssize_t end) except -1
    @cython.locals(
        data=p_byte, places=cython.p_int, rows=cython.p_int, source=int, target=int, code=int,
        start=Py_ssize_t, end=Py_ssize_t, row=p_FileRow, reads=int, writes=int, weight=int,
    )
    cpdef bint read_att(self, meaning) except -1
    cdef inline bint _same(self, Py_ssize_t one, Py_ssize_t other) noexcept
    @cython.locals(
        data=p_byte, source=int, weight=int, count=int, reads=int, writes=int, target=int, _=int
    )
    cpdef bint read_vector(self, int states) except -1
    @cython.locals(
        data=p_byte, index=Py_ssize_t, size=int, first_run=cython.p_int, next_run=cython.p_int,
        row=Py_ssize_t, symbol=int, queue=cython.p_int, is_queued=cython.p_int, done=int,
        waiting=int, is_well=bint, state=Py_ssize_t, start=int, place=Py_ssize_t, weight=int,
        run=int, target=int,
    )
    cpdef bint read_optimised(self, int index_rows, int arc_rows, int width, bytes silent) except -1
    @cython.locals(
        data=p_byte, symbols=Py_ssize_t, row=int, place=Py_ssize_t, reads=int, writes=int,
        is_filed=bint, target=int, weight=int,
    )
    cdef bint _add_run(self, int state, int first, int symbol) except -1
    @cython.locals(
        rows=p_FileRow, row=p_FileRow, size=int, states=p_StoredState, arcs=p_StoredArc, arc=p_StoredArc,
        index=int, state=int,
    )
    cpdef stored(self, Py_ssize_t most_states, bint renumbers)
    @cython.locals(numbers=cython.p_int, size=int, index=int, row=p_FileRow)
    cdef int _renumber(self) except -1
    @cython.locals(sides=cython.p_int, index=int, row=p_FileRow, label=int)
    cpdef labels(self, int bound)
    @cython.locals(index=int, weight=int)
    cpdef odd_weights(self)
