"""What the network sees of a word, and of each of its readings: symbols, each with a strength.

Nothing here knows a language. It goes by the grammar's tags and their UD values.
"""

import math
from collections.abc import Container
from functools import lru_cache
from typing import NamedTuple

from oefst.text.tagged import Candidate, Cohort, read_features

_SOFTNESS = 1.5  # how far the transducer's weights are evened out
_FAINTEST = 0.1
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
    """Of a reading without its lemma."""
    feats = read_features(features)
    found = [f"u:{upos}", f"t:{upos}{tags}", *(f"+{tag}" for tag in tags.split("+")[2:])]
    for names in _BUNDLES:
        if all(name in feats for name in names):
            values = ":".join(feats[name] for name in names)
            found.append(f"f:{values}" if len(names) > 1 else f"f:{upos}:{values}")
    return tuple(dict.fromkeys(found))


class AgreementState(NamedTuple):
    """As much of a reading as agreement with its neighbours turns on."""

    kind: str
    """Its part of speech, or for a verb its mood or its kind of form."""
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
    symbol = f"l:{lexeme.lemma}:{reading.upos}" + f":{lexeme.homograph}" * bool(lexeme.homograph)
    if symbol in known or not (lexeme.former or lexeme.homograph):
        return symbol
    others = (
        f"l:{name.partition('+')[0]}:{reading.upos}" for name in (lexeme.lemma, *lexeme.former)
    )
    return next((own for own in others if own in known), symbol)


@lru_cache(2**10)
def _government_symbols(upos: str, governs: tuple[str, ...]) -> tuple[str, ...]:
    """Return a symbol for each case or construction that a word governs, without its notes."""
    parts = (part for own in governs for part in own.split(" + "))
    return tuple(dict.fromkeys(f"g:{upos}:{part.partition('(')[0].strip()}" for part in parts))


def word_symbols(cohort: Cohort, plain: str, known: Container[str] = ()) -> dict[str, float]:
    """`plain` is the word without its case and marks."""
    readings = cohort.readings
    odds = [math.exp((readings[0].weight - x.weight) / _SOFTNESS) for x in readings]
    total, shares = sum(odds), dict[str, float]()
    for reading, own in zip(readings, odds, strict=True):
        cell = cell_symbols(reading.upos, reading.tags, reading.features)
        government = _government_symbols(reading.upos, reading.lexeme.governs)
        for symbol in (lemma_symbol(reading, known), *cell, *government):
            shares[symbol] = shares.get(symbol, 0.0) + own / total
    found = {x: root for x, share in shares.items() if (root := math.sqrt(share)) >= _FAINTEST}
    shape = "capital" if cohort.word[:1].isupper() else "small"
    own_symbols = (f"w:{plain}", f"e:{plain[-2:]}", f"E:{plain[-3:]}", f"c:{shape}")
    return found | dict.fromkeys((*own_symbols, f"s:{readings[0].source}"), 1.0)


def reading_facts(reading: Candidate, best: Candidate) -> tuple[float, float]:
    """How much rarer its lemma is than that of the best reading, and how much odder its form."""
    rarity = reading.lexeme.prior - best.lexeme.prior
    return rarity, reading.weight - best.weight - rarity
