"""Replacement and restriction rules, in terms of the plain operations.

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
_MARK = "\0|"  # brackets start so
_CLOSE, _CLOSE_EMPTY = f"{_MARK}>", f"{_MARK}>0"


class Case(NamedTuple):
    """One change in one context."""

    arrow: str
    change: Net
    """From the old strings to the new ones."""
    is_dotted: bool
    """Whether the empty string matches once at each place, and must."""
    left: Net
    right: Net
    sides: tuple[int, int]
    """Where each context is looked for."""


def _symbol(symbol: str) -> Net:
    return c.one_of(c.copies([symbol]))


def _erased(network: Net) -> Net:
    marks = (symbol for symbol in c.symbols_of(network) if symbol.startswith((_MARK, EDGE)))
    gone = dict.fromkeys(marks, EPSILON)
    return c.renamed(network, gone, gone)


def _by_input(change: Net, is_empty: bool) -> Net:
    """The part of a change that reads nothing, or the part that reads something."""
    size, arcs = len(change.arcs), []
    for has_read in (0, 1):
        arcs += [[(x, to + size * bool(x[0] or has_read)) for x, to in own] for own in change.arcs]
    return c.optimise(
        Network(arcs, {s + size * (not is_empty): w for s, w in change.finals.items()})
    )


class _Replacement:
    def __init__(self, cases: Sequence[Case], symbols: Collection[str]) -> None:
        self._cases, self._letters = cases, c.copies(symbols)
        self._openers = [(f"{_MARK}<{n}", f"{_MARK}<{n} empty") for n in range(len(cases))]
        self._inner = {*self._letters}.union(*(case.change.labels() for case in cases))
        self._opening = c.copies(opener for own in self._openers for opener in own)
        self._closing = c.copies([_CLOSE, _CLOSE_EMPTY])
        self._labels = {*self._inner, *self._opening, *self._closing, *c.copies([EDGE])}
        self._any = c.optimise(c.any_string(self._labels))
        # All that ends after the first edge, and not between brackets
        plain = [(label, 1) for label in self._inner | {*self._closing}]
        inside = [(label, 2) for label in self._inner] + [(x, 1) for x in self._closing]
        arcs = [[(c.copies([EDGE])[0], 1)], plain + [(x, 2) for x in self._opening], inside]
        self._outside = c.optimise(Network(arcs, {1: 0}))

    def _seen(self, language: Net, side: int) -> Net:
        """All strings of labels whose one side, without the brackets, is in the language."""
        by_symbol = defaultdict[str, list[Pair]](list)
        for label in self._labels:
            symbol = label[0] if side == UPPER else label[1]
            by_symbol[EPSILON if symbol.startswith(_MARK) else symbol].append(label)
        arcs = [
            [(label, state) for label in by_symbol[EPSILON]]
            + [(label, to) for read, to in own for label in by_symbol[read[0]]]
            for state, own in enumerate(language.arcs)
        ]
        return c.optimise(Network(arcs, dict.fromkeys(language.finals, 0)))

    def _starting(self, labels: Collection[Pair]) -> Net:
        return c.concatenation(c.one_of(labels), self._any)

    def _forbidden(self, case: Case, openers: tuple[str, str]) -> Iterator[tuple[Net, ...]]:
        """Each is a sequence of languages, whose concatenation no rewriting may be in."""
        before = c.concatenation(self._any, self._seen(case.left, case.sides[0]))
        after = c.concatenation(self._seen(case.right, case.sides[1]), self._any)
        opener, inner = c.one_of(c.copies(openers)), c.any_string(self._inner)
        yield c.difference(self._any, before), opener, self._any
        yield self._any, opener, inner, c.one_of(self._closing), c.difference(self._any, after)
        if case.arrow == "(->)":
            return
        before, old = c.intersection(before, self._outside), c.upper(_by_input(case.change, False))
        if case.is_dotted and 0 in c.upper(case.change).finals:
            inserted = c.copies(own[1] for own in self._openers)
            yield (
                c.difference(before, c.concatenation(self._any, _symbol(_CLOSE_EMPTY))),
                c.intersection(after, self._starting(self._labels - {*inserted})),
            )
        yield before, old, after
        if case.arrow == "->":
            return
        # As in foma, a match competes only with those of its own change, not with parallel ones.
        rivals = zip(self._cases, self._openers, strict=True)
        opened = c.one_of(c.copies(own[0] for other, own in rivals if other.change is case.change))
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
        pieces = [c.one_of(self._letters)]
        for case, (opener, empty) in zip(self._cases, self._openers, strict=True):
            change = _by_input(case.change, False) if case.is_dotted else case.change
            pieces.append(c.concatenation(_symbol(opener), change, _symbol(_CLOSE)))
            if case.is_dotted:
                insertion = _by_input(case.change, True)
                pieces.append(c.concatenation(_symbol(empty), insertion, _symbol(_CLOSE_EMPTY)))
        result = c.concatenation(_symbol(EDGE), c.star(c.union(*pieces)), _symbol(EDGE))
        if any(case.is_dotted for case in self._cases):
            again = self._starting(c.copies(own[1] for own in self._openers))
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
        groups[
            (case.arrow, id(case.left), id(case.right), case.sides) if is_plain else number
        ].append(case)
    for first, *others in groups.values():
        yield (
            first._replace(change=c.union(first.change, *(x.change for x in others)))
            if others
            else first
        )


def replacement(cases: Sequence[Case], symbols: Collection[str]) -> Net:
    """All the cases apply at once."""
    return _Replacement(list(_joined(cases)), symbols).network()


def restriction(centre: Net, contexts: Sequence[tuple[Net, Net]], symbols: Collection[str]) -> Net:
    """The strings in which each instance of the centre stands in one of the contexts."""
    word, mark, edge = c.any_string(c.copies(symbols)), _symbol(_MARK), _symbol(EDGE)
    around = c.any_string(c.copies([*symbols, EDGE]))
    allowed = (
        c.concatenation(around, left, mark, word, mark, right, around) for left, right in contexts
    )
    instances = c.concatenation(edge, word, mark, centre, mark, word, edge)
    return c.difference(word, _erased(c.difference(instances, c.union(*allowed))))
