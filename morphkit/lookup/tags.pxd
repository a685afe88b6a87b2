# C types for tags.py.
cimport cython

from morphkit.lookup.found cimport Text

@cython.final
cdef class Tags:
    cdef object _inflection
    cdef int _slots, _longest
    cdef int[::1] choice, _sizes, _initials
    cdef Text _spellings
    cdef dict _spelled, _read

    cdef int _keep(self, str text) except -1

    @cython.locals(key="long long", slot=int)
    cdef int spell(self, int stem_class) except -2
    cdef int write(self, int place, Text out) except -1
    cdef bint may_start(self, int character, int size) noexcept

    @cython.locals(key="long long", index=int, known=tuple)
    cdef list read(self, int[::1] text, int start, int end, int stem_class)

    @cython.locals(index=int)
    cdef bint _holds(self, int place, int[::1] text, int start, int end) noexcept

    @cython.locals(slot=int)
    cdef int choose(self, tuple choice) except -1
