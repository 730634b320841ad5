"""This module composes a handout as runs of styled text, which each format only has to print."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from oefst.glossary.entries import DOUBT_MARK, Entry, Use, form_of
from oefst.glossary.frequency import is_among_commonest
from oefst.glossary.lines import Line, lines_of
from oefst.glossary.numbering import UNNUMBERED
from oefst.glossary.settings import Settings
from oefst.glossary.tokens import LEMMA, GlossedToken
from oefst.lookup.lexemes import Lexeme, split_list
from oefst.morphology.analyser import WordAnalyser

LEGEND = f"A {DOUBT_MARK} marks a doubtful reading that nobody has checked."
NEAR_LETTERS = 2
"""A form that starts with so many letters of its headword is found without a cross-reference."""
TEXT_SHARE = 0.52
"""How much of a printed page's width the text has, when its glosses stand beside it."""

_WIDEST_MARGIN = 16  # in characters
_LONGEST_PAIR = 18  # in letters; two equivalents that are longer give way to the first

Style = Literal["plain", "headword", "form", "grammar", "gloss", "line", "doubt"]


class StyledRun(NamedTuple):
    """A run is a piece of text in one style. A format puts a `gloss` in quotation marks."""

    style: Style
    text: str
    link: str = ""
    """The address of a headword in the dictionary, or `#w` and the place that a line cites."""


class Note(NamedTuple):
    """A note is a teacher's remark, which is printed as a footnote."""

    number: int
    heading: str
    """The word or the line that the note is about."""
    text: str


def _plain(text: str) -> StyledRun:
    return StyledRun("plain", text)


def headword_runs(lemma: str, link: str, word_class: str, gloss: str) -> list[StyledRun]:
    """Return the runs that head a reading on a page: its lemma, word class and gloss."""
    headword, space = StyledRun("headword", lemma, link), _plain(" ")
    return [headword, space, StyledRun("grammar", word_class), space, StyledRun("gloss", gloss)]


def _spaced(*runs: StyledRun) -> list[StyledRun]:
    """Put spaces between the runs that have any text."""
    return [x for run in runs if run.text for x in (_plain(" "), run)][1:]


def brief_gloss(lexeme: Lexeme) -> str:
    """Return as much of a dictionary's first sense as a margin has room for."""
    sense = re.sub(r"\s*\([^()]*\)", "", lexeme.gloss).partition(";")[0].strip()
    first, second = [*map(str.strip, sense.split(",")), ""][:2]
    is_short = second and len(first + second) <= _LONGEST_PAIR
    return f"{first}, {second}" if is_short else first or lexeme.gloss


def use_runs(use: Use) -> list[StyledRun]:
    """Return the runs of a use: its form, its parse, any sense of its own, and its lines."""
    runs = _spaced(
        StyledRun("form", use.form), StyledRun("grammar", use.parse), StyledRun("gloss", use.sense)
    )
    for at, (line, place, is_doubtful) in enumerate(use.citations):
        link = "" if place is None else f"#w{place}"
        runs += [_plain(", " if at else " "), StyledRun("line", line, link)]
        if is_doubtful:
            runs.append(StyledRun("doubt", DOUBT_MARK))
    return runs


def entry_runs(entry: Entry) -> list[StyledRun]:
    """Return the runs of an entry: its headword, grammar and gloss, and then its uses."""
    runs = _spaced(
        StyledRun("headword", entry.lemma, entry.link),
        StyledRun("grammar", entry.facts),
        StyledRun("gloss", entry.lexeme.gloss),
        _plain(entry.phrases),
    )
    for at, use in enumerate(entry.uses):
        runs += [_plain("; " if at else ": "), *use_runs(use)]
    return runs


