"""What a row asks for: which lexeme it is about, and which it is to inflect like."""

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


class Wish(NamedTuple):
    lexeme: Lexeme
    model: Lexeme
    """The lexeme itself, if it is known and keeps its paradigm."""
    spellings: tuple[str, ...]
    """The lemma and its variants, with any hyphens between their members."""
    is_new: bool
    """Whether the lemma itself needs entries, and not only its variants."""


def _tag(name: str, category: str, tagset: Tagset) -> str:
    """By its own name, its label, its UD name, or the start of one."""
    text = name.lower().strip("+.")
    members = {symbol: tag for symbol, tag in tagset.tags.items() if tag.category == category}
    names = {
        symbol: [x.lower() for x in (symbol[1:], tag.label, tag.upos, *tag.feats.values()) if x]
        for symbol, tag in members.items()
    }
    found = [symbol for symbol, own in names.items() if text in own] or [
        symbol
        for symbol, own in names.items()
        if any(x.startswith(text) or (len(x) > 3 and text.startswith(x.rstrip("."))) for x in own)
    ]
    if text.replace(" ", "") in ("propernoun", "propername"):
        found = [symbol for symbol, tag in members.items() if tag.upos == _NAME]
    if len(found) != 1:
        listed = ", ".join(map(tagset.label, members)) or "none"
        raise QueryError(f"unknown {category} {name[:40]}; there are {listed}")
    return str(found[0])


class Interpreter:
    def __init__(self, analyser: WordAnalyser, dropped: Callable[[Query], str]) -> None:
        """`dropped` gives the model word of a lemma that the lexicon once had, or nothing."""
        self._dropped = dropped
        self._analyser, self._morphology = analyser, analyser.morphology
        self._tagset = analyser.morphology.tagset

    def _known(self, text: str, is_exact: bool) -> list[Lexeme]:
        """The commonest first. Unless it must be exact, the lemma may lack its length marks."""
        query, key = self._analyser.read_query(text), self._morphology.alphabet.key
        found = self._morphology.lexemes.named(query.lemma)
        if not found and not (is_exact and self._morphology.lexemes.lines):
            lexemes = {form.lexeme for form in self._analyser.forms(query.lemma, guess=False)}
            found = [lexeme for lexeme in lexemes if key(lexeme.lemma) == key(query.lemma)]
        fitting = [
            lexeme
            for lexeme in found
            if set(query.tags) <= set(tags_in(lexeme.tags))
            and query.homograph in (0, lexeme.homograph)
        ]
        if not fitting and not is_exact:
            fitting = [lexeme for lexeme, _ in formerly_named(query, self._morphology)]
        return sorted(fitting, key=lambda x: (x.prior, x.lemma, x.tags, x.homograph))

    def _best(self, lexemes: Iterable[Lexeme], wanted: list[str]) -> Lexeme | None:
        return max(lexemes, key=lambda x: len({*tags_in(x.tags)} & {*wanted}), default=None)

    def _fits(self, lexeme: Lexeme | None, wanted: list[str]) -> bool:
        return lexeme is not None and set(wanted) <= set(tags_in(lexeme.tags))

    def _model(self, like: str, wanted: list[str]) -> Lexeme:
        if model := self._best(self._known(like, is_exact=False), wanted):
            return model
        if former_model := self._dropped(self._analyser.read_query(like)):
            return self._model(former_model, wanted)
        readings = self._analyser.analyse(like.partition("+")[0][:MAX_LETTERS])
        hint = did_you_mean(like, (x.lemma for x in readings if x.source != "guess"))
        raise QueryError(f"like must be a lemma that oefst knows, and {like[:40]} is not{hint}")

    def _tags(self, lemma: str, model: Lexeme, wanted: list[str]) -> str:
        """The model's, but for those that the row gives. A noun with a capital is a name."""
        tagset = self._tagset
        own = {tagset.category(tag): tag for tag in tags_in(model.tags)}
        nominal = {t.upos: symbol for symbol, t in tagset.tags.items() if t.upos in (_NAME, _NOUN)}
        given = {tagset.category(tag): tag for tag in wanted}
        if own.get(WORD_CLASS) in nominal.values():
            usual = nominal.get(_NAME if lemma[0].isupper() else _NOUN, own[WORD_CLASS])
            own[WORD_CLASS] = usual if WORD_CLASS not in given else own[WORD_CLASS]
        classes = {own.get(WORD_CLASS), given.get(WORD_CLASS, own.get(WORD_CLASS))}
        if len(classes) > 1 and not classes <= set(nominal.values()):
            kind = tagset.label(given[WORD_CLASS])
            raise QueryError(f"{model.lemma} is no {kind}; for like, name a known {kind}")
        if _GENDER in given and _GENDER not in own:
            raise QueryError(f"{model.lemma} has no gender of its own; leave the gender empty")
        return "".join((own | given).values())

    def read(self, row: Row) -> Wish:
        """Raises QueryError or WordError."""
        wanted = [
            _tag(name, category, self._tagset)
            for name, category in ((row.word_class, WORD_CLASS), (row.gender, _GENDER))
            if name
        ]
        written = self._analyser.read_query(row.lemma).lemma
        joiners = self._morphology.alphabet.joiners
        for word in (written, *row.variants):
            kinds = {
                unicodedata.category(c)[0] for c in re.sub(f"[{re.escape(joiners)}']", "", word)
            }
            if not kinds or kinds - {"L", "M"} or len(word) > MAX_LETTERS:
                raise QueryError(f"{word[:40]} is not one word of letters")
        lemma = "".join(letter for letter in written if letter not in joiners)
        named = self._known(row.lemma.replace(written, lemma), is_exact=bool(row.like))
        if not row.like and not self._fits(self._best(named, wanted), wanted):
            query = self._analyser.read_query(row.lemma.replace(written, lemma))
            if like := self._dropped(query):
                return self.read(row._replace(like=like))
        if row.like:
            model = self._model(row.like, wanted)
            tags = self._tags(lemma, model, wanted)
            known = next((lexeme for lexeme in named if lexeme.tags == tags), None)
        elif known := self._best(named, wanted):
            model = known
        if not row.like and not self._fits(known, wanted):
            raise QueryError(f"{lemma} is a new word, so like must name one that it inflects like")
        if known and (known.model or known.lemma) == (model.model or model.lemma):
            lexeme = replace(known, gloss=row.gloss or known.gloss)
            return Wish(lexeme, known, (written if row.like else known.lemma, *row.variants), False)
        lexeme = known or Lexeme(lemma, tags, prior=_PRIOR * self._morphology.lexemes.has_priors)
        lexeme = replace(
            lexeme,
            gloss=row.gloss or lexeme.gloss,
            model=model.model or model.lemma,
            basis="own word",
            upos=lexeme.upos or model.upos * (tags == model.tags),
        )
        return Wish(lexeme, model, (written, *row.variants), True)
