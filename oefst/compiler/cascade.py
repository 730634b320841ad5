"""Compiling rules with pyfoma, and holding each to its examples."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from pyfoma import FST

from oefst.compiler.conversion import ANY, LITERAL_DOT, from_pyfoma
from oefst.compiler.filters import Variation, compile_filters
from oefst.compiler.network import Network, Pair, optimise
from oefst.compiler.rules import LITERAL, Definition
from oefst.compiler.variation import Filters
from oefst.errors import GrammarError, Place, Problem, did_you_mean
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.symbols import EPSILON, splitter

_NAME = re.compile(rf"{LITERAL}|\$\^?\w+")
_FUNCTIONS = (
    "determinize eq ignore input invert minimize output project restrict reverse rewrite shuffle"
)
# pyfoma's own words for these two faults do not say what is wrong.
_VAGUE_ERRORS = ("You stopped making sense", "Something's happening here")


@dataclass(frozen=True)
class Rule:
    definition: Definition
    network: Network[Pair]


def apply_rule(network: Network[Pair], symbols: Sequence[str]) -> set[str]:
    """All that a rule makes of one string. A loop that reads nothing is taken at most once."""
    outputs = set()
    pending = [(0, 0, "", frozenset({0}))]
    seen = set(pending)
    while pending:
        state, done, output, passed = pending.pop()
        if done == len(symbols) and state in network.finals:
            outputs.add(output)
        for (upper, lower, _), target in network.arcs[state]:
            if upper == EPSILON and target not in passed:
                after = (target, done, output + lower, passed | {target})
            elif done < len(symbols) and upper == symbols[done]:
                after = (target, done + 1, output + lower, frozenset({target}))
            else:
                continue
            if after not in seen:
                seen.add(after)
                pending.append(after)
    return outputs


def _place(definition: Definition, lines_down: int) -> Place:
    return Place(definition.place.file, definition.place.line + lines_down)


def check_names(definitions: Sequence[Definition], symbols: Collection[str]) -> Iterator[Problem]:
    """Report names defined twice, and names, functions and quoted symbols that do not exist."""
    places: dict[str, Place] = {}
    filters: set[str] = set()
    functions = [f"$^{function}" for function in _FUNCTIONS.split()]
    for definition in definitions:
        for match in _NAME.finditer(definition.expression):
            name = match[0]
            place = _place(definition, definition.expression.count("\n", 0, match.start()))
            if name[0] == "$" and name not in places and name not in functions:
                yield Problem(
                    place, f"unknown name {name}{did_you_mean(name, [*places, *functions])}"
                )
            elif name in filters:
                yield Problem(place, f"{name} is a filter, which no expression can use")
            elif name[0] == "'":
                symbol = re.sub(r"\\(.)", r"\1", name[1:-1])
                if len(symbol) > 1 and symbol not in symbols:
                    hint = did_you_mean(symbol, symbols)
                    yield Problem(place, f"{name} is not in Multichar_Symbols{hint}")
        if first := places.get(f"${definition.name}"):
            yield Problem(definition.place, f"{definition.name} is already defined at {first}")
        places.setdefault(f"${definition.name}", definition.place)
        if definition.kind == "filter":
            filters.add(f"${definition.name}")


def _compile(definition: Definition, defined: dict[str, FST]) -> FST:
    malformed = "an operator or a function lacks an operand, or has the wrong kind"
    try:
        return FST.re(definition.expression, defined)
    except SyntaxError as error:
        cause = malformed if error.msg.startswith(_VAGUE_ERRORS) else error.msg.rstrip(".")
        place = _place(definition, (error.lineno or 1) - 1)
    except (TypeError, ValueError, AttributeError, IndexError, KeyError, StopIteration):
        cause, place = malformed, definition.place
    raise GrammarError([Problem(place, f"cannot compile {definition.name}: {cause}")])


def _check_rule(rule: Rule, split: Callable[[str], list[str]]) -> Iterator[Problem]:
    definition, labels = rule.definition, rule.network.labels()
    if any(weight < 0 for weight in [*(w for _, _, w in labels), *rule.network.finals.values()]):
        yield Problem(definition.place, f"{definition.name} has a weight below 0")
    if (
        definition.kind == "rule"
        and not definition.examples
        and all(up == low for up, low, _ in labels)
    ):
        advice = f"write `define {definition.name}` for a set, or give a filter an example"
        yield Problem(definition.place, f"{definition.name} rewrites nothing; {advice}")
    yield from _check_examples(definition, lambda text: apply_rule(rule.network, split(text)))


def _check_examples(definition: Definition, apply: Callable[[str], set[str]]) -> Iterator[Problem]:
    for example in definition.examples:
        if (outputs := apply(example.given)) != example.expected:
            got, wanted = (", ".join(sorted(s)) or "nothing" for s in (outputs, example.expected))
            cause = f"{definition.name} turns {example.given} into {got}, not {wanted}"
            yield Problem(example.place, cause)


def _check_filter(
    definition: Definition,
    variation: Variation,
    alphabet: Alphabet,
    split: Callable[[str], list[str]],
) -> Iterator[Problem]:
    """A filter's example lists its changed spellings, or the plain one if it has none."""
    filters = Filters(variation.only({definition.name}), alphabet)

    def apply(text: str) -> set[str]:
        plain = {alphabet.without_boundaries(text)}
        return filters.spellings(split(text)) - plain or plain

    return _check_examples(definition, apply)


