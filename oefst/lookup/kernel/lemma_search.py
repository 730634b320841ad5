"""Lookup down goes from the key of a lemma to the unfiltered paths whose upper side has it."""

from array import array
from collections.abc import Collection, Mapping

from oefst.lookup.kernel import heed_signals
from oefst.lookup.kernel.steps import as_array
from oefst.lookup.transducer import Transducer

# No paradigm comes near these. They keep a grammar with dense loops from hanging a search.
MOST_VISITS = 200_000
LONGEST_FORM = 120
_MAX_QUESTIONS = 2**9
# In place of the letter with which a label's upper side starts
_FILTERED = -1
_MAY_READ_NONE = 0
_PAST_UNICODE = 0x110000


class Visit:
    """A visit is the end of a path so far."""

    state: int
    done: int
    """How many letters of the key the path has read."""
    opener: int
    """The last of them, if it may be the first of a digraph, and otherwise 0."""
    weight: int
    label: int
    previous: "Visit | None"


def _start() -> Visit:
    visit = Visit.__new__(Visit)
    visit.state = visit.done = visit.opener = visit.weight = visit.label = 0
    visit.previous = None
    return visit


def _is_loop(visit: Visit) -> bool:
    """Tell whether a path has come back to a state without reading a letter."""
    earlier = visit.previous
    while earlier is not None and earlier.done == visit.done:
        if earlier.state == visit.state:
            return True
        earlier = earlier.previous
    return False


def _labels_of(visit: Visit) -> tuple[int, ...]:
    labels = []
    while visit.previous is not None:
        labels.append(visit.label)
        visit = visit.previous
    return tuple(reversed(labels))


class LemmaSearch:
    """This search reads the upper side depth first. Threads may share it."""

    def __init__(
        self, transducer: Transducer, keys: Mapping[str, str], digraphs: Collection[str]
    ) -> None:
        """Take the key letters of each upper symbol, and the pairs that are read as their first."""
        self._first_arc = as_array(transducer.first_arc)
        self._arc_label = as_array(transducer.arc_label)
        self._arc_target = as_array(transducer.arc_target)
        self._final_weight = as_array(transducer.final_weight, "q")
        self._uppers = [label.upper for label in transducer.labels]
        self._keys = [keys[upper] for upper in self._uppers]
        self._label_weight = array("q", [label.weight for label in transducer.labels])
        self._digraphs = {ord(pair[0]) * _PAST_UNICODE + ord(pair[1]) for pair in digraphs}
        self._openers = {ord(pair[0]) for pair in digraphs}
        unread = {"", *[pair[1] for pair in digraphs]}
        self._initial = array("q", [_FILTERED]) * len(self._keys)
        for at, label in enumerate(transducer.labels):
            if not label.filter:
                letter = self._keys[at][:1]
                self._initial[at] = _MAY_READ_NONE if letter in unread else ord(letter)
        self._can_end: dict[frozenset[str], dict[int, bool]] = {}

    def _after(self, visit: Visit, arc: int, key: str) -> Visit | None:
        """Return the path that goes on by an arc, unless that misspells the key."""
        label, done, opener = self._arc_label[arc], visit.done, visit.opener
        letters = self._keys[label]
        for letter in letters:
            if opener and opener * _PAST_UNICODE + ord(letter) in self._digraphs:
                opener = 0
            elif done < len(key) and key[done] == letter:
                done, opener = done + 1, ord(letter) if ord(letter) in self._openers else 0
            else:
                return None
        after = Visit.__new__(Visit)
        after.state, after.done, after.opener = self._arc_target[arc], done, opener
        after.weight = visit.weight + self._label_weight[label]
        after.label, after.previous = label, visit
        return after

    def _extend(self, visit: Visit, key: str, barred: frozenset[str], stack: list[Visit]) -> None:
        """Put each longer path on the stack, with those that read a letter on top."""
        for turn in range(2 if visit.done < len(key) else 1):
            wanted = ord(key[visit.done]) if turn else _MAY_READ_NONE
            for arc in range(self._first_arc[visit.state], self._first_arc[visit.state + 1]):
                label = self._arc_label[arc]
                if self._initial[label] == wanted and self._uppers[label] not in barred:
                    after = self._after(visit, arc, key)
                    if after is not None and not _is_loop(after):
                        stack.append(after)

    def _ends(self, state: int, barred: frozenset[str], known: dict[int, bool], depth: int) -> bool:
        """Tell whether a path can go from a state to its end with no barred tag."""
        if state in known:
            return known[state]
        known[state] = True  # which a loop may take for granted
        if self._final_weight[state] >= 0 or depth >= LONGEST_FORM:
            return True
        for arc in range(self._first_arc[state], self._first_arc[state + 1]):
            label = self._arc_label[arc]
            if self._initial[label] != _MAY_READ_NONE or self._uppers[label] in barred:
                continue
            if self._keys[label] or self._ends(self._arc_target[arc], barred, known, depth + 1):
                return True
        known[state] = False
        return False

    def starts(self, key: str) -> bool:
        """Tell whether any path's lemma starts so. This is quick even among many prefixes."""
        stack, seen, unbarred = [_start()], set(), frozenset[str]()
        while stack:
            visit = stack.pop()
            if visit.done == len(key):
                return True
            if (visit.done, visit.state, visit.opener) not in seen:
                seen.add((visit.done, visit.state, visit.opener))
                self._extend(visit, key, unbarred, stack)
        return False

    def paths(self, key: str, barred: frozenset[str]) -> list[tuple[tuple[int, ...], int]]:
        """Return the labels and the weight of each path with this lemma and no barred tag."""
        if len(self._can_end) > _MAX_QUESTIONS:
            self._can_end = {}
        known, stack, found = self._can_end.setdefault(barred, {}), [_start()], []
        heed_signals()
        for _ in range(MOST_VISITS):
            if not stack:
                break
            visit = stack.pop()
            if visit.done == len(key):
                if not self._ends(visit.state, barred, known, 0):
                    continue
                if self._final_weight[visit.state] >= 0:
                    weight = visit.weight + self._final_weight[visit.state]
                    found.append((_labels_of(visit), weight))
            self._extend(visit, key, barred, stack)
        return found
