"""This module indexes the arcs and their epsilon closures by letter, as searches need them.

A *step* takes any arcs that read nothing, and then one that reads a letter or ends the word. A
*list* holds the steps from one place for one letter, up to the weight of one *tier*. Most arcs
belong to costly filters, which most paths can no longer afford, so the lowest tier's lists are
short. A *place* is a state or, past the states, a point inside an arc that reads several letters.
"""

from array import array
from collections.abc import Sequence

from oefst.lookup.kernel import heed_signals, reserved, zeros
from oefst.lookup.symbols import is_tag
from oefst.lookup.transducer import END, WEIGHT_SCALE, Transducer, letter_bits

# No real grammar comes near these limits. They keep a hostile one from hanging a search.
_MAX_LIST = 2_000  # past this, the cheapest steps are kept
_MAX_CLOSURE = 150  # epsilon arcs in a row
_MAX_WEIGHT = 10**9  # so that the sum of two weights fits in 32 bits
_MAX_PENDING = 2**16

# A list is a head and then its steps. These are their sizes, in numbers.
HEAD_SIZE = 3
STEP_SIZE = 5
_FULL = 8_000_000  # past so many numbers, the next search starts afresh; one may add as many again
_SLOTS = 2**20
_LARGE_NETWORK = 20_000  # states
_SCATTER = 2_654_435_769  # 2**32 over the golden ratio, whose multiples spread evenly

END_CODE = 0
"""The end of the word, as a letter. Its bit is the lowest."""
ANY_MASK = 0xFFFFFFFF
FIRST_STEP = 0
"""The step that leads to the start state."""
_EMPTY_LIST = 5
_EPSILON = -1  # in place of a label's first letter, if it reads none
_BARRED = -2  # the same, if it weighs more than the tier allows


def in_thousandths(weight: float) -> int:
    """Return a weight as the whole number with which searches reckon."""
    return round(min(weight * WEIGHT_SCALE, _MAX_WEIGHT))


def as_array(numbers: Sequence[int], kind: str = "I") -> Sequence[int]:
    """Return the numbers as an array of the `array` module's `kind`, copying only if need be."""
    is_already = isinstance(numbers, array) and numbers.typecode == kind
    return numbers if is_already else array(kind, numbers)


