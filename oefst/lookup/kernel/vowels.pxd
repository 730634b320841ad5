cimport cython


@cython.final
cdef class Nucleus:
    cdef readonly str letters
    cdef readonly bint is_long


@cython.final
cdef class Vowels:
    cdef object _levelled
    cdef str _vowels, _length_marks
    cdef dict _by_character
    cdef double _mark_on_short_vowel, _no_capital, _mark_withheld, _unmarked
    cdef double _other_vowel, _other_marked_vowel

    @cython.locals(
        nuclei=list, nucleus=Nucleus, character=Py_UCS4, letters=str, letter=Py_UCS4, is_mark=bint
    )
    cpdef list nuclei(self, str text)
    @cython.locals(count=int, nucleus=Nucleus)
    cpdef int count_long(self, list nuclei) except -1
    cpdef double misfit(self, str given, str form) except -1
    @cython.locals(
        cost=double, unmarked=double, of_form=list, at=Py_ssize_t, seen=Nucleus, expected=Nucleus
    )
    cdef double misfit_of(self, str given, list nuclei, str form) except -1
