cimport cython

cdef double[::1] _TANGENTS

@cython.locals(whole=int)
cpdef double tangent(double value) except? -2
@cython.locals(raised=int, whole=int)
cpdef int rounded(double value, double limit) noexcept


@cython.final
cdef class Embeddings:
    cdef const signed char[::1] _values
    cdef double[::1] _scales, _sums, _shares
    cdef short[::1] _vector
    cdef readonly Py_ssize_t width

    @cython.locals(column=Py_ssize_t, start=Py_ssize_t, scale=double)
    cdef int _add(self, Py_ssize_t row, double strength) except -1
    @cython.locals(column=Py_ssize_t, unit=double, most=double, total=double)
    cdef bytes _packed(self, bint is_word)
    @cython.locals(
        odds=list, met=list, at=Py_ssize_t, row=Py_ssize_t, total=double, share=double,
        strength=double, faintest=double,
    )
    cpdef bytes word(self, list readings, list weights, list rows)
    @cython.locals(row=Py_ssize_t)
    cpdef bytes output(self, list rows)
