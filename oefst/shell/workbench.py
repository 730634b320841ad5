"""This module holds the state of the shell, and its lookups, which do not wait for a build."""

from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from oefst.api import Analyser
from oefst.compiler.building.pipeline import build_small_lexicon
from oefst.compiler.deriving.derivation import Derivation, Deriver
from oefst.compiler.deriving.word_search import WordSearch
from oefst.compiler.networks.entry_info import lexemes_of
from oefst.compiler.networks.lexicon import Lexicon
from oefst.compiler.sources.findings import Findings
from oefst.errors import QueryError
from oefst.garbage import without_collection
from oefst.lookup.symbols import is_tag, splitter
from oefst.morphology.queries import Query, read_word
from oefst.morphology.readings import Reading
from oefst.shell.builds import Builds
from oefst.shell.stack import Stack
from oefst.shell.working_grammar import Report, WorkingGrammar


class Workbench:
    """A workbench answers from the grammar's transducer if it is current, or else its sources."""

    def __init__(
        self,
        folder: Path | None,
        language: str | None,
        fst: Path | None,
        report: Report,
        lenient: bool = False,
        lexicon: Path | None = None,
        resolves: bool = False,
    ) -> None:
        self.grammar = WorkingGrammar(folder, language, report, lenient, resolves)
        self.builds = Builds(self.grammar, fst, lexicon, report)
        if self.builds.latest:
            self.grammar.reuse(self.builds.latest.morphology.compiled_rules)
        sources = self.grammar.sources if folder else None
        self.stack = Stack(sources, self.grammar.named_networks, Findings(lenient))
        self._search: tuple[Deriver, WordSearch] | None = None

    @property
    def deriver(self) -> Deriver:
        return self.grammar.deriver

    @property
    def analyser(self) -> Analyser:
        """The transducer of the grammar as it stands. It is built first if need be."""
        return self.builds.current()

    def analyser_of(self, lexicon: Lexicon) -> Analyser:
        """Return an analyser of a few of the grammar's entries, which is built at once."""
        grammar = self.deriver.grammar
        # What a word without a prior weighs depends on whether any word has one.
        with_prior = (entry for entry in grammar.lexicon.entries() if "prior:" in entry.info)
        rated = lexemes_of(islice(with_prior, 1))
        grammar = replace(grammar, more_lexemes=(*grammar.more_lexemes, *rated))
        return Analyser(build_small_lexicon(grammar, self.deriver.cascade, lexicon))

    @without_collection()
    def analyse(self, word: str) -> list[Reading]:
        """Analyse a word. Until there is a build, none is guessed or read by its parts."""
        if self.builds.is_current:
            return self.analyser.analyse(word)
        if self._search is None or self._search[0] is not self.deriver:
            self._search = (self.deriver, WordSearch(self.deriver.grammar, self.deriver.cascade))
        lexicon = self._search[1].lexicon_for(read_word(word))
        return self.analyser_of(lexicon).analyse(word, guess=False)

    def read_query(self, text: str) -> Query:
        if self.builds.is_current:
            return self.analyser.read_query(text)
        return self.deriver.queries.read(text)

    def has_tags(self, text: str) -> bool:
        """Tell whether a text has tags, and so is a query to generate and not a word to analyse."""
        if "+" in text or text.isalpha():
            return "+" in text
        if self.builds.is_current:
            symbols = self.analyser.morphology.transducer.upper_symbols
            return any(map(is_tag, splitter(symbols)(text)))
        return any(map(is_tag, splitter(self.deriver.grammar.lexicon.symbols)(text)))

    def generator_for(self, text: str) -> Analyser:
        """Return an analyser that can answer this query, with no wait for a build."""
        if self.builds.is_current:
            return self.analyser
        return Analyser(self.deriver.morphology_of(self.derivations(text)))

    def derivations(self, text: str) -> list[Derivation]:
        """Derive a whole upper string, with its tags in any number and place, or else a query."""
        deriver = self.deriver
        symbols = tuple(splitter(deriver.grammar.lexicon.symbols)(text))
        tags = list(filter(is_tag, symbols))
        with suppress(QueryError):
            query = self.read_query(text)
            tags_are_last = tuple(tags) == symbols[len(symbols) - len(tags) :]
            if tags_are_last and len(query.tags) + bool(query.homograph) >= len(tags):
                return deriver.derivations(query)
        walks = deriver.walks("".join(s for s in symbols if not is_tag(s)), tags.__contains__)
        derived = (d for walk in walks for d in deriver.derive(walk))
        exact = [d for d in derived if sorted(d.upper) == sorted(symbols)]
        exact = [d for d in exact if list(filter(is_tag, d.upper)) == tags] or exact
        return exact or deriver.derivations(self.read_query(text))
