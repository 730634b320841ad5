cimport cython

from oefst.lookup.kernel.matches cimport Match
from oefst.lookup.kernel.search cimport Search, Scope
from oefst.lookup.kernel.steps cimport number
from oefst.lookup.kernel.upper_sides cimport TagSequence
from oefst.lookup.kernel.weighing cimport Weigher

cdef int _END_BIT, _MAX_CACHED_LETTERS, _MAX_CACHED, _MAX_SPLITS


@cython.final
@cython.no_gc
@cython.freelist(256)
cdef class Split:
    cdef readonly double weight, spelling
    cdef readonly TagSequence sequence
    cdef readonly str converted
    cdef Match first
    cdef Split rest

    @cython.locals(split=Split, match=Match, form=str)
    cpdef Match as_match(self)


@cython.final
cdef class Joint:
    cdef double cost
    cdef TagSequence sequence
    cdef str converted


@cython.final
cdef class Splitter:
    cdef Weigher _weigher
    cdef Scope _scope
    cdef str _text
    cdef frozenset _first_marks, _last_marks
    cdef object _joiner, _settings
    cdef double _plausible_spelling, _max_spelling, _prior_share, _short_cost
    cdef int _short_member
    cdef dict _joints, _short_firsts, _short_lasts, _firsts_at, _last_at, _splits_at

    @cython.locals(shortfall=int, spelling=double, prior=double)
    cdef double _weight(self, Match member, Py_ssize_t length, bint is_affix) except? -1
    @cython.locals(cheapest=dict, first=Match, rival=Match)
    cdef list _cheapest_firsts(self, int layer, int length)
    @cython.locals(
        firsts=list, search=Search, text=str, layer=int, top=int, end=int, ending_here=list, wanted=number
    )
    cdef list _firsts(self, int start)
    @cython.locals(
        splits=list, weigher=Weigher, text=str, last=Match, sequence=TagSequence, split=Split
    )
    cdef list _last(self, int start)
    @cython.locals(joints=dict, rest=Split, split=Split, joint=Joint)
    cdef void _join(self, Match first, list rests, list splits) except *
    @cython.locals(
        splits=list, best=list, end=int, first=Match, split=Split, spelling=double, cutoff=double
    )
    cdef list _splits(self, int start, int depth)
