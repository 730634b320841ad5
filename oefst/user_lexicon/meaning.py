"""This module works out which lexeme a row is about, and which one it is to inflect like."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from oefst.compat.former_names import formerly_named
from oefst.errors import QueryError, did_you_mean
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import WORD_CLASS, Tagset, tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.queries import MAX_LETTERS, Query
from oefst.user_lexicon.table import Row

_PRIOR = 5.0  # a word that someone troubled to add is in their text
_GENDER = "gender"
_NAME, _NOUN = "PROPN", "NOUN"


class Request(NamedTuple):
    """A request is what one row of the table asks to have added to the lexicon."""

    lexeme: Lexeme
    model: Lexeme
    """The lexeme to inflect like: `lexeme` itself if that is known and keeps its paradigm."""
    spellings: tuple[str, ...]
    """The lemma and its variants, with any hyphens between their members."""
    is_new: bool
    """Whether the lemma itself needs entries, and not only its variants."""


def _tag(name: str, category: str, tagset: Tagset) -> str:
    """Find a tag of a category by its name, its label, its UD name, or the start of one."""
    text = name.lower().strip("+.")
    members = {symbol: tag for symbol, tag in tagset.tags.items() if tag.category == category}
    names = {
        symbol: [x.lower() for x in (symbol[1:], tag.label, tag.upos, *tag.feats.values()) if x]
        for symbol, tag in members.items()
    }
    matches = [symbol for symbol, aliases in names.items() if text in aliases] or [
        symbol
        for symbol, aliases in names.items()
        if any(
            x.startswith(text) or (len(x) > 3 and text.startswith(x.rstrip("."))) for x in aliases
        )
    ]
    if text.replace(" ", "") in ("propernoun", "propername"):
        matches = [symbol for symbol, tag in members.items() if tag.upos == _NAME]
    if len(matches) != 1:
        listed = ", ".join(map(tagset.label, members)) or "none"
        raise QueryError(f"unknown {category} {name[:40]}; there are {listed}")
    return str(matches[0])


def _best_match(lexemes: Iterable[Lexeme], wanted: list[str]) -> Lexeme | None:
    """Return the first of the lexemes that have the most of the wanted tags."""
    return max(lexemes, key=lambda lexeme: len({*tags_in(lexeme.tags)} & {*wanted}), default=None)


class RowInterpreter:
    """The interpreter turns rows into requests, by looking up their lemmas and model words.

    `dropped_model` gives the model word of a lemma that the lexicon once had, or an empty string.
    """

    def __init__(self, analyser: WordAnalyser, dropped_model: Callable[[Query], str]) -> None:
        self._dropped_model = dropped_model
        self._analyser, self._morphology = analyser, analyser.morphology
        self._tagset = analyser.morphology.tagset

    def _known_lexemes(self, text: str, is_exact: bool) -> list[Lexeme]:
        """Return the lexemes that a query names, the commonest first.

        Unless `is_exact`, the lemma may lack its length marks or be a former name.
        """
        query, key = self._analyser.read_query(text), self._morphology.alphabet.key
        candidates = self._morphology.lexemes.named(query.lemma)
        if not candidates and not (is_exact and self._morphology.lexemes.lines):
            lexemes = {form.lexeme for form in self._analyser.forms(query.lemma, guess=False)}
            candidates = [lexeme for lexeme in lexemes if key(lexeme.lemma) == key(query.lemma)]
        fitting = [
            lexeme
            for lexeme in candidates
            if set(query.tags) <= set(tags_in(lexeme.tags))
            and query.homograph in (0, lexeme.homograph)
        ]
        if not fitting and not is_exact:
            fitting = [lexeme for lexeme, _ in formerly_named(query, self._morphology)]
        return sorted(fitting, key=lambda x: (x.prior, x.lemma, x.tags, x.homograph))

    def _model(self, like: str, wanted: list[str]) -> Lexeme:
        """Return the lexeme that the `like` column names, or raise QueryError."""
        if model := _best_match(self._known_lexemes(like, is_exact=False), wanted):
            return model
        if former_model := self._dropped_model(self._analyser.read_query(like)):
            return self._model(former_model, wanted)
        readings = self._analyser.analyse(like.partition("+")[0][:MAX_LETTERS])
        hint = did_you_mean(like, (x.lemma for x in readings if x.source != "guess"))
        raise QueryError(f"like must be a lemma that oefst knows, and {like[:40]} is not{hint}")

    def _tags(self, lemma: str, model: Lexeme, wanted: list[str]) -> str:
        """Return the model's tags, overridden by the row's. A noun with a capital is a name."""
        tagset = self._tagset
        tags = {tagset.category(tag): tag for tag in tags_in(model.tags)}
        nominal = {t.upos: symbol for symbol, t in tagset.tags.items() if t.upos in (_NAME, _NOUN)}
        given = {tagset.category(tag): tag for tag in wanted}
        if tags.get(WORD_CLASS) in nominal.values() and WORD_CLASS not in given:
            tags[WORD_CLASS] = nominal.get(_NAME if lemma[0].isupper() else _NOUN, tags[WORD_CLASS])
        classes = {tags.get(WORD_CLASS), given.get(WORD_CLASS, tags.get(WORD_CLASS))}
        if len(classes) > 1 and not classes <= set(nominal.values()):
            kind = tagset.label(given[WORD_CLASS])
            raise QueryError(f"{model.lemma} is no {kind}; for like, name a known {kind}")
        if _GENDER in given and _GENDER not in tags:
            raise QueryError(f"{model.lemma} has no gender of its own; leave the gender empty")
        return "".join((tags | given).values())

    def read(self, row: Row) -> Request:
        """Return what a row asks for, or raise QueryError or WordError."""
        wanted = [
            _tag(name, category, self._tagset)
            for name, category in ((row.word_class, WORD_CLASS), (row.gender, _GENDER))
            if name
        ]
        written = self._analyser.read_query(row.lemma).lemma
        joiners = self._morphology.alphabet.joiners
        for word in (written, *row.variants):
            letters = re.sub(f"[{re.escape(joiners)}']", "", word)
            kinds = {unicodedata.category(letter)[0] for letter in letters}
            if not kinds or kinds - {"L", "M"} or len(word) > MAX_LETTERS:
                raise QueryError(f"{word[:40]} is not one word of letters")
        lemma = "".join(letter for letter in written if letter not in joiners)
        text = row.lemma.replace(written, lemma)
        named = self._known_lexemes(text, is_exact=bool(row.like))
        if row.like:
            model = self._model(row.like, wanted)
            tags = self._tags(lemma, model, wanted)
            known = next((lexeme for lexeme in named if lexeme.tags == tags), None)
        else:
            known = _best_match(named, wanted)
            if known and set(wanted) <= set(tags_in(known.tags)):
                model = known
            elif like := self._dropped_model(self._analyser.read_query(text)):
                return self.read(row._replace(like=like))
            else:
                raise QueryError(
                    f"{lemma} is a new word, so like must name one that it inflects like"
                )
        if known and (known.model or known.lemma) == (model.model or model.lemma):
            lexeme = replace(known, gloss=row.gloss or known.gloss)
            spellings = (written if row.like else known.lemma, *row.variants)
            return Request(lexeme, known, spellings, is_new=False)
        prior = _PRIOR if self._morphology.lexemes.has_priors else 0.0
        lexeme = known or Lexeme(lemma, tags, prior=prior)
        lexeme = replace(
            lexeme,
            gloss=row.gloss or lexeme.gloss,
            model=model.model or model.lemma,
            basis="own word",
            upos=lexeme.upos or (model.upos if tags == model.tags else ""),
        )
        return Request(lexeme, model, (written, *row.variants), is_new=True)
