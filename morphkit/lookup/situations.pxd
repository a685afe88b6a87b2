# C types for situations.py.
cimport cython
from morphkit.lookup cimport records, tables, walk_records
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.lookahead cimport Graph
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.pairs cimport PairTable
from morphkit.lookup.records cimport Arc, p_Action, p_Arc
from morphkit.lookup.gains cimport Gains
from morphkit.lookup.walk_records cimport Hop, Situation, p_Hop

cdef int MOST_JOINED, DEEPEST_CHAIN, POP_PLACES

@cython.final
cdef class Situations(Memory):
    cdef Graph _graph
    cdef Inventory _inventory
    cdef PairTable _numbers
    cdef Gains gains
    cdef Situation* all
    cdef Hop* hops
    cdef bint _knows_pops
    cdef int* _pop_needs
    cdef int* _lists
    cdef Py_ssize_t count, hop_count, _room, _hop_room

    @cython.locals(situation=int)
    cdef int number(self, int state, int cell) except -1
    @cython.locals(known=int)
    cdef int hops_of(self, int situation, int column) except -2
    @cython.locals(gains=Py_ssize_t)
    cdef Py_ssize_t size(self) noexcept
    @cython.locals(graph=Graph, inventory=Inventory, action=p_Action)
    cdef inline int _target(self, Arc* arc, int cell, int column) except -2
    @cython.locals(graph=Graph, state=int, cell=int, number=int, target=int, first=int, onward=int)
    cdef int _make_list(self, int situation, int column, int depth) except -1
    @cython.locals(graph=Graph, place=int, number=int, action=p_Action, needs=int)
    cdef int _needs_to_pop(self, int value) except? -1
    @cython.locals(own=p_Hop, end=int, then=int)
    cdef int _add_hops(self, int onward, int next_bit) except -1
    @cython.locals(graph=Graph, arc=p_Arc, action=p_Action, rest=int, case=int)
    cdef int _describe(self, Hop* hop, int number, int cell, int target) except -1
    @cython.locals(most=int, end=int, then=p_Hop)
    cdef int _joinable(self, Hop* hop, int onward) noexcept
    @cython.locals(seconds=int)
    cdef int _seconds(self, int hop) noexcept
    cdef int _put_before(self, Hop* hop, Hop* then) except -1
