cimport cython
from libc.stdint cimport uint64_t

from oefst.lookup.kernel.segments cimport chained, hash_of

cdef uint64_t _SPREAD


@cython.final
cdef class GramWeights:
    cdef uint64_t _mask
    cdef unsigned long long[::1] _hashes
    cdef double[::1] _weights

    @cython.locals(slot=uint64_t)
    cdef Py_ssize_t _slot(self, uint64_t hashed) except -1
    @cython.locals(total=double, size=Py_ssize_t, start=Py_ssize_t)
    cpdef double total(self, str text) except? -1


@cython.locals(
    native=double, foreign=double, cost=double, odds=double, steps=list, places=list,
    at=Py_ssize_t, is_foreign=bint,
)
cpdef list foreign_words(list evidence, double switch, double at_pause)
