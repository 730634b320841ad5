"""This module lists a corpus's forms of some lemmas or classes, after Torre Alonso's ALOEV3."""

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
from oefst.morphology.parses import describe_cells, word_class
from oefst.morphology.readings import RECOGNISED
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import USER
from oefst.text.tokens import legible

_CONTEXT_WORDS = 5  # on each side, in a concordance line
_MIN_RIVAL_PROBABILITY = 0.1  # at which a form's lemma counts as open
_TSV_COLUMNS = "base lemma form count parse tags rivals place left word right".split()


@dataclass
class Attested:
    """An attested form is one spelling that a corpus has, as a form of one lexeme.

    >>> attested = oefst.attest("se cyning sang", ["singan"]).forms[0]
    >>> attested.form, attested.lexeme.lemma, attested.count
    ('sang', 'singan', 1)
    """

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
    """Return the tag that the language's parsed corpus would give, if the grammar says which."""
    scheme, tags = tagset.settings.corpus_tags, set(tags_in(cell))

    def first(table: Mapping[str, str]) -> str:
        return next((tag for ours, tag in table.items() if tags.issuperset(tags_in(ours))), "")

    tag = first(scheme.cells)
    for old, new in scheme.lemmas.get(lexeme.lemma, {}).items():
        tag = new + tag.removeprefix(old) if tag.startswith(old) else tag
    return tag and first(scheme.prefixes) + tag + first(scheme.suffixes)


@dataclass(frozen=True)
class Attestation:
    """An attestation holds the forms that `oefst.attest` has found, and writes them out.

    >>> oefst.attest("se cyning sang", ["cyning", "singan"]).forms
    (<Attested cyning cyning 1>, <Attested sang singan 1>)
    """

    forms: tuple[Attested, ...]
    tagset: Tagset
    sought: frozenset[Lexeme]
    """The rival lexemes that were themselves asked for."""

    def shares(self) -> dict[str, float]:
        """Return the percentage of the distinct forms that have one lemma, counted in three ways.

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

    def _descriptions(self, attested: Attested) -> tuple[str, str, str]:
        """Return a form's parse, its corpus tags and its rivals, each as text."""
        cells, lexeme = [cell for cell, _ in attested.cells.most_common()], attested.lexeme
        tags = dict.fromkeys(corpus_tag(lexeme, cell, self.tagset) for cell in cells)
        rivals = dict.fromkeys(rival.lemma for rival in attested.rivals)
        return describe_cells(cells, lexeme, self.tagset), " ".join(tags).strip(), ", ".join(rivals)

    @property
    def summary(self) -> str:
        count = len({attested.form for attested in self.forms})
        tokens = sum(attested.count for attested in self.forms)
        totals = f"{tokens:,} token{'s' * (tokens != 1)} of {count:,} form{'s' * (count != 1)}"
        shares = (
            "; one lemma: {:.1f}% among those sought, {:.1f}% in the whole word class, "
            "{:.1f}% there given the context".format(*self.shares().values())
        )
        return totals + shares if count else totals

    def _table_row(self, attested: Attested) -> list[str]:
        parse, tags, rivals = self._descriptions(attested)
        return [attested.form, f"{attested.count:,}", tags, parse, f"or {rivals}" if rivals else ""]

    def __str__(self) -> str:
        lines = []
        for lexeme in dict.fromkeys(attested.lexeme for attested in self.forms):
            forms = [attested for attested in self.forms if attested.lexeme == lexeme]
            head = ", ".join(filter(None, [lexeme.lemma, word_class(lexeme, self.tagset)]))
            lines.append(f"{head}: {lexeme.gloss} ({sum(attested.count for attested in forms):,})")
            rows = align_columns([self._table_row(attested) for attested in forms])
            for attested, row in zip(forms, rows, strict=True):
                lines.append(f"  {row}")
                for place, left, word, right in attested.lines:
                    lines.append(f"      {place}  {left} [{word}] {right}".rstrip())
        return "\n".join([*lines, self.summary]) + "\n"

    def __repr__(self) -> str:
        return f"<Attestation of {len(self.forms):,} forms>"

    def to_dict(self) -> dict[str, Any]:
        return {"forms": Results(self.forms).to_dicts(), "shares": self.shares()}

    def _repr_html_(self) -> str:
        return Results(self.forms)._repr_html_()

    def tsv(self) -> str:
        """Return a table with a row for each concordance line, or for a form that has none."""
        rows = (
            (a.base, a.lexeme.lemma, a.form, a.count, *self._descriptions(a), *line)
            for a in self.forms
            for line in a.lines or [("", "", "", "")]
        )
        return "".join(tsv_line(row) + "\n" for row in (_TSV_COLUMNS, *rows))

    def _record(self, attested: Attested) -> dict[str, Any]:
        parse, tags, rivals = self._descriptions(attested)
        return {
            "base": attested.base,
            "lemma": attested.lexeme.lemma,
            "form": attested.form,
            "count": attested.count,
            "cells": attested.cells,
            "parse": parse,
            "tags": tags.split(),
            "rivals": rivals.split(", ") if rivals else [],
            "open": attested.is_open,
            "lines": attested.lines,
        }

    def jsonl(self) -> str:
        return "".join(json_line(self._record(attested)) for attested in self.forms)


