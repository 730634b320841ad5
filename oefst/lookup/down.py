"""Lookup down: from a lemma to its standard forms, and from a cell to its other spellings."""

import heapq
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from itertools import count

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.checks import Check, passing
from oefst.lookup.paths import Path, fenced
from oefst.lookup.symbols import is_tag, is_variant_mark
from oefst.lookup.transducer import NOT_FINAL, WEIGHT_SCALE, Transducer

# No paradigm comes near this. It keeps a grammar with dense loops from hanging a search.
_MOST_VISITS = 200_000
_LONGEST_FORM = 120
_MOST_QUESTIONS = 2**9

_Numbers = tuple[int, ...]
_Node = tuple[int, int]
"""How many letters of a string have been read, and the state to which they lead."""


class DownSearch:
    def __init__(
        self, transducer: Transducer, alphabet: Alphabet, checks: Sequence[Check] = ()
    ) -> None:
        self._passes = passing(checks)
        self._transducer = transducer
        self._alphabet = alphabet
        uppers = transducer.upper_symbols
        self._tags = frozenset(filter(is_tag, uppers))
        self._written = {symbol: fenced(symbol) for symbol in uppers}
        self._unmarked = {s: "" if is_variant_mark(s) else fenced(s) for s in uppers}
        self._keys = {s: "" if s in self._tags else alphabet.letter_keys(s) for s in uppers}
        self._arcs: dict[int, dict[str, list[int]]] = {}
        self._can_end: dict[frozenset[str], dict[int, bool]] = {}
        self._has_start = lru_cache(_MOST_QUESTIONS)(self._reads)
        first = (transducer.labels[transducer.arc_label[arc]] for arc in self._standard_arcs(0)[""])
        self._has_prefixes = any(label.upper in self._tags for label in first)

    def _standard_arcs(self, state: int) -> dict[str, list[int]]:
        """By the first letter of the lemma that each reads, or under "" if it may read none."""
        if state not in self._arcs:
            fst, seconds = self._transducer, {digraph[1] for digraph in self._alphabet.digraphs}
            arcs: dict[str, list[int]] = {"": []}
            for arc in range(fst.first_arc[state], fst.first_arc[state + 1]):
                if not (label := fst.labels[fst.arc_label[arc]]).filter:
                    letter = self._keys[label.upper][:1]
                    arcs.setdefault("" if letter in seconds else letter, []).append(arc)
            self._arcs[state] = arcs
        return self._arcs[state]

    def _ends(self, state: int, barred: frozenset[str], known: dict[int, bool], depth: int) -> bool:
        """May a path go from here to its end with no barred tag? Most endings lead to none."""
        if state not in known:
            known[state] = True  # which a loop may take for granted
            fst = self._transducer
            if fst.final_weight[state] == NOT_FINAL and depth < _LONGEST_FORM:
                known[state] = any(
                    (upper := fst.labels[fst.arc_label[arc]].upper) not in barred
                    and (
                        self._keys[upper]
                        or self._ends(fst.arc_target[arc], barred, known, depth + 1)
                    )
                    for arc in self._standard_arcs(state)[""]
                )
        return known[state]

    def _reads(self, text: str) -> bool:
        """Does any path's lemma start so? Asked state by state, it is quick among many prefixes."""
        fst, pending, seen = self._transducer, [(0, 0, "")], set()
        while pending:
            done, state, opener = node = pending.pop()
            if done == len(text):
                return True
            if node not in seen:
                seen.add(node)
                arcs = self._standard_arcs(state)
                for arc in arcs[""] + arcs.get(text[done], []):
                    key, left = self._keys[fst.labels[fst.arc_label[arc]].upper], opener
                    if key:
                        key, left = self._alphabet.continue_key(key, opener)
                    if text.startswith(key, done):
                        pending.append((done + len(key), fst.arc_target[arc], left))
        return False

    def forms(self, lemma: str, admits: Callable[[str], bool]) -> list[Path]:
        """Every unfiltered path whose lemma matches `lemma` and whose tags all pass `admits`."""
        fst, text = self._transducer, self._alphabet.key(lemma)
        if self._has_prefixes and not self._has_start(text):
            return []
        barred = frozenset(tag for tag in self._tags if not admits(tag))
        if len(self._can_end) > _MOST_QUESTIONS:
            self._can_end = {}
        known = self._can_end.setdefault(barred, {})
        found: dict[tuple[str, str], Path] = {}
        # The last item holds the states since the last letter, so that no loop is taken twice.
        pending: list[tuple[int, int, str, str, str, int, _Numbers, tuple[int, ...]]]
        pending = [(0, 0, "", "", "", 0, (), (0,))]
        for _ in range(_MOST_VISITS):
            if not pending:
                break
            done, state, opener, upper, form, weight, trail, passed = pending.pop()
            if done == len(text) and not self._ends(state, barred, known, 0):
                continue
            if done == len(text) and (final := fst.final_weight[state]) != NOT_FINAL:
                path = Path(upper, form, (weight + final) / WEIGHT_SCALE, trail, fst.labels)
                if (upper, form) not in found or path.weight < found[upper, form].weight:
                    found[upper, form] = path
            arcs = self._standard_arcs(state)
            for arc in arcs[""] + (arcs.get(text[done], []) if text[done:] else []):
                label, target = fst.labels[number := fst.arc_label[arc]], fst.arc_target[arc]
                if label.upper in barred:
                    continue
                key, left = self._keys[label.upper], opener
                if key:
                    key, left = self._alphabet.continue_key(key, opener)
                if text.startswith(key, done) if key else target not in passed:
                    sides = (upper + self._written[label.upper], form + label.lower)
                    way = (
                        weight + label.weight,
                        (*trail, number),
                        (target,) if key else (*passed, target),
                    )
                    pending.append((done + len(key), target, left, *sides, *way))
        return [path for path in found.values() if self._passes(path.upper)]

    def _lattice(self, upper: str) -> dict[_Node, list[tuple[int, _Node]]]:
        """Return the arcs of the unfiltered paths that read just this string, by their source."""
        fst, nodes = self._transducer, [(0, 0)]
        incoming: dict[_Node, list[tuple[_Node, int]]] = {nodes[0]: []}
        for done, state in nodes:
            for arc in range(fst.first_arc[state], fst.first_arc[state + 1]):
                label = fst.labels[number := fst.arc_label[arc]]
                if not label.filter and upper.startswith(label.upper, done):
                    if (target := (done + len(label.upper), fst.arc_target[arc])) not in incoming:
                        nodes.append(target)
                    incoming.setdefault(target, []).append(((done, state), number))
        live = [x for x in nodes if x[0] == len(upper) and fst.final_weight[x[1]] != NOT_FINAL]
        lattice: dict[_Node, list[tuple[int, _Node]]] = {node: [] for node in live}
        for target in live:
            for source, number in incoming[target]:
                if source not in lattice:
                    live.append(source)
                lattice.setdefault(source, []).append((number, target))
        return lattice

    def exactly(self, upper: str) -> list[Path]:
        """Return every unfiltered path whose upper side is this string, letter for letter."""
        fst, lattice, found = self._transducer, self._lattice(upper), dict[tuple[str, str], Path]()
        # The last item holds the nodes since the last symbol, so that no loop is taken twice.
        pending: list[tuple[_Node, str, str, int, _Numbers, tuple[_Node, ...]]]
        pending = [((0, 0), "", "", 0, (), ((0, 0),))] if lattice else []
        for _ in range(_MOST_VISITS):
            if not pending:
                break
            node, written, form, weight, trail, passed = pending.pop()
            if node[0] == len(upper) and (final := fst.final_weight[node[1]]) != NOT_FINAL:
                path = Path(written, form, (weight + final) / WEIGHT_SCALE, trail, fst.labels)
                if (written, form) not in found or path.weight < found[written, form].weight:
                    found[written, form] = path
            for number, target in lattice[node]:
                if target not in passed:
                    label = fst.labels[number]
                    sides = written + self._written[label.upper], form + label.lower
                    since = (target,) if label.upper else (*passed, target)
                    pending.append((target, *sides, weight + label.weight, (*trail, number), since))
        return [path for path in found.values() if self._passes(path.upper)]

    def spellings(
        self, cells: Collection[str], weights: Sequence[int | None], limit: float
    ) -> Iterator[Path]:
        """Each spelling of some cells of a lemma, cheapest first, up to the weight `limit`.

        A cell is given as the upper side of its standard path.
        """
        fst = self._transducer
        starts = {cell[:end] for cell in cells for end in range(len(cell) + 1)}
        order = count()  # of equally cheap nodes, the latest goes first
        queue: list[tuple[int, int, int, str, str, _Numbers]] = [(0, 0, 0, "", "", ())]
        seen: set[tuple[int, str, str]] = set()
        while queue and len(seen) < _MOST_VISITS:
            weight, _, state, upper, form, trail = heapq.heappop(queue)
            if (state, upper, form) in seen:
                continue
            seen.add((state, upper, form))
            if state == NOT_FINAL:
                yield Path(upper, form, weight / WEIGHT_SCALE, trail, fst.labels)
                continue
            for arc in range(fst.first_arc[state], fst.first_arc[state + 1]):
                label, cost = fst.labels[number := fst.arc_label[arc]], weights[number]
                if cost is not None and weight + cost <= limit * WEIGHT_SCALE:
                    longer = upper + self._unmarked[label.upper]
                    if longer in starts and len(form) < _LONGEST_FORM:
                        after = (
                            fst.arc_target[arc],
                            longer,
                            form + label.lower,
                            (*trail, number),
                        )
                        heapq.heappush(queue, (weight + cost, -next(order), *after))
            if upper in cells and (final := fst.final_weight[state]) != NOT_FINAL:
                heapq.heappush(queue, (weight + final, -next(order), NOT_FINAL, upper, form, trail))
