# C types for walker.py.
cimport cython
from morphkit.lookup.found cimport Found
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.lookahead cimport Lookahead
from morphkit.lookup cimport records, tables
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Item, p_Action, p_Item, p_Move
from morphkit.lookup.arrivals cimport Arrivals
from morphkit.lookup.runner cimport Runner
from morphkit.lookup.texts cimport Text
from morphkit.lookup.trie cimport Trie

@cython.final
cdef class Walker(Memory):
    cdef Inventory _inventory
    cdef Runner _runner
    cdef Found _found
    cdef Lookahead _ahead
    cdef Arrivals _arrivals
    cdef bint _all_approximate, _any_approximate, _adds_guesses, _guessing
    cdef int _relaxed, _marks, _start, _end
    cdef Py_ssize_t _room, _trail_size
    cdef int* _text
    cdef int* _approximate
    cdef int* _buffers
    cdef int* _written
    cdef Item* _items
    cdef int* _pushed
    cdef int* _trail
    cdef int* _columns
    cdef int* _present
    cdef int* _bits
    cdef int* _tape
    cdef int* _frames
    cdef double* _frame_weights

    cdef int _make_room(self, Py_ssize_t room) except -1
    cdef int analyze(self, int* text, int start, int end, bint guessing) except -1
    cdef int _run(self, int guessed) except -1
    @cython.locals(ahead=Lookahead, size=int, index=int, character=int, column=cython.uint)
    cdef inline int _read_word(self) except -1
    cdef inline void _set(self, int mark, int value) noexcept
    @cython.locals(actions=p_Action, what=int, buffer=int, value=int, mark=int, end=int, at=int)
    cdef inline int _act(self, int action) noexcept
    @cython.locals(at=int)
    cdef inline bint _cannot_match(self, int buffer, int value) noexcept
    @cython.locals(kind=int, label=int)
    cdef inline int _entry(self, Trie trie, int entry, int last, int cell, int lexicon) noexcept
    @cython.locals(cells=cython.p_int, place=int)
    cdef inline int _following(self, int cell, int label) noexcept
    @cython.locals(place=int)
    cdef inline int _child(self, int* nodes, int node, int character) noexcept

    @cython.locals(
        ahead=Lookahead, listed=Trie, guesses=Trie, trie=Trie, columns=cython.p_int,
        present=cython.p_int, frames=cython.p_int, items=p_Item, nodes=cython.p_int,
        position=int, size=int, node=int, cell=int, length=int, pushed=int, depth=int, resumed=int,
        weight=double, patience=Py_ssize_t, lists=p_Move, bits=cython.p_int,
        weighed=double, second=int, room=int, cursor=int, writes=int, frame=Py_ssize_t, arc=int,
        what=int, value=int, after=int, child=int, target=int, entry=int, later=int, last=int,
        row=int, following=int, kind=int, outcome=int,
    )
    cdef int _walk(self, int stem) except -1
