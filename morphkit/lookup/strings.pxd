# C types for strings.py.
cimport cython
from morphkit.lookup cimport search_records, tables
from morphkit.lookup.search_records cimport Inverse
from morphkit.lookup.steps cimport Steps

@cython.locals(index=int)
cdef bint has_symbols(int* tape, Steps steps, Inverse* step, int place) noexcept
@cython.locals(both=int, half=int, index=int)
cdef int doubled_half(int* tape, Steps steps, Inverse* step, int start, int end) noexcept
@cython.locals(index=int, one=int, other=int)
cdef void swap_in(int* tape, int source, int target, int way, int count) noexcept
@cython.locals(is_before=bint, index=int, original=int, is_due=bint, symbol=int)
cdef int without_copies(int* tape, Steps steps, Inverse* step, int start, int end, int out) noexcept
@cython.locals(symbol=int, skipped=int)
cdef int _end_of_copy(int* tape, Steps steps, Inverse* step, int original, int copy, int end) noexcept