@dataclass(frozen=True)
class Cascade:
    rules: tuple[Rule, ...]
    variation: Variation


class CascadeCompiler:
    """Remembers what it has compiled, so that after an edit it compiles only what changed."""

    def __init__(self) -> None:
        self._compiled: dict[str, FST] = {}
        self._spelt_out: dict[str, str] = {}
        self._defined: dict[str, FST] = {}

    def _compile(self, definition: Definition, expression: str) -> tuple[str, FST]:
        text = _NAME.sub(lambda name: self._spelt_out.get(name[0], name[0]), expression)
        if text not in self._compiled:
            self._compiled[text] = _compile(
                replace(definition, expression=expression), self._defined
            )
        return f"({text})", self._compiled[text]

    def compile(
        self,
        definitions: Sequence[Definition],
        symbols: Collection[str],
        alphabet: Alphabet,
        progress: Callable[[str], None],
    ) -> Cascade:
        """Compile the rules over `symbols` and whatever else they or their examples mention."""
        filters = [definition for definition in definitions if definition.kind == "filter"]
        others = [definition for definition in definitions if definition.kind != "filter"]
        self._spelt_out, self._defined = {}, {}
        for definition in others:
            if definition.kind == "rule":
                progress(definition.name)
            compiled = self._compile(definition, definition.expression)
            self._spelt_out[f"${definition.name}"], self._defined[definition.name] = compiled
        split = splitter(symbols)
        mentioned = set(symbols).union(
            *(
                {ANY if s == LITERAL_DOT else s for s in fst.alphabet - {ANY}}
                for fst in self._defined.values()
            ),
            *(
                split(example.given)
                for definition in definitions
                for example in definition.examples
            ),
        )
        rules = [
            Rule(definition, from_pyfoma(self._defined[definition.name], mentioned))
            for definition in others
            if definition.kind == "rule" or definition.examples
        ]
        if filters:
            progress(f"{len(filters)} variation filters")
        variation = compile_filters(
            filters, lambda d, part: from_pyfoma(self._compile(d, part)[1], mentioned)
        )
        problems = [problem for rule in rules for problem in _check_rule(rule, split)]
        problems += [p for d in filters for p in _check_filter(d, variation, alphabet, split)]
        if problems:
            raise GrammarError(problems)
        cascade = (
            Rule(r.definition, optimise(r.network)) for r in rules if r.definition.kind == "rule"
        )
        return Cascade(tuple(cascade), variation)
