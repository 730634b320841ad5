"""This module compiles the expressions of rule files, in either notation, and caches them."""

import hashlib
import json
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from pyfoma import FST

from oefst.compiler.foma.evaluation import StepCallback, evaluate
from oefst.compiler.foma.syntax import NotationError, tokens
from oefst.compiler.networks.conversion import Template, fst_of, template_of
from oefst.compiler.networks.network import Network
from oefst.compiler.rules.warnings import at_offset
from oefst.compiler.sources.rule_files import FOMA, NAME, Definition
from oefst.errors import GrammarError, Problem

_NAMES = "names"  # where the key of each definition is stored
# pyfoma's own words for these two faults do not say what is wrong.
_VAGUE_ERRORS = ("You stopped making sense", "Something's happening here")


def _compile_pyfoma(definition: Definition, defined: dict[str, FST]) -> FST:
    """Compile a definition in pyfoma's notation. Raises GrammarError."""
    malformed = "an operator or a function lacks an operand, or has the wrong kind"
    try:
        return FST.re(definition.expression, defined)
    except SyntaxError as error:
        cause = malformed if error.msg.startswith(_VAGUE_ERRORS) else error.msg.rstrip(".")
        lines = definition.expression.split("\n")[: (error.lineno or 1) - 1]
        offset = sum(len(line) + 1 for line in lines) + max(error.offset or 0, 0)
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
        cause, offset = malformed, len(definition.expression) - len(definition.expression.lstrip())
    problem = at_offset(definition, offset, f"cannot compile {definition.name}: {cause}")
    raise GrammarError([problem])


def compile_foma(
    definition: Definition, names: Mapping[str, Template], steps: StepCallback = lambda name: None
) -> Template:
    """Compile a definition in foma's notation. Raises GrammarError."""
    try:
        return evaluate(definition.expression, names, definition.sees_flags is not False, steps)
    except NotationError as error:
        cause = f"cannot compile {definition.name or 'the regex'}: {error}"
        raise GrammarError([at_offset(definition, error.offset, cause)]) from None


def _to_bytes(templates: dict[str, Template], names: dict[str, str]) -> bytes:
    """Serialise templates as JSON. A state's arcs are a flat list of label numbers and targets."""
    stored: dict[str, object] = {_NAMES: names}
    for key, (network, named) in templates.items():
        numbers = {label: number for number, label in enumerate(sorted(network.labels()))}
        arcs = [[n for label, to in state for n in (numbers[label], to)] for state in network.arcs]
        stored[key] = [sorted(named), list(numbers), arcs, sorted(network.finals.items())]
    return json.dumps(stored, ensure_ascii=False, separators=(",", ":")).encode()


class Expressions:
    """This cache compiles each expression once. `stored` is an earlier cache's `snapshot`.

    An expression is known by its text and by those of the definitions that it names, so after an
    edit only what it touches is compiled again.
    """

    def __init__(self, stored: bytes = b"") -> None:
        self._stored = stored
        self._built_keys: dict[str, str] = {}  # by name, as the stored transducer had them
        self._templates: dict[str, Template] = {}
        self._fsts: dict[str, FST] = {}
        self._scope: dict[str, tuple[str, Definition]] = {}  # `$Name` to its key and definition
        self._used: set[str] = set()

    def restart(self) -> None:
        """Forget the names but keep the templates. The first call also loads the stored ones."""
        self._scope, self._used = {}, set()
        stored, self._stored = self._stored, b""
        try:
            parts = json.loads(stored or b"{}")
            self._built_keys |= parts.pop(_NAMES, {})
            for key, (named, labels, arcs, finals) in parts.items():
                paired = (zip(flat[::2], flat[1::2], strict=True) for flat in arcs)
                states = [[(tuple(labels[n]), to) for n, to in state] for state in paired]
                self._templates[key] = Template(Network(states, dict(finals)), frozenset(named))
        except (ValueError, TypeError, IndexError, AttributeError):
            self._templates.clear()  # they only save time

    def snapshot(self) -> Callable[[], bytes]:
        """Return a function that serialises the expressions of the grammar last compiled."""
        names = {name[1:]: key for name, (key, _) in self._scope.items()}
        return partial(_to_bytes, {key: self._templates[key] for key in sorted(self._used)}, names)

    def as_built(self, name: str) -> Template | None:
        """Return a definition's template as it was when the stored transducer was built."""
        return self._templates.get(self._built_keys.get(name, ""))

    @property
    def named(self) -> dict[str, Template]:
        return {name[1:]: self._templates[key] for name, (key, _) in self._scope.items()}

    def _key(self, definition: Definition) -> str:
        """Return a hash of a definition's text, with each name in it replaced by its own key."""
        expression = definition.expression
        if definition.notation == FOMA:
            parts = (self._scope.get(f"${token.text}", token)[0] for token in tokens(expression))
            text = repr([*parts, definition.sees_flags is False])
        else:
            text = NAME.sub(
                lambda name: f"${self._scope[name[0]][0]}" if name[0] in self._scope else name[0],
                expression,
            ).strip()
        return hashlib.sha256(text.encode()).hexdigest()[:16]

    def _fst(self, key: str, definition: Definition) -> FST:
        """Return a definition as a pyfoma FST, first compiling the definitions that it names."""
        if definition.notation == FOMA:
            return fst_of(self._templates[key])
        if key not in self._fsts:
            names = {name for name in NAME.findall(definition.expression) if name in self._scope}
            defined = {name[1:]: self._fst(*self._scope[name]) for name in names}
            self._fsts[key] = _compile_pyfoma(definition, defined)
        return self._fsts[key]

    def compile(self, definition: Definition, part: str | None = None) -> Template:
        """Compile a whole definition, which later ones may then name, or a `part` of one."""
        wanted = definition if part is None else replace(definition, expression=part)
        key = self._key(wanted)
        if key not in self._templates and wanted.notation == FOMA:
            self._templates[key] = compile_foma(wanted, self.named)
        elif key not in self._templates:
            fst = self._fst(key, wanted)
            try:
                self._templates[key] = template_of(fst)
            except (ValueError, OverflowError):
                cause = f"{wanted.name} has a weight below 0, or too large"
                raise GrammarError([Problem(wanted.place, cause)]) from None
        if part is None:
            self._scope[f"${definition.name}"] = (key, definition)
        self._used.add(key)
        return self._templates[key]
