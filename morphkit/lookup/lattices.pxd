# C types for lattices.py.
cimport cython
from morphkit.lookup cimport search_records, tables
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.register cimport Register
from morphkit.lookup.search_records cimport Edge, Node, p_Edge, p_Node, p_Row

@cython.final
cdef class Lattices(Memory):
    cdef Register stretches, _subsets, _shapes
    cdef Node* nodes
    cdef Edge* edges
    cdef int* reached
    cdef int* classes
    cdef int* _pending
    cdef int* _latest
    cdef int* _labels
    cdef int untidy, count, _edge_count, _node_room, _edge_room, _selection, _traversal
    cdef Py_ssize_t patience

    cdef int _more_nodes(self) except -1
    cdef int _more_edges(self) except -1
    cdef void clear(self, Py_ssize_t patience) noexcept
    @cython.locals(node=p_Node)
    cdef int add_node(self, bint is_final) except -1
    @cython.locals(edge=p_Edge)
    cdef int add_edge(self, int symbol, int target) except -1
    @cython.locals(stretches=Register, number=int, edge=p_Edge, index=int)
    cdef int joined(self, int first, int shared) except -1
    @cython.locals(row=p_Row, keys=cython.p_int, index=int)
    cdef int select(self, int stretch) noexcept
    cdef bint is_end(self, int node) noexcept
    @cython.locals(edge=int)
    cdef int following(self, int node, int symbol) noexcept
    @cython.locals(count=int, done=int, node=p_Node, edge=int, target=int)
    cdef int reach(self, int start) noexcept
    @cython.locals(stretches=Register, index=int)
    cdef int starting_at(self, int start, int stretch) except -1
    @cython.locals(node=int, index=int)
    cdef int without_prefix(self, int stretch, int* symbols, int first, int end) except -2
    @cython.locals(
        row=p_Row, ends=cython.p_int, sources=cython.p_int, count=int, index=int, place=int,
        found=int, edge=int,
    )
    cdef int without_suffix(self, int stretch, int* symbols, int first, int end) except -2
    @cython.locals(
        first=int, subsets=Register, is_shared=bint, start=int, index=int, symbol=int, edge=int,
        count=int, target=int,
    )
    cdef int finished(self, int draft, int stretch) except -2
    @cython.locals(end=int, count=int, node=int, edge=int, target=int)
    cdef int _merged(self, int first) except -1
    @cython.locals(is_changed=bint, number=int, node=p_Node, edge=int)
    cdef inline bint _trim(self, int draft) noexcept
    @cython.locals(
        row=p_Row, keys=cython.p_int, is_final=bint, count=int, index=int, node=p_Node, number=int,
        edge=p_Edge, place=int,
    )
    cdef inline int _open(self, int subset) except -1
    @cython.locals(
        pending=cython.p_int, done=int, kept=int, node=p_Node, matters=bint, edge=int, target=int,
        index=int,
    )
    cdef inline int _closure(self, int count, int draft, int first) except -1
    @cython.locals(
        size=int, count=int, signatures=Register, classes=cython.p_int, crowds=cython.p_int,
        index=int, edge=int, node=p_Node, target=int,
    )
    cdef int classify(self, int first) except -2
    @cython.locals(first=int, shapes=Register, count=int, node=int, edge=int, shape=int)
    cdef int earliest(self, int stretch) except -1
