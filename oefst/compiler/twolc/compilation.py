"""Compiling each two-level rule to the strings of pairs that it allows.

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
from oefst.compiler.networks.conversion import STRANGERS
from oefst.compiler.networks.network import Network, Pair
from oefst.compiler.twolc.syntax import ANY, EDGE, Instance, TwolcNode, TwoLevelFile, TwoLevelRule
from oefst.lookup.symbols import EPSILON

BOUNDARY: Pair = ("\0#", "\0#", 0)
"""What stands at each end of a word."""
UNKNOWN: Pair = (STRANGERS[0], STRANGERS[0], 0)
"""What stands for a symbol that the rules do not know, which stays as it is."""

_MARK = "\0<>"


class Conflict(NamedTuple):
    """Two rules that force different surface symbols on a lexical one in some context."""

    general: int
    specific: int
    """The numbers of the rules."""
    is_resolvable: bool
    """Whether the second's contexts are all among the first's."""


class CompiledRules(NamedTuple):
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


class _Compiler:
    def __init__(self, file: TwoLevelFile) -> None:
        self._file = file
        nodes = [*file.alphabet, *file.definitions.values()]
        nodes += [x for rule in file.rules for own in rule.instances for x in _nodes(own)]
        names = {ANY, EDGE, *file.sets, *file.definitions}
        written = (x.sides for node in nodes for x in node.pairs() if names.isdisjoint(x.sides))
        self.diacritics = frozenset(map(_symbol, file.diacritics))
        self.pairs = frozenset((_symbol(up), _symbol(low), 0) for up, low in written) - {
            (EPSILON, EPSILON, 0)
        } | {(own, EPSILON, 0) for own in self.diacritics}
        self._labels = self.pairs | {BOUNDARY, UNKNOWN}
        self._one, self._all = c.one_of(self._labels), c.any_string(self._labels)
        self._mark, self._defining = c.one_of(c.copies([_MARK])), set[str]()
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
        labels |= {BOUNDARY} if node.sides[0] == "#" else set()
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
            least, most = (int(x) for x in (re.findall(r"\d+", node.kind) * 2)[:2])
            return c.concatenation(*parts * least, *[c.optional(parts[0])] * (most - least))
        operations: dict[str, Callable[..., Net]] = {
            "sequence": c.concatenation,
            "|": c.union,
            "&": c.intersection,
            "-": c.difference,
            "/": c.ignoring,
            "*": c.star,
            "(": c.optional,
            "+": lambda own: c.concatenation(own, c.star(own)),
            "~": lambda own: c.difference(self._all, own),
            "\\": lambda own: c.difference(self._one, own),
            "$": self._containing,
            "$.": lambda own: c.difference(self._containing(own), self._containing(own, own)),
        }
        return operations[node.kind](*parts)

    def _containing(self, *parts: Net) -> Net:
        return c.concatenation(self._all, *(x for own in parts for x in (own, self._all)))

    def _around(self, centre: Net, left: Net | None = None, right: Net | None = None) -> Net:
        before, after = [self._all, *filter(None, [left])], [*filter(None, [right]), self._all]
        return c.concatenation(*before, self._mark, centre, self._mark, *after)

    def context(self, instance: Instance, is_long: bool) -> Net:
        """Return an instance's contexts without its exceptions, round any possible centre."""
        centre = self._all if is_long else c.optional(self._one)

        def either(contexts: Iterable[TwolcNode]) -> Net:
            return c.union(*(self._around(centre, *map(self.value, x.parts)) for x in contexts))

        allowed = either(instance.contexts)
        return (
            c.difference(allowed, either(instance.exceptions)) if instance.exceptions else allowed
        )

    def _without(self, marked: Net) -> Net:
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
            [(other, to) for label, to in own for other in self.pairs if other[0] == label[0]]
            + [((EPSILON, EPSILON, 0), to) for label, to in own if not label[0]]
            for own in centre.arcs
        ]
        return c.difference(c.optimise(Network(arcs, centre.finals)), centre)

    def centres(self, rule: TwoLevelRule, instance: Instance) -> set[Pair]:
        network = self.value(instance.centre)
        if not c.is_same(c.optimise(network), c.optimise(c.one_of(network.labels()))):
            raise NotationError("a centre of several pairs must stand in <[ ]>", rule.start)
        return network.labels() - {BOUNDARY}


class _Coercion(NamedTuple):
    """The `<=` half of a rule, for one pair."""

    rule: int
    pair: Pair
    context: Net


def _conflicts(coercions: list[_Coercion], resolves: bool) -> Iterator[Conflict]:
    """With `resolves`, a general rule's context loses that of a specific one, as each is added."""
    for later in range(len(coercions)):
        for earlier in range(later):
            one, other = coercions[earlier], coercions[later]
            if one.pair[0] != other.pair[0] or one.pair == other.pair:
                continue
            if not c.intersection(one.context, other.context).finals:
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
    compiler, coercions = _Compiler(file), list[_Coercion]()
    parts: list[list[Net]] = [[] for _ in file.rules]
    centres: list[set[Pair]] = [set() for _ in file.rules]
    allowed = defaultdict[Pair, list[tuple[int, Net]]](list)
    for number, rule in enumerate(file.rules):
        progress(rule.name)
        restricts, coerces = rule.operator in ("=>", "<=>"), rule.operator in ("<=", "<=>")
        for instance in rule.instances:
            context, centre = (
                compiler.context(instance, rule.has_regex_centre),
                compiler.value(instance.centre),
            )
            centres[number] |= centre.labels()
            if rule.operator == "/<=":
                parts[number].append(compiler.never_in(centre, context))
            elif rule.has_regex_centre:
                parts[number] += [compiler.only_in(centre, context)] if restricts else []
                parts[number] += (
                    [compiler.never_in(compiler.rivals(centre), context)] if coerces else []
                )
            else:
                for pair in sorted(compiler.centres(rule, instance)):
                    allowed[pair] += [(number, context)] * restricts
                    coercions += [_Coercion(number, pair, context)] * coerces
    for pair, contexts in allowed.items():
        restriction = compiler.only_in(c.one_of([pair]), c.union(*(own for _, own in contexts)))
        for number in {number for number, _ in contexts}:
            parts[number].append(restriction)
    conflicts = tuple(dict.fromkeys(_conflicts(coercions, resolves)))
    for number, pair, context in coercions:
        parts[number].append(compiler.never_in(compiler.rivals(c.one_of([pair])), context))
    anything = c.any_string(compiler.pairs | {BOUNDARY, UNKNOWN})
    automata = tuple(reduce(c.intersection, own, anything) for own in parts)
    return CompiledRules(
        compiler.pairs, compiler.diacritics, automata, tuple(map(frozenset, centres)), conflicts
    )