@dataclass(frozen=True)
class Handout:
    """A handout is a text with its glosses, its notes and its glossary."""

    tokens: Sequence[GlossedToken]
    entries: Sequence[Entry]
    settings: Settings
    analyser: WordAnalyser

    @property
    def title(self) -> str:
        return self.settings.title

    @cached_property
    def lines(self) -> list[Line]:
        return lines_of(self.tokens)

    @property
    def margin_width(self) -> int:
        """The room that the numbers of the lines need, in characters."""
        return min(max((len(line.margin) for line in self.lines), default=0), _WIDEST_MARGIN)

    @cached_property
    def _entry_at(self) -> dict[int, Entry]:
        return {place: entry for entry in self.entries for place in entry.places}

    def entry_of(self, token: GlossedToken) -> Entry | None:
        """Return a word's entry, unless that is left out."""
        return self._entry_at.get(token.place)

    def is_marked(self, token: GlossedToken) -> bool:
        """Tell whether a word is printed with a mark of doubt."""
        return bool(token.doubt) and not self.settings.layout.hide_doubts

    @property
    def has_doubt_marks(self) -> bool:
        return any(map(self.is_marked, self.tokens))

    @property
    def credit(self) -> str:
        """The small print: the legend, if any word has a mark of doubt, and the glosses' source."""
        legend = LEGEND if self.has_doubt_marks else ""
        return f"{legend} {self.analyser.morphology.tagset.settings.dictionary.credit}".strip()

    def _sort_key(self, text: str) -> list[int]:
        return self.analyser.morphology.alphabet.sort_key(text)[0]

    def _gloss(self, token: GlossedToken) -> list[StyledRun]:
        """Return a word's gloss at its line, or nothing if the class needs none."""
        if not (entry := self.entry_of(token)):
            return []
        edit, known = self.settings.edits.get(token.lexeme.name), self.settings.layout.known
        sense = token.sense or "".join(split_list(edit.gloss if edit else "")[:1])
        if not sense and not is_among_commonest(token.lexeme, known, self.analyser):
            sense = brief_gloss(entry.lexeme)
        if not sense:
            return []
        form = form_of(token)
        is_lemma = self._sort_key(form) == self._sort_key(entry.lemma)
        lemma = StyledRun("grammar", "" if is_lemma else f"({entry.lemma})")
        runs = _spaced(StyledRun("headword", form), lemma, _plain(sense))
        if token.doubt == LEMMA and self.is_marked(token):
            runs.append(StyledRun("doubt", DOUBT_MARK))
        return runs

    def glosses(self, line: Line) -> list[list[StyledRun]]:
        """Return the glosses of a line's rarer words, each once."""
        tokens = line.tokens if self.settings.layout.glosses != "none" else ()
        return [list(runs) for runs in dict.fromkeys(tuple(self._gloss(x)) for x in tokens) if runs]

    @cached_property
    def notes(self) -> dict[int, list[Note]]:
        """The notes in order, by the place of the token after which each one's number stands."""
        unnumbered = []
        for line in self.lines:
            unnumbered += [(x.place, x.text, x.note) for x in line.tokens if x.note]
            heading = line.tokens[0].ref.removeprefix(UNNUMBERED)
            texts = (x.line_note for x in line.tokens if x.line_note)
            unnumbered += [(line.tokens[-1].place, f"Line {heading}", text) for text in texts]
        notes = defaultdict[int, list[Note]](list)
        for number, (place, heading, text) in enumerate(unnumbered, 1):
            notes[place].append(Note(number, heading, text))
        return dict(notes)

    def _cross_references(self) -> Iterator[tuple[str, list[StyledRun]]]:
        """Yield each form that sorts far from its headwords, with a cross-reference to them."""
        headwords = defaultdict[str, dict[str, None]](dict)
        for entry in self.entries:
            start = self._sort_key(entry.lemma)[:NEAR_LETTERS]
            for use in entry.uses:
                if self._sort_key(use.form)[:NEAR_LETTERS] != start:
                    headwords[use.form][entry.lemma] = None
        for form, lemmas in headwords.items():
            runs = [StyledRun("form", form), _plain(", "), StyledRun("grammar", "see")]
            for at, lemma in enumerate(lemmas):
                runs += [_plain(", " if at else " "), StyledRun("headword", lemma)]
            yield form, runs

    def glossary(self) -> list[list[StyledRun]]:
        """Return the entries and the cross-references, in one alphabetical order."""
        items = [(entry.lemma, entry_runs(entry)) for entry in self.entries]
        items += sorted(self._cross_references())
        return [runs for _, runs in sorted(items, key=lambda item: self._sort_key(item[0]))]
