# C types for walker.py.
cimport cython
from morphkit.lookup cimport tables, walk_records
from morphkit.lookup.arrivals cimport Arrivals
from morphkit.lookup.buffers cimport Buffers
from morphkit.lookup.found cimport Found
from morphkit.lookup.gains cimport Gains
from morphkit.lookup.guide cimport Guide
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.lookahead cimport Graph
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.paths cimport Paths
from morphkit.lookup.runner cimport Runner
from morphkit.lookup.scorer cimport Scorer
from morphkit.lookup.scout cimport Scout
from morphkit.lookup.trie cimport Trie
from morphkit.lookup.walk_records cimport Spot, Trial, Turn, p_Spot, p_Trial, p_Turn

@cython.final
cdef class Walker(Memory):
    cdef Inventory _inventory
    cdef Runner _runner
    cdef Found _found
    cdef Arrivals _arrivals
    cdef Graph _graph
    cdef Guide _guide
    cdef Buffers _buffers
    cdef Paths _paths
    cdef Scout scout
    cdef Scorer pruner
    cdef bint _guessing
    cdef Py_ssize_t _room, _longest
    cdef int* _written
    cdef Spot* _spots
    cdef Trial* _trials

    cdef int _make_room(self, Py_ssize_t room) except -1
    @cython.locals(with_guess=bint, with_listed=bint)
    cdef int analyze(self, int* text, int start, int end, bint guessing) except -1
    @cython.locals(
        columns=cython.p_int, bits=cython.p_int, known=int, last=p_Spot, spot=p_Spot, index=int,
        second=cython.longlong, absent=cython.longlong, character=int, column=int,
        run=cython.longlong,
    )
    cdef inline bint _read_word(self, int* text, int start, int end) except -1
    @cython.locals(here=p_Trial, depth=int, size=int)
    cdef int _walk(self, bint is_guess) except -1
    @cython.locals(
        here=p_Trial, guide=Guide, number=Py_ssize_t, position=Py_ssize_t, node=int,
        written=Py_ssize_t, other_tops=int, trie=Trie, _=int, spot=p_Spot, lacking=int, turn=p_Turn,
        later=Py_ssize_t, taken=Py_ssize_t, has_more=bint, child=int,
    )
    cdef inline int _follow(self, Py_ssize_t depth) except -2
    @cython.locals(guide=Guide, turn=p_Turn)
    cdef int _fitting_turn(self, int number, Trial* here, long long bars, int lacking) noexcept
    @cython.locals(turn=p_Turn, column=int, second=cython.longlong)
    cdef void _bar(self, int number, int position) noexcept
    @cython.locals(here=p_Trial)
    cdef int _act(self, int depth, Turn* turn) except -2
    cdef inline int _top(self, Trial* here) noexcept
    cdef inline void _begin_stem(self, Trial* here, bint is_guess) noexcept
    cdef inline bint _changes(self, Trial* here, int what, int value) except -1
    @cython.locals(
        here=p_Trial, trie=Trie, first=int, before=int, top=int, column=int, entry=int, kind=int,
        row=int, number=int,
    )
    cdef inline int _end_stem(self, int depth, int situation, int lexicon, int gain) except -2
    @cython.locals(paths=Paths, gains=Gains, arrivals=Arrivals, count=int)
    cdef inline int _arrive(self, Trial* here) except -1
