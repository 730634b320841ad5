"""An entry's quoted string: HFST's `"weight: 1.5"`, and what the dictionary says of a lemma."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from oefst.compiler.flags import is_flag
from oefst.compiler.lexc import Entry, Lexicon
from oefst.errors import Problem, did_you_mean
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.symbols import homograph_number, is_mark, is_tag
from oefst.lookup.transducer import WEIGHT_SCALE

MAX_WEIGHT = 1000

_FIELD = re.compile(r"\s*([a-z]+):\s*(.*?)\s*")


def _weight(text: str) -> float:
    if not 0 <= float(text) <= MAX_WEIGHT:
        raise ValueError(text)
    return float(text)


_FIELDS: dict[str, tuple[Callable[[str], Any], str]] = {
    "weight": (_weight, f"a number from 0 to {MAX_WEIGHT}"),
    "prior": (_weight, f"a number from 0 to {MAX_WEIGHT}"),
    "id": (int, "a whole number"),
    "wright": (lambda text: tuple(map(int, text.split())), "whole numbers"),
    "gloss": (str, "text"),
    "model": (str, "text"),
    "basis": (str, "text"),
    "upos": (str, "text"),
    "usual": (lambda text: tuple(text.split()), "forms"),
    "was": (lambda text: tuple(text.split()), "lemmas with their tags"),
}


def read_info(info: str) -> dict[str, Any]:
    """Read `name: value` fields parted by `|`. Plain text is a gloss, as in Xerox's lexc."""
    fields = {}
    for part in filter(str.strip, info.split("|")):
        match = _FIELD.fullmatch(part)
        name, value = match.groups() if match else ("gloss", part.strip())
        if name not in _FIELDS:
            raise ValueError(f"unknown field {name}{did_you_mean(name, _FIELDS)}")
        convert, expected = _FIELDS[name]
        try:
            fields[name] = convert(value)
        except ValueError:
            raise ValueError(f"{name} must be {expected}, not {value!r}") from None
    return fields


def check_info(lexicon: Lexicon) -> Iterator[Problem]:
    for entry in lexicon.entries():
        try:
            read_info(entry.info)
        except ValueError as error:
            yield Problem(entry.place, str(error))


def weight_of(entry: Entry) -> int:
    return round(float(read_info(entry.info).get("weight", 0)) * WEIGHT_SCALE)


def lexemes_of(entries: Iterable[Entry]) -> Iterator[Lexeme]:
    """A lexeme for each entry that has a lemma on its upper side and facts in its string."""
    for entry in entries:
        facts = read_info(entry.info)
        facts.pop("weight", None)
        lemma = "".join(symbol for symbol in entry.upper if not is_tag(symbol))
        if facts and lemma:
            tags = [symbol for symbol in entry.upper if is_tag(symbol) and not is_flag(symbol)]
            # N_STĀN is named for stān. A part after a second underscore tells subclasses apart.
            facts.setdefault("model", [*entry.continuation.split("_"), ""][1].lower())
            facts["former"] = facts.pop("was", ())
            yield Lexeme(
                lemma,
                "".join(tag for tag in tags if not is_mark(tag)),
                max(map(homograph_number, tags), default=0),
                **facts,
            )
