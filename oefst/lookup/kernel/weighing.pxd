cimport cython

from oefst.lookup.kernel.matches cimport Headword, Match, Stretch, TagSequence
from oefst.lookup.kernel.search cimport Search
from oefst.lookup.kernel.steps cimport Steps, number
from oefst.lookup.kernel.upper_sides cimport UpperSides
from oefst.lookup.kernel.vowels cimport Vowels

cdef number _MOST_PATHS, _NOTED, _NOTHING, _FEW
cdef double _WEIGHT_SCALE

@cython.locals(least=double, match=Match)
cpdef double best_spelling(list matches) except? -1
cdef bint _precedes(Match match, Match other, bint by_name) except -1
@cython.locals(end=Py_ssize_t, at=Py_ssize_t, match=Match, other=Match)
cdef int _sort(list matches, bint by_name) except -1
@cython.locals(
    cutoff=double, least=double, margin=double, is_standard=bint, match=Match, rival=Match,
    best=list, cells=dict, rivals=list, lemmas=set,
)
cpdef list ranked(list matches, double variant_margin, double standard_margin)
@cython.locals(twin=Match)
cdef void _add(Match match, list matches) except *


@cython.final
cdef class Weigher:
    cdef Search search
    cdef Vowels _vowels
    cdef UpperSides _upper_sides
    cdef object _labels
    cdef list _stretches
    cdef dict _fenced, _notes

    @cython.locals(stretch=Stretch, symbol=str, is_tag=bint)
    cdef Stretch _joined(self, number first, Stretch rest)
    @cython.locals(note=number, label=number, rest=number, chain=list)
    cdef number _note(self, Steps steps, number step) except -1
    @cython.locals(steps=Steps, step=number, is_noted=bint)
    cdef inline Stretch _stretch(self, number node)
    cdef TagSequence _sequence(self, Stretch tail)
    @cython.locals(
        search=Search, matches=list, previous=Stretch, headwords=list, spelt=str, whole=str,
        shared=number, body=list, lemma=str, form=str,
        is_filtered=bint, is_variant=bint, node=number,
        earlier=number, stretch=Stretch, tail=Stretch, headword=Headword, sequence=TagSequence,
        upper=str, match=Match,
    )
    cdef list matches(self, number start, frozenset marks)
    cpdef list marked(self, number start, frozenset marks)
    cpdef list whole(self, number start)
    @cython.locals(
        match=Match, matches=list, cutoff=double, margin=double, nuclei=list,
        misfits=dict, misfit=object, weight=double,
    )
    cpdef list words(self, list found, str word, double extra=*, str source=*)
