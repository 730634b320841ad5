"""This module compiles each variation filter into what it rewrites, and where.

A filter is written as one or more of pyfoma's `$^rewrite(old:new / left _ right, ...)`. pyfoma
compiles the three parts apart, because filters are not composed one after another: each reads
the standard form, and may apply wherever its context holds there.
"""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

from oefst.compiler.networks.network import Network, Pair, optimise
from oefst.compiler.sources.rule_files import LITERAL, Definition
from oefst.errors import GrammarError, Problem
from oefst.lookup.transducer import WEIGHT_SCALE, Filter

EDGE = "#"

_PIECE = re.compile(f"{LITERAL}|.", re.DOTALL)
_REWRITE = re.compile(r"\s*\$\^rewrite\((.*)\)\s*", re.DOTALL)
_MAX_STEPS = 2_000  # steps in listing what a filter rewrites, which a loop would never end


@dataclass(frozen=True)
class Edit:
    """An edit is one string of the standard form, and what a filter may write for it."""

    old: tuple[str, ...]
    new: str
    weight: int
    filter: str
    left: int
    right: int
    """The indices of the left and the right context in `Variation.contexts`."""


@dataclass(frozen=True)
class Variation:
    """The variation of a grammar is its filters, their edits, and the contexts that those share."""

    filters: tuple[Filter, ...] = ()
    edits: tuple[Edit, ...] = ()
    contexts: tuple[Network[Pair], ...] = ()

    def only(self, names: Collection[str]) -> "Variation":
        filters = tuple(filter_ for filter_ in self.filters if filter_.name in names)
        return Variation(filters, tuple(e for e in self.edits if e.filter in names), self.contexts)


def _split(expression: str, separator: str) -> list[str]:
    """Cut an expression at each `separator` that is outside brackets and is not part of a name."""
    parts, depth = [""], 0
    for piece in _PIECE.findall(expression):
        depth += (piece in "({") - (piece in ")}")
        is_in_name = piece == "_" and re.search(r"\$\w+$", parts[-1])
        if piece == separator and not depth and not is_in_name:
            parts.append("")
        else:
            parts[-1] += piece
    return parts


def _rewritings(network: Network[Pair]) -> Iterator[tuple[tuple[str, ...], str, int]]:
    """Yield the old symbols, new text and weight of each path that changes something."""
    pending: list[tuple[int, tuple[str, ...], str, int]] = [(0, (), "", 0)]
    for _ in range(_MAX_STEPS):
        if not pending:
            return
        state, old, new, weight = pending.pop()
        if state in network.finals and "".join(old) != new:
            if not old:
                raise ValueError("must rewrite a letter; to insert after x, write x:(x y)")
            yield old, new, weight + network.finals[state]
        for (upper, lower, cost), target in network.arcs[state]:
            pending.append((target, (*old, upper) if upper else old, new + lower, weight + cost))
    raise ValueError("rewrites too many strings; put what repeats in the context")


def _cases(expression: str) -> Iterator[tuple[str, str, str]]:
    """Yield the centre, left context and right context of each case in a filter's expression."""
    for call in _split(expression, "|"):
        if not (match := _REWRITE.fullmatch(call)):
            raise ValueError("must read $^rewrite(old:new / left _ right), or several joined by |")
        centre, *contexts = _split(match[1], "/")
        for context in _split("/".join(contexts) or "_", ","):
            if len(sides := _split(context, "_")) != 2:
                raise ValueError("needs one _ in each context")
            yield centre, sides[0], sides[1]


def compile_filters(
    definitions: Collection[Definition], compile_: Callable[[Definition, str], Network[Pair]]
) -> Variation:
    """Compile the filters, with `compile_` to turn a part of a definition into a network."""
    filters, edits, problems = [], [], []
    contexts: dict[str, int] = {}
    networks: list[Network[Pair]] = []

    def number(definition: Definition, context: str) -> int:
        text = " ".join(context.split()) or "''"
        if text not in contexts:
            contexts[text] = len(networks)
            networks.append(optimise(compile_(definition, text)))
        return contexts[text]

    for definition in definitions:
        name, cost = definition.name, round(definition.cost * WEIGHT_SCALE)
        text = " ".join(definition.expression.split())
        filters.append(Filter(name, definition.dialects, definition.cost, definition.summary, text))
        try:
            for centre, left, right in _cases(definition.expression):
                sides = number(definition, left), number(definition, right)
                network = optimise(compile_(definition, centre))
                for old, new, weight in sorted(set(_rewritings(network))):
                    edits.append(Edit(old, new, cost + weight, name, *sides))
        except ValueError as error:
            problems.append(Problem(definition.place, f"filter {name} {error}"))
    if problems:
        raise GrammarError(problems)
    return Variation(tuple(filters), tuple(edits), tuple(networks))
