"""Compiling the expressions of rule files with pyfoma."""

import hashlib
import json
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial

from pyfoma import FST

from oefst.compiler.conversion import Template, template_of
from oefst.compiler.network import Network
from oefst.compiler.rules import LITERAL, Definition
from oefst.errors import GrammarError, Place, Problem, did_you_mean

_NAME = re.compile(rf"{LITERAL}|\$\^?\w+")
_FUNCTIONS = (
    "determinize eq ignore input invert minimize output project restrict reverse rewrite shuffle"
)
# pyfoma's own words for these two faults do not say what is wrong.
_VAGUE_ERRORS = ("You stopped making sense", "Something's happening here")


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
    except (
        TypeError,
        ValueError,
        AttributeError,
        IndexError,
        KeyError,
        StopIteration,
        RecursionError,
        AssertionError,
        re.error,
    ):
        cause, place = malformed, definition.place
    raise GrammarError([Problem(place, f"cannot compile {definition.name}: {cause}")])


def _to_bytes(templates: dict[str, Template]) -> bytes:
    stored = {}
    for key, (network, named) in templates.items():
        numbers = {label: number for number, label in enumerate(sorted(network.labels()))}
        arcs = [[n for label, to in own for n in (numbers[label], to)] for own in network.arcs]
        stored[key] = [sorted(named), list(numbers), arcs, sorted(network.finals.items())]
    return json.dumps(stored, ensure_ascii=False, separators=(",", ":")).encode()


class Expressions:
    """Compiles each expression once. `stored` is what an earlier one had, from `snapshot`.

    An expression is known by its text and by those of the definitions that it names, so after an
    edit only what it touches is compiled again.
    """

    def __init__(self, stored: bytes = b"") -> None:
        self._stored = stored
        self._templates: dict[str, Template] = {}
        self._fsts: dict[str, FST] = {}
        self._scope: dict[str, tuple[str, Definition]] = {}
        self._used: set[str] = set()

    def restart(self) -> None:
        """Forget the names, but not what has been compiled."""
        self._scope, self._used = {}, set()
        stored, self._stored = self._stored, b""
        try:
            for key, (named, labels, arcs, finals) in json.loads(stored or b"{}").items():
                own = [
                    [(tuple(labels[n]), to) for n, to in zip(a[::2], a[1::2], strict=True)]
                    for a in arcs
                ]
                self._templates[key] = Template(Network(own, dict(finals)), frozenset(named))
        except (ValueError, TypeError, IndexError, AttributeError):
            self._templates.clear()  # they only save time

    def snapshot(self) -> Callable[[], bytes]:
        """What stores the expressions of the grammar last compiled."""
        return partial(_to_bytes, {key: self._templates[key] for key in sorted(self._used)})

    def _key(self, expression: str) -> str:
        text = _NAME.sub(
            lambda name: f"${self._scope[name[0]][0]}" if name[0] in self._scope else name[0],
            expression,
        )
        return hashlib.sha256(text.strip().encode()).hexdigest()[:16]

    def _fst(self, key: str, definition: Definition) -> FST:
        if key not in self._fsts:
            names = {name for name in _NAME.findall(definition.expression) if name in self._scope}
            self._fsts[key] = _compile(
                definition, {n[1:]: self._fst(*self._scope[n]) for n in names}
            )
        return self._fsts[key]

    def compile(self, definition: Definition, part: str | None = None) -> Template:
        """A whole definition, which later ones may then name, or a `part` of one."""
        own = definition if part is None else replace(definition, expression=part)
        key = self._key(own.expression)
        if key not in self._templates:
            fst = self._fst(key, own)
            try:
                self._templates[key] = template_of(fst)
            except (ValueError, OverflowError):
                cause = f"{own.name} has a weight below 0, or too large"
                raise GrammarError([Problem(own.place, cause)]) from None
        if part is None:
            self._scope[f"${definition.name}"] = (key, definition)
        self._used.add(key)
        return self._templates[key]
