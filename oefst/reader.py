"""The readings that the transducer itself has for a word."""

from collections.abc import Iterable
from functools import cached_property

from oefst.entries import Entries, Tagging
from oefst.explain import explain
from oefst.lookup.down import DownSearch
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.paths import Path, arc_weights
from oefst.lookup.storage import Morphology
from oefst.lookup.up import UpSearch
from oefst.readings import Analysis, Explanation, Member, Origin

# A spelling may cost this much, and this much more than the word's cheapest reading.
_DEAREST_SPELLING = 13.0
_SPELLING_SLACK = 6.0
# A reading that is not standard is dropped if the best one is this much likelier.
MARGIN = 5.0


def spelling_cost(analysis: Analysis) -> float:
    return sum(member.path.weight for member in analysis.members)


def ranked(analyses: Iterable[Analysis]) -> list[Analysis]:
    """The best reading of each cell, best first, without the unlikely ones that are not standard."""
    best: dict[tuple[str, int, str], Analysis] = {}
    cutoff = None
    for analysis in sorted(analyses, key=lambda a: (a.weight, a.lemma, a.tags, a.lexeme.homograph)):
        cutoff = cutoff or analysis.weight + MARGIN
        cell = (analysis.lemma, analysis.lexeme.homograph, analysis.tags)
        if analysis.weight <= cutoff or analysis.source == "lexicon":
            best.setdefault(cell, analysis)
    return list(best.values())


class Reader:
    """Reads words under one choice of `strict` and `dialect`."""

    def __init__(
        self, morphology: Morphology, entries: Entries, strict: bool, dialect: str | None
    ) -> None:
        self.morphology = morphology
        self.alphabet = morphology.alphabet
        self.entries = entries
        self.weights = arc_weights(
            morphology.transducer.labels, morphology.filters, strict, dialect
        )
        self.search = UpSearch(morphology.transducer, self.weights)

    @cached_property
    def down(self) -> DownSearch:
        return DownSearch(self.morphology.transducer, self.alphabet)

    def reading(
        self,
        lexeme: Lexeme,
        tagging: Tagging,
        weight: float,
        source: str,
        members: tuple[Member, ...],
    ) -> Analysis:
        upos, feats, origin = (
            lexeme.upos or tagging.upos,
            dict(tagging.feats),
            Origin(members, self._explain),
        )
        return Analysis(
            lexeme.lemma, tagging.text, upos, feats, round(weight, 2), source, lexeme, origin
        )

    def _explain(self, analysis: Analysis) -> Explanation:
        lexeme, tagging = self.entries.read(analysis.members[-1].path.upper)
        cell = {*tagging.symbols, f"+Hom{lexeme.homograph}"}
        paths = self.down.forms(lexeme.lemma, cell.__contains__)
        own = [
            path
            for path in paths
            if self.entries.read(path.upper)[1].text == tagging.text
            and self.entries.read(path.upper)[0] == lexeme
        ]
        return explain(
            analysis,
            self.morphology,
            [path.form for path in sorted(own, key=lambda path: path.weight)],
        )

    def analyses(
        self, word: str, paths: Iterable[Path], extra: float = 0.0, source: str = ""
    ) -> list[Analysis]:
        """The paths that are whole words, as readings of `word`."""
        weighed = []
        for path in paths:
            lexeme, tagging = self.entries.read(path.upper)
            if not tagging.member_mark:
                weight = path.weight + lexeme.prior + tagging.cost + extra
                weighed.append((weight, path, lexeme, tagging))
        weighed.sort(key=lambda item: item[0])
        analyses: list[Analysis] = []
        cutoff = float("inf")
        for weight, path, lexeme, tagging in weighed:
            is_variant = tagging.is_variant or any(label.filter for label in path.labels)
            if weight > cutoff and (is_variant or source):
                continue
            weight += self.alphabet.misfit(word, path.form)
            cutoff = min(cutoff, weight + MARGIN)
            own_source = source or ("variant" if is_variant else "lexicon")
            analyses.append(
                self.reading(lexeme, tagging, weight, own_source, (Member(lexeme, path),))
            )
        return analyses

    def known(self, word: str) -> list[Analysis]:
        key = self.alphabet.key(word)
        return self.analyses(
            word, self.search.whole(key, _DEAREST_SPELLING, _SPELLING_SLACK) if key else ()
        )
