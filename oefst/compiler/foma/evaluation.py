"""This module compiles an expression in foma's notation to its network."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce

from oefst.compiler.foma.replacement import EDGE, LOWER, UPPER, Case, replacement, restriction
from oefst.compiler.foma.syntax import FomaNode, NotationError, parse
from oefst.compiler.networks import calculus as c
from oefst.compiler.networks import flag_calculus
from oefst.compiler.networks.calculus import Net
from oefst.compiler.networks.conversion import (
    UNKNOWN_SYMBOLS,
    Template,
    expand,
    has_wildcards,
    with_wildcards,
)
from oefst.compiler.networks.flags import feature_of, is_flag
from oefst.errors import Place
from oefst.lookup.symbols import EPSILON

StepCallback = Callable[[str], Sequence[Template] | None]
"""A function from a name to the rules that it composes, if it is a cascade of rules alone."""

_NOWHERE = Place("", 0)
# These are compiled over their own symbols, which are mostly far fewer than the expression's.
_APART = ("replace", "=>", ".o.", "`", "_splice", "_eliminate", ".f")
_SIDES = {"||": (UPPER, UPPER), "//": (LOWER, UPPER), "\\\\": (UPPER, LOWER), "\\/": (LOWER, LOWER)}
_UNARY: dict[str, Callable[[Net], Net]] = {
    "*": c.star,
    "(": c.optional,
    ".u": c.upper,
    ".l": c.lower,
    ".i": c.inverse,
    ".r": c.reversal,
    "_twosided": flag_calculus.two_sided,
    "+": lambda network: c.concatenation(network, c.star(network)),
}
_BINARY: dict[str, Callable[[Net, Net], Net]] = {
    "&": c.intersection,
    "-": c.difference,
    "/": c.ignoring,
    "<>": c.shuffle,
}


def _repeated(network: Net, count: str) -> Net:
    """Repeat a network as the text after a `^` says: `n`, `<n`, `>n` or `{n,m}`."""
    numbers = list(map(int, re.findall(r"\d+", count)))
    if count[0] == ">":
        return c.concatenation(*[network] * (numbers[0] + 1), c.star(network))
    least, most = (0, numbers[0] - 1) if count[0] == "<" else (numbers[0], numbers[-1])
    return c.concatenation(*[network] * least, *[c.optional(network)] * (most - least))


class _Evaluator:
    """An evaluator works over the symbols that an expression names, and `UNKNOWN_SYMBOLS`."""

    def __init__(self, root: FomaNode, scope: "_Scope") -> None:
        self._root, self._scope, self.named = root, scope, set[str]()
        self._values: dict[str, Net] = {}
        pending = [root]
        while pending:
            node = pending.pop()
            if self._is_apart(node):
                self.named |= scope.template(node).named
            elif node.kind in ("word", "symbol"):
                self.named.add(node.text)
            else:
                pending += node.parts
        self._symbols = sorted(self.named | set(UNKNOWN_SYMBOLS))
        labels = c.identity_labels(self._symbols)
        self._one, self._all = c.one_of(labels), c.any_string(labels)

    def _is_apart(self, node: FomaNode) -> bool:
        return self._scope.is_name(node) or (node.kind in _APART and node is not self._root)

    def _language(self, node: FomaNode, role: str) -> Net:
        """Evaluate a node that must be a language, and name its `role` in the error if not."""
        network = self.value(node)
        if not c.is_language(network):
            raise NotationError(f"{role} must be plain strings, with no : or ->", node.start)
        return network

    def _containing(self, *networks: Net) -> Net:
        return c.concatenation(self._all, *(x for net in networks for x in (net, self._all)))

    def _contexts(self, node: FomaNode) -> list[tuple[Net, Net]]:
        sides = (part.parts for part in node.parts if part.kind == "_")
        return [(self._language(x, "a context"), self._language(y, "a context")) for x, y in sides]

    def _change(self, rule: FomaNode) -> tuple[bool, Net]:
        """Return whether a rule's target is in `[. .]`, and the relation that it applies."""
        is_upward = "<-" in rule.kind
        if len(rule.parts) == 1:  # a transducer as a rule
            relation = self.value(rule.parts[0])
            return False, c.inverse(relation) if is_upward else relation
        target, result = rule.parts[::-1] if is_upward else rule.parts
        is_dotted = target.kind == "[."
        old = self._language(target.parts[0] if is_dotted else target, "what is replaced")
        if result.kind != "...":
            return is_dotted, c.cross_product(old, self._language(result, "what replaces it"))
        first, last = (c.cross_product(c.empty_string(), self.value(x)) for x in result.parts)
        return is_dotted, c.concatenation(first, old, last)

    def _cases(self, group: FomaNode) -> Iterator[Case]:
        contexts = self._contexts(group)
        for rule in (part for part in group.parts if part.kind != "_"):
            is_dotted, change = self._change(rule)
            arrow = rule.kind.replace("<-", "->")
            for left, right in contexts:
                yield Case(arrow, change, is_dotted, left, right, _SIDES[group.kind])

    def _replacement(self, node: FomaNode) -> Net:
        arrows = {part.kind for group in node.parts for part in group.parts} - {"_"}
        upwards = {"<-" in arrow for arrow in arrows}
        if len(upwards) > 1:
            raise NotationError("parallel rules with both -> and <- are not supported", node.start)
        cases = [case for group in node.parts for case in self._cases(group)]
        network = replacement(cases, self._symbols)
        return c.inverse(network) if upwards.pop() else network

    def _with_priority(self, first: Net, second: Net) -> Net:
        return c.union(first, c.composition(c.difference(self._all, c.upper(first)), second))

    def _at_most_once(self, network: Net) -> Net:
        more = c.concatenation(self._one, self._all)
        overlapping = c.intersection(
            c.concatenation(network, self._all), c.concatenation(more, network, self._all)
        )
        longer = c.intersection(c.concatenation(network, more), network)
        return c.difference(self._all, self._containing(c.union(overlapping, longer)))

    def _of_parts(self, node: FomaNode, parts: list[Net]) -> Net:
        """Apply a node's operator to the networks of its parts."""
        match node.kind:
            case "sequence":
                return c.concatenation(*parts)
            case "|":
                return c.union(*parts)
            case "^":
                return _repeated(parts[0], node.text)
            case "$":
                return self._containing(parts[0])
            case "./.":
                return c.ignoring_inside(parts[0], parts[1], self._symbols)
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

    def value(self, node: FomaNode) -> Net:
        if (text := self._scope.text_of(node)) not in self._values:
            self._values[text] = self._value(node)
        return self._values[text]

    def _value(self, node: FomaNode) -> Net:
        if self._is_apart(node):
            return expand(self._scope.template(node), self._symbols)
        match node.kind:
            case "word" | "symbol" | ".#.":
                return c.one_of(c.identity_labels([node.text or EDGE]))
            case "0":
                return c.empty_string()
            case "?":
                return self._one
            case "~" | "\\":
                whole = self._all if node.kind == "~" else self._one
                excluded = self._language(node.parts[0], f"what follows {node.kind}")
                return c.difference(whole, excluded)
            case ".x.":
                sides = (self._language(part, "each side of a pair") for part in node.parts)
                return c.cross_product(*sides)
            case "replace":
                return self._replacement(node)
            case "=>":
                centre = self._language(node.parts[0], "what is restricted")
                return restriction(centre, self._contexts(node), self._symbols)
        return self._of_parts(node, list(map(self.value, node.parts)))


