"""Inflecting candidate stems with the real grammar, to see which class has a word's forms."""

from collections.abc import Iterable
from dataclasses import replace

from build.shapes import Candidate, stem_of
from build.source import PROJECT
from oefst.api import Analyser
from oefst.compiler import compile_grammar, find_sources
from oefst.compiler.lexc import read_lexc
from oefst.compiler.lexicon import END
from oefst.compiler.sources import Source, Sources
from oefst.lookup.down import DownSearch
from oefst.lookup.paths import split_upper
from oefst.lookup.symbols import is_mark

STEMS = PROJECT / "lexc/ang/stems"

_OPEN_CLASSES = ("Nouns", "Names", "Adjectives", "Verbs", "Adverbs", "MinorWords")
# The cells that a dictionary entry may give, by the tags that they have.
_CELLS = {
    "genitive": {"+Gen"},
    "dative": {"+Dat"},
    "plural": {"+Pl", "+Nom"},
    "past": {"+Pst", "+Ind", "+Sg"},
    "past plural": {"+Pst", "+Pl"},
    "participle": {"+PstPtc"},
    "comparative": {"+Cmp"},
    "superlative": {"+Sup"},
}


def grammar_without_stems() -> Sources:
    sources = find_sources(PROJECT, "ang")
    return replace(
        sources, lexc=tuple(s for s in sources.lexc if not s.name.startswith(str(STEMS)))
    )


def continuation_classes() -> dict[str, str]:
    """The file that defines each class."""
    lexicon, _ = read_lexc(grammar_without_stems().lexc)
    return {name: place.file for name, place in lexicon.places.items()} | {END: ""}


def compile_with(entries: Iterable[str], variation: bool = False) -> Analyser:
    """The grammar with these lexc entries in the place of its stems."""
    sources = grammar_without_stems()
    rules = tuple(source for source in sources.rules if variation or "variation" not in source.name)
    # The compiler refuses a class that no word uses, so a placeholder uses them all.
    affixes = [name for name, file in continuation_classes().items() if "affixes" in file]
    lines = [*(f"LEXICON {name}" for name in _OPEN_CLASSES), *entries]
    lines += [f"%0:%0 {name} ;" for name in affixes]
    stems = Source("stems", "\n".join(lines))
    return Analyser(compile_grammar(replace(sources, lexc=(*sources.lexc, stems), rules=rules)))


class Trial:
    """The standard forms of each candidate, as lookup levels their spelling."""

    def __init__(self, candidates: Iterable[Candidate]) -> None:
        self._names = {c: f"{c.member}/{c.continuation}".lower() for c in sorted(set(candidates))}
        morphology = compile_with(
            f"{name}:{stem_of(*candidate) or 0} {candidate.continuation} ;"
            for candidate, name in self._names.items()
        ).morphology
        self.key = morphology.alphabet.key
        self._search = DownSearch(morphology.transducer, morphology.alphabet)
        self._forms: dict[Candidate, dict[str, set[str]]] = {}

    def forms(self, candidate: Candidate) -> dict[str, set[str]]:
        """The forms in each of the cells above, and under "" those in any cell."""
        if candidate not in self._forms:
            name = self._names[candidate]
            barred = "+Pos +Cmp +Sup" if candidate.continuation.startswith("V") else ""
            paths = self._search.forms(
                name, lambda tag: not is_mark(tag) and tag not in barred.split()
            )
            cells = [(*split_upper(path.upper), self.key(path.form)) for path in paths]
            self._forms[candidate] = {
                cell: {form for lemma, own, form in cells if lemma == name and tags.issubset(own)}
                for cell, tags in {"": set(), **_CELLS}.items()
            }
        return self._forms[candidate]
