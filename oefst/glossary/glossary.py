"""This module makes a teacher's glossary of a text (Tichý 8.2.2 and 10.3)."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from oefst.corpus.passages import Passage, Text, passages
from oefst.files.results import Results, dataframe
from oefst.files.writing import write_whole
from oefst.glossary import exports, handouts
from oefst.glossary.entries import Entry, entries_of
from oefst.glossary.frequency import usually_known
from oefst.glossary.handout import Handout
from oefst.glossary.handouts import word
from oefst.glossary.interlinear import interlinear
from oefst.glossary.numbering import numbered
from oefst.glossary.pages.correcting_page import correcting_page
from oefst.glossary.pages.frame import Host
from oefst.glossary.pages.student_page import student_page
from oefst.glossary.saved import saved_settings, saved_text, with_saved_readings
from oefst.glossary.settings import DEFAULT_TITLE, EntryEdit, Layout, Settings
from oefst.glossary.tokens import glossed_tokens
from oefst.morphology.analyser import WordAnalyser
from oefst.tagger.tagger import Tagger

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Glossary:
    """A glossary holds a tagged text and its entries, and has a method for each handout format.

    >>> glossary = oefst.gloss("Se cyning lufode þone cyning.")
    >>> [entry.lemma for entry in glossary.entries]
    ['cyning', 'lufian', 'sē']
    >>> glossary.save("handout.docx")
    """

    title: str
    entries: tuple[Entry, ...]
    passages: tuple[Passage, ...]
    analyser: WordAnalyser
    omit_common: int = 0
    layout: Layout = Layout()  # noqa: RUF009
    edits: Mapping[str, EntryEdit] = field(default_factory=dict, hash=False)
    """The teacher's changes to entries, by the name of each one's lexeme."""

    @cached_property
    def handout(self) -> Handout:
        """The content that every format prints."""
        settings = Settings(self.title, self.omit_common, self.layout, self.edits)
        tokens = list(glossed_tokens(self.passages, self.analyser, self.layout))
        return Handout(tokens, self.entries, settings, self.analyser)

    def markdown(self) -> str:
        return exports.markdown(self.handout)

    def tsv(self) -> str:
        return exports.tsv(self.handout)

    def html(self) -> str:
        """Return the teacher's page, on which the text is corrected. It needs no other file."""
        return correcting_page(self.handout, self.conllu(), Host.FILE)

    def student(self) -> str:
        """Return a page for the class, with one answer for each word and no editing."""
        return student_page(self.handout)

    def conllu(self) -> str:
        """Return the readings, the notes and the settings, as the teacher's page saves them."""
        handout, tagset = self.handout, self.analyser.morphology.tagset
        return saved_text(self.passages, handout.tokens, handout.settings, tagset)

    def interlinear(self) -> str:
        """Return plain text with each word above its lemma, parse and gloss."""
        return interlinear(self.handout)

    def latex(self) -> str:
        """Return the reader's layout for pdfLaTeX, XeLaTeX or LuaLaTeX."""
        handouts.require("latex")
        from oefst.glossary.handouts.latex import document

        return document(self.handout)

    def docx(self) -> bytes:
        """Return the reader's layout for Word."""
        return word.document(self.handout)

    def anki(self) -> bytes:
        """Return a deck with a card for each entry."""
        handouts.require("anki")
        from oefst.glossary.handouts.anki import deck

        return deck(self.handout)

    def render(self, format_name: str) -> bytes:
        """Return the handout in the named format, as the bytes of a file."""
        content: str | bytes = getattr(self, handouts.named(format_name))()
        return content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content

    def save(self, path: str | os.PathLike[str], format_name: str | None = None) -> None:
        """Write the handout in the named format, or else in the one that the suffix implies.

        Raises OptionError or FileError.
        """
        write_whole(Path(path), self.render(handouts.format_for(Path(path), format_name)))

    def __str__(self) -> str:
        return self.markdown()

    def __repr__(self) -> str:
        return f"<Glossary {self.title!r} of {len(self.entries):,} entries>"

    def to_dict(self) -> dict[str, Any]:
        return {"title": self.title, "entries": Results(self.entries).to_dicts()}

    def to_dataframe(self) -> "pandas.DataFrame":
        """Return a row for each use of each entry, with the columns that `tsv` has."""
        return dataframe(exports.records(self.handout))

    def _repr_html_(self) -> str:
        return Results(self.entries)._repr_html_()


def glossary_of(
    tagged: Iterable[Passage],
    tagger: Tagger,
    default_title: str = DEFAULT_TITLE,
    number_by: str | None = None,
    **changes: Any,
) -> Glossary:
    """Make the glossary of a tagged text, with all that its teacher saved in it.

    `changes` name fields of `Settings` or of `Layout`, and override what is saved unless None.
    """
    analyser = tagger.analyser
    restored = tuple(with_saved_readings(x, tagger) for x in numbered(tagged, number_by))
    defaults = Settings(default_title, layout=Layout(known=usually_known(analyser)))
    settings = saved_settings(restored, defaults).changed(**changes)
    title, layout = settings.title, settings.layout
    entries = entries_of(glossed_tokens(restored, analyser, layout), analyser, settings)
    return Glossary(
        title, entries, restored, analyser, settings.omit_common, layout, settings.edits
    )


def gloss(
    text: Text, tagger: Tagger, title: str = DEFAULT_TITLE, omit_common: int = 0, **options: Any
) -> Glossary:
    """Tag a text and make its glossary. Saved settings override arguments left at their default."""
    options |= {"title": None if title == DEFAULT_TITLE else title}
    return glossary_of(passages(text, tagger), tagger, omit_common=omit_common or None, **options)
