cimport cython

from oefst.lookup.kernel.steps cimport number

cdef number _FILTERED, _MAY_READ_NONE, _PAST_UNICODE


@cython.final
@cython.trashcan(True)
cdef class Visit:
    cdef number state, done, opener, weight, label
    cdef Visit previous


@cython.locals(visit=Visit)
cdef Visit _start()
@cython.locals(earlier=Visit)
cdef bint _is_loop(Visit visit) except -1
@cython.locals(labels=list)
cdef tuple _labels_of(Visit visit)


@cython.final
cdef class LemmaSearch:
    cdef unsigned int[::1] _first_arc, _arc_label, _arc_target
    cdef long long[::1] _final_weight, _label_weight, _initial
    cdef list _uppers, _keys
    cdef set _digraphs, _openers
    cdef dict _can_end

    @cython.locals(label=number, done=number, opener=number, letters=str, letter=Py_UCS4, after=Visit)
    cdef Visit _after(self, Visit visit, number arc, str key)
    @cython.locals(turn=number, wanted=number, arc=number, label=number, after=Visit)
    cdef int _extend(self, Visit visit, str key, frozenset barred, list stack) except -1
    @cython.locals(arc=number, label=number)
    cdef bint _ends(self, number state, frozenset barred, dict known, number depth) except -1
    @cython.locals(stack=list, seen=set, visit=Visit)
    cpdef bint starts(self, str key) except -1
    @cython.locals(known=dict, stack=list, found=list, visit=Visit)
    cpdef list paths(self, str key, frozenset barred)
