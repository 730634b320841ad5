"""This module holds a grammar's sources as the shell read them, and the changes tried on them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from oefst.compiler.deriving.derivation import Deriver
from oefst.compiler.networks.conversion import Template, expand
from oefst.compiler.networks.lexicon import Lexicon
from oefst.compiler.networks.rule import Rule
from oefst.compiler.reading.grammar import Grammar, read_grammar
from oefst.compiler.rules.expressions import Expressions
from oefst.compiler.rules.warnings import check_names, is_foma
from oefst.compiler.sources.files import SourceFile, Sources, find_sources
from oefst.compiler.sources.findings import Findings
from oefst.compiler.sources.rule_files import FOMA, TWOLC, Definition, read_rules
from oefst.errors import GrammarError, OefstError, Problem, did_you_mean
from oefst.garbage import without_collection
from oefst.shell.copying import copy_grammar

Report = Callable[[str], None]
Trials = dict[str, tuple[Definition, str]]
"""The rules that are tried in the shell, each with the rule that it follows if it is new."""


def _with_trials(definitions: list[Definition], trials: Trials) -> list[Definition]:
    """Put each trial into `definitions`, in place of its namesake or else as a new rule."""
    for name, (definition, after) in trials.items():
        names = [known.name for known in definitions]
        if name in names:
            definitions[names.index(name)] = definition
            continue
        place = names.index(after) + 1 if after else len(names)
        if after and (rule_set := definitions[place - 1].rule_set):  # which applies as one step
            place += sum(later.rule_set is rule_set for later in definitions[place:])
        definitions.insert(place, definition)
    return definitions


class WorkingGrammar:
    """A working grammar reads the files, follows their edits, and switches or redefines rules.

    With no `folder` there are no sources, and whatever needs them raises OefstError.
    """

    def __init__(
        self,
        folder: Path | None,
        language: str | None,
        report: Report,
        lenient: bool = False,
        resolves: bool = False,
    ) -> None:
        self.folder, self._language, self._report = folder, language, report
        self.is_lenient, self._resolves = lenient, resolves
        self._sources = self._find_sources() if folder else None
        self._expressions, self._is_compiled = Expressions(b""), False
        self._grammar: Grammar | None = None
        self._deriver: Deriver | None = None
        self.as_first_read: Deriver | None = None
        self.defined: Trials = {}
        self.disabled: set[str] = set()
        self._stamps = self._file_stamps()

    def reuse(self, compiled_rules: bytes) -> None:
        """Take the rules that a transducer stores, so that only edited ones are compiled."""
        self._expressions, self._is_compiled = Expressions(compiled_rules), True

    def _find_sources(self) -> Sources:
        return find_sources(self.folder or Path(), self._language, resolves=self._resolves)

    @property
    def sources(self) -> Sources:
        if self._sources is None:
            raise OefstError("this needs the grammar's sources; start with `oefst shell FOLDER`")
        return self._sources

    def digest(self) -> str:
        """Return a text that differs for each state of the sources and of what is tried."""
        tried = [f"{d.name}={d.expression}{d.cost}{after}" for d, after in self.defined.values()]
        return " ".join([self.sources.digest(), *tried, *sorted(self.disabled)])

    def _file_stamps(self) -> list[object]:
        """Return what changes when a file of the grammar is edited, added or removed."""
        files = [Path(source.name) for source in self._sources.files] if self._sources else []
        with suppress(OSError):
            return [path.stat().st_mtime_ns for path in (*files, *(file.parent for file in files))]
        return []

    def follow_edits(self) -> None:
        """Read edited files without being asked, unless that would drop what is being tried."""
        if self._sources and (stamps := self._file_stamps()) != self._stamps:
            if self._find_sources().files == self._sources.files:
                self._stamps = stamps
            elif self.defined or self.disabled:
                self._stamps = stamps
                self._report(
                    "the files have changed; `reload` reads them, and drops what you tried"
                )
            else:
                for name in self.reload():
                    self._report(f"read {name}")

    def named_networks(self) -> dict[str, Template]:
        """Return the grammar's compiled definitions by name."""
        if self._sources:
            _ = self.deriver  # reading the grammar compiles its definitions
        return self._expressions.named

    def _read(self, sources: Sources, lexicon: Lexicon | None = None) -> Grammar:
        findings = Findings(self.is_lenient)
        try:
            return read_grammar(sources, lexicon, findings)
        finally:
            for line in findings.lines():
                self._report(line)

    @without_collection()
    def _make_deriver(self, grammar: Grammar, defined: Trials, disabled: set[str]) -> Deriver:
        """Compile the rules, with the trials put in and the disabled rules left out."""
        definitions = _with_trials(list(grammar.definitions), defined)
        Findings(self.is_lenient).take(check_names(definitions, grammar.lexicon.symbols))
        grammar = replace(grammar, definitions=definitions)
        cascade = grammar.cascade(self._expressions)
        for name in sorted(disabled):
            cascade = cascade.without(name)
        return Deriver(grammar, cascade)

    @property
    def deriver(self) -> Deriver:
        """The grammar as it stands, which is read when it is first needed."""
        if self._deriver is None:
            self._grammar = self._read(self.sources)
            self._deriver = self.as_first_read = self._make_deriver(self._grammar, {}, set())
        return self._deriver

    def as_built(self, rule: Rule) -> Rule | None:
        """Return what a rule was before it was edited, if that is known and is something else."""
        name, first = rule.definition.name, self.as_first_read
        if rule.definition.notation == TWOLC:
            return None
        if template := self._expressions.as_built(name):
            network = expand(template, self.deriver.cascade.symbols)
        elif first and name in first.cascade.named:
            network = first.cascade.named[name].network
        else:
            return None
        return Rule(rule.definition, network) if network != rule.network else None

    def definition(self, name: str) -> Definition:
        """Find a definition by its name, which may be in other capitals or in quotes."""
        definitions, name = self.deriver.grammar.definitions, name.strip('"')
        matches = [known for known in definitions if known.name.lower() == name.lower()]
        if not matches:
            raise OefstError(f"no rule {name}{did_you_mean(name, (d.name for d in definitions))}")
        return next((known for known in matches if known.name == name), matches[-1])

    def _try(self, defined: Trials, disabled: set[str]) -> list[Problem]:
        """Make a change if it compiles, and return the faults that it brings."""
        old = self.faults
        self._deriver = self._make_deriver(self._grammar or self.deriver.grammar, defined, disabled)
        self.defined, self.disabled = defined, disabled
        return [problem for problem in self.faults if problem not in old]

    @property
    def faults(self) -> list[Problem]:
        """The examples that fail, and the rules that look like slips."""
        cascade = self.deriver.cascade
        return [*cascade.failures, *cascade.find_warnings(self.deriver.grammar.lower_symbols)]

    def switch(self, name: str, is_on: bool) -> Definition:
        """Switch a rule or a filter on or off, and return its definition."""
        definition = self.definition(name)
        if definition.kind == "define":
            raise OefstError(
                f"{definition.name} only names an expression, so it cannot be switched"
            )
        names = {definition.name}
        self._try(self.defined, self.disabled - names if is_on else self.disabled | names)
        return definition

    def define(self, statement: str, after: str = "") -> list[Problem]:
        """Try a new text for a rule, keeping its examples; or a new rule, last or `after` one."""
        head, _, expression = statement.rstrip("; ").partition("=")
        # The reader of rule files would not know foma's quotes round a ! or a ;.
        in_foma = is_foma(expression) and not head.startswith("filter ")
        text = f"{head}= ;" if in_foma else f"{head}={expression} ;"
        definitions, problems = read_rules([SourceFile("define", text)])
        if problems or len(definitions) != 1:
            raise OefstError(problems[0].cause if problems else "define one rule at a time")
        new = definitions[0]
        if in_foma:
            new = replace(new, expression=expression, notation=FOMA)
        return self.put(new, after)

    def put(self, new: Definition, after: str = "") -> list[Problem]:
        """Try a definition in place of the one that has its name, or else as a new one."""
        if after:
            after = self.definition(after).name
        elif new.name in self.defined:
            _, after = self.defined[new.name]
        if old := next((d for d in self.deriver.grammar.definitions if d.name == new.name), None):
            if old.notation == TWOLC:
                raise OefstError(f"{old.name} is a two-level rule; edit it at {old.place}")
            if new.kind == old.kind == "filter":
                old = replace(old, cost=new.cost, dialects=new.dialects)
            new = replace(
                old,
                expression=new.expression,
                place=new.place,
                notation=new.notation,
                column=new.column,
            )
        return self._try(self.defined | {new.name: (new, after)}, self.disabled)

    def reload(self) -> list[str]:
        """Read the sources again, dropping what was tried, and return the files that changed."""
        old, new = self.sources, self._find_sources()
        if self.as_first_read is None and not self._is_compiled:
            with suppress(GrammarError):  # the first version that can be read will serve
                _ = self.deriver
        has_scripts = any(source.is_script for source in (*new.rules, *old.rules))
        is_same = new.lexc == old.lexc and not has_scripts
        grammar = self._read(new, self._grammar.lexicon if self._grammar and is_same else None)
        self._deriver = self._make_deriver(grammar, {}, set())
        self._sources, self._grammar, self.defined, self.disabled = new, grammar, {}, set()
        self.as_first_read, self._stamps = self.as_first_read or self._deriver, self._file_stamps()
        return sorted({source.name for source in set(old.files) ^ set(new.files)})

    def copy_to(self, folder: Path) -> None:
        """Copy the sources to a new folder, and work on them there."""
        copy_grammar(self.sources, self.folder or Path(), folder)
        name = self.sources.name
        self.folder, self._language = folder, name if (folder / "lexc" / name).is_dir() else None
        self._sources, self._grammar, self._deriver = self._find_sources(), None, None
        self.defined, self.disabled, self._stamps = {}, set(), self._file_stamps()
