cimport cython
from libc.stdint cimport uint64_t

from oefst.lookup.kernel.segments cimport Body, Segment
from oefst.lookup.kernel.upper_sides cimport Headword, TagSequence

cdef dict _SHARED
cdef Py_ssize_t _MAX_SHARED_VALUES


@cython.final
@cython.no_gc
@cython.freelist(256)
cdef class Match:
    cdef public Headword headword
    cdef public TagSequence sequence
    cdef public double weight, spelling
    cdef public str source, stem, note
    cdef str _form
    cdef uint64_t form_hash
    cdef double misfit
    cdef bint is_exact
    cdef public list members
    cdef long long rank
    cdef Body _body
    cdef Segment _tail

    cdef int begin(self, TagSequence sequence, double spelling, str form) except -1
    @cython.locals(hundredths=long, is_plain=bint)
    cpdef void set_weight(self, double weight) except *
    @cython.locals(labels=list, segment=Segment)
    cpdef tuple trail(self)
    @cython.locals(filters=list, member=Match, segment=Segment, at=Py_ssize_t)
    cpdef list filters(self, list filters_by_label)


cdef object _shared(object key, object value)
@cython.locals(uses=list, match=Match, at=Py_ssize_t)
cpdef tuple filter_uses(list matches, list filters_by_label)
@cython.locals(candidates=list, match=Match, headword=Headword, sequence=TagSequence)
cpdef tuple as_candidates(list matches, kind)


@cython.locals(readings=list, match=Match, headword=Headword, sequence=TagSequence, fields=dict)
cpdef list as_readings(list matches, kind, explainer)
