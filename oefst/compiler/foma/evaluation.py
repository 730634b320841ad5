"""From a parsed expression to its network."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import reduce

from oefst.compiler.conversion import STRANGERS, Template, expand, with_wildcards
from oefst.compiler.foma import calculus as c
from oefst.compiler.foma.calculus import Net
from oefst.compiler.foma.replacement import EDGE, LOWER, UPPER, Case, replacement, restriction
from oefst.compiler.foma.syntax import Node, NotationError, parse

_SIDES = {"||": (UPPER, UPPER), "//": (LOWER, UPPER), "\\\\": (UPPER, LOWER), "\\/": (LOWER, LOWER)}
_UNARY: dict[str, Callable[[Net], Net]] = {
    "*": c.star,
    "(": c.optional,
    ".u": c.upper,
    ".l": c.lower,
    ".i": c.inverse,
    ".r": c.reversal,
    "+": lambda own: c.concatenation(own, c.star(own)),
}
_BINARY: dict[str, Callable[[Net, Net], Net]] = {
    "&": c.intersection,
    "-": c.difference,
    "/": c.ignoring,
    "<>": c.shuffle,
    ".o.": c.composition,
}


def _repeated(network: Net, count: str) -> Net:
    numbers = list(map(int, re.findall(r"\d+", count)))
    if count[0] == ">":
        return c.concatenation(*[network] * (numbers[0] + 1), c.star(network))
    least, most = (0, numbers[0] - 1) if count[0] == "<" else (numbers[0], numbers[-1])
    return c.concatenation(*[network] * least, *[c.optional(network)] * (most - least))


class _Evaluator:
    """Two strangers stand for all the symbols that the expression does not name."""

    def __init__(self, root: Node, names: Mapping[str, Template]) -> None:
        self._names, self.named = names, set[str]()
        for node in root.walk():
            if node.kind == "word" and node.text in names:
                self.named |= names[node.text].named
            elif node.kind in ("word", "symbol"):
                self.named.add(node.text)
        self._symbols = sorted(self.named | set(STRANGERS))
        self._one, self._all = (
            c.one_of(c.copies(self._symbols)),
            c.any_string(c.copies(self._symbols)),
        )

    def _language(self, node: Node, role: str) -> Net:
        network = self.value(node)
        if not c.is_language(network):
            raise NotationError(f"{role} must be plain strings, with no : or ->", node.start)
        return network

    def _containing(self, *networks: Net) -> Net:
        return c.concatenation(self._all, *(x for own in networks for x in (own, self._all)))

    def _contexts(self, node: Node) -> list[tuple[Net, Net]]:
        sides = (own.parts for own in node.parts if own.kind == "_")
        return [(self._language(x, "a context"), self._language(y, "a context")) for x, y in sides]

    def _cases(self, group: Node) -> Iterator[Case]:
        contexts = self._contexts(group)
        for rule in (own for own in group.parts if own.kind != "_"):
            target, result = rule.parts[::-1] if "<-" in rule.kind else rule.parts
            is_dotted = target.kind == "[."
            old = self._language(target.parts[0] if is_dotted else target, "what is replaced")
            if result.kind == "...":
                first, last = (
                    c.cross_product(c.empty_string(), self.value(x)) for x in result.parts
                )
                change = c.concatenation(first, old, last)
            else:
                change = c.cross_product(old, self._language(result, "what replaces it"))
            arrow = rule.kind.replace("<-", "->")
            yield from (
                Case(arrow, change, is_dotted, *own, _SIDES[group.kind]) for own in contexts
            )

    def _replacement(self, node: Node) -> Net:
        upwards = {
            "<-" in own.kind for group in node.parts for own in group.parts if own.kind != "_"
        }
        if len(upwards) > 1:
            raise NotationError("parallel rules with both -> and <- are not supported", node.start)
        cases = [case for group in node.parts for case in self._cases(group)]
        network = replacement(cases, self._symbols)
        return c.inverse(network) if upwards.pop() else network

    def _with_priority(self, first: Net, second: Net) -> Net:
        return c.union(first, c.composition(c.difference(self._all, c.upper(first)), second))

    def _at_most_once(self, own: Net) -> Net:
        more = c.concatenation(self._one, self._all)
        overlapping = c.intersection(
            c.concatenation(own, self._all), c.concatenation(more, own, self._all)
        )
        longer = c.intersection(c.concatenation(own, more), own)
        return c.difference(self._all, self._containing(c.union(overlapping, longer)))

    def _of_parts(self, node: Node, parts: list[Net]) -> Net:
        match node.kind:
            case "sequence":
                return c.concatenation(*parts)
            case "|":
                return c.union(*parts)
            case "^":
                return _repeated(parts[0], node.text)
            case "$":
                return self._containing(parts[0])
            case "$?":
                return self._at_most_once(parts[0])
            case "$.":
                return c.intersection(self._containing(parts[0]), self._at_most_once(parts[0]))
            case "<" | ">":
                ordered = parts[::-1] if node.kind == "<" else parts
                return c.difference(self._all, self._containing(*ordered))
            case ".P.":
                return self._with_priority(*parts)
            case ".p.":
                return c.inverse(self._with_priority(*map(c.inverse, parts)))
            case ".O.":
                return self._with_priority(c.composition(*parts), parts[0])
            case kind if kind in _UNARY:
                return _UNARY[kind](parts[0])
            case kind if kind in _BINARY:
                return reduce(_BINARY[kind], parts)
        raise NotationError("[. .] belongs before the arrow of a rule", node.start)

    def value(self, node: Node) -> Net:
        match node.kind:
            case "word" if node.text in self._names:
                return expand(self._names[node.text], self._symbols)
            case "word" | "symbol" | ".#.":
                return c.one_of(c.copies([node.text or EDGE]))
            case "0":
                return c.empty_string()
            case "?":
                return self._one
            case "~" | "\\":
                whole = self._all if node.kind == "~" else self._one
                return c.difference(
                    whole, self._language(node.parts[0], f"what follows {node.kind}")
                )
            case ".x.":
                return c.cross_product(
                    *(self._language(x, "each side of a pair") for x in node.parts)
                )
            case "replace":
                return self._replacement(node)
            case "=>":
                centre = self._language(node.parts[0], "what is restricted")
                return restriction(centre, self._contexts(node), self._symbols)
        return self._of_parts(node, list(map(self.value, node.parts)))


def evaluate(text: str, names: Mapping[str, Template]) -> Template:
    """A word that is not among the `names` is a symbol. Raises NotationError."""
    try:
        root = parse(text)
        evaluator = _Evaluator(root, names)
        return with_wildcards(evaluator.value(root), evaluator.named)
    except RecursionError:
        raise NotationError("it is nested too deep", 0) from None
