cimport cython

cdef Py_ssize_t _MAX_KEPT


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


@cython.locals(headword=Headword)
cdef Headword listed_headword(list headwords, TagSequence sequence)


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
    cdef Headword _headword(self, str lemma, TagSequence sequence)
    cdef Headword unlisted(self, str lemma, TagSequence sequence)
    @cython.locals(headword=Headword)
    cdef tuple headword_and_tags(self, str upper)
