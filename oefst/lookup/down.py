"""This module looks down: from a lemma to its standard forms, and from a cell to its spellings."""

import heapq
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import count, filterfalse

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.checks import Check, combined_check
from oefst.lookup.kernel.lemma_search import LONGEST_FORM, MOST_VISITS, LemmaSearch
from oefst.lookup.paths import Path, fenced
from oefst.lookup.symbols import is_tag, is_variant_mark
from oefst.lookup.transducer import NOT_FINAL, WEIGHT_SCALE, Transducer

_CACHE_SIZE = 2**9

_LabelNumbers = tuple[int, ...]
_Node = tuple[int, int]
"""How many letters of a string have been read, and the state to which they lead."""


class DownSearch:
    """This search follows a transducer from its upper side to its lower, to generate forms."""

    def __init__(
        self, transducer: Transducer, alphabet: Alphabet, checks: Sequence[Check] = ()
    ) -> None:
        self._passes = combined_check(checks)
        self._transducer = transducer
        self._alphabet = alphabet
        uppers = transducer.upper_symbols
        self._tags = frozenset(filter(is_tag, uppers))
        self._written = {symbol: fenced(symbol) for symbol in uppers}
        self._unmarked = {s: "" if is_variant_mark(s) else fenced(s) for s in uppers}
        keys = {s: "" if s in self._tags else alphabet.letter_keys(s) for s in uppers}
        self._search = LemmaSearch(transducer, keys, alphabet.digraphs)
        self._has_start = lru_cache(_CACHE_SIZE)(self._search.starts)
        self._has_prefixes = any(label.upper in self._tags for label, _ in transducer.arcs(0))
        self._uppers = [self._written[label.upper] for label in transducer.labels]
        self._lowers = [label.lower for label in transducer.labels]
        self._barred = lru_cache(_CACHE_SIZE)(
            lambda admits: frozenset(filterfalse(admits, self._tags))
        )

    @cached_property
    def _standard_labels(self) -> dict[str, list[int]]:
        """The numbers of the unfiltered labels, by their upper symbol."""
        numbers: dict[str, list[int]] = {}
        for number, label in enumerate(self._transducer.labels):
            if not label.filter:
                numbers.setdefault(label.upper, []).append(number)
        return numbers

    def _cheapest(self, paths: Iterable[Path]) -> list[Path]:
        """Return the cheapest path for each pair of sides that passes the grammar's checks."""
        best: dict[tuple[str, str], Path] = {}
        for path in paths:
            sides = (path.upper, path.form)
            if sides not in best or path.weight < best[sides].weight:
                best[sides] = path
        return [path for path in best.values() if self._passes(path.upper)]

    def forms(self, lemma: str, admits: Callable[[str], bool]) -> list[Path]:
        """Return each unfiltered path whose lemma matches `lemma` and whose tags it `admits`."""
        key, labels = self._alphabet.key(lemma), self._transducer.labels
        if self._has_prefixes and not self._has_start(key):
            return []
        paths = []
        for numbers, weight in self._search.paths(key, self._barred(admits)):
            upper = "".join(map(self._uppers.__getitem__, numbers))
            form = "".join(map(self._lowers.__getitem__, numbers))
            paths.append(Path(upper, form, weight / WEIGHT_SCALE, numbers, labels))
        return self._cheapest(paths)

    def _lattice(self, upper: str) -> dict[_Node, list[tuple[int, _Node]]]:
        """Return the arcs of the unfiltered paths that read just this string, by their source."""
        fst, nodes = self._transducer, [(0, 0)]
        incoming: dict[_Node, list[tuple[_Node, int]]] = {nodes[0]: []}
        # For each place in the string, the labels that fit there and the places after them
        fitting: list[dict[int, int]] = [{} for _ in range(len(upper) + 1)]
        for symbol, numbers in self._standard_labels.items():
            if symbol not in upper:
                continue
            for at in range(len(upper) + 1):
                if upper.startswith(symbol, at):
                    fitting[at] |= dict.fromkeys(numbers, at + len(symbol))
        for done, state in nodes:
            span, ends = slice(fst.first_arc[state], fst.first_arc[state + 1]), fitting[done]
            for number, reached in zip(fst.arc_label[span], fst.arc_target[span], strict=True):
                if number in ends:
                    if (target := (ends[number], reached)) not in incoming:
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
        fst, lattice, paths = self._transducer, self._lattice(upper), []
        # The last item holds the nodes since the last symbol, so that no loop is taken twice.
        pending: list[tuple[_Node, str, str, int, _LabelNumbers, tuple[_Node, ...]]]
        pending = [((0, 0), "", "", 0, (), ((0, 0),))] if lattice else []
        for _ in range(MOST_VISITS):
            if not pending:
                break
            node, written, form, weight, trail, passed = pending.pop()
            if node[0] == len(upper) and (final := fst.final_weight[node[1]]) != NOT_FINAL:
                path = Path(written, form, (weight + final) / WEIGHT_SCALE, trail, fst.labels)
                paths.append(path)
            for number, target in lattice[node]:
                if target not in passed:
                    label = fst.labels[number]
                    sides = written + self._written[label.upper], form + label.lower
                    since = (target,) if label.upper else (*passed, target)
                    pending.append((target, *sides, weight + label.weight, (*trail, number), since))
        return self._cheapest(paths)

    def spellings(
        self, cells: Collection[str], weights: Sequence[int | None], limit: float
    ) -> Iterator[Path]:
        """Yield each spelling of some cells of a lemma, cheapest first, up to the weight `limit`.

        A cell is given as the upper side of its standard path.
        """
        fst = self._transducer
        starts = {cell[:end] for cell in cells for end in range(len(cell) + 1)}
        order = count()  # of equally cheap nodes, the latest goes first
        queue: list[tuple[int, int, int, str, str, _LabelNumbers]] = [(0, 0, 0, "", "", ())]
        seen: set[tuple[int, str, str]] = set()
        while queue and len(seen) < MOST_VISITS:
            weight, _, state, upper, form, trail = heapq.heappop(queue)
            if (state, upper, form) in seen:
                continue
            seen.add((state, upper, form))
            if state == NOT_FINAL:  # a finished path, queued below with its final weight
                yield Path(upper, form, weight / WEIGHT_SCALE, trail, fst.labels)
                continue
            for arc in range(fst.first_arc[state], fst.first_arc[state + 1]):
                number = fst.arc_label[arc]
                label, cost = fst.labels[number], weights[number]
                if cost is not None and weight + cost <= limit * WEIGHT_SCALE:
                    longer = upper + self._unmarked[label.upper]
                    if longer in starts and len(form) < LONGEST_FORM:
                        after = (fst.arc_target[arc], longer, form + label.lower, (*trail, number))
                        heapq.heappush(queue, (weight + cost, -next(order), *after))
            if upper in cells and (final := fst.final_weight[state]) != NOT_FINAL:
                heapq.heappush(queue, (weight + final, -next(order), NOT_FINAL, upper, form, trail))
