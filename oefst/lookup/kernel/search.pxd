cimport cython

from oefst.lookup.kernel.steps cimport Steps, number

cdef number _MAX_LAYER_SIZE, _MAX_WORK


@cython.final
cdef class Scope:
    cdef Steps steps
    cdef number bound


@cython.final
cdef class Search:
    cdef Steps steps
    cdef int[::1] step, weight, parent
    cdef number top, bound

    @cython.locals(size=number)
    cdef int _make_room(self, number count) except -1
    cdef number code(self, str letter) except -1
    cdef int begin(self, Scope scope) except -1
    @cython.locals(
        steps=Steps, bound=number, layer=number, top=number, last_work=number, node=number,
        step=number, head=number, tier=number, last=number, weight=number,
    )
    cdef number _advance(
        self, number start, number end, number letter, number bit, number wanted
    ) except -1
    cdef int _narrow(self, number layer) except -1
    @cython.locals(layer=number)
    cdef number read(self, number start, number end, number letter, number wanted) except -1
    cdef number finish(self, number start, number end) except -1
    @cython.locals(layer=number, following=number, at=number, letter=number, wanted=number)
    cdef number _spell(self, Scope scope, str text, number last_wanted) except -1
    cpdef bint starts(self, Scope scope, str text) except -1
    @cython.locals(layer=number)
    cpdef number whole(self, Scope scope, str text) except -1
    @cython.locals(top=number, node=number)
    cdef int _repeat(self, number start, number end) except -1
    @cython.locals(letters=list, bits=list, layers=list, start=number, end=number, used=number)
    cpdef number near(self, Scope scope, str text, number edits, number kept) except -1
