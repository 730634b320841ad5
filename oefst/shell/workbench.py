"""A grammar at work: its sources, the changes tried on them, and its transducer."""

import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

import oefst
from oefst.api import Analyser
from oefst.compiler.cascade import Cascade
from oefst.compiler.conversion import Template, expand
from oefst.compiler.derivation import Derivation, Deriver
from oefst.compiler.expressions import Expressions
from oefst.compiler.findings import Findings
from oefst.compiler.gc_pause import without_collection
from oefst.compiler.grammar import Grammar, read_grammar
from oefst.compiler.info import lexemes_of
from oefst.compiler.lexicon import Lexicon
from oefst.compiler.pipeline import build, build_few
from oefst.compiler.rule import Rule
from oefst.compiler.rules import FOMA, Definition, read_rules
from oefst.compiler.slips import check_names, is_foma
from oefst.compiler.sources import Source, Sources, find_sources
from oefst.compiler.word_search import WordSearch
from oefst.errors import (
    GrammarError,
    OefstError,
    Problem,
    QueryError,
    TransducerError,
    did_you_mean,
)
from oefst.files import cache
from oefst.lookup import storage
from oefst.lookup.symbols import is_tag, splitter
from oefst.morphology.queries import Query, read_word
from oefst.morphology.readings import Reading
from oefst.shell.copying import copy_grammar
from oefst.shell.stack import Stack

Report = Callable[[str], None]


def _key(digest: str) -> str:
    return f"build {oefst.__version__} {storage.FORMAT_VERSION} {digest}"


