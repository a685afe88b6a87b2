# C types for tags.py.
cimport cython

from morphkit.lookup.found cimport Text

@cython.final
cdef class Tags:
    cdef object _inflection
    cdef int _longest
    cdef int[::1] _initials
    cdef Text _texts
    cdef dict _read

    cdef bint may_start(self, int character, int size) noexcept

    @cython.locals(key="long long", index=int, place=int, known=tuple)
    cdef list read(self, int[::1] text, int start, int end, int stem_class)
