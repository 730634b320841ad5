"""The attested forms of some lemmas, or of a class, in a corpus (after Torre Alonso's ALOEV3)."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from oefst.corpus.passages import Passage, Text, passages
from oefst.errors import QueryError, did_you_mean
from oefst.files.results import Results
from oefst.files.tabular import align_columns, json_line, printable, tsv_line
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset, tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.parses import describe, word_class
from oefst.morphology.readings import RECOGNISED
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import USER
from oefst.text.tokens import legible

_CONTEXT = 5
_OPEN = 0.1


@dataclass
class Attested:
    """One spelling, as a form of one lexeme."""

    form: str
    lexeme: Lexeme
    base: str
    """The lemma without its prefixes, or the last member of a compound."""
    rivals: tuple[Lexeme, ...]
    """The words of the same word class, and of another base, that could have this form."""
    is_open: bool = False
    """Whether the context of some occurrence leaves its rivals one chance in ten, or more."""
    cells: Counter[str] = field(default_factory=Counter)
    lines: list[tuple[str, str, str, str]] = field(default_factory=list)
    """Concordance lines: the place, what comes before, the word, and what comes after."""

    @property
    def count(self) -> int:
        return self.cells.total()

    def __repr__(self) -> str:
        return f"<Attested {self.form} {self.lexeme.lemma} {self.count}>"

    def to_dict(self) -> dict[str, Any]:
        names = {"form": self.form, "lemma": self.lexeme.lemma, "base": self.base}
        rivals = [rival.lemma for rival in self.rivals]
        return names | {"count": self.count, "cells": dict(self.cells), "rivals": rivals}


def corpus_tag(lexeme: Lexeme, cell: str, tagset: Tagset) -> str:
    """The tag that the language's parsed corpus would give, if the grammar says."""
    scheme, tags = tagset.settings.corpus_tags, set(tags_in(cell))

    def first(table: Mapping[str, str]) -> str:
        return next((tag for ours, tag in table.items() if tags.issuperset(tags_in(ours))), "")

    tag = first(scheme.cells)
    for old, new in scheme.lemmas.get(lexeme.lemma, {}).items():
        tag = new + tag.removeprefix(old) if tag.startswith(old) else tag
    return tag and first(scheme.prefixes) + tag + first(scheme.suffixes)


