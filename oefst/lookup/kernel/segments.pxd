cimport cython
from libc.stdint cimport uint64_t

from oefst.lookup.kernel.steps cimport Steps, number
from oefst.lookup.kernel.upper_sides cimport TagSequence

cdef uint64_t _BASE, _WORD
cdef number _RESOLVED

cdef uint64_t chained(uint64_t hashed, uint64_t power, uint64_t following) noexcept
@cython.locals(hashed=uint64_t, at=Py_ssize_t)
cdef uint64_t hash_of(str text, Py_ssize_t start, Py_ssize_t end) except? 0
@cython.locals(power=uint64_t)
cdef uint64_t _power_of(str text) except? 0


@cython.final
@cython.no_gc
cdef class Segment:
    cdef uint64_t lemma_hash, lemma_power, lower_hash, lower_power
    cdef TagSequence sequence
    cdef bint is_filtered
    cdef int label
    cdef Segment rest
    cdef str lemma, upper, lower


@cython.final
cdef class Segments:
    cdef object _labels
    cdef list _segments
    cdef dict _fenced, _numbers

    @cython.locals(is_resolved=bint)
    cdef inline Segment of(self, Steps steps, number step)
    @cython.locals(resolved=number, label=number, rest=number, chain=list)
    cdef number _resolve(self, Steps steps, number step) except -1
    @cython.locals(segment=Segment, symbol=str, is_tag=bint)
    cdef Segment _prefixed(self, number first, Segment rest)


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Body:
    cdef list segments
    cdef uint64_t lemma_hash, lemma_power, lower_hash, lower_power
    cdef bint is_filtered

    cdef int prepend(self, Segment segment) except -1
    @cython.locals(text=str, segment=Segment)
    cdef str lemma(self, Segment tail)
    @cython.locals(text=str, segment=Segment)
    cdef str upper(self, Segment tail)
    @cython.locals(text=str, segment=Segment)
    cdef str lower(self, Segment tail)