def _together(
    *templates: Template, unseen: frozenset[str] = frozenset()
) -> tuple[frozenset[str], list[Net]]:
    """Return the symbols that some templates name, and their networks over all of those."""
    named = frozenset[str]().union(*(template.named for template in templates))
    return named, [expand(template, {*named, *UNKNOWN_SYMBOLS} - unseen) for template in templates]


def _eliminated(template: Template, feature: str | None = None) -> Template:
    """Carry out the flags of one feature, or of all, as foma's `.f` and `eliminate flag` do.

    The tests of a feature that no flag in the network sets are dropped, and so they succeed.
    """
    named, (network,) = _together(template)
    gone = {x for x in named if is_flag(x) and feature in (None, feature_of(x))}
    given = {feature_of(flag) for flag in gone if flag[1] in "PNUC"}
    if idle := {flag: EPSILON for flag in gone if feature_of(flag) not in given}:
        network = c.renamed(network, idle, idle)
    return with_wildcards(flag_calculus.without_flags(network, _NOWHERE, feature), named - gone)


class _Scope:
    """A scope holds the names that an expression may use, and the parts compiled so far."""

    def __init__(
        self, names: Mapping[str, Template], sees_flags: bool, steps: StepCallback
    ) -> None:
        self._names, self._sees_flags, self._steps = names, sees_flags, steps
        self._templates: dict[str, Template] = {}
        self._texts: dict[int, str] = {}

    def text_of(self, node: FomaNode) -> str:
        """Return a node's cache key, which two nodes share only if they mean the same."""
        if id(node) not in self._texts:
            parts = " ".join(map(self.text_of, node.parts))
            self._texts[id(node)] = f"({node.kind} {node.text!r} {parts})"
        return self._texts[id(node)]

    def is_name(self, node: FomaNode) -> bool:
        return node.kind == "word" and node.text in self._names

    def _composed(self, first: Template, second: Template) -> Template:
        flags = frozenset(filter(is_flag, first.named | second.named))
        unseen = frozenset[str]() if self._sees_flags else flags
        named, (upper, lower) = _together(first, second, unseen=unseen)
        compose = flag_calculus.composition_past_flags if unseen else c.composition
        return with_wildcards(compose(upper, lower), named)

    def _cascade(self, node: FomaNode) -> Template:
        """Compose outwards from a lexicon, a rule at a time, as rules together may be huge."""
        cascades = [self._steps(x.text) if self.is_name(x) else None for x in node.parts]
        singles = (at for at, cascade in enumerate(cascades) if cascade is None)
        lexicons = (at for at in singles if not has_wildcards(self.template(node.parts[at])))
        start = next(lexicons, None)
        if start is None:
            return reduce(self._composed, map(self.template, node.parts))
        steps = [rules or [self.template(x)] for x, rules in zip(node.parts, cascades, strict=True)]
        result = steps[start][0]
        for step in reversed([step for rules in steps[:start] for step in rules]):
            result = self._composed(step, result)
        later = (step for rules in steps[start + 1 :] for step in rules)
        return reduce(self._composed, later, result)

    def _substituted(self, node: FomaNode) -> Template:
        """Replace a symbol by another symbol or, for `_splice`, by a network."""
        whole, old, new = node.parts
        if old.kind not in ("word", "symbol") or new.kind not in ("word", "symbol", "0"):
            raise NotationError("one symbol is substituted for another, or 0 is", old.start)
        template = self.template(whole)
        if old.text not in template.named:
            return template
        if node.kind == "_splice":
            named, (network, inserted) = _together(template, self.template(new))
            return with_wildcards(c.spliced(network, old.text, inserted), named)
        names = {old.text: new.text}
        named = (template.named - {old.text} | {new.text}) - {EPSILON}
        return Template(c.renamed(template.network, names, names), named)

    def _compiled(self, node: FomaNode) -> Template:
        if self.is_name(node):
            return self._names[node.text]
        if node.kind == ".o.":
            return self._cascade(node)
        if node.kind in ("`", "_splice"):
            return self._substituted(node)
        if node.kind in (".f", "_eliminate"):
            return _eliminated(self.template(node.parts[0]), *(x.text for x in node.parts[1:]))
        evaluator = _Evaluator(node, self)
        return with_wildcards(evaluator.value(node), evaluator.named)

    def template(self, node: FomaNode) -> Template:
        if (text := self.text_of(node)) not in self._templates:
            self._templates[text] = self._compiled(node)
        return self._templates[text]


def evaluate(
    text: str,
    names: Mapping[str, Template],
    sees_flags: bool = True,
    steps: StepCallback = lambda name: None,
) -> Template:
    """Compile an expression, in which a word that is not among the `names` is a symbol.

    Unless it `sees_flags`, they go unseen through a composition. Raises NotationError.
    """
    try:
        return _Scope(names, sees_flags, steps).template(parse(text))
    except RecursionError:
        raise NotationError("it is nested too deep", 0) from None