class Workbench:
    """With no `folder` there are no sources, and only lookup works."""

    def __init__(
        self,
        folder: Path | None,
        language: str | None,
        fst: Path | None,
        report: Report,
        lenient: bool = False,
        lexicon: Path | None = None,
    ) -> None:
        self._is_lenient = lenient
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
        if lexicon and not fst:
            raise OefstError("--lexicon needs a compiled grammar; run `oefst compile` first")
        self._with_words = oefst.load(fst, lexicon=lexicon) if fst and lexicon else None
        self._expressions = Expressions(
            self.last_built.morphology.compiled_rules if self.last_built else b""
        )
        self._grammar: Grammar | None = None
        self._deriver: Deriver | None = None
        self._first: Deriver | None = None
        self.defined: dict[str, tuple[Definition, str]] = {}
        """The rules tried in the shell, each with the rule that it follows if it is new."""
        self.disabled: set[str] = set()
        self._search: tuple[Deriver, WordSearch] | None = None
        self._sought = ""
        """The digest of the grammar whose build was last looked for in the cache."""
        self._stamps = self._stamped()
        self.stack = Stack(self._sources, self._names, Findings(lenient))

    def _stamped(self) -> list[object]:
        """What changes when a file of the grammar is edited, added or removed."""
        files = [Path(source.name) for source in self._sources.files] if self._sources else []
        with suppress(OSError):
            return [path.stat().st_mtime_ns for path in (*files, *(file.parent for file in files))]
        return []

    def follow_edits(self) -> None:
        """Read edited files without being asked, unless that would drop what is being tried."""
        if self._sources and (stamps := self._stamped()) != self._stamps:
            if find_sources(self.folder or Path(), self._language).files == self._sources.files:
                self._stamps = stamps
            elif self.defined or self.disabled:
                self._stamps = stamps
                self._report(
                    "the files have changed; `reload` reads them, and drops what you tried"
                )
            else:
                for line in [f"read {name}" for name in self.reload()]:
                    self._report(line)

    def _names(self) -> dict[str, Template]:
        if self._sources:
            _ = self.deriver
        return self._expressions.named

    def _read(self, sources: Sources, lexicon: Lexicon | None = None) -> Grammar:
        findings = Findings(self._is_lenient)
        try:
            return read_grammar(sources, lexicon, findings)
        finally:
            for line in findings.lines():
                self._report(line)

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
        if self._sources is None:
            return self.last_built is not None
        digest = self._digest()
        for known in (self.last_built, self.baseline):
            if known and known.morphology.source_digest == digest:
                self.last_built = known
                return True
        if self._sought != digest:
            self._sought = digest
            with suppress(TransducerError):
                self.last_built = Analyser(storage.from_bytes(cache.fetch(_key(digest)) or b"", ""))
                return True
        return False

    @property
    def model(self) -> Path | None:
        """The tagger's model that goes with the grammar."""
        return self._fst.with_suffix(".model") if self._fst else None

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
        Findings(self._is_lenient).take(check_names(definitions, grammar.lexicon.symbols))
        grammar = replace(grammar, definitions=definitions)
        cascade: Cascade = grammar.cascade(self._expressions)
        for name in sorted(disabled):
            cascade = cascade.without(name)
        return Deriver(grammar, cascade)

    @property
    def deriver(self) -> Deriver:
        if self._deriver is None:
            self._grammar = self._read(self.sources)
            self._deriver = self._first = self._derive(self._grammar, {}, set())
        return self._deriver

    def _build(self, deriver: Deriver, digest: str) -> Analyser:
        start, findings = time.monotonic(), Findings(self._is_lenient)
        self._report("building the transducer; for a large grammar this takes a minute or more")

        def progress(step: str) -> None:
            self._report(f"[{time.monotonic() - start:5.1f} s] {step}")

        grammar = replace(deriver.grammar, digest=digest)
        morphology = build(grammar, deriver.cascade, None, progress, findings)
        for line in findings.lines():
            self._report(line)
        cache.keep(_key(digest), storage.to_bytes(morphology))
        return Analyser(morphology)

    @property
    def analyser(self) -> Analyser:
        """The transducer of the grammar as it stands. It is built first if need be."""
        if not self.is_built or self.last_built is None:
            self.last_built = self._build(self.deriver, self._digest())
        return self.last_built

    def with_own_words(self) -> Analyser | None:
        """The compiled grammar with the user's table, if there is one and nothing has changed."""
        if self._with_words and not (self.is_built and self.last_built is self.baseline):
            self._report("the grammar is not as it was compiled, so --lexicon's words are left out")
            return None
        return self._with_words

    def analyser_of(self, lexicon: Lexicon) -> Analyser:
        """One that has only a few of the grammar's entries, and is built at once."""
        grammar = self.deriver.grammar
        # What a word without a prior weighs depends on whether any word has one.
        rated = lexemes_of(islice((x for x in grammar.lexicon.entries() if "prior:" in x.info), 1))
        grammar = replace(grammar, more_lexemes=(*grammar.more_lexemes, *rated))
        return Analyser(build_few(grammar, self.deriver.cascade, lexicon))

    @without_collection()
    def analyse(self, word: str) -> list[Reading]:
        """With no wait for a build. Until there is one, no word is guessed or read by its parts."""
        if self.is_built:
            return self.analyser.analyse(word)
        if self._search is None or self._search[0] is not self.deriver:
            self._search = (self.deriver, WordSearch(self.deriver.grammar, self.deriver.cascade))
        lexicon = self._search[1].lexicon_for(read_word(word))
        return self.analyser_of(lexicon).analyse(word, guess=False)

    def as_built(self, rule: Rule) -> Rule | None:
        """What a rule was before it was edited, if that is known and is something else."""
        name, first = rule.definition.name, self._first
        if template := self._expressions.as_built(name):
            network = expand(template, self.deriver.cascade.symbols)
        elif first and name in first.cascade.named:
            network = first.cascade.named[name].network
        else:
            return None
        return Rule(rule.definition, network) if network != rule.network else None

    def starting_point(self) -> Analyser:
        """What `diff` compares with: the compiled file, or else the sources as first read."""
        if self.baseline is None:
            first = self._first or self.deriver
            is_same = first.grammar.digest == self._digest()
            self.baseline = self.analyser if is_same else self._build(first, first.grammar.digest)
        return self.baseline

    def read_query(self, text: str) -> Query:
        return self.analyser.read_query(text) if self.is_built else self.deriver.queries.read(text)

    def has_tags(self, text: str) -> bool:
        if "+" in text or text.isalpha():
            return "+" in text
        if self.is_built:
            return any(
                map(is_tag, splitter(self.analyser.morphology.transducer.upper_symbols)(text))
            )
        return any(map(is_tag, splitter(self.deriver.grammar.lexicon.symbols)(text)))

    def generator_for(self, text: str) -> Analyser:
        """An analyser that can answer this query, with no wait for a build."""
        if self.is_built:
            return self.analyser
        return Analyser(self.deriver.morphology_of(self.derivations(text)))

    def derivations(self, text: str) -> list[Derivation]:
        """Of a whole upper string with its tags in any number and place, or else of a query."""
        deriver = self.deriver
        symbols = tuple(splitter(deriver.grammar.lexicon.symbols)(text))
        tags = list(filter(is_tag, symbols))
        with suppress(QueryError):
            query = self.read_query(text)
            if tuple(tags) == symbols[len(symbols) - len(tags) :] and len(query.tags) + bool(
                query.homograph
            ) >= len(tags):
                return deriver.derivations(query)
        walks = deriver.walks("".join(s for s in symbols if not is_tag(s)), tags.__contains__)
        found = (own for walk in walks for own in deriver.derive(walk))
        exact = [own for own in found if sorted(own.upper) == sorted(symbols)]
        exact = [own for own in exact if list(filter(is_tag, own.upper)) == tags] or exact
        return exact or deriver.derivations(self.read_query(text))

    def definition(self, name: str) -> Definition:
        definitions = {own.name.lower(): own for own in self.deriver.grammar.definitions}
        if name.lower() not in definitions:
            raise OefstError(
                f"no rule {name}{did_you_mean(name, (d.name for d in definitions.values()))}"
            )
        exact = [own for own in self.deriver.grammar.definitions if own.name == name]
        return [*exact, definitions[name.lower()]][0]

    def _try(self, defined: dict[str, tuple[Definition, str]], disabled: set[str]) -> list[Problem]:
        """Nothing changes unless it compiles. Returns the new faults."""
        old = self.faults
        self._deriver = self._derive(self._grammar or self.deriver.grammar, defined, disabled)
        self.defined, self.disabled = defined, disabled
        return [problem for problem in self.faults if problem not in old]

    @property
    def faults(self) -> list[Problem]:
        """The examples that fail, and the rules that look like slips."""
        cascade = self.deriver.cascade
        return [*cascade.failures, *cascade.doubts(self.deriver.grammar.lower_symbols)]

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
        head, _, expression = statement.rstrip("; ").partition("=")
        # The reader of rule files would not know foma's quotes round a ! or a ;.
        in_foma = is_foma(expression) and not head.startswith("filter ")
        definitions, problems = read_rules(
            [Source("define", f"{head}={expression * (not in_foma)} ;")]
        )
        if problems or len(definitions) != 1:
            raise OefstError(problems[0].cause if problems else "define one rule at a time")
        new = definitions[0]
        if in_foma:
            new = replace(new, expression=expression, notation=FOMA)
        return self.put(new, after)

    def put(self, new: Definition, after: str = "") -> list[Problem]:
        after = self.definition(after).name if after else self.defined.get(new.name, (new, ""))[1]
        if old := next((d for d in self.deriver.grammar.definitions if d.name == new.name), None):
            own = replace(
                old,
                expression=new.expression,
                place=new.place,
                notation=new.notation,
                column=new.column,
            )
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
        is_same = new.lexc == old.lexc and not any(
            own.is_script for own in (*new.rules, *old.rules)
        )
        kept = self._grammar.lexicon if self._grammar and is_same else None
        grammar = self._read(new, kept)
        self._deriver = self._derive(grammar, {}, set())
        self._sources, self._grammar, self.defined, self.disabled = new, grammar, {}, set()
        self._first, self._stamps = self._first or self._deriver, self._stamped()
        return sorted({source.name for source in set(old.files) ^ set(new.files)})

    def _remember_start(self) -> None:
        try:
            _ = self.deriver
        except GrammarError:
            self._first = None  # the first version that can be read will serve

    def copy_to(self, folder: Path) -> None:
        """Copy the grammar to a new folder, and work on it there."""
        copy_grammar(self.sources, self.folder or Path(), folder)
        name = self.sources.name
        self._language = name if (folder / "lexc" / name).is_dir() else None
        name = find_sources(folder, self._language).name
        for suffix in (".fst", ".model"):
            if self._fst and self._fst.with_suffix(suffix).is_file():
                (folder / "fst").mkdir(exist_ok=True)
                shutil.copyfile(self._fst.with_suffix(suffix), folder / "fst" / f"{name}{suffix}")
        self.folder, self._sources = folder, find_sources(folder, self._language)
        self._grammar, self._deriver, self._stamps = None, None, self._stamped()
        self.defined, self.disabled = {}, set()
