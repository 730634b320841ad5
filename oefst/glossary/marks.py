"""A glossary's text with macrons and dots, and its entries with dots."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from oefst.corpus.passages import Passage
from oefst.glossary.entries import Entry
from oefst.morphology.analyser import WordAnalyser
from oefst.normalising.normaliser import Normaliser
from oefst.tagger.tagger import Tagger


def marker(analyser: WordAnalyser, dots: bool) -> Normaliser:
    """Return what adds the marks to a tagged word, and changes none of its letters."""
    return Normaliser(Tagger(analyser), macrons_only=True, dots=dots)


def marked_passages(
    passages: Iterable[Passage], analyser: WordAnalyser, dots: bool
) -> Iterator[Passage]:
    """Yield the passages with each word printed with its macrons, and with `dots` its dots."""
    marks = marker(analyser, dots)
    for passage in passages:
        words = [
            x._replace(token=x.token.noted(decoded=marks.word(x) or x.form)) for x in passage.words
        ]
        yield passage._replace(words=words)


def dotted_entry(entry: Entry, analyser: WordAnalyser) -> Entry:
    """Return an entry with dots on its headword, its principal parts and its phrases."""
    inflection = analyser.inflection(entry.lexeme, dots=True)
    return replace(entry, lexeme=analyser.dotter.lexeme(entry.lexeme), inflection=inflection)
