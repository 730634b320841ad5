"""A teacher's glossary of a text (Tichý 8.2.2 and 10.3)."""

from dataclasses import dataclass

from oefst.corpus.passages import Passage, Text, passages
from oefst.glossary import exports
from oefst.glossary.entries import Entry, entries_of
from oefst.glossary.page import reading_page
from oefst.morphology.analyser import WordAnalyser
from oefst.tagger.tagger import Tagger


@dataclass(frozen=True)
class Glossary:
    title: str
    entries: tuple[Entry, ...]
    passages: tuple[Passage, ...]
    analyser: WordAnalyser

    def markdown(self) -> str:
        return exports.markdown(self.title, self.entries)

    def tsv(self) -> str:
        return exports.tsv(self.entries)

    def html(self) -> str:
        """One page that needs no other file: the text to click on, and the glossary."""
        return reading_page(self.title, self.passages, self.entries, self.analyser)

    def __str__(self) -> str:
        return self.markdown()


def gloss(text: Text, tagger: Tagger, title: str = "Glossary", omit_common: int = 0) -> Glossary:
    """The words of a text in alphabetical order, but for the language's `omit_common` commonest."""
    analyser, read = tagger.analyser, tuple(passages(text, tagger))
    return Glossary(title, entries_of(read, analyser, omit_common), read, analyser)
