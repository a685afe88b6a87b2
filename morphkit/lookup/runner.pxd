# C types for runner.py.
cimport cython
from morphkit.lookup.inventory cimport Inventory
from morphkit.lookup.lookahead cimport Lookahead
from morphkit.lookup cimport records, tables
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport Fork, Form, Item, p_Fork, p_Move
from morphkit.lookup.texts cimport Lines, Text
from morphkit.lookup.trie cimport Trie

cdef int MOST_FORMS, MOST_SYMBOLS

@cython.final
cdef class Runner(Memory):
    cdef Inventory _inventory
    cdef Lookahead _ahead
    cdef Lines _spellings
    cdef Trie _symbols
    cdef Text _tape, _scratch, _members
    cdef int* _steps
    cdef int* _program
    cdef int* _written
    cdef Form* forms
    cdef Fork* _forks
    cdef int _size, _room, first, count
    cdef Py_ssize_t patience
    cdef bint skips_opaque, _has_long_symbols

    cdef int _make_room(self, int room) except -1
    @cython.locals(index=int, case=int)
    cdef int run(self, Item* items, int count, int* text, int finish) except -1
    cdef inline int begin(self) except -1
    cdef Text tape(self)
    cdef int _single_out(self, int form) except -1
    cdef int branch(self, int form, int place) except -1
    cdef int extend(self, int form, Item* stem, int* text) except -1
    cdef int add_form(self, int start, double weight) except -1
    @cython.locals(here=int, there=int, points=cython.p_int, size=int)
    cdef bint are_equal(self, int one, int other) noexcept
    @cython.locals(starts=cython.p_int, points=cython.p_int, index=int, symbol=int)
    cdef int spell(self, int form, Text out) except -1
    @cython.locals(end=int, points=cython.p_int, form=int, other=int, index=int)
    cdef int _close(self, int start, double weight, int rivals) except -1
    cdef inline int _copy(self, int start, int end) except -1
    @cython.locals(symbols=Trie, node=int, symbol=int, index=int, entry=int)
    cdef int _read_symbols(self, int* text, int start, int end) except -1
    @cython.locals(starts=cython.p_int, start=int, weight=double, first=int, form=int)
    cdef int _add_stem(self, Item* stem, int* text) except -1
    cdef inline int _at(self, Py_ssize_t place) noexcept
    @cython.locals(kind=int, start=Py_ssize_t, end=Py_ssize_t, member=Py_ssize_t, first=int, form=int)
    cdef int _step(self, Py_ssize_t place, int depth) except -1
    @cython.locals(first=int, last=int, bottom=int, given=int, member=int, form=int)
    cdef int _choose(self, int start, int end, int depth, bint only_first) except -1
    @cython.locals(start=int)
    cdef int _keep(self, int form, int rivals) except -1
    @cython.locals(value=int, begun=int, has_path=bint)
    cdef int _apply(self, int kind, int start, int end, int form) except -1
    @cython.locals(begun=int, end=int, opening=int, closing=int, source=int, skipped=int, index=int, symbol=int)
    cdef int _replay(self, int form, bint holes_first, int first_skipped, int last) except -1
    @cython.locals(
        width=Py_ssize_t, states=int, begun=int, state=int, position=int, end=int, moves=double,
        symbol=int, row=int, size=int, move=int,
    )
    cdef int _run_two_way(self, int start, int form) except -1
    @cython.locals(symbol=int, column=int)
    cdef inline int _moves(self, int row, int position) except -1
    @cython.locals(ahead=Lookahead, depth=int, here=p_Fork, move=p_Move, begun=int)
    cdef int _walk(self, int state, int form, bint testing) except -1
    @cython.locals(
        number=Py_ssize_t, position=Py_ssize_t, written=Py_ssize_t, weight=double, _=int, move=p_Move
    )
    cdef inline int _run_on(self, Fork* here) except -1
    cdef inline int _copied(self, Fork* here) noexcept
    @cython.locals(
        here=p_Fork, move=p_Move, writes=int, weight=double, position=int, following=int
    )
    cdef inline int _take(self, int depth, int form, bint testing) except -1
    cdef void _follow_copy(self, Fork* here, int writes) noexcept
