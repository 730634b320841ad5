cimport cython

cdef bint _IS_COMPILED


@cython.final
cdef class Vector:
    cdef short[::1] values
    cdef readonly Py_ssize_t size

    @cython.locals(total=int, at=Py_ssize_t)
    cdef int dot(self, Vector other) except? -1


@cython.final
cdef class Matrix:
    cdef short[::1] _values
    cdef readonly Py_ssize_t rows, columns
    cdef list _lanes
    cdef object _zeros

    @cython.locals(
        values=cython.short[::1], own=cython.short[::1], total=int,
        first=int, second=int, third=int, fourth=int, block=Py_ssize_t,
        columns=Py_ssize_t, row=Py_ssize_t, column=Py_ssize_t, start=Py_ssize_t
    )
    cdef void times(self, Vector vector, int[::1] sums) except *
