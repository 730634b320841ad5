"""This module compiles each two-level rule to the strings of pairs that it allows.

A context is the set of strings in which two marks stand round a centre in that context, so that
every operator is a difference of such sets (Yli-Jyrä and Koskenniemi's generalised restriction).
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, reduce
from typing import NamedTuple

from oefst.compiler.foma.syntax import NotationError, unescaped
from oefst.compiler.networks import calculus as c
from oefst.compiler.networks.calculus import Net
from oefst.compiler.networks.conversion import UNKNOWN_SYMBOLS
from oefst.compiler.networks.network import Network, Pair
from oefst.compiler.twolc.syntax import ANY, EDGE, Instance, TwolcNode, TwoLevelFile, TwoLevelRule
from oefst.lookup.symbols import EPSILON

BOUNDARY: Pair = ("\0#", "\0#", 0)
"""The pair that stands at each end of a word."""
UNKNOWN: Pair = (UNKNOWN_SYMBOLS[0], UNKNOWN_SYMBOLS[0], 0)
"""The pair that stands for a symbol that the rules do not know, which stays as it is."""

_MARK = "\0<>"


class Conflict(NamedTuple):
    """In a conflict, two rules force different surface symbols on a lexical one in some context."""

    general: int
    specific: int
    """The numbers of the two rules in their file."""
    is_resolvable: bool
    """Whether the specific rule's contexts are all among the general rule's."""


class CompiledRules(NamedTuple):
    """The compiled rules of one file are an automaton for each rule, over a shared alphabet."""

    pairs: frozenset[Pair]
    """The feasible pairs."""
    diacritics: frozenset[str]
    automata: tuple[Net, ...]
    """For each rule, the strings of pairs that it allows, with a `BOUNDARY` at each end."""
    centres: tuple[frozenset[Pair], ...]
    conflicts: tuple[Conflict, ...]


def _symbol(side: str) -> str:
    return EPSILON if side == "0" else unescaped(side)


def _nodes(instance: Instance) -> tuple[TwolcNode, ...]:
    return instance.centre, *instance.contexts, *instance.exceptions


class _TwolcCompiler:
    """The compiler turns the expressions of one file into networks over its feasible pairs."""

    def __init__(self, file: TwoLevelFile) -> None:
        self._file = file
        nodes = [*file.alphabet, *file.definitions.values()]
        nodes += [node for rule in file.rules for x in rule.instances for node in _nodes(x)]
        names = {ANY, EDGE, *file.sets, *file.definitions}
        written = (x.sides for node in nodes for x in node.pairs() if names.isdisjoint(x.sides))
        self.diacritics = frozenset(map(_symbol, file.diacritics))
        pairs = frozenset((_symbol(up), _symbol(low), 0) for up, low in written)
        deletions = {(diacritic, EPSILON, 0) for diacritic in self.diacritics}
        self.pairs = (pairs - {(EPSILON, EPSILON, 0)}) | deletions
        self._labels = self.pairs | {BOUNDARY, UNKNOWN}
        self._one, self._all = c.one_of(self._labels), c.any_string(self._labels)
        self._mark, self._defining = c.one_of(c.identity_labels([_MARK])), set[str]()
        self.value = cache(self._value)

    def labels_of(self, node: TwolcNode) -> set[Pair]:
        """Return the pairs for which a written pair stands."""
        if node.sides[0] == EDGE:
            return {BOUNDARY}
        if node.sides == (ANY, ANY):
            return set(self._labels)
        if node.sides == ("0", "0"):
            raise NotationError("0 alone is no pair; write [] for the empty string", node.start)
        uppers, lowers = (
            None if x == ANY else {*map(_symbol, self._file.sets.get(x, [x]))} for x in node.sides
        )
        labels = {x for x in self.pairs if x[0] in (uppers or x[:1]) and x[1] in (lowers or x[1:2])}
        if node.sides[0] == "#":
            labels.add(BOUNDARY)
        if not labels:
            name = ":".join(dict.fromkeys(node.sides)).replace(ANY, "")
            raise NotationError(f"no pair of the alphabet fits {name}", node.start)
        return labels

    def _defined(self, node: TwolcNode) -> Net:
        if (name := node.sides[0]) in self._defining or name != node.sides[1]:
            raise NotationError(f"the definition {name} cannot stand here", node.start)
        self._defining.add(name)
        network = self.value(self._file.definitions[name])
        self._defining.remove(name)
        return network

    def _value(self, node: TwolcNode) -> Net:
        if node.kind == "pair":
            is_defined = node.sides[0] in self._file.definitions
            return self._defined(node) if is_defined else c.one_of(self.labels_of(node))
        parts = list(map(self.value, node.parts))
        if node.kind[0] == "^":
            counts = list(map(int, re.findall(r"\d+", node.kind)))
            least, most = counts[0], counts[-1]
            return c.concatenation(*parts * least, *[c.optional(parts[0])] * (most - least))
        operations: dict[str, Callable[..., Net]] = {
            "sequence": c.concatenation,
            "|": c.union,
            "&": c.intersection,
            "-": c.difference,
            "/": c.ignoring,
            "*": c.star,
            "(": c.optional,
            "+": lambda net: c.concatenation(net, c.star(net)),
            "~": lambda net: c.difference(self._all, net),
            "\\": lambda net: c.difference(self._one, net),
            "$": self._containing,
            "$.": lambda net: c.difference(self._containing(net), self._containing(net, net)),
        }
        return operations[node.kind](*parts)

    def _containing(self, *parts: Net) -> Net:
        return c.concatenation(self._all, *(x for part in parts for x in (part, self._all)))

    def _around(self, centre: Net, left: Net | None = None, right: Net | None = None) -> Net:
        """Return the strings in which a marked centre stands between `left` and `right`."""
        before, after = [self._all, *filter(None, [left])], [*filter(None, [right]), self._all]
        return c.concatenation(*before, self._mark, centre, self._mark, *after)

    def context(self, instance: Instance, is_long: bool) -> Net:
        """Return an instance's contexts without its exceptions, round any possible centre."""
        centre = self._all if is_long else c.optional(self._one)

        def either(contexts: Iterable[TwolcNode]) -> Net:
            return c.union(*(self._around(centre, *map(self.value, x.parts)) for x in contexts))

        allowed = either(instance.contexts)
        if instance.exceptions:
            return c.difference(allowed, either(instance.exceptions))
        return allowed

    def _without(self, marked: Net) -> Net:
        """Return every string but those of `marked`, once their marks are erased."""
        return c.difference(self._all, c.renamed(marked, {_MARK: EPSILON}, {_MARK: EPSILON}))

    def only_in(self, centre: Net, context: Net) -> Net:
        """Return the strings in which the centre stands nowhere but in the context: `=>`."""
        return self._without(c.difference(self._around(centre), context))

    def never_in(self, centre: Net, context: Net) -> Net:
        """Return the strings in which the centre does not stand in the context: `/<=`."""
        return self._without(c.intersection(self._around(centre), context))

    def rivals(self, centre: Net) -> Net:
        """Return the other ways to realise a centre's lexical side. An insertion may be missing."""
        arcs = [
            [(pair, to) for label, to in leaving for pair in self.pairs if pair[0] == label[0]]
            + [((EPSILON, EPSILON, 0), to) for label, to in leaving if not label[0]]
            for leaving in centre.arcs
        ]
        return c.difference(c.optimise(Network(arcs, centre.finals)), centre)

    def centres(self, rule: TwoLevelRule, instance: Instance) -> set[Pair]:
        """Return the pairs of an instance's centre, which must be a choice of single pairs."""
        network = self.value(instance.centre)
        if not c.is_same(c.optimise(network), c.optimise(c.one_of(network.labels()))):
            raise NotationError("a centre of several pairs must stand in <[ ]>", rule.start)
        return network.labels() - {BOUNDARY}


