cimport cython

cdef double _LARGEST_SCORE


@cython.final
cdef class States:
    cdef int[::1] distinct, places


@cython.final
cdef class Chain:
    cdef Py_ssize_t _size
    cdef double[::1] _links, _own, _forward, _backward

    @cython.locals(
        end=Py_ssize_t, start=Py_ssize_t, at=Py_ssize_t, reading=Py_ssize_t, word=States, own=list,
        share=double
    )
    cdef Py_ssize_t _gather(self, list words, list odds) except -1
    @cython.locals(
        said=cython.double[::1], mine=Py_ssize_t, theirs=Py_ssize_t, here=Py_ssize_t,
        there=Py_ssize_t, link=Py_ssize_t, total=double, share=double, odds=double
    )
    cdef void _pass_on(
        self, States word, Py_ssize_t start, States other, Py_ssize_t to, bint is_onward
    ) except *
    @cython.locals(
        end=Py_ssize_t, start=Py_ssize_t, at=Py_ssize_t, reading=Py_ssize_t, place=Py_ssize_t,
        word=States, other=States, own=list, share=double
    )
    cdef void weigh(self, list words, list odds) except *
