cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t number

cdef number _LONGEST_LIST, _LONGEST_SILENCE, _HEAVIEST, _MANY_CELLS, _SLOTS, _SCATTER
cdef number _END, _ANY, _SILENT, _BARRED, _EMPTY, _MOST_PENDING


@cython.final
cdef class Steps:
    cdef unsigned int[::1] _first_arc, _arc_label, _arc_target, _next_letters, _slots
    cdef unsigned int[::1] tiers, bit, cells, _letters, _key, _is_tag
    cdef int[::1] _initial, _weight
    cdef long long[::1] _final_weight, _entered, _pending
    cdef bint _is_spoilt, has_inner_tags
    cdef dict codes
    cdef number _states, _labels, _longest_key, _size, _lists, any_letter, work, deadline

    cdef int _clear(self) except -1
    cdef int clear_if_full(self) except -1
    @cython.locals(slot=number, head=number)
    cdef inline number _slot(self, number place, number kind) except -1
    @cython.locals(head=number)
    cdef number of(self, number place, number letter, number tier) except -1
    @cython.locals(kind=number, head=number, earlier=number, is_full=bint)
    cdef number _make(
        self, number place, number letter, number tier, number depth, number pending
    ) except -1
    cdef number _open(self) except -1
    cdef number _close(self, number head) except -1
    cdef int _shorten(self, number head) except -1
    @cython.locals(step=number)
    cdef inline int _add(
        self, number onward, number weight, number place, number label, number via
    ) except -1
    @cython.locals(label=number, following=number, place=number, onward=number)
    cdef int _add_letter(self, number arc, number done) except -1
    @cython.locals(arc=number, done=number, head=number, key=number)
    cdef number _inside_arc(self, number place, number letter) except -1
    @cython.locals(heads=list, letter=number, head=number, own=number, step=number)
    cdef number _of_all_letters(self, number state, number tier) except -1
    @cython.locals(
        end=number, lower=number, target=number,
        bit=number, initials=number, bound=number, first=number, last=number,
        arc=number, initial=number, left=number, own=number, head=number, at=number, label=number,
        step=number, weight=number,
    )
    cdef number _of_letter(
        self, number state, number letter, number tier, number depth, number pending
    ) except -1
