"""A teacher's glossary of a text (Tichý 8.2.2 and 10.3)."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any

from oefst.corpus.passages import Passage, Text, passages
from oefst.files.results import Results, dataframe
from oefst.files.writing import write_whole
from oefst.glossary import exports, handouts
from oefst.glossary.entries import Entry, entries_of
from oefst.glossary.interlinear import interlinear
from oefst.glossary.lines import lines_of, with_references
from oefst.glossary.marks import dotted_entry, marked_passages
from oefst.glossary.page import reading_page
from oefst.morphology.analyser import WordAnalyser
from oefst.tagger.tagger import Tagger

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Glossary:
    title: str
    entries: tuple[Entry, ...]
    passages: tuple[Passage, ...]
    analyser: WordAnalyser
    omit_common: int = 0
    dots: bool = False
    """Whether its headwords have dots on their palatals."""
    mark_text: bool = False
    """Whether its text is printed with macrons, and with any dots."""

    @cached_property
    def _printed(self) -> tuple[Passage, ...]:
        if not self.mark_text:
            return self.passages
        return tuple(marked_passages(self.passages, self.analyser, self.dots))

    @property
    def _credit(self) -> str:
        return self.analyser.morphology.tagset.credit

    def markdown(self) -> str:
        return exports.markdown(self.title, self.entries)

    def tsv(self) -> str:
        return exports.tsv(self.entries)

    def html(self) -> str:
        """One page that needs no other file: the text to read and correct, and the glossary."""
        # The page has a switch for the marks, which its script works.
        has_marks, entries = self.dots or self.mark_text, self.entries
        if has_marks:
            entries = entries_of(self.passages, self.analyser, self.omit_common)
        return reading_page(
            self.title, self.passages, entries, self.analyser, self.omit_common, has_marks=has_marks
        )

    def conllu(self) -> str:
        """The readings, as the page saves them."""
        return exports.conllu(self.passages, self.analyser.morphology.tagset)

    def interlinear(self) -> str:
        """Plain text with each word above its lemma, parse and gloss."""
        lemma = self.analyser.dotter.lemma if self.dots else attrgetter("lemma")
        tagset = self.analyser.morphology.tagset
        return interlinear(self.title, lines_of(self._printed), tagset, lemma)

    def latex(self) -> str:
        """The text and the glossary, for pdfLaTeX, XeLaTeX or LuaLaTeX."""
        handouts.require("latex")
        from oefst.glossary.handouts.latex import document

        alphabet = self.analyser.morphology.alphabet
        return document(self.title, lines_of(self._printed), self.entries, self._credit, alphabet)

    def docx(self) -> bytes:
        """The text and the glossary, for Word."""
        handouts.require("docx")
        from oefst.glossary.handouts.word import document

        return document(self.title, lines_of(self._printed), self.entries, self._credit)

    def anki(self) -> bytes:
        """A deck with a card for each entry."""
        handouts.require("anki")
        from oefst.glossary.handouts.anki import deck

        words = [word for passage in self._printed for word in passage.words]
        return deck(self.title, words, self.entries, self._credit)

    def render(self, format_name: str) -> bytes:
        content: str | bytes = getattr(self, handouts.named(format_name))()
        return content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content

    def save(self, path: str | os.PathLike[str], format_name: str | None = None) -> None:
        """In the format given, or else that of the name. Raises OptionError or FileError."""
        write_whole(Path(path), self.render(handouts.format_for(Path(path), format_name)))

    def __str__(self) -> str:
        return self.markdown()

    def __repr__(self) -> str:
        return f"<Glossary {self.title!r} of {len(self.entries):,} entries>"

    def to_dict(self) -> dict[str, Any]:
        return {"title": self.title, "entries": Results(self.entries).to_dicts()}

    def to_dataframe(self) -> "pandas.DataFrame":
        """Return a row for each form of each entry, with the columns that `tsv` has."""
        return dataframe(exports.records(self.entries))

    def _repr_html_(self) -> str:
        return Results(self.entries)._repr_html_()


def glossary_of(
    tagged: Iterable[Passage],
    analyser: WordAnalyser,
    title: str,
    omit_common: int,
    dots: bool = False,
    mark_text: bool = False,
) -> Glossary:
    read = tuple(with_references(tagged))
    printed = marked_passages(read, analyser, dots) if mark_text else read
    entries = entries_of(printed, analyser, omit_common)
    if dots:
        entries = tuple(dotted_entry(entry, analyser) for entry in entries)
    return Glossary(title, entries, read, analyser, omit_common, dots, mark_text)


def gloss(
    text: Text,
    tagger: Tagger,
    title: str = "Glossary",
    omit_common: int = 0,
    dots: bool = False,
    mark_text: bool = False,
) -> Glossary:
    """The words of a text in alphabetical order, but for the language's `omit_common` commonest."""
    tagged = passages(text, tagger)
    return glossary_of(tagged, tagger.analyser, title, omit_common, dots, mark_text)