class Steps:
    """This class caches the lists that searches have needed, under one weighting of the labels.

    Lists and steps are indices into one block of memory. Each field below is a view of that block,
    so that a step's fields lie side by side and one fetch from memory brings them all.
    """

    list_end: "memoryview[int]"
    _list_place: "memoryview[int]"
    _list_kind: "memoryview[int]"
    """A list's letter and tier, as one number."""
    next_letters: "memoryview[int]"
    """The mask of the letters that can follow a step."""
    weight: "memoryview[int]"
    target: "memoryview[int]"
    """The place that a step reaches."""
    label: "memoryview[int]"
    """The number of a step's first label plus 1, or 0 if it has none."""
    rest: "memoryview[int]"
    """The step with which it goes on after that label, or 0."""

    def __init__(
        self, transducer: Transducer, weights: Sequence[int | None], tiers: Sequence[float]
    ) -> None:
        """Take each label's weight, or None for one that is barred, and the tiers, lowest first."""
        self._first_arc = as_array(transducer.first_arc)
        self._arc_label = as_array(transducer.arc_label)
        self._arc_target = as_array(transducer.arc_target)
        self._state_letters = as_array(transducer.next_letters)
        self._final_weight = as_array(transducer.final_weight, "q")
        self._state_count, self._label_count = transducer.state_count, len(transducer.labels)
        self.tiers = as_array([in_thousandths(tier) for tier in tiers])

        bits = letter_bits(transducer.labels)
        self.codes = {letter: code for code, letter in enumerate(bits) if letter != END}
        self.any_letter = len(bits)
        """The code for the steps of all letters. It has no bit, and so suits unknown letters."""
        self.bit = as_array([*bits.values(), 0])
        # `_letters` has the labels' keys end to end, each closed by END_CODE.
        starts, letters = dict.fromkeys([label.key for label in transducer.labels], 0), [END_CODE]
        for key in starts:
            starts[key] = len(letters)
            letters += [*[self.codes[letter] for letter in key], END_CODE]
        self._letters = as_array(letters)
        self._key_start = as_array([starts[label.key] for label in transducer.labels])
        self._longest_key = max(map(len, starts), default=0)
        # `_initial` has the first letter of each label, once for each tier.
        self._initial = zeros("i", len(tiers) * self._label_count)
        self._label_weight, barred = zeros("i", self._label_count), _MAX_WEIGHT + 1
        for number, weight in enumerate(weights):
            self._label_weight[number] = barred if weight is None else min(max(weight, 0), barred)
            initial = self._letters[self._key_start[number]] or _EPSILON
            for tier in range(len(self.tiers)):
                is_barred = self._label_weight[number] > self.tiers[tier]
                self._initial[tier * self._label_count + number] = _BARRED if is_barred else initial
        tags = set(filter(is_tag, transducer.upper_symbols))
        self._is_tag = as_array([label.upper in tags for label in transducer.labels])
        self.has_inner_tags = False
        """Whether any step so far has a tag and then a letter. Most grammars have none."""
        # While lists are made, these hold the states on the way, and the arcs and lists to draw on.
        self._entered, self._pending = zeros("q", _MAX_CLOSURE + 1), zeros("q", _MAX_PENDING)
        self.work = self.deadline = 0
        """Work grows with the time that searches take. Past the deadline, no list is made."""
        self._clear()

    def _clear(self) -> None:
        self._capacity, is_large = 2 * _FULL, self._state_count > _LARGE_NETWORK
        memory = reserved(self._capacity + STEP_SIZE, is_large)
        self.list_end, self._list_place, self._list_kind = memory, memory[1:], memory[2:]
        self.next_letters, self.weight, self.target = memory, memory[1:], memory[2:]
        self.label, self.rest = memory[3:], memory[4:]
        self._slots, self._list_count = reserved(_SLOTS, is_large), 0  # a hash table of the lists
        self._size, self._is_spoilt = _EMPTY_LIST + HEAD_SIZE, False
        self.next_letters[FIRST_STEP], self.list_end[_EMPTY_LIST] = ANY_MASK, self._size

    def clear_if_full(self) -> None:
        """Forget every list if there are too many, or if a search ran out of room or time."""
        if self._is_spoilt or self._size > _FULL or self._list_count > _SLOTS * 5 // 8:
            self._clear()

    def _slot(self, place: int, kind: int) -> int:
        """Return the slot in which a list is, or would go. Those of one place are neighbours."""
        slot = ((place * _SCATTER >> 12) + 3 * kind) & (_SLOTS - 1)
        head = self._slots[slot]
        while head and (self._list_place[head] != place or self._list_kind[head] != kind):
            slot = (slot + 1) & (_SLOTS - 1)
            head = self._slots[slot]
        return slot

    def list_of(self, place: int, letter: int, tier: int) -> int:
        """Return the head of a list, making the list if it is new."""
        head = self._slots[self._slot(place, letter * len(self.tiers) + tier)]
        return head or self._make(place, letter, tier, 0, 0)

    def _make(self, place: int, letter: int, tier: int, depth: int, pending: int) -> int:
        """Make and index a list. `depth` epsilon arcs, and `pending` numbers, wait for it."""
        if not self._has_room() or self._list_count > _SLOTS * 7 // 8 or self.work > self.deadline:
            self._is_spoilt = True  # the lists that are being made will lack steps
            return _EMPTY_LIST
        if place >= self._state_count:
            head = self._make_inside_arc(place, letter)
        elif letter == self.any_letter:
            head = self._make_for_all_letters(place, tier)
        else:
            for earlier in range(depth):
                if self._entered[earlier] == place:  # an epsilon loop
                    return _EMPTY_LIST
            if depth > _MAX_CLOSURE:
                return _EMPTY_LIST
            self._entered[depth] = place
            head = self._make_for_letter(place, letter, tier, depth, pending)
        kind = letter * len(self.tiers) + tier
        if head != _EMPTY_LIST:
            self._list_place[head], self._list_kind[head] = place, kind
            self._slots[self._slot(place, kind)] = head
            self._list_count += 1
        return head

    def _has_room(self) -> bool:
        return self._size + HEAD_SIZE + STEP_SIZE <= self._capacity

    def _open(self) -> int:
        """Start a list and return its head, or the empty list if there is no room."""
        if not self._has_room():
            return _EMPTY_LIST
        self._size += HEAD_SIZE
        return self._size - HEAD_SIZE

    def _close(self, head: int) -> int:
        if head != _EMPTY_LIST:
            self.work += self._size - head
            if self._size - head > STEP_SIZE * _MAX_LIST + HEAD_SIZE:
                self._keep_cheapest(head)
            self.list_end[head] = self._size
        return head

    def _keep_cheapest(self, head: int) -> None:
        self.work += 2 * (self._size - head)
        heed_signals()
        steps = []
        for at in range(head + HEAD_SIZE, self._size, STEP_SIZE):
            fields = self.next_letters[at], self.target[at], self.label[at], self.rest[at]
            steps.append((self.weight[at], at, fields))
        self._size = head + HEAD_SIZE
        for weight, _, (next_letters, target, label, rest) in sorted(steps)[:_MAX_LIST]:
            self._append(next_letters, weight, target, label, rest)

    def _append(self, next_letters: int, weight: int, target: int, label: int, rest: int) -> None:
        step = self._size
        if step + STEP_SIZE <= self._capacity:
            self._size = step + STEP_SIZE
            self.next_letters[step] = next_letters
            self.weight[step] = weight
            self.target[step] = target
            self.label[step] = label
            self.rest[step] = rest

    def _append_letter(self, arc: int, done: int) -> None:
        """Append the step that reads an arc's next letter, after `done` of them."""
        label = self._arc_label[arc]
        following = self._letters[self._key_start[label] + done + 1]
        if following:
            target = self._state_count + arc * self._longest_key + done + 1
            next_letters = self.bit[following]
        else:
            target = self._arc_target[arc]
            next_letters = self._state_letters[target]
        if done:
            self._append(next_letters, 0, target, 0, 0)
        else:
            self._append(next_letters, self._label_weight[label], target, label + 1, 0)
            self.has_inner_tags |= self._is_tag[label] != 0

    def _append_after(self, label: int, weight: int, source: int, bound: int) -> None:
        """Append a copy of each step of the list `source`, with a label and a weight before it."""
        step, end = source + HEAD_SIZE, self.list_end[source]
        while step < end:
            total = weight + self.weight[step]
            if total <= bound:
                self._append(self.next_letters[step], total, self.target[step], label, step)
            step += STEP_SIZE

    def _make_inside_arc(self, place: int, letter: int) -> int:
        arc = (place - self._state_count) // self._longest_key
        done = (place - self._state_count) % self._longest_key
        head, start = self._open(), self._key_start[self._arc_label[arc]]
        if letter == self.any_letter or letter == self._letters[start + done]:
            self._append_letter(arc, done)
        return self._close(head)

    def _make_for_all_letters(self, state: int, tier: int) -> int:
        sources = []
        for letter in range(1, self.any_letter):
            if self._state_letters[state] & self.bit[letter]:
                sources.append(self.list_of(state, letter, tier))
        head = self._open()
        for source in sources:
            self._append_after(0, 0, source, _MAX_WEIGHT)
        return self._close(head)

    def _make_for_letter(self, state: int, letter: int, tier: int, depth: int, pending: int) -> int:
        # A list must lie in one piece, so the lists that it draws on are made first.
        bit, initials, bound = self.bit[letter], tier * self._label_count, self.tiers[tier]
        first, last, end = self._first_arc[state], self._first_arc[state + 1], pending
        self.work += (last - first) >> 3
        for arc in range(first, last):
            initial = self._initial[initials + self._arc_label[arc]]
            if initial == letter:
                source = 0
            elif initial == _EPSILON and self._state_letters[self._arc_target[arc]] & bit:
                # What is left after this arc may fit a lower tier.
                left, lower = bound - self._label_weight[self._arc_label[arc]], 0
                while self.tiers[lower] < left:
                    lower += 1
                target = self._arc_target[arc]
                source = self._slots[self._slot(target, letter * len(self.tiers) + lower)]
                source = source or self._make(target, letter, lower, depth + 1, end)
            else:
                continue
            if end < _MAX_PENDING:
                self._pending[end] = arc
                self._pending[end + 1] = source
                end += 2
        head = self._open()
        if letter == END_CODE and 0 <= self._final_weight[state] <= bound:
            self._append(ANY_MASK, self._final_weight[state], state, 0, 0)
        for at in range(pending, end, 2):
            arc, source = self._pending[at], self._pending[at + 1]
            if not source:
                self._append_letter(arc, 0)
                continue
            if self._size - head > 4 * STEP_SIZE * _MAX_LIST and head != _EMPTY_LIST:
                self._keep_cheapest(head)
            if self.work > self.deadline:
                self._is_spoilt = True
                break
            label = self._arc_label[arc]
            self.work += self.list_end[source] - source
            self.has_inner_tags |= letter != END_CODE and self._is_tag[label] != 0
            self._append_after(label + 1, self._label_weight[label], source, bound)
        return self._close(head)