class _Coercion(NamedTuple):
    """A coercion is the `<=` half of a rule, for one pair."""

    rule: int
    pair: Pair
    context: Net


def _conflicts(coercions: list[_Coercion], resolves: bool) -> Iterator[Conflict]:
    """Yield the conflicts between coercions.

    With `resolves`, a general rule's context loses that of a specific one, in place in the list.
    """
    for later in range(len(coercions)):
        for earlier in range(later):
            first, second = coercions[earlier], coercions[later]
            if first.pair[0] != second.pair[0] or first.pair == second.pair:
                continue
            if not c.intersection(first.context, second.context).finals:
                continue
            for general, specific in ((earlier, later), (later, earlier)):
                wide, narrow = coercions[general], coercions[specific]
                if is_inside := not c.difference(narrow.context, wide.context).finals:
                    if resolves:
                        context = c.difference(wide.context, narrow.context)
                        coercions[general] = wide._replace(context=context)
                    break
            yield Conflict(wide.rule, narrow.rule, is_inside)


def compile_rules(
    file: TwoLevelFile, resolves: bool, progress: Callable[[str], None]
) -> CompiledRules:
    """Compile the rules of a file. Raises NotationError.

    The contexts in which several rules allow one pair are joined. With `resolves`, a rule that
    forces a pair gives way to a more specific one, as under `hfst-twolc --resolve`.
    """
    compiler, coercions = _TwolcCompiler(file), list[_Coercion]()
    parts: list[list[Net]] = [[] for _ in file.rules]
    centres: list[set[Pair]] = [set() for _ in file.rules]
    allowed = defaultdict[Pair, list[tuple[int, Net]]](list)
    for number, rule in enumerate(file.rules):
        progress(rule.name)
        restricts, coerces = rule.operator in ("=>", "<=>"), rule.operator in ("<=", "<=>")
        for instance in rule.instances:
            context = compiler.context(instance, rule.has_regex_centre)
            centre = compiler.value(instance.centre)
            centres[number] |= centre.labels()
            if rule.operator == "/<=":
                parts[number].append(compiler.never_in(centre, context))
            elif rule.has_regex_centre:
                if restricts:
                    parts[number].append(compiler.only_in(centre, context))
                if coerces:
                    parts[number].append(compiler.never_in(compiler.rivals(centre), context))
            else:
                for pair in sorted(compiler.centres(rule, instance)):
                    # Even a pair with no restriction gets its key, which fixes the order below.
                    allowed[pair] += [(number, context)] if restricts else []
                    if coerces:
                        coercions.append(_Coercion(number, pair, context))
    for pair, contexts in allowed.items():
        restriction = compiler.only_in(c.one_of([pair]), c.union(*(net for _, net in contexts)))
        for number in {number for number, _ in contexts}:
            parts[number].append(restriction)
    conflicts = tuple(dict.fromkeys(_conflicts(coercions, resolves)))
    for number, pair, context in coercions:
        parts[number].append(compiler.never_in(compiler.rivals(c.one_of([pair])), context))
    anything = c.any_string(compiler.pairs | {BOUNDARY, UNKNOWN})
    automata = tuple(reduce(c.intersection, constraints, anything) for constraints in parts)
    return CompiledRules(
        compiler.pairs, compiler.diacritics, automata, tuple(map(frozenset, centres)), conflicts
    )
