# C types for undoer.py.
cimport cython
from morphkit.lookup cimport search_records, tables
from morphkit.lookup.lattices cimport Lattices
from morphkit.lookup.register cimport Register
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.steps cimport Steps
from morphkit.lookup.search_records cimport Inverse, p_Inverse, p_Transition
from morphkit.lookup.texts cimport Text

@cython.final
cdef class Undoer(Memory):
    cdef Steps _steps
    cdef Lattices _lattices
    cdef Register _known, _drafted
    cdef Text _guesses
    cdef bint merges

    cdef void clear(self) noexcept
    @cython.locals(step=p_Inverse, symbols=cython.p_int, known=int)
    cdef int undo(self, int number, int stretch) except -2
    @cython.locals(lattices=Lattices, draft=int)
    cdef int _rebuilt(self, Inverse* step, int stretch) except -2
    @cython.locals(done=int)
    cdef inline int _next_key(self, int draft) noexcept
    @cython.locals(
        lattices=Lattices, drafted=Register, draft=int, key=int, state=int, row=int, edge=int
    )
    cdef int _compose(self, int start, int node) except -1
    @cython.locals(steps=Steps, number=int, transition=p_Transition, target=int)
    cdef inline int _follow(self, int cell, int node, int draft) except -1
    @cython.locals(
        lattices=Lattices, drafted=Register, draft=int, count=int, index=int, middle=int, twin=int,
        place=int, key=int, node=int,
    )
    cdef int _halve(self, Inverse* step, int start) except -1
    @cython.locals(lattices=Lattices, edge=int, symbol=int, after=int)
    cdef int _in_both_halves(self, int node, int middle, int twin, int draft) except -1
    @cython.locals(
        lattices=Lattices, drafted=Register, draft=int, guessed=int, index=int, key=int, mode=int,
        node=int, guess=int, twin=int, edge=int, symbol=int, target=int, opening=int, copy=int,
        is_before=bint,
    )
    cdef int _match_copy(self, Inverse* step, int start) except -1
    @cython.locals(index=int, closing=int, after=int)
    cdef int _before_original(
        self, int mode, int symbol, int target, int guess, int twin, int draft
    ) except -1
    @cython.locals(index=int, is_closed=bint, mode=int)
    cdef int _in_step(
        self, Inverse* step, int symbol, int target, int guess, int twin, int draft
    ) except -1
    cdef int _go(self, int symbol, int draft, int mode, int node, int guess, int twin) except -1
    cdef inline int _drafted_node(self, int mode, int node, int guess, int twin) except -1
