# C types for minimiser.py.
cimport cython
from morphkit.lookup cimport tables
from morphkit.lookup.lattices cimport Lattices
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.register cimport Register
from morphkit.lookup.texts cimport Text

@cython.final
cdef class Minimiser(Memory):
    cdef Lattices _lattices
    cdef Register _codes
    cdef Text _symbols

    @cython.locals(numbers=cython.p_int, stretch=int, first=int)
    cpdef minimised(self, machine, int states, int start, Py_ssize_t patience)
    cdef inline int _code(self, int reads, int writes, int weight) except -1
    @cython.locals(place=Py_ssize_t, count=int, _=int)
    cdef int _encode(self, int* numbers, int states) except -1
    @cython.locals(
        lattices=Lattices, symbols=cython.p_int, place=Py_ssize_t, arc=int, state=int, count=int,
        _=int,
    )
    cdef int _draft(self, int* numbers, int states, int start) except -1
    @cython.locals(lattices=Lattices, out=Text, classes=cython.p_int, last=int, count=int, node=int)
    cdef tuple _decoded(self, int first)
    @cython.locals(
        lattices=Lattices, codes=Register, state=Py_ssize_t, edge=int, key=int, target=int
    )
    cdef int _add_state(self, int node, int first, int last, Text out) except -1

cdef int _lighter(int one, int other) noexcept
