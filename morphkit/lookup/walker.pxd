# C types for walker.py.
cimport cython

from morphkit.lookup.chooser cimport Chooser
from morphkit.lookup.found cimport Found
from morphkit.lookup.lookahead cimport Lookahead
from morphkit.lookup.tags cimport Tags
from morphkit.lookup.trie cimport Trie

cdef int CHOOSE, START_RECORDING, RECORD, START_MATCHING, MATCH

@cython.final
cdef class Walker:
    cdef bint _analysing
    cdef Found _found
    cdef Lookahead _ahead
    cdef Tags _tags
    cdef Chooser _chooser
    cdef Trie _by_stem, _by_lemma
    cdef list _guessers
    cdef int _patience, _marks, _chosen
    cdef Py_ssize_t _room
    cdef int[::1] _actions, _choice, _buffers, _written, _tape, _frames
    cdef double[::1] _weights, _frame_weights

    @cython.locals(what=int, place=int, value=int, mark=int, end=int, at=int)
    cdef inline int _act(self, int action) except -2

    @cython.locals(place=int, at=int)
    cdef inline bint _cannot_hold(self, int action) noexcept

    cdef inline int _cell(self, Lookahead ahead, int row, int character) except -1

    @cython.locals(place=int)
    cdef inline int _child(self, Trie stems, int node, int character) noexcept

    @cython.locals(
        marks=int, frame_size=Py_ssize_t, analysing=bint, index=int, position=int, size=int,
        node=int, depth=int, weight=double, cursor=int, steps=double, arc=int, frame=Py_ssize_t,
        row=int, ahead=Lookahead, writes=int, action=int, after=int, following=int, child=int, outcome=int,
    )
    cdef int _walk(self, int[::1] text, int start, int end, Trie stems, int guessed) except -1
    cdef int _run(self, int[::1] text, int start, int end, Trie stems, int guessed) except -1

    @cython.locals(first=int, entry=int, tags=int)
    cdef int _arrive(self, int size, Trie stems, int node, double weight, int guessed) except -1

    @cython.locals(guesser=Trie, number=int)
    cdef int analyze(self, int[::1] text, int start, int end, int guessed) except -1

    @cython.locals(guesser=Trie)
    cdef int generate(self, int[::1] text, int start, int end) except -1

    @cython.locals(node=int, split=int, first=int, entry=int, last=int, slot=int, choice=tuple)
    cdef int _generate(self, int[::1] text, int start, int end, Trie stems, int guessed) except -1
