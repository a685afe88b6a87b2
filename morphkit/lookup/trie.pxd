# C types for trie.py.
cimport cython

@cython.locals(starts="int[::1]", line=int, index=Py_ssize_t)
cdef int[::1] _line_starts(int[::1] text, int lines)

@cython.final
cdef class Trie:
    cdef readonly int count
    cdef bint plain, _alike
    cdef public int[::1] nodes
    cdef int[::1] classes, lasts, values, starts

    @cython.locals(
        size=int, entry=int, depth=int, pending="int[::1]", top=int, free=Py_ssize_t, end=int,
        first=int, character=int, bottom=int, own=int, lowest=int, highest=int, edges=int, span=int,
        place=Py_ssize_t, edge=int,
    )
    cdef _build(self, int[::1] text, int[::1] starts)

    @cython.locals(edge=int, count=int, half=int, place=int)
    cdef int child(self, int node, int character) noexcept

    @cython.locals(node=int, index=int)
    cdef int find(self, int[::1] text, int start, int end) noexcept
