cimport cython

from oefst.lookup.kernel.matches cimport Match
from oefst.lookup.kernel.search cimport Search
from oefst.lookup.kernel.segments cimport Body, Segment, Segments, chained
from oefst.lookup.kernel.steps cimport number
from oefst.lookup.kernel.upper_sides cimport Headword, TagSequence, UpperSides, listed_headword
from oefst.lookup.kernel.vowels cimport Vowels

cdef number _MAX_PATHS, _MAX_LEMMAS, _MAX_INSERTION_SORT
cdef double _WEIGHT_SCALE

@cython.locals(least=double, match=Match)
cpdef double best_spelling(list matches) except? -1
cdef bint _precedes(Match match, Match other, bint by_name) except -1
@cython.locals(end=Py_ssize_t, at=Py_ssize_t, match=Match, other=Match)
cdef int _sort(list matches, bint by_name) except -1
@cython.locals(
    cutoff=double, least=double, margin=double, is_standard=bint, match=Match, rival=Match,
    best=list, cells=dict, rivals=list, lemmas=set, variant_margin=double, standard_margin=double,
)
cpdef list ranked(list matches, settings)
@cython.locals(twin=Match)
cdef void _add(Match match, list matches) except *


@cython.final
cdef class Weigher:
    cdef Search search
    cdef Vowels _vowels
    cdef UpperSides _upper_sides
    cdef double margin
    cdef Segments _segments
    cdef dict _headwords

    @cython.locals(search=Search, body=Body)
    cdef Body _body(self, number node)
    @cython.locals(hashed=object, headwords=list, headword=Headword)
    cdef Headword _headword(self, Body body, Segment tail, TagSequence sequence)
    cdef TagSequence _sequence(self, Segment tail)
    @cython.locals(
        search=Search, matches=list, body=Body, parent=number, node=number, tail=Segment,
        sequence=TagSequence, headword=Headword, match=Match, is_variant=bint,
    )
    cdef list matches(self, number start, frozenset marks)
    cpdef list marked(self, number start, frozenset marks)
    cpdef list whole(self, number start)
    @cython.locals(
        match=Match, matches=list, cutoff=double, nuclei=list,
        earlier=Match, weight=double,
    )
    cpdef list words(self, list found, str word, double cost=*, str source=*)
