# C types for buffers.py.
cimport cython
from morphkit.lookup cimport records, tables, walk_records
from morphkit.lookup.lookahead cimport Graph
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Action, p_Action
from morphkit.lookup.walk_records cimport Buffer, Change, Trial, p_Buffer, p_Change

@cython.final
cdef class Buffers(Memory):
    cdef Graph _graph
    cdef Action* _actions
    cdef Buffer* _buffers
    cdef Change* _changes
    cdef int* _tape
    cdef Py_ssize_t _count, _changed, _room

    cdef int _make_room(self, Py_ssize_t room) except -1
    @cython.locals(change=p_Change, buffer=p_Buffer)
    cdef inline void _go_back_to(self, Trial* path) noexcept
    @cython.locals(action=p_Action, buffer=p_Buffer)
    cdef bint refuses(self, int first, Trial* path) noexcept
    cdef inline bint act(self, int first, Trial* path) except -1
    @cython.locals(change=p_Change, buffer=p_Buffer)
    cdef inline bint _holds(self, Action* action) noexcept
