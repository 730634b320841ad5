"""Analysis and generation with one compiled grammar."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby
from typing import Any

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.search import Path, Search
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import homograph_number, is_mark, is_tag, is_variant_mark
from oefst.lookup.tagset import WORD_CLASS
from oefst.paradigms import Cell, Paradigm, lay_out
from oefst.query import Query, QueryReader, read_word
from oefst.readings import Analysis, Form


@dataclass(frozen=True)
class _Tagging:
    """All that follows from a path's tags."""

    symbols: tuple[str, ...]
    text: str
    homograph: int
    is_variant: bool
    upos: str
    feats: dict[str, str]
    cost: float
    order: tuple[Any, ...]


class Analyser:
    """A compiled grammar, ready for lookup. `oefst.load` returns one."""

    def __init__(self, morphology: Morphology) -> None:
        self.morphology = morphology
        self._alphabet = morphology.alphabet
        self._tagset = morphology.tagset
        self._search = Search(morphology.transducer, morphology.alphabet)
        self._tagging = lru_cache(maxsize=2**14)(self._read_tags)

    def __reduce__(self) -> tuple[type["Analyser"], tuple[Morphology]]:
        return Analyser, (self.morphology,)

    @cached_property
    def _queries(self) -> QueryReader:
        tags = set(filter(is_tag, self.morphology.transducer.upper_symbols()))
        return QueryReader(tags, self._tagset)

    def _read_tags(self, tags: tuple[str, ...]) -> _Tagging:
        symbols = tuple(tag for tag in tags if not is_mark(tag))
        return _Tagging(
            symbols,
            "".join(symbols),
            max(map(homograph_number, tags), default=0),
            any(map(is_variant_mark, tags)),
            self._tagset.upos(symbols),
            self._tagset.feats(symbols),
            self._tagset.cost(symbols),
            self._tagset.order(symbols),
        )

    def _lexeme(self, lemma: str, tagging: _Tagging) -> Lexeme:
        if lexeme := self.morphology.lexemes.find(lemma, tagging.homograph, tagging.text):
            return lexeme
        word_class = [tag for tag in tagging.symbols if self._tagset.category(tag) == WORD_CLASS]
        return Lexeme(lemma, "".join(word_class), tagging.homograph)

    def analyse(self, word: str) -> list[Analysis]:
        """The readings of a word, best first."""
        word = read_word(word)
        ranked = []
        for path in self._search.up(word) if word else ():
            tagging = self._tagging(path.tags)
            lexeme = self._lexeme(path.lemma, tagging)
            misfit = self._alphabet.misfit(word, path.form)
            analysis = Analysis(
                path.lemma,
                tagging.text,
                lexeme.upos or tagging.upos,
                dict(tagging.feats),
                round(path.weight + lexeme.prior + tagging.cost + misfit, 2),
                "variant" if tagging.is_variant else "lexicon",
                lexeme,
            )
            key = (analysis.weight, path.lemma, tagging.homograph, tagging.order, analysis.source)
            ranked.append((key, analysis))
        best: dict[tuple[Lexeme, str], Analysis] = {}
        for _, analysis in sorted(ranked, key=lambda item: item[0]):
            best.setdefault((analysis.lexeme, analysis.tags), analysis)
        return list(best.values())

    analyze = analyse

    def _paths(self, lemma: str, query: Query) -> list[Path]:
        """The standard forms of `lemma` in the cells that the query asks for."""
        chosen = {self._tagset.category(tag): tag for tag in query.tags}

        def admits(tag: str) -> bool:
            return not is_variant_mark(tag) and chosen.get(self._tagset.category(tag), tag) == tag

        return [
            path
            for path in self._search.down(lemma, admits)
            if self._tagset.fits(path.tags, query.tags)
            and query.homograph in (0, self._tagging(path.tags).homograph)
        ]

    def _cited_as(self, word: str) -> list[str]:
        """The lemmas of which `word` is another spelling: it fills the same cell as they do."""
        return [
            analysis.lemma
            for analysis in self.analyse(word)
            if any(
                (other.lexeme, other.tags) == (analysis.lexeme, analysis.tags)
                for other in self.analyse(analysis.lemma)
            )
        ]

    def _matching(self, query: Query) -> list[Path]:
        if not query.lemma:
            return []
        if paths := self._paths(query.lemma, query):
            return paths
        for lemma in dict.fromkeys(self._cited_as(query.lemma)):
            if paths := [path for path in self._paths(lemma, query) if path.lemma == lemma]:
                return paths
        return []

    def _misfit(self, given: str, lemma: str) -> tuple[float, bool]:
        return self._alphabet.misfit(given, lemma), given[:1].isupper() != lemma[:1].isupper()

    def _best_spelt(self, given: str, paths: list[Path]) -> list[Path]:
        """The paths of the lemmas that are spelt most like the one given."""
        misfits = {lemma: self._misfit(given, lemma) for lemma in {path.lemma for path in paths}}
        least = min(misfits.values(), default=None)
        return [path for path in paths if misfits[path.lemma] == least]

    def _cells(self, given: str, paths: Iterable[Path]) -> list[Cell]:
        """Sort paths by lexeme and then by cell. A lemma's own spelling leads its cell."""
        ranked = []
        for path in paths:
            tagging = self._tagging(path.tags)
            lexeme = self._lexeme(path.lemma, tagging)
            weight = 0.0 if path.form == path.lemma else path.weight
            form = Form(path.form, path.lemma, tagging.text, weight, lexeme)
            of_lexeme = (lexeme.prior, lexeme.lemma, lexeme.homograph, lexeme.tags)
            in_cell = (weight, path.form != path.lemma, path.form)
            key = (self._misfit(given, path.lemma), of_lexeme, tagging.order, in_cell)
            ranked.append((key, Cell(tagging.symbols, form)))
        return list(dict.fromkeys(cell for _, cell in sorted(ranked, key=lambda item: item[0])))

    def forms(self, query: str) -> list[Form]:
        """What `generate` gives, with each form's tags and weight."""
        parsed = self._queries.read(query)
        paths = self._best_spelt(parsed.lemma, self._matching(parsed))
        return [cell.form for cell in self._cells(parsed.lemma, paths)]

    def generate(self, query: str) -> list[str]:
        """The standard forms that fit a query such as `stān+N+Pl+Dat`, plainest first."""
        return list(dict.fromkeys(form.form for form in self.forms(query)))

    def paradigm(self, lemma: str) -> list[Paradigm]:
        """The paradigm of each word that has this lemma. Tags may narrow it."""
        query = self._queries.read(lemma)
        paths = self._matching(query)
        if self._alphabet.marks_length(query.lemma):  # else the user may be unable to type marks
            paths = self._best_spelt(query.lemma, paths)
        cells = self._cells(query.lemma, paths)
        return [
            lay_out(lexeme, list(own), self._tagset, query.tags)
            for lexeme, own in groupby(cells, key=lambda cell: cell.form.lexeme)
        ]
