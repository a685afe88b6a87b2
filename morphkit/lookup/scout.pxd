# C types for scout.py.
cimport cython
from morphkit.lookup cimport memory, tables, walk_records
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport p_TrieEdge
from morphkit.lookup.trie cimport Trie
from morphkit.lookup.walk_records cimport Probe, p_Probe

@cython.final
cdef class Scout(Memory):
    cdef Trie _trie
    cdef bint is_useful
    cdef int _offsets
    cdef int* _points
    cdef int* _starts
    cdef Probe* _probes

    cdef inline void note_stem(self, int offset) noexcept
    @cython.locals(
        size=Py_ssize_t, points=cython.p_int, lines=Py_ssize_t, index=Py_ssize_t, count=int,
        offset=int, probe=p_Probe,
    )
    cdef Py_ssize_t look_ahead(self, str block, Py_ssize_t start) except -1
    @cython.locals(
        probes=p_Probe, edges=p_TrieEdge, last=Py_ssize_t, kept=Py_ssize_t, index=Py_ssize_t,
        position=int, key=int, edge=p_TrieEdge,
    )
    cdef int _step(self, int count) noexcept
