cimport cython

from oefst.lookup.kernel.matches cimport Headword, TagSequence

cdef Py_ssize_t _MOST_KEPT


@cython.final
cdef class UpperSides:
    cdef object _tagset, _lexemes
    cdef dict _sequences, _headwords, _unlisted

    cpdef TagSequence sequence(self, tuple tags)
    @cython.locals(sequence=TagSequence)
    cdef TagSequence _new_sequence(self, tuple tags)
    cdef TagSequence sequence_of(self, str upper)
    @cython.locals(headwords=list)
    cdef list named(self, str lemma)
    @cython.locals(headword=Headword)
    cdef Headword choose(self, str lemma, list headwords, TagSequence sequence)
    @cython.locals(headword=Headword)
    cdef tuple headword_and_tags(self, str upper)
