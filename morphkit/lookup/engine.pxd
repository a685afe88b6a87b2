# C types for engine.py.
cimport cython

from morphkit.lookup.found cimport Found, Text
from morphkit.lookup.trie cimport Trie
from morphkit.lookup.walker cimport Walker

@cython.final
cdef class Engine:
    cdef bint _analysing
    cdef Found _found
    cdef list _walkers
    cdef Trie _irregular
    cdef int[::1] _is_symbol, _none
    cdef readonly Text out

    @cython.locals(found=Found, irregular=Trie, first=int, entry=int, last=int, walker=Walker)
    cdef int _look_up(self, int[::1] text, int start, int end, int guess) except -1

    @cython.locals(found=Found, end=int)
    cpdef int lines(self, int[::1] text, int start, int guess, int most, int longest) except -1

    @cython.locals(index=Py_ssize_t, character=int)
    cdef bint _may_compose(self) noexcept
    cdef bint _is_spelled(self, int[::1] text, int start, int end) noexcept
