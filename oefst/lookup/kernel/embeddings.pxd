cimport cython

cdef double[::1] _TANGENTS

@cython.locals(whole=int)
cpdef double tangent(double value) except? -2
@cython.locals(raised=int, whole=int)
cpdef int rounded(double value, double limit) noexcept


@cython.final
cdef class Embeddings:
    cdef const signed char[::1] _values
    cdef double[::1] _scales, _sums
    cdef short[::1] _vector
    cdef readonly Py_ssize_t width

    @cython.locals(
        column=Py_ssize_t, start=Py_ssize_t, scale=double, sums="double[::1]",
        values="const signed char[::1]",
    )
    cdef int _add(self, Py_ssize_t row, double strength) except -1
    @cython.locals(column=Py_ssize_t, unit=double, most=double, total=double)
    cdef bytes _packed(self, bint is_word)
    @cython.locals(row=Py_ssize_t)
    cpdef bytes output(self, list rows)


@cython.final
@cython.no_gc
cdef class Encoding:
    cdef public tuple inputs, government
    cdef object output, state, lexeme
    cdef double bias, prior


@cython.final
cdef class Encoder:
    cdef Embeddings _inputs
    cdef double _prior_trust, _spelling_trust
    cdef object _encode_cell, _encode_lemma
    cdef dict _cells, _lemmas
    cdef double[::1] _shares

    @cython.locals(at=Py_ssize_t)
    cdef int _share_out(self, tuple rows, double share, list met) except -1
    @cython.locals(
        best_weight=double, best_prior=double, odds=list, total=double, packed=list, met=list,
        faintest=double, at=Py_ssize_t, weight=double, cell=Encoding, lemma=Encoding,
        rarity=double, score=double, share=double, row=Py_ssize_t, strength=double,
    )
    cpdef bytes word(self, tuple candidates, tuple form_rows)
