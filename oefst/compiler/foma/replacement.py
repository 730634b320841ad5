"""This module compiles replacement and restriction rules from the plain operations.

A rewriting is first written as a string of labels between two edges, with each change in brackets
that say which context allows it. What the arrows forbid is subtracted, and the brackets are erased.
pyfoma's own `rewrite` has no place for parallel rules with different contexts, nor for `[..]`.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from oefst.compiler.networks import calculus as c
from oefst.compiler.networks.calculus import Net
from oefst.compiler.networks.network import Network, Pair
from oefst.lookup.symbols import EPSILON

EDGE = "\0#"
UPPER, LOWER = 0, 1
_MARK = "\0|"  # the prefix of every bracket
_CLOSE, _CLOSE_EMPTY = f"{_MARK}>", f"{_MARK}>0"


class Case(NamedTuple):
    """A case is one change in one context."""

    arrow: str
    change: Net
    """The relation from the old strings to the new ones."""
    is_dotted: bool
    """Whether the empty string matches once at each place, and must."""
    left: Net
    right: Net
    sides: tuple[int, int]
    """The side, `UPPER` or `LOWER`, on which the left and the right context are matched."""


def _symbol(symbol: str) -> Net:
    return c.one_of(c.identity_labels([symbol]))


def _erased(network: Net) -> Net:
    """Return a network without its brackets and edges."""
    marks = (symbol for symbol in c.symbols_of(network) if symbol.startswith((_MARK, EDGE)))
    gone = dict.fromkeys(marks, EPSILON)
    return c.renamed(network, gone, gone)


def _by_input(change: Net, is_empty: bool) -> Net:
    """Return the part of a change that reads nothing, or else the part that reads something."""
    # The states are copied, and a path crosses to the second copy when it reads its first symbol.
    size, arcs = len(change.arcs), []
    for has_read in (False, True):
        for leaving in change.arcs:
            arcs.append([(x, to + size if x[0] or has_read else to) for x, to in leaving])
    shift = 0 if is_empty else size
    finals = {state + shift: weight for state, weight in change.finals.items()}
    return c.optimise(Network(arcs, finals))


class _Replacement:
    """A replacement builds the network of some cases that apply in parallel."""

    def __init__(self, cases: Sequence[Case], symbols: Collection[str]) -> None:
        self._cases, self._letters = cases, c.identity_labels(symbols)
        self._openers = [(f"{_MARK}<{n}", f"{_MARK}<{n} empty") for n in range(len(cases))]
        self._inner = {*self._letters}.union(*(case.change.labels() for case in cases))
        self._opening = c.identity_labels(opener for pair in self._openers for opener in pair)
        self._closing = c.identity_labels([_CLOSE, _CLOSE_EMPTY])
        self._labels = {*self._inner, *self._opening, *self._closing, *c.identity_labels([EDGE])}
        self._any = c.optimise(c.any_string(self._labels))
        # `_outside` has the prefixes that end after the first edge, and not between brackets.
        plain = [(label, 1) for label in self._inner | {*self._closing}]
        inside = [(label, 2) for label in self._inner] + [(x, 1) for x in self._closing]
        arcs = [
            [(c.identity_labels([EDGE])[0], 1)],
            plain + [(x, 2) for x in self._opening],
            inside,
        ]
        self._outside = c.optimise(Network(arcs, {1: 0}))

    def _seen(self, language: Net, side: int) -> Net:
        """Return the strings of labels whose `side`, without the brackets, is in a language."""
        by_symbol = defaultdict[str, list[Pair]](list)
        for label in self._labels:
            symbol = label[0] if side == UPPER else label[1]
            by_symbol[EPSILON if symbol.startswith(_MARK) else symbol].append(label)
        arcs = [
            [(label, state) for label in by_symbol[EPSILON]]
            + [(label, to) for read, to in leaving for label in by_symbol[read[0]]]
            for state, leaving in enumerate(language.arcs)
        ]
        return c.optimise(Network(arcs, dict.fromkeys(language.finals, 0)))

    def _starting(self, labels: Collection[Pair]) -> Net:
        return c.concatenation(c.one_of(labels), self._any)

    def _forbidden(self, case: Case, openers: tuple[str, str]) -> Iterator[tuple[Net, ...]]:
        """Yield each sequence of languages whose concatenation no rewriting may be in."""
        before = c.concatenation(self._any, self._seen(case.left, case.sides[0]))
        after = c.concatenation(self._seen(case.right, case.sides[1]), self._any)
        opener, inner = c.one_of(c.identity_labels(openers)), c.any_string(self._inner)
        yield c.difference(self._any, before), opener, self._any
        yield self._any, opener, inner, c.one_of(self._closing), c.difference(self._any, after)
        if case.arrow == "(->)":
            return
        before, old = c.intersection(before, self._outside), c.upper(_by_input(case.change, False))
        if case.is_dotted and 0 in c.upper(case.change).finals:
            inserted = c.identity_labels(empty for _, empty in self._openers)
            yield (
                c.difference(before, c.concatenation(self._any, _symbol(_CLOSE_EMPTY))),
                c.intersection(after, self._starting(self._labels - {*inserted})),
            )
        yield before, old, after
        if case.arrow == "->":
            return
        # As in foma, a match competes only with those of its own change, not with parallel ones.
        rivals = zip(self._cases, self._openers, strict=True)
        opened = c.one_of(
            c.identity_labels(pair[0] for rival, pair in rivals if rival.change is case.change)
        )
        match, reading = self._seen(old, UPPER), c.one_of(x for x in self._inner if x[0])
        letters = c.concatenation(c.one_of(self._letters), c.any_string(self._letters))
        earlier = c.concatenation(letters, opened, self._any, reading)
        yield before, c.intersection(match, earlier), after
        if case.arrow == "@->":
            longer = c.concatenation(opened, inner, _symbol(_CLOSE), self._any, reading)
            yield before, c.intersection(match, longer), after
        else:
            unfinished = c.concatenation(inner, reading, self._any)
            shorter = c.intersection(match, c.concatenation(opened, inner))
            yield before, shorter, c.intersection(after, unfinished)

    def network(self) -> Net:
        """Build every bracketed rewriting, subtract the forbidden ones, and erase the brackets."""
        pieces = [c.one_of(self._letters)]
        for case, (opener, empty) in zip(self._cases, self._openers, strict=True):
            change = _by_input(case.change, False) if case.is_dotted else case.change
            pieces.append(c.concatenation(_symbol(opener), change, _symbol(_CLOSE)))
            if case.is_dotted:
                insertion = _by_input(case.change, True)
                pieces.append(c.concatenation(_symbol(empty), insertion, _symbol(_CLOSE_EMPTY)))
        result = c.concatenation(_symbol(EDGE), c.star(c.union(*pieces)), _symbol(EDGE))
        if any(case.is_dotted for case in self._cases):
            again = self._starting(c.identity_labels(empty for _, empty in self._openers))
            result = c.difference(result, c.concatenation(self._any, _symbol(_CLOSE_EMPTY), again))
        for case, openers in zip(self._cases, self._openers, strict=True):
            for parts in self._forbidden(case, openers):
                result = c.difference(result, c.concatenation(*parts))
        return _erased(result)


def _joined(cases: Sequence[Case]) -> Iterator[Case]:
    """Make one case of the plain changes that have one context, as each case needs brackets."""
    groups = defaultdict[object, list[Case]](list)
    for number, case in enumerate(cases):
        is_plain = case.arrow in ("->", "(->)") and not case.is_dotted
        key = (case.arrow, id(case.left), id(case.right), case.sides) if is_plain else number
        groups[key].append(case)
    for group in groups.values():
        changes = [case.change for case in group]
        yield group[0]._replace(change=c.union(*changes)) if len(group) > 1 else group[0]


def replacement(cases: Sequence[Case], symbols: Collection[str]) -> Net:
    """Return the network that applies all the cases at once."""
    return _Replacement(list(_joined(cases)), symbols).network()


def restriction(centre: Net, contexts: Sequence[tuple[Net, Net]], symbols: Collection[str]) -> Net:
    """Return the strings in which each instance of the centre stands in one of the contexts."""
    word, mark, edge = c.any_string(c.identity_labels(symbols)), _symbol(_MARK), _symbol(EDGE)
    around = c.any_string(c.identity_labels([*symbols, EDGE]))
    allowed = (
        c.concatenation(around, left, mark, word, mark, right, around) for left, right in contexts
    )
    instances = c.concatenation(edge, word, mark, centre, mark, word, edge)
    return c.difference(word, _erased(c.difference(instances, c.union(*allowed))))
