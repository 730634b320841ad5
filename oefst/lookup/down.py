"""Lookup down: from a lemma to its standard forms, and from a cell to its other spellings."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from itertools import count

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.paths import Path, fenced
from oefst.lookup.symbols import is_tag, is_variant_mark
from oefst.lookup.transducer import NOT_FINAL, WEIGHT_SCALE, Label, Transducer

# No paradigm comes near this. It keeps a grammar with dense loops from hanging a search.
_MOST_VISITS = 200_000


class DownSearch:
    def __init__(self, transducer: Transducer, alphabet: Alphabet) -> None:
        self._transducer = transducer
        self._alphabet = alphabet
        uppers = transducer.upper_symbols
        self._tags = frozenset(filter(is_tag, uppers))
        self._written = {symbol: fenced(symbol) for symbol in uppers}
        self._keys = {s: "" if s in self._tags else alphabet.letter_keys(s) for s in uppers}
        self._arcs: dict[int, list[tuple[Label, int]]] = {}

    def _standard_arcs(self, state: int) -> list[tuple[Label, int]]:
        if state not in self._arcs:
            self._arcs[state] = [arc for arc in self._transducer.arcs(state) if not arc[0].filter]
        return self._arcs[state]

    def forms(self, lemma: str, admits: Callable[[str], bool]) -> list[Path]:
        """Every unfiltered path whose lemma matches `lemma` and whose tags all pass `admits`."""
        text = self._alphabet.key(lemma)
        barred = {tag for tag in self._tags if not admits(tag)}
        found: dict[tuple[str, str], Path] = {}
        # `passed` holds the states since the last letter, so that no loop is taken twice.
        pending: list[tuple[int, int, str, str, int, tuple[Label, ...], tuple[int, ...]]]
        pending = [(0, 0, "", "", 0, (), (0,))]
        for _ in range(_MOST_VISITS):
            if not pending:
                break
            done, state, opener, upper, weight, labels, passed = pending.pop()
            if done == len(text) and (final := self._transducer.final_weight[state]) != NOT_FINAL:
                form = "".join(label.lower for label in labels)
                path = Path(upper, form, (weight + final) / WEIGHT_SCALE, labels)
                if (upper, form) not in found or path.weight < found[upper, form].weight:
                    found[upper, form] = path
            for label, target in self._standard_arcs(state):
                if label.upper in barred:
                    continue
                key, left = self._keys[label.upper], opener
                if key:
                    key, left = self._alphabet.continue_key(key, opener)
                if text.startswith(key, done) if key else target not in passed:
                    so_far = (upper + self._written[label.upper], weight + label.weight)
                    since = (target,) if key else (*passed, target)
                    pending.append(
                        (done + len(key), target, left, *so_far, (*labels, label), since)
                    )
        return list(found.values())

    def spellings(self, path: Path, weights: Sequence[int | None], limit: float) -> Iterator[Path]:
        """Each spelling of the cell that `path` fills, cheapest first, up to the weight `limit`."""
        fst = self._transducer
        wanted = [label.upper for label in path.labels if label.upper]
        order = count()  # of equally cheap nodes, the latest goes first
        queue: list[tuple[int, int, int, int, str, tuple[Label, ...]]] = [(0, 0, 0, 0, "", ())]
        seen: set[tuple[int, int, str]] = set()
        while queue and len(seen) < _MOST_VISITS:
            weight, _, state, done, form, labels = heapq.heappop(queue)
            if (state, done, form) in seen:
                continue
            seen.add((state, done, form))
            if state == NOT_FINAL:
                upper = "".join(self._written[label.upper] for label in labels)
                yield Path(upper, form, weight / WEIGHT_SCALE, labels)
                continue
            if done == len(wanted) and (final := fst.final_weight[state]) != NOT_FINAL:
                heapq.heappush(queue, (weight + final, -next(order), NOT_FINAL, done, form, labels))
            for arc in range(fst.first_arc[state], fst.first_arc[state + 1]):
                label, cost = fst.labels[fst.arc_label[arc]], weights[fst.arc_label[arc]]
                reads = done < len(wanted) and label.upper == wanted[done]
                if cost is None or weight + cost > limit * WEIGHT_SCALE:
                    continue
                if reads or not label.upper or is_variant_mark(label.upper):
                    after = (
                        fst.arc_target[arc],
                        done + reads,
                        form + label.lower,
                        (*labels, label),
                    )
                    heapq.heappush(queue, (weight + cost, -next(order), *after))
