# C types for writer.py.
cimport cython
from morphkit.lookup cimport tables
from morphkit.lookup.found cimport Found
from morphkit.lookup.memory cimport Memory
from morphkit.lookup.records cimport p_Outcome
from morphkit.lookup.texts cimport Lines, Text

cdef int INPUT, RESULTS, TEXT, WEIGHT, ZERO, LISTED, GUESSED, LEMMA, LEMMAS, TAGS
cdef int FEATURES, UNCUT, COMMA, NO_RESULT

@cython.final
cdef class Writer(Memory):
    cdef object _tables, _parse
    cdef bint _has_json, _is_decomposed
    cdef list _wholes
    cdef dict _weights
    cdef Found _found
    cdef Lines _pieces, _tags, _features
    cdef Text _cases, out

    @cython.locals(found=Found, out=Text, place=int, result=p_Outcome)
    cdef int lines(self, int count, Text word) except -1
    @cython.locals(size=Py_ssize_t)
    cdef bytes take(self)
    @cython.locals(index=int)
    cdef int _quoted(self, int* text, int start, int end) except -1
    @cython.locals(found=Found, out=Text, pieces=Lines, place=int, result=p_Outcome)
    cdef int json(self, int count, Text word) except -1
    cdef int _write_weight(self, double weight) except -1
    @cython.locals(
        out=Text, pieces=Lines, parse=cython.p_int, cases=Text, item=int, kind=int, line=int,
        begun=Py_ssize_t,
    )
    cdef int _write_parse(self, int start, int end) except -1
    @cython.locals(found=Found, place=int, result=p_Outcome, weight=double, origin=int, start=int, end=int)
    cdef object objects(self, int count)
