"""The network sees a word, and each of its readings, as symbols that each have a strength.

Nothing here knows a language. It goes by the grammar's tags and their UD values.
"""

import math
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from oefst.lookup.kernel.embeddings import FAINTEST, SOFTNESS
from oefst.text.tagged import Candidate, Cohort, read_features

_BUNDLES = (
    ("Case",),
    ("Case", "Number"),
    ("Case", "Number", "Gender"),
    ("Number", "Gender"),
    ("Mood", "Tense"),
    ("Mood", "Number"),
    ("Number", "Person"),
)
_INVENTED = ("guess", "none", "foreign", "compound")


@lru_cache(2**12)
def cell_symbols(upos: str, tags: str, features: str) -> tuple[str, ...]:
    """Return the symbols of a reading's part of speech, tags and features, without its lemma."""
    feats = read_features(features)
    symbols = [f"u:{upos}", f"t:{upos}{tags}", *(f"+{tag}" for tag in tags.split("+")[2:])]
    for names in _BUNDLES:
        if all(name in feats for name in names):
            values = ":".join(feats[name] for name in names)
            symbols.append(f"f:{values}" if len(names) > 1 else f"f:{upos}:{values}")
    return tuple(dict.fromkeys(symbols))


class AgreementState(NamedTuple):
    """An agreement state is as much of a reading as agreement with its neighbours turns on."""

    kind: str
    """The reading's part of speech, or for a verb its mood or its kind of form."""
    case: str
    number: str
    gender: str
    person: str

    @classmethod
    def of(cls, upos: str, features: str) -> "AgreementState":
        """Return the state of a reading that has this part of speech and these features."""
        feats = read_features(features)
        kind = feats.get("Mood") or feats.get("VerbForm") or upos
        return cls(kind, *(feats.get(name, "") for name in ("Case", "Number", "Gender", "Person")))

    def __str__(self) -> str:
        return ":".join(self)


def lemma_symbol(reading: Candidate, known: Container[str] = ()) -> str:
    """Return the symbol of a reading's lemma.

    A network that lacks that symbol may have `known` one that the lemma's homographs share, or one
    for a former spelling.
    """
    if reading.source in _INVENTED:
        return f"s:{reading.source}:{reading.upos}"
    lexeme = reading.lexeme
    number = f":{lexeme.homograph}" if lexeme.homograph else ""
    symbol = f"l:{lexeme.lemma}:{reading.upos}{number}"
    if symbol in known or not (lexeme.former or lexeme.homograph):
        return symbol
    names = (lexeme.lemma, *lexeme.former)
    fallbacks = (f"l:{name.partition('+')[0]}:{reading.upos}" for name in names)
    return next((fallback for fallback in fallbacks if fallback in known), symbol)


@lru_cache(2**10)
def government_symbols(upos: str, governs: tuple[str, ...]) -> tuple[str, ...]:
    """Return a symbol for each case or construction that a word governs, without its notes."""
    parts = (part for pattern in governs for part in pattern.split(" + "))
    return tuple(dict.fromkeys(f"g:{upos}:{part.partition('(')[0].strip()}" for part in parts))


def form_symbols(cohort: Cohort, plain: str) -> tuple[str, ...]:
    """Return the symbols of a word's own spelling. `plain` is that without its case and marks."""
    shape, source = "capital" if cohort.word[:1].isupper() else "small", cohort.readings[0].source
    return f"w:{plain}", f"e:{plain[-2:]}", f"E:{plain[-3:]}", f"c:{shape}", f"s:{source}"


def word_symbols(cohort: Cohort, plain: str, known: Container[str] = ()) -> dict[str, float]:
    """Return each symbol of a word with its strength, as `Encoder.word` weighs them."""
    readings = cohort.readings
    odds = [math.exp((readings[0].weight - x.weight) / SOFTNESS) for x in readings]
    total, shares = sum(odds), dict[str, float]()
    for reading, reading_odds in zip(readings, odds, strict=True):
        cell = cell_symbols(reading.upos, reading.tags, reading.features)
        government = government_symbols(reading.upos, reading.lexeme.governs)
        for symbol in (lemma_symbol(reading, known), *cell, *government):
            shares[symbol] = shares.get(symbol, 0.0) + reading_odds / total
    strengths = {x: math.sqrt(share) for x, share in shares.items() if math.sqrt(share) >= FAINTEST}
    return strengths | dict.fromkeys(form_symbols(cohort, plain), 1.0)


def reading_facts(reading: Candidate, best: Candidate) -> tuple[float, float]:
    """Return how much rarer a reading's lemma is than the best's, and how much odder its form."""
    rarity = reading.lexeme.prior - best.lexeme.prior
    return rarity, reading.weight - best.weight - rarity
