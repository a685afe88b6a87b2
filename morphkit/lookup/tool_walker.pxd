# C types for tool_walker.py.
cimport cython
from morphkit.lookup cimport tool_records
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.tool_records cimport (
    Junction, Meaning, StoredArc, StoredState, JunctionTurn, JunctionVisit, p_Junction, p_Meaning, p_StoredArc,
    p_StoredState, p_JunctionTurn, p_JunctionVisit,
)
from morphkit.lookup.trie cimport Trie

cdef int _OTHER, _SAME, _ANY_OTHER, _DIFFERENT, _WORD_END, _AHEAD_BITS, _KNOWN, _ANY_AHEAD, _NOT_FINAL
cdef int _POSITIVE, _NEGATIVE, _REQUIRE, _DISALLOW, _UNIFY, _LONGEST_PATH, _FURTHEST, _STEPS_PER_SYMBOL

cdef int _ahead_bit(int symbol) noexcept

@cython.final
cdef class ToolWalker(Memory):
    cdef StoredState* _states
    cdef StoredArc* _arcs
    cdef Meaning* _meanings
    cdef Junction* _junctions
    cdef JunctionTurn* _turns
    cdef JunctionVisit* _path
    cdef int* _word
    cdef int* _classes
    cdef int* _bits
    cdef int* _values
    cdef object _final_weights, _weights
    cdef list _names, _others
    cdef dict _found
    cdef int _start, _size, _named, _used, _length
    cdef Py_ssize_t _room, _patience
    cdef bint _backward, _as_foma, _has_looped, _has_invented

    @cython.locals(
        states=p_StoredState, arcs=p_StoredArc, size=int, is_reached=cython.p_int,
        is_live=cython.p_int, is_done=bint, state=int, arc=int, _=int,
    )
    cpdef bint is_trim(self) except -1
    @cython.locals(junction=p_Junction, ahead=int, turn=int)
    cdef int _ahead(self, int state, int distance) except -1
    @cython.locals(
        junction=p_Junction, first=int, end=int, back=int, index=int, arc=p_StoredArc, label=int,
        reads=int, writes=int, turn=p_JunctionTurn,
    )
    cdef int _lay_out(self, int state) except -1
    @cython.locals(gap=int, turns=p_JunctionTurn, index=int, place=int)
    cdef void _sort(self, int first, int end) noexcept

    @cython.locals(answers=list, is_read=bint)
    cpdef look_up(self, list words, Trie spellings, list symbols)
    @cython.locals(start=Py_ssize_t, size=Py_ssize_t, place=Py_ssize_t, node=int, entry=int)
    cdef bint _read(self, str word, Trie spellings, list symbols) except -1
    cpdef take(self, list symbols)
    cdef inline void _append(self, int symbol) noexcept
    cpdef results(self, list others)
    @cython.locals(junction=p_Junction, visit=p_JunctionVisit, symbol=int, bit=int, index=int)
    cdef int _walk(self, int state, int position, int depth, float weight) except -1
    @cython.locals(low=int, high=int, middle=int)
    cdef inline int _first_reading(self, int state, int symbol) noexcept
    @cython.locals(ahead=int)
    cdef inline bint _leads_to(self, int index, int bit) except -1
    @cython.locals(flag=p_Meaning, operator=int, value=int, now=int, is_allowed=bint, is_set=bint)
    cdef inline bint _passes(self, int label, int depth) noexcept
    @cython.locals(turn=p_JunctionTurn, visit=p_JunctionVisit, writes=int, target=int, other=int)
    cdef inline int _follow(self, int index, int position, int depth, float weight) except -1
    @cython.locals(path=p_JunctionVisit, earlier=int, between=int)
    cdef bint _is_loop(self, int depth) noexcept
    @cython.locals(path=p_JunctionVisit, depth=int, feature=int, first=int)
    cdef bint _has_changed(self, int start, int end) noexcept
    @cython.locals(written=list, earlier=int, text=str)
    cdef int _arrive(self, int state, int depth, float weight) except -1
