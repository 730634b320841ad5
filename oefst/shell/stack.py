"""This module keeps foma's stack of networks, for trying an expression by itself."""

import os
from collections.abc import Callable, Iterator, Sequence

from oefst.compiler.foma.assembly import Assembly, names_in
from oefst.compiler.foma.script import Script
from oefst.compiler.networks import calculus
from oefst.compiler.networks.conversion import UNKNOWN_SYMBOLS, Template, expand
from oefst.compiler.networks.flag_calculus import without_flags
from oefst.compiler.networks.network import Network, Pair
from oefst.compiler.networks.rule import Rule
from oefst.compiler.reading.grammar import run_scripts
from oefst.compiler.reading.script_networks import ScriptNetworks
from oefst.compiler.sources.files import SourceFile, Sources, places_to_look
from oefst.compiler.sources.findings import Findings
from oefst.compiler.sources.rule_files import Definition
from oefst.errors import FileError, GrammarError, OefstError, Place
from oefst.lookup.symbols import splitter


def _open(name: str, place: Place) -> SourceFile:
    """Read a file that a script names at `place`, or raise LookupError."""
    paths = places_to_look(os.path.expanduser(name), place.file, ())
    try:
        return SourceFile.read(next(filter(os.path.isfile, paths), paths[0]))
    except FileError as error:
        raise LookupError(str(error)) from None


class Stack:
    """The stack holds networks, which may use the grammar's names unless they redefine them."""

    def __init__(
        self, sources: Sources | None, names: Callable[[], dict[str, Template]], findings: Findings
    ) -> None:
        self._script = run_scripts(sources)[0] if sources else Script(_open)
        self._script.open_file, self._script.stack, self._script.problems = _open, [], []
        self._grammar_input_count = len(self._script.inputs)
        self._names, self._findings, self._known = names, findings, dict[str, Template]()
        self._compiled: dict[Definition, Template] = {}

    def __bool__(self) -> bool:
        return bool(self._script.stack)

    def __len__(self) -> int:
        return len(self._script.stack)

    @property
    def is_apart(self) -> bool:
        """Whether the user is at work on something other than the grammar."""
        return bool(self) or len(self._script.inputs) > self._grammar_input_count

    @property
    def defined(self) -> list[str]:
        return list(self._script.definitions)

    def template(self, definition: Definition) -> Template:
        """Compile a definition, or return it as it was compiled before."""
        if definition not in self._compiled:
            script = self._script
            words = set(names_in(definition.expression)) - {*script.definitions, *script.inputs}
            # The grammar is read only for a word that looks like a name.
            if wanted := {word for word in words if len(word) > 1 or word.isupper()}:
                self._known |= {name: net for name, net in self._names().items() if name in wanted}
            networks = ScriptNetworks(script, self._findings, self._known)
            self._compiled[definition] = networks.compile(definition)
        return self._compiled[definition]

    def run(self, text: str) -> list[Definition]:
        """Run foma's commands, and return what they define. An error changes nothing."""
        script, before = self._script, self._script.copy()
        try:
            script.run(SourceFile("", text))
            if script.problems:
                raise GrammarError(script.problems)
            new = [d for name, d in script.definitions.items() if name not in before.definitions]
            assembly = Assembly(script)
            without_lexicon = [d for d in new if not assembly.uses_lexicon(d)]
            for definition in (*without_lexicon, *script.stack[-1:]):
                self._known[definition.name] = self.template(definition)
        except (OefstError, KeyboardInterrupt):
            self._script = before
            raise
        return new

    def spelt_out(self, definition: Definition) -> str:
        return self._script.spelt_out(definition.name)

    def network(self, others: Sequence[str] = UNKNOWN_SYMBOLS[:1]) -> Network[Pair]:
        """Return the top network without its flags, with `?` standing for `others` too."""
        top = self._script.stack[-1]
        template = self.template(top)
        return without_flags(expand(template, {*template.named, *others}), top.place)

    def apply(self, word: str, is_up: bool) -> Iterator[str]:
        """Look a word up or down in the top network, and return the outputs in sorted order."""
        top = self._script.stack[-1]
        symbols = splitter(self.template(top).named)(word)
        network = self.network([*symbols, UNKNOWN_SYMBOLS[0]])
        outputs = Rule(top, calculus.inverse(network) if is_up else network).apply(symbols)
        return iter(
            sorted({"".join(output).replace(UNKNOWN_SYMBOLS[0], "?") for output in outputs})
        )
