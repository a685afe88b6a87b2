# The compiled twin of memory.py. Typed memory views would do the same, but each module that used
# them would take five times as long to compile.
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.string cimport memcpy

import sys
from array import array

COMPILED = True
UTF32 = "utf-32-le" if sys.byteorder == "little" else "utf-32-be"


cdef void* _address(object numbers) except? NULL:
    return <void*> <size_t> numbers.buffer_info()[0]


cdef class Memory:
    def __cinit__(self):
        self._kept = {}

    cdef int* ints(self, str name, object numbers) except? NULL:
        self._kept[name] = numbers
        return <int*> _address(numbers)

    cdef double* doubles(self, str name, object numbers) except? NULL:
        self._kept[name] = numbers
        return <double*> _address(numbers)

    cdef int* zeros(self, str name, Py_ssize_t size) except NULL:
        return self.ints(name, array("i", [0]) * (size + 1))

    cdef int* resized(self, str name, Py_ssize_t size) except NULL:
        kept = self._kept.get(name)
        cdef int* numbers = self.zeros(name, size)
        if kept:
            memcpy(numbers, _address(kept), min(len(kept), size + 1) * sizeof(int))
        return numbers

    cdef str text(self, int* points, Py_ssize_t start, Py_ssize_t end):
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, points + start, end - start)

    cdef bytes packed(self, int* numbers, Py_ssize_t start, Py_ssize_t end):
        return (<char*> (numbers + start))[: (end - start) * sizeof(int)]


def within(numbers, Py_ssize_t start, Py_ssize_t step, long long low, long long high):
    cdef int* values = <int*> _address(numbers)
    cdef Py_ssize_t size = len(numbers)
    while start < size and low <= values[start] < high:
        start += step
    return start >= size
