# C types for undoer.py.
cimport cython
from morphkit.lookup cimport search_records, tables
from morphkit.lookup.lattices cimport Lattices, Register
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.search_records cimport Inverse, State, Transition, p_Inverse, p_State, p_Transition
from morphkit.lookup.texts cimport Text

@cython.final
cdef class Undoer(Memory):
    cdef Lattices _lattices
    cdef Register _known, _drafted
    cdef Text results, _guesses
    cdef Inverse* _steps
    cdef State* _states
    cdef Transition* _transitions
    cdef int* _numbers
    cdef bint merges

    cdef void clear(self) noexcept
    @cython.locals(step=p_Inverse, lattices=Lattices, member=int, known=int)
    cdef int undo(self, int number, int stretch) except -1
    @cython.locals(results=Text, bottom=int, member=int, top=int, index=int, size=int, earlier=int)
    cdef int _each(self, Inverse* step, int stretch) except -1
    @cython.locals(lattices=Lattices, draft=int)
    cdef int _rebuilt(self, Inverse* step, int stretch) except -2
    @cython.locals(
        lattices=Lattices, drafted=Register, draft=int, transitions=p_Transition, key=int,
        state=p_State, first=int, edge=int, symbol=int, target=int, place=int,
    )
    cdef int _compose(self, int start, int node) except -1
    @cython.locals(count=int, half=int)
    cdef inline int _first_reading(self, int first, int end, int symbol) noexcept
    @cython.locals(is_shared=bint)
    cdef inline int _follow(self, Transition* transition, int node, int draft) except -1
    @cython.locals(
        lattices=Lattices, drafted=Register, draft=int, guessed=int, index=int, key=int, mode=int,
        node=int, guess=int, twin=int, edge=int, symbol=int, target=int, opening=int, copy=int,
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