@dataclass(frozen=True)
class Attestation:
    forms: tuple[Attested, ...]
    tagset: Tagset
    sought: frozenset[Lexeme]
    """Those of the rivals that were themselves asked for."""

    def shares(self) -> dict[str, float]:
        """The percentage of the distinct forms that have one lemma, counted in three ways.

        `sought` goes by the spelling and looks for rivals among the words asked for, as ALOEV3
        does. `word class` looks among all words of the class. `context` does too, but leaves out
        the rivals that the context of every occurrence makes unlikely.
        """
        contested = {
            "sought": {a.form for a in self.forms if not self.sought.isdisjoint(a.rivals)},
            "word class": {a.form for a in self.forms if a.rivals},
            "context": {a.form for a in self.forms if a.is_open},
        }
        total = max(len({attested.form for attested in self.forms}), 1)
        return {name: 100 - 100 * len(forms) / total for name, forms in contested.items()}

    def _facts(self, attested: Attested) -> tuple[str, str, str]:
        cells, lexeme = [cell for cell, _ in attested.cells.most_common()], attested.lexeme
        tags = dict.fromkeys(corpus_tag(lexeme, cell, self.tagset) for cell in cells)
        rivals = dict.fromkeys(rival.lemma for rival in attested.rivals)
        return describe(cells, lexeme, self.tagset), " ".join(tags).strip(), ", ".join(rivals)

    @property
    def summary(self) -> str:
        count = len({attested.form for attested in self.forms})
        tokens = sum(attested.count for attested in self.forms)
        shares = (
            "; one lemma: {:.1f}% among those sought, {:.1f}% in the whole word class, "
            "{:.1f}% there given the context".format(*self.shares().values())
        )
        return f"{tokens:,} tokens of {count:,} forms{shares * bool(count)}"

    def __str__(self) -> str:
        lines = []
        for lexeme in dict.fromkeys(attested.lexeme for attested in self.forms):
            own = [attested for attested in self.forms if attested.lexeme == lexeme]
            head = ", ".join(filter(None, [lexeme.lemma, word_class(lexeme, self.tagset)]))
            lines.append(f"{head}: {lexeme.gloss} ({sum(attested.count for attested in own):,})")
            facts = [(a, *self._facts(a)) for a in own]
            rows = align_columns(
                [
                    [a.form, f"{a.count:,}", tags, parse, rivals and f"or {rivals}"]
                    for a, parse, tags, rivals in facts
                ]
            )
            for attested, row in zip(own, rows, strict=True):
                lines.append(f"  {row}")
                lines += [
                    f"      {place}  {left} [{word}] {right}".rstrip()
                    for place, left, word, right in attested.lines
                ]
        return "\n".join([*lines, self.summary]) + "\n"

    def __repr__(self) -> str:
        return f"<Attestation of {len(self.forms):,} forms>"

    def to_dict(self) -> dict[str, Any]:
        return {"forms": Results(self.forms).to_dicts(), "shares": self.shares()}

    def _repr_html_(self) -> str:
        return Results(self.forms)._repr_html_()

    def tsv(self) -> str:
        head = (
            "base",
            "lemma",
            "form",
            "count",
            "parse",
            "tags",
            "rivals",
            "place",
            "left",
            "word",
            "right",
        )
        rows = (
            (a.base, a.lexeme.lemma, a.form, a.count, *self._facts(a), *line)
            for a in self.forms
            for line in a.lines or [("", "", "", "")]
        )
        return "".join(tsv_line(row) + "\n" for row in (head, *rows))

    def jsonl(self) -> str:
        return "".join(
            json_line(
                {
                    "base": a.base,
                    "lemma": a.lexeme.lemma,
                    "form": a.form,
                    "count": a.count,
                    "cells": a.cells,
                }
                | {
                    "parse": parse,
                    "tags": tags.split(),
                    "rivals": rivals.split(", ") if rivals else [],
                    "open": a.is_open,
                    "lines": a.lines,
                }
            )
            for a in self.forms
            for parse, tags, rivals in [self._facts(a)]
        )


class _Search:
    def __init__(
        self, analyser: WordAnalyser, lemmas: Iterable[str], classes: Iterable[str], derived: bool
    ) -> None:
        self._analyser, self._derived = analyser, derived
        self._lexemes: dict[Lexeme, list[tuple[str, ...]]] = {}
        """Each with the tags of every query that names it."""
        for lemma in lemmas:
            for lexeme in self._named(lemma):
                self._lexemes.setdefault(lexeme, []).append(analyser.read_query(lemma).tags)
        self._classes = [self._class(name) for name in classes]
        if not self._lexemes and not self._classes:
            raise QueryError("name a lemma or a class to look for")
        self.parts = cache(self._parts)
        self.wants = cache(self._wants)

    def _named(self, lemma: str) -> list[Lexeme]:
        paradigms = self._analyser.paradigm(lemma, guess=False)
        if not paradigms:
            raise QueryError(f"no lemma {lemma[:40]} is known")
        return [paradigm.lexeme for paradigm in paradigms]

    def _class(self, name: str) -> tuple[str, list[str]]:
        """Its word class, and the model words of its paradigms."""
        tagset = self._analyser.morphology.tagset
        known = {tagset.label(tag): [tag] for tag, own in tagset.tags.items() if own.upos} | {
            kind: list(models) for kind, models in tagset.settings.classes.items()
        }
        wanted = {own.lower(): members for own, members in known.items()}.get(
            " ".join(name.lower().split())
        )
        if not wanted:
            raise QueryError(
                f"no class {name[:40]}{did_you_mean(name, known)}; there are {', '.join(known)}"
            )
        return wanted[0], wanted[1:]

    def _parts(self, lexeme: Lexeme) -> list[str]:
        """The lemma cut at its prefixes and members, as the lexicon has it."""
        for reading in self._analyser.analyse(lexeme.lemma):
            if reading.lemma == lexeme.lemma and reading.tags.startswith(lexeme.tags):
                joints = self._analyser.morphology.alphabet.boundaries.replace("^", "")
                standard = "\0".join(member.path.standard for member in reading.members)
                parts = [
                    part.replace("^", "")
                    for part in re.split(f"[{re.escape(joints)}\0]+", standard)
                ]
                if "".join(parts) == lexeme.lemma:
                    return parts
        return [lexeme.lemma]

    def base(self, lexeme: Lexeme) -> str:
        return self.parts(lexeme)[-1]

    def _is_of(self, lexeme: Lexeme, own: Lexeme) -> bool:
        if (lexeme.tags, lexeme.model) != (own.tags, own.model):
            return False
        if (lexeme.lemma, lexeme.homograph) == (own.lemma, own.homograph):  # whatever its gloss
            return True
        return (
            self._derived
            and lexeme.lemma.endswith(own.lemma)
            and own.lemma in ("".join(self.parts(lexeme)[n:]) for n in range(1, 5))
        )

    def _wants(self, lexeme: Lexeme, cell: str | None = None) -> bool:
        """In this cell, or in any."""
        fits = self._analyser.morphology.tagset.fits
        return any(
            tags_in(lexeme.tags)[:1] == [tag] and (not models or lexeme.model in models)
            for tag, models in self._classes
        ) or any(
            self._is_of(lexeme, own)
            and (cell is None or any(fits(tags_in(cell), x) for x in asked))
            for own, asked in self._lexemes.items()
        )


