"""What the reading page's script knows of the text, so that it can correct it with no server."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from oefst.corpus.passages import Passage
from oefst.glossary import exports
from oefst.glossary.entries import MOST_LINES, Entry, commonest, likely_cells, note_on
from oefst.glossary.marks import dotted_entry, marker
from oefst.lookup.dots import has_dot
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.symbols import ANY_STEM
from oefst.lookup.tagset import tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.parses import word_class
from oefst.morphology.readings import RECOGNISED
from oefst.text.tagged import SURE, USER, Candidate, Tagged
from oefst.text.tokens import legible

_MODELS = 3
_SOURCES = {
    "variant": "Not the standard spelling.",
    "compound": "Not in the dictionary; read by its parts.",
    "edit": "Not recognised; this is the nearest word.",
    "guess": "Not recognised; this is a guess from the ending.",
    "none": "Not recognised.",
    "foreign": "Taken for a word of another language.",
}


def is_correctable(word: Tagged) -> bool:
    return word.is_word or word.source == "foreign"


def is_doubtful(word: Tagged) -> bool:
    is_unsure = word.source not in (*RECOGNISED, USER) or word.confidence < SURE
    return word.is_word and is_unsure and not word.is_checked


@lru_cache(2)
def _classes(analyser: WordAnalyser) -> list[dict[str, Any]]:
    """Each kind of word that a user may name, with the cells of its commonest members."""
    tagset, members = analyser.morphology.tagset, dict[str, list[Lexeme]]()
    for lexeme in sorted(analyser.morphology.lexemes, key=lambda lexeme: lexeme.prior):
        if lexeme.tags and ANY_STEM not in lexeme.lemma:
            members.setdefault(lexeme.tags, []).append(lexeme)
    settings, classes = tagset.settings.get("paradigm", {}), dict[str, dict[str, Any]]()
    minor, rare = set(settings.get("minor", ())), set(settings.get("not_with_minor", ()))
    for tags in sorted(members, key=lambda tags: tagset.order(tags_in(tags))):
        if not set(tags_in(tags)) <= tagset.tags.keys():
            continue
        forms = (
            f for x in members[tags][:_MODELS] for f in analyser.forms(x.lemma + tags, guess=False)
        )
        cells = sorted(
            {form.tags for form in forms} | {tags}, key=lambda x: tagset.order(tags_in(x))
        )
        cells = [x for x in cells if not (minor & {*tags_in(x)} and rare & {*tags_in(x)})]
        name = word_class(members[tags][0], tagset)
        name += f", {tagset.label(tags_in(tags)[-1])}" * (name in classes)
        classes[name] = {"tags": tags, "name": name, "cells": cells}
    return list(classes.values())


class PageData:
    def __init__(self, analyser: WordAnalyser, omit_common: int) -> None:
        self._analyser, self._tagset = analyser, analyser.morphology.tagset
        self._omitted, self._omit_common = commonest(analyser, omit_common), omit_common
        self._marker = marker(analyser, dots=True) if analyser.dotter.dots else None
        self.lexemes: dict[Lexeme, int] = {}
        self._readings: dict[tuple[int, str, str, str], int] = {}

    def number(self, lexeme: Lexeme) -> int:
        return self.lexemes.setdefault(lexeme, len(self.lexemes))

    def _reading(self, reading: Candidate) -> int:
        key = (self.number(reading.lexeme), reading.tags, reading.upos, reading.features)
        return self._readings.setdefault(key, len(self._readings))

    def _marks(self, word: Tagged) -> dict[int, str]:
        """Return the word with its macrons and dots as each of its lexemes, where it gains any."""
        marks, form = dict[int, str](), legible(word.token)
        for reading, _ in word.ranked() if self._marker and word.is_word else ():
            if self._marker and (number := self.number(reading.lexeme)) not in marks:
                marks[number] = self._marker.as_reading(form, reading)
        return {number: text for number, text in marks.items() if text != form}

    def _word(self, word: Tagged) -> dict[str, Any]:
        cells, given = likely_cells(word), word.token.held
        facts = {
            "cells": cells if cells != [word.tags] else None,
            "doubtful": is_doubtful(word),
            "checked": word.is_checked,
            "ownGloss": bool(given and given.gloss),
            "note": note_on(word),
            "remark": _SOURCES.get(word.source),
            "marks": self._marks(word),
        }
        options = list(dict.fromkeys(self._reading(reading) for reading, _ in word.ranked()))
        return {"ref": word.token.ref, "options": options} | {k: v for k, v in facts.items() if v}

    def _lexeme(self, lexeme: Lexeme) -> dict[str, Any]:
        kind = word_class(lexeme, self._tagset)
        entry = Entry(lexeme, kind, "", "", (), self._analyser.inflection(lexeme))
        dotted = dotted_entry(entry, self._analyser) if self._marker else entry
        texts = {x: getattr(dotted, x) for x in ("lemma", "facts", "phrases")}
        return {
            "dotted": {name: text for name, text in texts.items() if has_dot(text)},
            "lemma": lexeme.lemma,
            "tags": lexeme.tags,
            "homograph": lexeme.homograph,
            "gloss": lexeme.gloss,
            "kind": kind,
            "facts": entry.facts,
            "usage": lexeme.usage,
            "phrases": entry.phrases,
            "link": self._tagset.link(lexeme.id),
            "omitted": lexeme in self._omitted,
        }

    def _grammar(self) -> dict[str, Any]:
        tagset, alphabet = self._tagset, self._analyser.morphology.alphabet
        tags = {
            symbol: {
                "category": tag.category,
                "rank": rank,
                "short": tagset.short(symbol),
                "label": tagset.label(symbol),
                "upos": tag.upos,
                "feats": tag.feats,
            }
            for rank, (symbol, tag) in enumerate(tagset.tags.items())
        }
        return {
            "tags": tags,
            "categories": tagset.categories,
            "parseOrder": tagset.settings.get("parse", {}).get("order", []),
            "classes": _classes(self._analyser),
            "letters": alphabet.order,
            "same": alphabet.same,
        }

    def json(self, title: str, passages: Sequence[Passage]) -> str:
        """Fit to stand in a <script> element."""
        words = [word for passage in passages for word in passage.words]
        data = {
            "title": title,
            "key": _key(title, words),
            "omitCommon": self._omit_common,
            "mostLines": MOST_LINES,
            "conllu": exports.conllu(passages, self._tagset),
            "words": [self._word(word) if is_correctable(word) else None for word in words],
            "readings": list(self._readings),
            "lexemes": list(map(self._lexeme, self.lexemes)),
        } | self._grammar()
        return json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")


def _key(title: str, words: Iterable[Tagged]) -> str:
    """What the browser keeps a page's corrections under.

    A page made from a file that has other corrections must not get these.
    """
    text = repr([title, *((legible(word.token), word.token.held) for word in words)])
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:24]
