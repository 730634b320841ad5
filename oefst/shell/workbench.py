"""A grammar at work: its sources, the changes tried on them, and its transducer."""

import shutil
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import oefst
from oefst.api import Analyser
from oefst.compiler.cascade import Cascade
from oefst.compiler.derivation import Deriver
from oefst.compiler.expressions import Expressions, check_names
from oefst.compiler.gc_pause import without_collection
from oefst.compiler.pipeline import Grammar, build, read_grammar
from oefst.compiler.rules import Definition, read_rules
from oefst.compiler.sources import Source, Sources, find_sources
from oefst.errors import FileError, GrammarError, OefstError, Problem, did_you_mean
from oefst.lookup.symbols import is_tag
from oefst.morphology.queries import Query, QueryParser

Report = Callable[[str], None]


class Workbench:
    """With no `folder` there are no sources, and only lookup works."""

    def __init__(
        self, folder: Path | None, language: str | None, fst: Path | None, report: Report
    ) -> None:
        self.folder, self._language, self._report = folder, language, report
        self._sources = find_sources(folder, language) if folder else None
        if (
            folder
            and self._sources
            and not fst
            and (own := folder / "fst" / f"{self._sources.name}.fst").is_file()
        ):
            fst = own
        self.last_built = oefst.load(fst) if fst else None
        self.baseline = self.last_built
        """The transducer with which the shell started, or the first that it built."""
        self._fst = fst
        self._expressions = Expressions(
            self.last_built.morphology.compiled_rules if self.last_built else b""
        )
        self._grammar: Grammar | None = None
        self._deriver: Deriver | None = None
        self._first: Deriver | None = None
        self.defined: dict[str, tuple[Definition, str]] = {}
        """The rules tried in the shell, each with the rule that it follows if it is new."""
        self.disabled: set[str] = set()

    @property
    def sources(self) -> Sources:
        if self._sources is None:
            raise OefstError("this needs the grammar's sources; start with `oefst shell FOLDER`")
        return self._sources

    def _digest(self) -> str:
        tried = [f"{d.name}={d.expression}{d.cost}{after}" for d, after in self.defined.values()]
        return " ".join([self.sources.digest(), *tried, *sorted(self.disabled)])

    @property
    def is_built(self) -> bool:
        """Is the transducer that of the grammar as it stands?"""
        return self.last_built is not None and (
            self._sources is None or self.last_built.morphology.source_digest == self._digest()
        )

    @without_collection()
    def _derive(
        self, grammar: Grammar, defined: dict[str, tuple[Definition, str]], disabled: set[str]
    ) -> Deriver:
        definitions = list(grammar.definitions)
        for name, (definition, after) in defined.items():
            names = [own.name for own in definitions]
            if name in names:
                definitions[names.index(name)] = definition
            else:
                definitions.insert(names.index(after) + 1 if after else len(names), definition)
        if problems := list(check_names(definitions, grammar.lexicon.symbols)):
            raise GrammarError(problems)
        grammar = replace(grammar, definitions=definitions)
        cascade: Cascade = grammar.cascade(self._expressions)
        for name in sorted(disabled):
            cascade = cascade.without(name)
        return Deriver(grammar, cascade)

    @property
    def deriver(self) -> Deriver:
        if self._deriver is None:
            self._grammar = read_grammar(self.sources)
            self._deriver = self._first = self._derive(self._grammar, {}, set())
        return self._deriver

    def _build(self, deriver: Deriver, digest: str) -> Analyser:
        self._report("building the transducer; for a large grammar this takes a minute or more")
        return Analyser(
            build(replace(deriver.grammar, digest=digest), deriver.cascade, None, lambda _: None)
        )

    @property
    def analyser(self) -> Analyser:
        """The transducer of the grammar as it stands. It is built first if need be."""
        if self.last_built is None or not self.is_built:
            known = self.baseline and self.baseline.morphology.source_digest == self._digest()
            self.last_built = (
                self.baseline
                if self.baseline and known
                else self._build(self.deriver, self._digest())
            )
        return self.last_built

    def starting_point(self) -> Analyser:
        """What `diff` compares with: the compiled file, or else the sources as first read."""
        if self.baseline is None:
            first = self._first or self.deriver
            is_same = first.grammar.digest == self._digest()
            self.baseline = self.analyser if is_same else self._build(first, first.grammar.digest)
        return self.baseline

    def read_query(self, text: str) -> Query:
        if self.is_built:
            return self.analyser.read_query(text)
        grammar = self.deriver.grammar
        return QueryParser(set(filter(is_tag, grammar.lexicon.symbols)), grammar.tagset).read(text)

    def generator_for(self, text: str) -> Analyser:
        """An analyser that can answer this query, with no wait for a build."""
        if self.is_built:
            return self.analyser
        return Analyser(self.deriver.morphology_of(self.deriver.derivations(self.read_query(text))))

    def definition(self, name: str) -> Definition:
        definitions = {own.name.lower(): own for own in self.deriver.grammar.definitions}
        if name.lower() not in definitions:
            raise OefstError(
                f"no rule {name}{did_you_mean(name, (d.name for d in definitions.values()))}"
            )
        exact = [own for own in self.deriver.grammar.definitions if own.name == name]
        return [*exact, definitions[name.lower()]][0]

    def _try(self, defined: dict[str, tuple[Definition, str]], disabled: set[str]) -> list[Problem]:
        """Nothing changes unless it compiles. Returns the examples that now fail."""
        old = self.deriver.cascade.failures
        self._deriver = self._derive(self._grammar or self.deriver.grammar, defined, disabled)
        self.defined, self.disabled = defined, disabled
        return [problem for problem in self._deriver.cascade.failures if problem not in old]

    def switch(self, name: str, is_on: bool) -> Definition:
        definition = self.definition(name)
        if definition.kind == "define":
            raise OefstError(
                f"{definition.name} only names an expression, so it cannot be switched"
            )
        self._try(
            self.defined,
            self.disabled - {definition.name} if is_on else self.disabled | {definition.name},
        )
        return definition

    def define(self, statement: str, after: str = "") -> list[Problem]:
        """Try a new text for a rule, keeping its examples; or a new rule, last or `after` one."""
        definitions, problems = read_rules([Source("define", statement.rstrip("; ") + " ;")])
        if problems or len(definitions) != 1:
            raise OefstError(problems[0].cause if problems else "define one rule at a time")
        new = definitions[0]
        after = self.definition(after).name if after else self.defined.get(new.name, (new, ""))[1]
        if old := next((d for d in self.deriver.grammar.definitions if d.name == new.name), None):
            own = replace(old, expression=new.expression, place=new.place)
            new = (
                replace(own, cost=new.cost, dialects=new.dialects)
                if new.kind == old.kind == "filter"
                else own
            )
        return self._try(self.defined | {new.name: (new, after)}, self.disabled)

    def reload(self) -> list[str]:
        """Read the sources again, dropping what was tried here. Returns the files that changed."""
        old = self.sources
        new = find_sources(self.folder or Path(), self._language)
        if self.baseline is None and self._first is None:
            self._remember_start()
        kept = self._grammar.lexicon if self._grammar and new.lexc == old.lexc else None
        grammar = read_grammar(new, kept)
        self._deriver = self._derive(grammar, {}, set())
        self._sources, self._grammar, self.defined, self.disabled = new, grammar, {}, set()
        self._first = self._first or self._deriver
        return sorted({source.name for source in set(old.files) ^ set(new.files)})

    def _remember_start(self) -> None:
        try:
            _ = self.deriver
        except GrammarError:
            self._first = None  # the first version that can be read will serve

    def copy_to(self, folder: Path) -> None:
        """Copy the grammar to a new folder, and work on it there."""
        if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise FileError(f"{folder}: it exists already; name a new folder")
        root, name = self.folder or Path(), self.sources.name
        parts = [part for part in (f"lexc/{name}", f"rules/{name}") if (root / part).is_dir()] or [
            "."
        ]
        for part in parts:
            shutil.copytree(
                root / part, folder / part, dirs_exist_ok=True, copy_function=shutil.copyfile
            )
        self._language = name if parts != ["."] else None
        name = find_sources(folder, self._language).name
        for suffix in (".fst", ".model"):
            if self._fst and self._fst.with_suffix(suffix).is_file():
                (folder / "fst").mkdir(exist_ok=True)
                shutil.copyfile(self._fst.with_suffix(suffix), folder / "fst" / f"{name}{suffix}")
        self.folder, self._sources = folder, find_sources(folder, self._language)
        self._grammar = self._deriver = None
        self.defined, self.disabled = {}, set()
