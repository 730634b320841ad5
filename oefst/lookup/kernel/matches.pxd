cimport cython

cdef dict _SHARED
cdef Py_ssize_t _MOST_SHARED_VALUES


@cython.final
cdef class TagSequence:
    cdef public tuple symbols
    cdef public str text, word_class, member_mark, upos, features
    cdef public frozenset beginnings
    cdef public object homograph
    cdef public bint is_variant
    cdef public dict feats
    cdef public double cost


@cython.final
@cython.no_gc
cdef class Headword:
    cdef readonly object lexeme, homograph
    cdef readonly str lemma, tags, upos
    cdef readonly double prior


@cython.final
@cython.no_gc
cdef class Stretch:
    cdef int label
    cdef Stretch rest
    cdef str lemma, upper, lower
    cdef bint is_filtered
    cdef TagSequence sequence


@cython.final
@cython.no_gc
@cython.freelist(256)
cdef class Match:
    cdef public Headword headword
    cdef public TagSequence sequence
    cdef public double weight, spelling
    cdef public str source, stem, form, note
    cdef bint is_exact
    cdef public list members
    cdef long long rank
    cdef list _body
    cdef Stretch _tail

    cdef int begin(self, TagSequence sequence, double spelling, str form) except -1
    @cython.locals(hundredths=long, is_plain=bint)
    cpdef void settle(self, double weight) except *
    @cython.locals(labels=list, stretch=Stretch)
    cpdef tuple trail(self)
    @cython.locals(filters=list, member=Match, stretch=Stretch, at=Py_ssize_t)
    cpdef list filters(self, list of_labels)


cdef object _shared(object key, object value)
@cython.locals(uses=list, match=Match, at=Py_ssize_t)
cpdef tuple filter_uses(list matches, list of_labels)
@cython.locals(candidates=list, match=Match, headword=Headword, sequence=TagSequence)
cpdef tuple as_candidates(list matches, kind)


@cython.locals(readings=list, match=Match, headword=Headword, sequence=TagSequence, fields=dict)
cpdef list as_readings(list matches, kind, account)