def _line(passage: Passage, at: int) -> tuple[str, str, str, str]:
    forms, token = [legible(word.token) for word in passage.words], passage.words[at].token
    place = ":".join(filter(None, [printable(passage.file), token.ref or str(token.line)]))
    return (
        place,
        " ".join(forms[max(at - _CONTEXT, 0) : at]),
        forms[at],
        " ".join(forms[at + 1 : at + 1 + _CONTEXT]),
    )


def _occurrences(text: Text, tagger: Tagger, search: _Search) -> Iterator[tuple[Passage, int]]:
    for passage in passages(text, tagger):
        yield from (
            (passage, at)
            for at, w in enumerate(passage.words)
            if w.source in (*RECOGNISED, USER) and search.wants(w.reading.lexeme, w.tags)
        )


def attest(
    text: Text,
    tagger: Tagger,
    lemmas: Iterable[str] = (),
    classes: Iterable[str] = (),
    derived: bool = True,
    lines: int = 2,
) -> Attestation:
    """The words that the tagger takes for forms of the lemmas or classes, with `lines` of context.

    With `derived`, prefixed words and compounds count as forms of their last part.
    """
    morphology = tagger.analyser.morphology
    search = _Search(
        tagger.analyser,
        [lemmas] if isinstance(lemmas, str) else lemmas,
        [classes] if isinstance(classes, str) else classes,
        derived,
    )
    found: dict[tuple[Lexeme, str], Attested] = {}
    for passage, at in _occurrences(text, tagger, search):
        word = passage.words[at]
        lexeme, form = word.reading.lexeme, (legible(word.token) or word.form).lower()
        if (lexeme, form) not in found:
            others = (
                r.lexeme for r in word.readings if r.upos == word.upos and r.source in RECOGNISED
            )
            rivals = dict.fromkeys(
                other for other in others if search.base(other) != search.base(lexeme)
            )
            found[lexeme, form] = Attested(form, lexeme, search.base(lexeme), tuple(rivals))
        attested = found[lexeme, form]
        attested.cells[word.tags] += 1
        chance = sum(share for r, share in word.ranked() if r.lexeme in attested.rivals)
        attested.is_open |= chance >= _OPEN
        attested.lines += [_line(passage, at)] if len(attested.lines) < lines else []
    order = morphology.alphabet.sort_key
    forms = sorted(
        found.values(),
        key=lambda a: (
            order(a.base),
            a.lexeme.lemma != a.base,
            order(a.lexeme.lemma),
            a.lexeme.tags,
            a.lexeme.homograph,
            -a.count,
            a.form,
        ),
    )
    sought = frozenset(
        rival for attested in forms for rival in attested.rivals if search.wants(rival)
    )
    return Attestation(tuple(forms), morphology.tagset, sought)
