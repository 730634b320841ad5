"""The arcs that leave a state, sorted out by letter and by weight as searches come to need them.

A step takes any arcs that read nothing, and then one that reads a letter or ends the word. A list
has the steps from one place for one letter, up to the weight of one tier. Most arcs belong to dear
filters, which most paths can no longer afford, so the lists of the lowest tier are short.

Lists and steps are indices into one array, `cells`. A list has a head of three cells: its end, its
place, and its letter and tier. Its steps follow, with five cells each:

    0  the mask of the letters that can follow
    1  its weight
    2  the place that it reaches
    3  its first label plus 1, or 0
    4  the step that it goes on with, or 0. The weigher may put a note in place of these last two

A place is a state or, past those, a point inside an arc that reads several letters.
"""

from array import array
from collections.abc import Sequence

from oefst.lookup.kernel import heed_signals, reserved, zeros
from oefst.lookup.symbols import is_tag
from oefst.lookup.transducer import END, WEIGHT_SCALE, Transducer, letter_bits

# Limits that no real grammar comes near. They keep a hostile one from hanging a search.
_LONGEST_LIST = 2_000  # past this, the cheapest steps are kept
_LONGEST_SILENCE = 150  # arcs in a row that read nothing
_HEAVIEST = 10**9  # so that the sum of two weights fits in 32 bits

# Past so many cells, the next search starts afresh. One search may add as many again.
_MANY_CELLS = 8_000_000
_SLOTS = 2**20
_SCATTER = 2_654_435_769  # 2**32 over the golden ratio, whose multiples spread evenly
_MOST_PENDING = 2**16

_END = 0  # as a letter; its bit is the lowest
_ANY = 0xFFFFFFFF
_SILENT = -1
_BARRED = -2
_EMPTY = 5  # the list that has no steps, after the step that leads to the start


def in_thousandths(weight: float) -> int:
    return round(min(weight * WEIGHT_SCALE, _HEAVIEST))


def _as_array(numbers: Sequence[int], kind: str = "I") -> Sequence[int]:
    is_so = isinstance(numbers, array) and numbers.typecode == kind
    return numbers if is_so else array(kind, numbers)