class _Targets:
    """The targets are the lemmas and classes that were asked for."""

    def __init__(
        self, analyser: WordAnalyser, lemmas: Iterable[str], classes: Iterable[str], derived: bool
    ) -> None:
        self._analyser, self._derived = analyser, derived
        self._lexemes: dict[Lexeme, list[tuple[str, ...]]] = {}
        """Each lexeme that is sought, with the tags of every query that names it."""
        for lemma in lemmas:
            for lexeme in self._lexemes_named(lemma):
                self._lexemes.setdefault(lexeme, []).append(analyser.read_query(lemma).tags)
        self._classes = [self._read_class(name) for name in classes]
        if not self._lexemes and not self._classes:
            raise QueryError("name a lemma or a class to look for")
        self.parts = cache(self._parts)
        self.wants = cache(self._wants)

    def _lexemes_named(self, lemma: str) -> list[Lexeme]:
        paradigms = self._analyser.paradigm(lemma, guess=False)
        if not paradigms:
            raise QueryError(f"no lemma {lemma[:40]} is known")
        return [paradigm.lexeme for paradigm in paradigms]

    def _read_class(self, name: str) -> tuple[str, list[str]]:
        """Return the tag of a named class's word class, and the model words of its paradigms."""
        tagset = self._analyser.morphology.tagset
        known = {tagset.label(tag): [tag] for tag, meaning in tagset.tags.items() if meaning.upos}
        known |= {kind: list(models) for kind, models in tagset.settings.classes.items()}
        by_lower_name = {kind.lower(): members for kind, members in known.items()}
        wanted = by_lower_name.get(" ".join(name.lower().split()))
        if not wanted:
            raise QueryError(
                f"no class {name[:40]}{did_you_mean(name, known)}; there are {', '.join(known)}"
            )
        return wanted[0], wanted[1:]

    def _parts(self, lexeme: Lexeme) -> list[str]:
        """Split a lemma into its prefixes and members, as the lexicon has it."""
        for reading in self._analyser.analyse(lexeme.lemma):
            if reading.lemma == lexeme.lemma and reading.tags.startswith(lexeme.tags):
                joints = self._analyser.morphology.alphabet.boundaries.replace("^", "")
                standard = "\0".join(member.path.standard for member in reading.members)
                pieces = re.split(f"[{re.escape(joints)}\0]+", standard)
                parts = [piece.replace("^", "") for piece in pieces]
                if "".join(parts) == lexeme.lemma:
                    return parts
        return [lexeme.lemma]

    def base(self, lexeme: Lexeme) -> str:
        return self.parts(lexeme)[-1]

    def _counts_as(self, lexeme: Lexeme, target: Lexeme) -> bool:
        """Tell whether a lexeme is the target or, if derived words count, is derived from it."""
        if (lexeme.tags, lexeme.model) != (target.tags, target.model):
            return False
        if (lexeme.lemma, lexeme.homograph) == (target.lemma, target.homograph):
            return True  # whatever its gloss
        return (
            self._derived
            and lexeme.lemma.endswith(target.lemma)
            and target.lemma in ("".join(self.parts(lexeme)[n:]) for n in range(1, 5))
        )

    def _wants(self, lexeme: Lexeme, cell: str | None = None) -> bool:
        """Tell whether a lexeme is sought in this cell, or in any if no cell is given."""
        fits = self._analyser.morphology.tagset.fits
        return any(
            tags_in(lexeme.tags)[:1] == [tag] and (not models or lexeme.model in models)
            for tag, models in self._classes
        ) or any(
            self._counts_as(lexeme, target)
            and (cell is None or any(fits(tags_in(cell), tags) for tags in queries))
            for target, queries in self._lexemes.items()
        )


