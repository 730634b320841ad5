"""This module reads an entry's quoted string: HFST's `"weight: 1.5"`, and a dictionary's facts."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.lexicon import LexcEntry, Lexicon
from oefst.errors import Problem, did_you_mean
from oefst.lookup.dots import without_dots
from oefst.lookup.lexemes import Lexeme, read_phrases, split_list
from oefst.lookup.symbols import homograph_number, is_mark, is_tag
from oefst.lookup.transducer import WEIGHT_SCALE

MAX_WEIGHT = 1000


def _weight(text: str) -> float:
    if not 0 <= float(text) <= MAX_WEIGHT:
        raise ValueError(text)
    return float(text)


# For each field, what parses its value, and what an error says that it must be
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
    "governs": (split_list, "text"),
    "phrases": (read_phrases, "words = meaning, with ; between phrases"),
    "register": (str, "text"),
    "dots": (str, "text"),
    # Grammars that were written before former-lemmas.tsv have their former names here.
    "was": (lambda text: tuple(text.split()), "lemmas with their tags"),
}


def _parse(info: str) -> tuple[dict[str, Any], list[tuple[str, str]]]:
    """Return the fields of a quoted string, and the name and fault of each malformed one."""
    fields, plain, faults = {}, [], []
    for part in filter(str.strip, info.split("|")):
        name, colon, value = part.partition(":")
        name, value = name.strip(), value.strip()
        try:
            fields[name] = _FIELDS[name if colon else ""][0](value)
        except KeyError:
            plain.append(part.strip())
            if colon and name.isalpha() and (hint := did_you_mean(name, _FIELDS)):
                faults.append((name, f"unknown field {name}{hint}, taken for a gloss"))
        except ValueError:
            if name != "weight":
                plain.append(part.strip())
            faults.append((name, f"{name} must be {_FIELDS[name][1]}, not {value!r}"))
    if plain:
        fields["gloss"] = " | ".join([*filter(None, [fields.get("gloss")]), *plain])
    return fields, faults


def read_info(info: str) -> dict[str, Any]:
    """Read `name: value` fields parted by `|`. Any other text is a gloss, as in Xerox's lexc."""
    return _parse(info)[0] if info else {}


def check_info(lexicon: Lexicon) -> Iterator[Problem]:
    """Yield a problem for each misspelt or malformed field in a lexicon's quoted strings."""
    for entry in lexicon.entries():
        if not entry.info:
            continue
        for name, cause in _parse(entry.info)[1]:
            yield Problem(entry.place, cause, "doubtful field", is_warning=name != "weight")
        if "dots:" not in entry.info:
            continue
        for lexeme in lexemes_of([entry]):
            if lexeme.dots and without_dots(lexeme.dots) != without_dots(lexeme.lemma):
                cause = f"dots must be {lexeme.lemma} with dots, not {lexeme.dots!r}"
                yield Problem(entry.place, cause, "doubtful field")


def weight_of(entry: LexcEntry) -> int:
    facts = read_info(entry.info) if "weight" in entry.info else {}
    return round(float(facts.get("weight", 0)) * WEIGHT_SCALE)


def lexemes_of(entries: Iterable[LexcEntry]) -> Iterator[Lexeme]:
    """Yield a lexeme for each entry that has a lemma on its upper side and facts in its string."""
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