class Steps:
    def __init__(
        self, transducer: Transducer, weights: Sequence[int | None], tiers: Sequence[float]
    ) -> None:
        """`weights` has None for a label that may not be taken. `tiers` are rising weights."""
        self._first_arc = _as_array(transducer.first_arc)
        self._arc_label = _as_array(transducer.arc_label)
        self._arc_target = _as_array(transducer.arc_target)
        self._next_letters = _as_array(transducer.next_letters)
        self._final_weight = _as_array(transducer.final_weight, "q")
        self._states, self._labels = transducer.state_count, len(transducer.labels)
        self.tiers = _as_array([in_thousandths(tier) for tier in tiers])

        bits = letter_bits(transducer.labels)
        self.codes = {letter: code for code, letter in enumerate(bits) if letter != END}
        self.any_letter = len(bits)
        """The code for the steps of all letters. It has no bit, so it serves for a stranger too."""
        self.bit = _as_array([*bits.values(), 0])
        # The labels' keys end to end, each closed by _END, and where each label's starts
        keys, letters = dict.fromkeys([own.key for own in transducer.labels], 0), [_END]
        for key in keys:
            keys[key] = len(letters)
            letters += [*[self.codes[letter] for letter in key], _END]
        self._letters = _as_array(letters)
        self._key = _as_array([keys[own.key] for own in transducer.labels])
        self._longest_key = max(map(len, keys), default=0)
        # For each tier, the first letter of each label
        self._initial = zeros("i", len(tiers) * self._labels)
        self._weight = zeros("i", self._labels)
        for label, weight in enumerate(weights):
            self._weight[label] = (
                _HEAVIEST + 1 if weight is None else min(max(weight, 0), _HEAVIEST + 1)
            )
            initial = self._letters[self._key[label]] or _SILENT
            for tier in range(len(self.tiers)):
                is_barred = self._weight[label] > self.tiers[tier]
                self._initial[tier * self._labels + label] = _BARRED if is_barred else initial
        tags = set(filter(is_tag, transducer.upper_symbols))
        self._is_tag = _as_array([own.upper in tags for own in transducer.labels])
        self.has_inner_tags = False
        """Whether any step so far has a tag and then a letter. Most grammars have none."""
        # While lists are made: the states on the way, and the arcs and lists that each will draw on
        self._entered, self._pending = zeros("q", _LONGEST_SILENCE + 1), zeros("q", _MOST_PENDING)
        self.work = self.deadline = 0
        """Work grows with the time that searches take. Past the deadline, no list is made."""
        self._clear()

    def _clear(self) -> None:
        self.cells = reserved(2 * _MANY_CELLS)
        self._slots, self._lists = reserved(_SLOTS), 0  # a hash table of the lists
        self._size, self._is_spoilt = _EMPTY + 3, False
        self.cells[0], self.cells[_EMPTY] = _ANY, self._size

    def clear_if_full(self) -> None:
        if self._is_spoilt or self._size > _MANY_CELLS or self._lists > _SLOTS * 5 // 8:
            self._clear()

    def _slot(self, place: int, kind: int) -> int:
        """Where that list is, or would go. The lists of one place are near each other."""
        slot = ((place * _SCATTER >> 12) + 3 * kind) & (_SLOTS - 1)
        head = self._slots[slot]
        while head and (self.cells[head + 1] != place or self.cells[head + 2] != kind):
            slot = (slot + 1) & (_SLOTS - 1)
            head = self._slots[slot]
        return slot

    def of(self, place: int, letter: int, tier: int) -> int:
        """The head of a list."""
        head = self._slots[self._slot(place, letter * len(self.tiers) + tier)]
        return head or self._make(place, letter, tier, 0, 0)

    def _make(self, place: int, letter: int, tier: int, depth: int, pending: int) -> int:
        is_full = self._size + 8 > len(self.cells) or self._lists > _SLOTS * 7 // 8
        if is_full or self.work > self.deadline:
            self._is_spoilt = True  # the lists that are being made will lack steps
            return _EMPTY
        if place >= self._states:
            head = self._inside_arc(place, letter)
        elif letter == self.any_letter:
            head = self._of_all_letters(place, tier)
        else:
            for earlier in range(depth):
                if self._entered[earlier] == place:  # a loop
                    return _EMPTY
            if depth > _LONGEST_SILENCE:
                return _EMPTY
            self._entered[depth] = place
            head = self._of_letter(place, letter, tier, depth, pending)
        kind = letter * len(self.tiers) + tier
        if head != _EMPTY:
            self.cells[head + 1], self.cells[head + 2] = place, kind
            self._slots[self._slot(place, kind)] = head
            self._lists += 1
        return head

    def _open(self) -> int:
        """The head of a new list, if there is room for one."""
        if self._size + 8 > len(self.cells):
            return _EMPTY
        self._size += 3
        return self._size - 3

    def _close(self, head: int) -> int:
        if head != _EMPTY:
            self.work += self._size - head
            if self._size - head > 5 * _LONGEST_LIST + 3:
                self._shorten(head)
            self.cells[head] = self._size
        return head

    def _shorten(self, head: int) -> None:
        cells = self.cells
        self.work += 2 * (self._size - head)
        heed_signals()
        steps = [
            (cells[at + 1], at, cells[at], cells[at + 2], cells[at + 3], cells[at + 4])
            for at in range(head + 3, self._size, 5)
        ]
        self._size = head + 3
        for weight, _, onward, place, label, via in sorted(steps)[:_LONGEST_LIST]:
            self._add(onward, weight, place, label, via)

    def _add(self, onward: int, weight: int, place: int, label: int, via: int) -> None:
        step = self._size
        if step + 5 <= len(self.cells):
            self._size = step + 5
            self.cells[step] = onward
            self.cells[step + 1] = weight
            self.cells[step + 2] = place
            self.cells[step + 3] = label
            self.cells[step + 4] = via

    def _add_letter(self, arc: int, done: int) -> None:
        """Add the step that reads an arc's next letter, after `done` of them."""
        label = self._arc_label[arc]
        following = self._letters[self._key[label] + done + 1]
        if following:
            place, onward = self._states + arc * self._longest_key + done + 1, self.bit[following]
        else:
            place = self._arc_target[arc]
            onward = self._next_letters[place]
        if done:
            self._add(onward, 0, place, 0, 0)
        else:
            self._add(onward, self._weight[label], place, label + 1, 0)
            self.has_inner_tags |= self._is_tag[label] != 0

    def _inside_arc(self, place: int, letter: int) -> int:
        arc = (place - self._states) // self._longest_key
        done = (place - self._states) % self._longest_key
        head, key = self._open(), self._key[self._arc_label[arc]]
        if letter == self.any_letter or letter == self._letters[key + done]:
            self._add_letter(arc, done)
        return self._close(head)

    def _of_all_letters(self, state: int, tier: int) -> int:
        heads = []
        for letter in range(1, self.any_letter):
            if self._next_letters[state] & self.bit[letter]:
                heads.append(self.of(state, letter, tier))
        head = self._open()
        for own in heads:
            for step in range(own + 3, self.cells[own], 5):
                self._add(self.cells[step], self.cells[step + 1], self.cells[step + 2], 0, step)
        return self._close(head)

    def _of_letter(self, state: int, letter: int, tier: int, depth: int, pending: int) -> int:
        # A list must lie in one piece, so those that it draws on are made first.
        bit, initials, bound = self.bit[letter], tier * self._labels, self.tiers[tier]
        first, last, end = self._first_arc[state], self._first_arc[state + 1], pending
        self.work += (last - first) >> 3
        for arc in range(first, last):
            initial = self._initial[initials + self._arc_label[arc]]
            if initial == letter:
                own = 0
            elif initial == _SILENT and self._next_letters[self._arc_target[arc]] & bit:
                # What is left after this arc may fit a lower tier.
                left, lower = bound - self._weight[self._arc_label[arc]], 0
                while self.tiers[lower] < left:
                    lower += 1
                target = self._arc_target[arc]
                own = self._slots[self._slot(target, letter * len(self.tiers) + lower)]
                own = own or self._make(target, letter, lower, depth + 1, end)
            else:
                continue
            if end < _MOST_PENDING:
                self._pending[end] = arc
                self._pending[end + 1] = own
                end += 2
        head = self._open()
        if letter == _END and 0 <= self._final_weight[state] <= bound:
            self._add(_ANY, self._final_weight[state], state, 0, 0)
        for at in range(pending, end, 2):
            arc, own = self._pending[at], self._pending[at + 1]
            if not own:
                self._add_letter(arc, 0)
                continue
            if self._size - head > 20 * _LONGEST_LIST and head != _EMPTY:
                self._shorten(head)
            if self.work > self.deadline:
                self._is_spoilt = True
                break
            label = self._arc_label[arc]
            self.work += self.cells[own] - own
            self.has_inner_tags |= letter != _END and self._is_tag[label] != 0
            for step in range(own + 3, self.cells[own], 5):
                weight = self._weight[label] + self.cells[step + 1]
                if weight <= bound:
                    self._add(self.cells[step], weight, self.cells[step + 2], label + 1, step)
        return self._close(head)
