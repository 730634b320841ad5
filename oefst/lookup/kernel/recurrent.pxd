cimport cython

from oefst.lookup.kernel.chain cimport Chain, States
from oefst.lookup.kernel.products cimport Matrix, Vector

cdef double _STATE_UNIT, _HIDDEN_UNIT, _OUTPUT_UNIT, _MOST_HIDDEN, _MOST_OUTPUT, _STEPS
cdef int _MIDDLE
cdef double[::1] _TANGENTS
cdef object _exp


@cython.locals(at=double, whole=int)
cdef double _tanh(double value) except? -2
cdef double _sigmoid(double value) except? -2
@cython.locals(raised=int, whole=int)
cdef int _rounded(double value, double limit) noexcept


@cython.final
cdef class Table:
    cdef signed char[::1] _values
    cdef double[::1] _scales, _sums
    cdef Py_ssize_t _columns

    @cython.locals(column=Py_ssize_t, row=Py_ssize_t, start=Py_ssize_t, strength=double, scale=double)
    cdef void _add_up(self, list rows) except *
    @cython.locals(vector=Vector, column=Py_ssize_t)
    cpdef Vector word(self, list rows)
    @cython.locals(vector=Vector, column=Py_ssize_t)
    cpdef Vector output(self, list rows)


@cython.final
cdef class Layer:
    cdef Matrix _matrix
    cdef double[::1] _scales, _biases
    cdef readonly double[::1] results
    cdef int[::1] _sums
    cdef readonly Vector given

    @cython.locals(at=Py_ssize_t)
    cdef Py_ssize_t give(self, Vector vector, Py_ssize_t start) except -1
    @cython.locals(row=Py_ssize_t)
    cdef void run(self) except *


@cython.final
cdef class Encoded:
    cdef Vector vector
    cdef list cells, lemmas, scores
    cdef States states


@cython.final
cdef class Block:
    cdef Layer _onward, _backward, hidden
    cdef Py_ssize_t _size
    cdef double[::1] _memory
    cdef Vector _blank
    cdef list _before, _after, _given

    @cython.locals(
        size=Py_ssize_t, unit=Py_ssize_t, at=Py_ssize_t, new=double, shown=double,
        memory=cython.double[::1], gates=cython.double[::1], vector=Vector, state=Vector
    )
    cdef void _read_with(self, Layer layer, list words, list states) except *
    cdef void read(self, list words) except *
    @cython.locals(start=Py_ssize_t)
    cdef void join(self, Py_ssize_t at) except *
    @cython.locals(
        vectors=list, results=cython.double[::1], at=Py_ssize_t, unit=Py_ssize_t, vector=Vector
    )
    cdef list vectors(self)


@cython.final
cdef class Recurrent:
    cdef list _blocks
    cdef Block _last
    cdef Chain _chain
    cdef Vector _activity

    @cython.locals(
        activity=Vector, results=cython.double[::1], unit=Py_ssize_t, at=Py_ssize_t, value=double,
        scores=list, best=double, score=double, last=Vector, lemma=Vector, cell=Vector, of_lemma=int
    )
    cdef list _odds(self, Encoded word, list bonuses)
    @cython.locals(
        vectors=list, results=list, own=list, block=Block, at=Py_ssize_t, word=Encoded,
        total=double, share=double
    )
    cpdef list shares(self, list words, list bonuses)
