cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t number

cdef number _MAX_LIST, _MAX_CLOSURE, _MAX_WEIGHT, _MAX_PENDING, _FULL, _SLOTS, _SCATTER
cdef number HEAD_SIZE, STEP_SIZE, END_CODE, ANY_MASK, FIRST_STEP, _EMPTY_LIST, _EPSILON, _BARRED


@cython.final
cdef class Steps:
    cdef unsigned int[::1] list_end, _list_place, _list_kind
    cdef unsigned int[::1] next_letters, weight, target, label, rest
    cdef unsigned int[::1] _first_arc, _arc_label, _arc_target, _state_letters, _slots
    cdef unsigned int[::1] tiers, bit, _letters, _key_start, _is_tag
    cdef int[::1] _initial, _label_weight
    cdef long long[::1] _final_weight, _entered, _pending
    cdef bint _is_spoilt, has_inner_tags
    cdef dict codes
    cdef number _state_count, _label_count, _longest_key, _size, _capacity, _list_count
    cdef number any_letter, work, deadline

    cdef int _clear(self) except -1
    cdef int clear_if_full(self) except -1
    @cython.locals(slot=number, head=number)
    cdef inline number _slot(self, number place, number kind) except -1
    @cython.locals(head=number)
    cdef number list_of(self, number place, number letter, number tier) except -1
    @cython.locals(kind=number, head=number, earlier=number)
    cdef number _make(
        self, number place, number letter, number tier, number depth, number pending
    ) except -1
    cdef inline bint _has_room(self) noexcept
    cdef number _open(self) except -1
    cdef number _close(self, number head) except -1
    @cython.locals(at=number)
    cdef int _keep_cheapest(self, number head) except -1
    @cython.locals(step=number)
    cdef inline int _append(
        self, number next_letters, number weight, number target, number label, number rest
    ) except -1
    @cython.locals(label=number, following=number, target=number, next_letters=number)
    cdef int _append_letter(self, number arc, number done) except -1
    @cython.locals(step=number, end=number, total=number)
    cdef int _append_after(self, number label, number weight, number source, number bound) except -1
    @cython.locals(arc=number, done=number, head=number, start=number)
    cdef number _make_inside_arc(self, number place, number letter) except -1
    @cython.locals(sources=list, letter=number, head=number, source=number)
    cdef number _make_for_all_letters(self, number state, number tier) except -1
    @cython.locals(
        bit=number, initials=number, bound=number, first=number, last=number, end=number,
        arc=number, initial=number, source=number, left=number, lower=number, target=number,
        head=number, at=number, label=number,
    )
    cdef number _make_for_letter(
        self, number state, number letter, number tier, number depth, number pending
    ) except -1
