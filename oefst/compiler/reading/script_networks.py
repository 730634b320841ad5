"""This module compiles the networks of a script whole, with the files that it reads."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from itertools import zip_longest

from oefst.compiler.foma.assembly import Assembly, names_in
from oefst.compiler.foma.script import PART, Input, Script
from oefst.compiler.networks import calculus
from oefst.compiler.networks.conversion import Template
from oefst.compiler.networks.entry_info import lexemes_of
from oefst.compiler.networks.flag_calculus import lexicon_with_flags
from oefst.compiler.networks.network import Pair
from oefst.compiler.reading.compiled_networks import read_networks
from oefst.compiler.reading.lexc import checked_lexicon
from oefst.compiler.rules.expressions import compile_foma
from oefst.compiler.sources.findings import Findings
from oefst.compiler.sources.rule_files import Definition
from oefst.errors import FileError, GrammarError, Place, Problem
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.symbols import EPSILON


def _spaced_pairs(text: str) -> Iterator[list[Pair]]:
    """Yield the pairs of each word in foma's spaced text.

    A word is a line of symbols, or two lines for its two sides, before a blank line.
    """
    for block in filter(str.strip, re.split(r"\n\s*\n", text)):
        lines = [
            [{"0": EPSILON, "%0": "0"}.get(symbol, symbol) for symbol in line.split()]
            for line in block.strip().split("\n")
        ]
        for at in range(0, len(lines), 2):
            sides = zip_longest(lines[at], lines[at : at + 2][-1], fillvalue=EPSILON)
            yield [(upper, lower, 0) for upper, lower in sides]


class _LazyNames(Mapping[str, Template]):
    """This mapping has the names that one expression may use, and compiles each on first use."""

    def __init__(self, names: set[str], compile_: Callable[[str], Template]) -> None:
        self._names, self._compile = names, compile_

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __getitem__(self, name: str) -> Template:
        return self._compile(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class ScriptNetworks:
    """This class compiles any expression of a script, and only what that expression needs."""

    def __init__(
        self,
        script: Script,
        findings: Findings,
        known: dict[str, Template],
        progress: Callable[[str], None] = lambda step: None,
    ) -> None:
        self._script, self._findings, self._known = script, findings, known
        self._assembly, self._progress = Assembly(script), progress
        self._compiled = cache(self.compile)
        self.lexemes: list[Lexeme] = []
        """What the lexc files that have been read say of their lemmas."""

    def _read(self, file: Input) -> Template:
        self._progress(f"reading {file.source.name}")
        text = file.source.text
        if file.kind in ("att", "load"):
            try:
                return read_networks(text, file.source.name)[-1]
            except FileError as error:
                raise GrammarError([Problem(Place("", 0), str(error))]) from None
        symbols = set[str]()
        if file.kind == "lexc":
            lexicon = checked_lexicon([file.source], self._findings, in_script=True)
            self.lexemes += lexemes_of(lexicon.described_entries())
            network, symbols = lexicon_with_flags(lexicon), lexicon.symbols
        elif file.kind == "text":
            network = calculus.of_strings(
                map(calculus.identity_labels, filter(None, text.split("\n")))
            )
        else:
            network = calculus.of_strings(_spaced_pairs(text))
        return Template(network, frozenset(symbols | calculus.symbols_of(network)))

    def _named(self, name: str) -> Template:
        if name not in self._known and name in self._script.inputs:
            self._known[name] = self._read(self._script.inputs[name])
        elif name not in self._known:
            self._known[name] = self._compiled(self._script.definitions[name])
        return self._known[name]

    def _steps(self, name: str) -> list[Template] | None:
        """Return the rules that a name composes, or None unless it is a cascade of rules alone."""
        definition = self._script.definitions.get(name)
        if definition is None or self._assembly.uses_lexicon(definition):
            return None
        steps = list(self._assembly.steps(definition))
        if len(steps) < 2:
            return None
        return [self._named(step.name) if step.name else self._compiled(step) for step in steps]

    def compile(self, definition: Definition) -> Template:
        """Compile a definition, and first whatever it names. Raises GrammarError."""
        script, words = self._script, set(names_in(definition.expression))
        names = {needed.name for needed in self._assembly.needs(definition)}
        names |= words & {*script.inputs, *(self._known.keys() - script.definitions.keys())}
        template = compile_foma(definition, _LazyNames(names, self._named), self._steps)
        is_named = definition.name and not definition.name.startswith(PART)
        if self._assembly.uses_lexicon(definition) and is_named:
            self._progress(f"computed {definition.name}")
        return template