def _concordance_line(passage: Passage, at: int) -> tuple[str, str, str, str]:
    forms, token = [legible(word.token) for word in passage.words], passage.words[at].token
    place = ":".join(filter(None, [printable(passage.file), token.ref or str(token.line)]))
    left = forms[max(at - _CONTEXT_WORDS, 0) : at]
    right = forms[at + 1 : at + 1 + _CONTEXT_WORDS]
    return place, " ".join(left), forms[at], " ".join(right)


def _occurrences(text: Text, tagger: Tagger, targets: _Targets) -> Iterator[tuple[Passage, int]]:
    """Yield the passage and the position of each word that is a form of a target."""
    for passage in passages(text, tagger):
        for at, word in enumerate(passage.words):
            if word.source in (*RECOGNISED, USER) and targets.wants(word.reading.lexeme, word.tags):
                yield passage, at


def attest(
    text: Text,
    tagger: Tagger,
    lemmas: Iterable[str] = (),
    classes: Iterable[str] = (),
    derived: bool = True,
    lines: int = 2,
) -> Attestation:
    """Return the words that the tagger takes for forms of the lemmas or classes.

    Each form gets up to `lines` concordance lines. With `derived`, prefixed words and compounds
    count as forms of their last part.
    """
    morphology = tagger.analyser.morphology
    lemmas = [lemmas] if isinstance(lemmas, str) else lemmas
    classes = [classes] if isinstance(classes, str) else classes
    targets = _Targets(tagger.analyser, lemmas, classes, derived)
    by_spelling: dict[tuple[Lexeme, str], Attested] = {}
    for passage, at in _occurrences(text, tagger, targets):
        word = passage.words[at]
        lexeme, form = word.reading.lexeme, (legible(word.token) or word.form).lower()
        if (lexeme, form) not in by_spelling:
            base = targets.base(lexeme)
            peers = (r for r in word.readings if r.upos == word.upos and r.source in RECOGNISED)
            rivals = dict.fromkeys(r.lexeme for r in peers if targets.base(r.lexeme) != base)
            by_spelling[lexeme, form] = Attested(form, lexeme, base, tuple(rivals))
        attested = by_spelling[lexeme, form]
        attested.cells[word.tags] += 1
        probability = sum(share for r, share in word.ranked() if r.lexeme in attested.rivals)
        attested.is_open |= probability >= _MIN_RIVAL_PROBABILITY
        if len(attested.lines) < lines:
            attested.lines.append(_concordance_line(passage, at))
    order = morphology.alphabet.sort_key
    forms = sorted(
        by_spelling.values(),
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
    sought = frozenset(rival for a in forms for rival in a.rivals if targets.wants(rival))
    return Attestation(tuple(forms), morphology.tagset, sought)
