"""This module gathers the data for the script of the teacher's page, so that it needs no server."""

import hashlib
from collections.abc import Iterator
from typing import Any

from oefst.glossary.entries import (
    DOUBT_MARK,
    DOUBT_NOTES,
    FORMATION_NOTES,
    MAX_CITED_LINES,
    bare_entry,
    cell_order,
)
from oefst.glossary.frequency import rank
from oefst.glossary.handout import NEAR_LETTERS, Handout, brief_gloss
from oefst.glossary.numbering import UNNUMBERED
from oefst.glossary.pages.paradigms import is_plausible_cell
from oefst.glossary.pages.reader import ELEMENTS, is_clickable
from oefst.glossary.pages.word_classes import word_classes
from oefst.glossary.saved import TYPED, settings_record
from oefst.glossary.tokens import GlossedToken, with_diacritics
from oefst.lookup.dots import has_dot
from oefst.lookup.lexemes import Lexeme
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.parses import describe_cells
from oefst.text.tagged import Candidate
from oefst.text.tokens import legible


def lexeme_record(lexeme: Lexeme, analyser: WordAnalyser) -> dict[str, Any]:
    """Return all that the page prints of a lexeme, with and without dots."""
    entry = bare_entry(lexeme, analyser, False)
    dotted = bare_entry(lexeme, analyser, True) if analyser.dotter.dots else entry
    texts = {name: getattr(dotted, name) for name in ("lemma", "facts", "phrases")}
    names = ("name", "lemma", "tags", "homograph", "gloss", "short_gloss", "usage", "upos")
    return {name: getattr(lexeme, name) for name in names} | {
        "brief": brief_gloss(lexeme),
        "kind": entry.word_class,
        "facts": entry.facts,
        "phrases": entry.phrases,
        "link": entry.link,
        "rank": rank(lexeme, analyser),
        "isTyped": lexeme.basis == TYPED,
        "dotted": {name: text for name, text in texts.items() if has_dot(text)},
    }


def _draft_key(handout: Handout) -> str:
    """Return the key under which the browser stores a page's corrections.

    A page made from a file that has other corrections must not get these. A page that has none
    keeps the key under which the released page left its drafts.
    """
    words = (token.tagged.token for token in handout.tokens)
    parts: list[object] = [handout.title, *((legible(word), word.held) for word in words)]
    for token in handout.tokens:
        remarks = "" if token.tagged.is_checked else token.sense, token.note, token.line_note
        if any(remarks):
            parts.append((token.place, *remarks))
    parts += handout.settings.edits.items()
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()[:24]


class PageData:
    """The page data numbers a text's lexemes, cells and readings, so that each is written once."""

    def __init__(self, handout: Handout) -> None:
        self._handout, self._analyser = handout, handout.analyser
        self._tagset = handout.analyser.morphology.tagset
        self.lexemes: dict[Lexeme, int] = {}
        self._cells: dict[tuple[str, str, str, str], int] = {}
        self._readings: dict[tuple[int, int, str], int] = {}
        self._marks: dict[str, dict[int, str]] = {}
        self._parses: dict[tuple[str, str], str] = {}
        self._words = [self._word(token) for token in handout.tokens if is_clickable(token)]

    def _parse(self, lexeme_tags: str, cell: str) -> str:
        if (lexeme_tags, cell) not in self._parses:
            lexeme = Lexeme("", lexeme_tags)
            self._parses[lexeme_tags, cell] = describe_cells([cell], lexeme, self._tagset)
        return self._parses[lexeme_tags, cell]

    def _choices(self, token: GlossedToken) -> Iterator[Candidate]:
        """Yield a word's chosen reading, and then each other that differs in lexeme or parse."""
        seen = set[tuple[str, str]]()
        for reading, _ in token.tagged.ranked():
            shown = reading.lexeme.name, self._parse(reading.lexeme.tags, reading.tags)
            if not seen or (shown not in seen and is_plausible_cell(reading.tags, self._tagset)):
                seen.add(shown)
                yield reading

    def _reading(self, reading: Candidate) -> int:
        """Return the number of a reading, numbering it and its lexeme and cell if they are new."""
        lexeme = self.lexemes.setdefault(reading.lexeme, len(self.lexemes))
        cell = reading.lexeme.tags, reading.tags, reading.upos, reading.features
        key = lexeme, self._cells.setdefault(cell, len(self._cells)), reading.source
        return self._readings.setdefault(key, len(self._readings))

    def _word(self, token: GlossedToken) -> dict[str, Any]:
        """Return the script's record of one word, without the fields that are empty."""
        word, form = token.tagged, legible(token.tagged.token)
        choices = {self._reading(reading): reading for reading in self._choices(token)}
        marks = self._marks.setdefault(form, {})
        for number in choices.keys() - marks.keys():
            marks[number] = with_diacritics(word, choices[number], self._analyser, dots=True)
        optional = {
            "parse": token.is_ambiguous and token.parse,
            "order": token.is_ambiguous and cell_order(token.cells, self._tagset),
            "cells": token.is_ambiguous and token.cells,
            "doubt": token.doubt,
            "isChecked": word.is_checked,
            "sense": token.sense,
            "note": token.note,
            "lineNote": token.line_note,
            "part": "" if form else word.token.decoded,
        }
        record = {"place": token.place, "form": form, "ref": token.ref, "options": list(choices)}
        return record | {name: value for name, value in optional.items() if value}

    def record(self, conllu: str) -> dict[str, Any]:
        """Return all the data for the script. `conllu` is the text as it is saved."""
        alphabet, tagset = self._analyser.morphology.alphabet, self._tagset
        cells = (
            {"tags": cell, "parse": self._parse(lexeme_tags, cell)}
            | {"order": cell_order([cell], tagset), "upos": upos, "features": features}
            for lexeme_tags, cell, upos, features in self._cells
        )
        marks = (
            (form, {number: text for number, text in sorted(spellings.items()) if text != form})
            for form, spellings in self._marks.items()
        )
        return {
            "key": _draft_key(self._handout),
            "settings": settings_record(self._handout.settings),
            "conllu": conllu,
            "words": self._words,
            "readings": list(self._readings),
            "cells": list(cells),
            "lexemes": [lexeme_record(lexeme, self._analyser) for lexeme in self.lexemes],
            "marks": [(form, spellings) for form, spellings in marks if spellings],
            "classes": word_classes(self._analyser),
            "features": sorted(tagset.features),
            "alphabet": {"order": alphabet.order, "same": alphabet.same, "code": alphabet.code},
            "elements": ELEMENTS,
            "doubtMark": DOUBT_MARK,
            "doubtNotes": DOUBT_NOTES,
            "formationNotes": FORMATION_NOTES,
            "mostLines": MAX_CITED_LINES,
            "nearLetters": NEAR_LETTERS,
            "unnumbered": UNNUMBERED,
        }
