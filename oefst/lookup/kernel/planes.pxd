cimport cython

from oefst.lookup.kernel.steps cimport number

@cython.locals(count=number, greatest=number, at=number, value=number, place=number, byte=number)
cdef number _interleave(
    const unsigned char[::1] planes, number width, unsigned int[::1] numbers
) except -1
@cython.locals(at=number)
cpdef bint is_sorted(unsigned int[::1] numbers) except -1
@cython.locals(at=number)
cdef int _add_to_each(unsigned int[::1] numbers, number by, long long[::1] result) except -1
