# C types for chooser.py.
cimport cython

from morphkit.lookup.found cimport Text

@cython.final
cdef class Chooser:
    cdef object _inflection, _narrowing
    cdef list _roots, _nodes
    cdef dict _spelled
    cdef Py_ssize_t _class_count, _width, _most_nodes
    cdef int[::1] _offsets, _links
    cdef Text _spellings

    cdef int begin(self) except -1

    @cython.locals(link=Py_ssize_t, child=int)
    cdef int step(self, int node, int slot, int case) except -2

    @cython.locals(key="long long")
    cdef int spell(self, int node, int stem_class) except -2
    cdef int write(self, int place, Text out) except -1
