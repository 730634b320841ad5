"""This module saves a corrected text as CoNLL-U, with all that its page showed, and restores it.

The settings are a comment of JSON. A row with `Doubt` in MISC keeps its reading when a handout is
made, checked or not, so that the handout is the page that the teacher approved.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from typing import Any

from oefst.corpus.passages import Passage
from oefst.errors import FileError
from oefst.files.tabular import json_line
from oefst.formats.conllu import WRITER, is_word_row, misc_value, read_conllu
from oefst.formats.interfaces import OutputOptions
from oefst.glossary.settings import EntryEdit, Settings
from oefst.glossary.tokens import GlossedToken, misc_of
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset
from oefst.tagger.corrections import annotated_readings, has_current_tags, reading_from_annotation
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import USER, Candidate, Cohort, Tagged
from oefst.text.tokens import Given

TYPED = "typed"
"""The basis of a lexeme that a teacher typed in, and of which nothing else is known."""

_SETTINGS = re.compile(r"#\s*handout\s*=(.*)", re.DOTALL)


def settings_record(settings: Settings) -> dict[str, Any]:
    """Return the settings as JSON holds them, in the file and on the page."""
    edits = {name: asdict(edit) for name, edit in settings.edits.items()}
    general = {"title": settings.title, "omit_common": settings.omit_common}
    return general | asdict(settings.layout) | {"edits": edits}


def _read_settings(text: str, defaults: Settings) -> Settings:
    """Read what `settings_record` wrote. Raises ValueError, whose message is the cause."""
    record, template = json.loads(text), settings_record(Settings())
    if not isinstance(record, dict):
        raise ValueError("they are not a JSON object")
    record = {name: value for name, value in record.items() if name in template}
    for name, value in record.items():
        if type(value) is not type(template[name]):
            raise ValueError(f"{name} cannot be {json.dumps(value)[:40]}")
    edits = dict(defaults.edits)
    for name, edit in record.pop("edits", {}).items():
        gloss, left_out = (isinstance(edit, dict) and edit.get(x) for x in ("gloss", "left_out"))
        if not isinstance(gloss, str | None) or not isinstance(left_out, bool | None):
            raise ValueError(f"the edit of {name[:40]} needs a gloss, or left_out")
        edits[name] = EntryEdit(gloss or "", left_out)
    return defaults.changed(edits=edits, **record)


def saved_settings(passages: Sequence[Passage], defaults: Settings) -> Settings:
    """Return the defaults, overridden by the settings saved in the files. The first file wins."""
    for file, sentence, words in reversed(passages):
        start = next((at for at, row in enumerate(sentence.rows) if is_word_row(row)), 0)
        for at, row in enumerate(sentence.rows):
            if not (comment := _SETTINGS.match(row)):
                continue
            try:
                defaults = _read_settings(comment[1], defaults)
            except (ValueError, RecursionError) as error:
                place = f"{file}:{words[0].token.line - start + at}"
                cause = error.msg if isinstance(error, json.JSONDecodeError) else error
                raise FileError(f"{place}: the handout's settings are damaged: {cause}") from None
    return defaults


def _rows(passage: Passage, tagset: Tagset) -> list[str]:
    options = OutputOptions(details=True, features=tagset.features)
    return WRITER.sentence(*passage, options).rstrip("\n").split("\n")


def _reading_of(given: Given, cohort: Cohort, tagger: Tagger) -> Candidate:
    """Return the candidate that a row's annotation names, inventing it if the cohort lacks it."""
    morphology = tagger.analyser.morphology
    reading = annotated_readings(cohort, given, morphology)[0][1]
    is_another_cell = reading.tags != given.tags and has_current_tags(given, morphology.tagset)
    return reading_from_annotation(cohort, given, morphology) if is_another_cell else reading


