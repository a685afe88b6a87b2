# C types for runner.py.
cimport cython
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.lookahead cimport Lookahead
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.texts cimport Lines, Text
from morphkit.lookup.trie cimport Trie

cdef int SEQUENCE, CHOICE, FIRST, AFFIX, TRANSDUCE, REPLAY, REQUIRE, FORBID, TWO_WAY
cdef int OPEN, CLOSE, HOLE, COPY_OPEN, COPY_CLOSE, FIRST_SYMBOL, MOST_FORMS, MOST_SYMBOLS

@cython.final
cdef class Runner(Memory):
    cdef Inventory _inventory
    cdef Lookahead _ahead
    cdef Lines _spellings
    cdef Trie _symbols
    cdef Text _tape, _scratch, _members
    cdef int* _steps
    cdef int* _program
    cdef int* _starts
    cdef int* _ends
    cdef int* _written
    cdef int* _stack
    cdef double* weights
    cdef double* _stack_weights
    cdef int _size, _room, first, count
    cdef Py_ssize_t patience
    cdef bint skips_opaque

    cdef int _make_room(self, int room) except -1
    @cython.locals(item=int)
    cdef int run(self, int* items, int size, int* text, int finish) except -1
    @cython.locals(starts=cython.p_int, points=cython.p_int, known=int, index=int, symbol=int)
    cdef int spell(self, int form, Text out) except -1
    @cython.locals(end=int, points=cython.p_int, form=int, other=int, index=int)
    cdef int _close(self, int start, double weight, int rivals) except -1
    cdef inline int _copy(self, int start, int end) except -1
    @cython.locals(
        inventory=Inventory, symbols=Trie, line=int, start=int, end=int, node=int, symbol=int,
        index=int, first=int, form=int,
    )
    cdef int _add_stem(self, int* items, int item, int* text) except -1
    cdef inline int _at(self, Py_ssize_t place) noexcept
    @cython.locals(kind=int, start=Py_ssize_t, end=Py_ssize_t, member=Py_ssize_t, first=int, form=int)
    cdef int _step(self, Py_ssize_t place, int depth) except -1
    @cython.locals(first=int, last=int, bottom=int, given=int, member=int, form=int)
    cdef int _choose(self, int start, int end, int depth, bint only_first) except -1
    @cython.locals(start=int)
    cdef int _keep(self, int form, int rivals) except -1
    @cython.locals(value=int, begun=int, outcome=int)
    cdef int _apply(self, int kind, int start, int end, int form) except -1
    @cython.locals(begun=int, end=int, opening=int, closing=int, source=int, skipped=int, index=int, symbol=int)
    cdef int _replay(self, int form, bint holes_first, int first_skipped, int last) except -1
    @cython.locals(
        width=Py_ssize_t, states=int, begun=int, state=int, position=int, end=int, moves=double,
        symbol=int, row=int, size=int, move=int,
    )
    cdef int _run_two_way(self, int start, int form) except -1
    @cython.locals(column=int)
    cdef inline int _cell(self, Lookahead ahead, int row, int symbol) except -1
    @cython.locals(
        ahead=Lookahead, written=cython.p_int, stack=cython.p_int, position=int, weight=double,
        patience=Py_ssize_t, size=int, depth=int, base=int, base_end=int, matched=int, cursor=int,
        writes=int, row=int, after=int, cost=double, begun=int, following=int,
    )
    cdef int _walk(self, int state, int form, bint testing) except -1