def _restored(word: Tagged, given: Given, misc: dict[str, str], tagger: Tagger) -> Tagged:
    """Return a word with the reading of its row, and with the dictionary's gloss."""
    token, lexeme = word.token, word.reading.lexeme
    confidence = misc.get("Confidence", "")
    if "Doubt" in misc and re.fullmatch(r"[01]\.[0-9]+", confidence):
        word = word._replace(confidence=float(confidence))
    saved = given.lemma, given.tags, given.homograph
    if token.held and given.gloss:  # the tagger has put it in place of the dictionary's
        readings = tagger.look_up(token.spelling, token.is_foreign).readings
        word = word._replace(readings=readings, probabilities=[0.0] * len(readings))
    elif "OwnWord" not in misc and saved == (lexeme.lemma, word.tags, lexeme.homograph):
        return word
    typed_tags = misc.get("OwnWord", "").strip("_")
    if "OwnWord" in misc and given.tags.startswith(typed_tags):
        typed = Lexeme(given.lemma, typed_tags, basis=TYPED)
        reading = Candidate(typed, given.tags, given.upos, given.features, 0.0, USER)
    else:
        cohort = Cohort(token.spelling, word.readings)
        reading = _reading_of(given._replace(gloss=""), cohort, tagger)
    return word._replace(
        reading=reading,
        readings=(reading, *word.readings),
        probabilities=[word.confidence, *word.probabilities],
    )


def with_saved_readings(passage: Passage, tagger: Tagger) -> Passage:
    """Give each word the reading that its row has, if it was saved from a page, or will have.

    A treebank's row may keep its own annotation, and the page must show what it will save.
    """
    if not passage.sentence.rows:
        return passage
    written = next(read_conllu(_rows(passage, tagger.analyser.morphology.tagset), passage.file))
    words = []
    for word, token, misc in zip(passage.words, written.tokens, misc_of(passage), strict=True):
        given = (word.token if "Doubt" in misc else token).notes.given
        if word.is_checked and "Doubt" not in misc:
            given = word.token.held if word.token.held and word.token.held.gloss else None
        words.append(_restored(word, given, misc, tagger) if given and word.is_word else word)
    return passage._replace(words=words)


def _with_page_fields(row: str, token: GlossedToken) -> str:
    """Add to a word's row what the page shows of it beyond its reading."""
    columns, _, misc = row.rpartition("\t")
    findings = {
        "Checked": "Yes" if token.tagged.is_checked else "",
        "Ref": token.ref,
        "Doubt": (token.doubt or "No") if token.tagged.is_word else "",
        "Cells": ",".join(token.cells) if token.is_ambiguous else "",
    }
    kept = [x for x in misc.split("|") if x != "_" and x.partition("=")[0] not in findings]
    added = [f"{name}={misc_value(value)}" for name, value in findings.items() if value]
    return f"{columns}\t{'|'.join(kept + added)}"


def _sentences(
    passages: Sequence[Passage], tokens: Sequence[GlossedToken], tagset: Tagset
) -> Iterator[list[str]]:
    """Yield the CoNLL-U rows of each sentence, without any earlier comment of settings."""
    start = 0
    for number, (file, sentence, words) in enumerate(passages, 1):
        glossed, start = tokens[start : start + len(words)], start + len(words)
        if not sentence.rows:
            words = [x.tagged._replace(token=x.tagged.token.changed(after=x.gap)) for x in glossed]
        sentence = replace(sentence, id=sentence.id or str(number), has_layout=True)
        remaining = iter(glossed)
        yield [
            _with_page_fields(row, next(remaining)) if is_word_row(row) else row
            for row in _rows(Passage(file, sentence, words), tagset)
            if not _SETTINGS.match(row)
        ]


def saved_text(
    passages: Sequence[Passage], tokens: Sequence[GlossedToken], settings: Settings, tagset: Tagset
) -> str:
    """Return the CoNLL-U from which the same handout is made again."""
    sentences = list(_sentences(passages, tokens, tagset))
    if sentences:
        rows = sentences[0]
        comment = f"# handout = {json_line(settings_record(settings)).rstrip()}"
        rows.insert(sum(row.startswith(("# global.", "# newdoc")) for row in rows[:2]), comment)
    return "".join("\n".join(rows) + "\n\n" for rows in sentences)
