"""Reading a grammar's `tags.toml` and `alphabet.toml`."""

import re
import tomllib
from typing import Any, NoReturn

from oefst.compiler.sources import Source
from oefst.errors import GrammarError, Place, Problem, did_you_mean
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.tagset import Tagset

# Each schema is a type, or a table of schemas in which "*" stands for any key.
_TAG = {"label": str, "short": str, "upos": str, "cost": float, "feats": {"*": str}}
_TABLE = {"rows": list, "columns": list, "when": str}
_TAGS = {
    "tags": {"*": {"*": _TAG}},
    "unmarked_with": {"*": str},
    "tables": {"*": _TABLE},
    "parse": {"order": list, "classes": {"*": str}},
    "dictionary": {"name": str, "url": str, "grammar": str, "credit": str},
    "classes": {"*": list},
    "corpus_tags": {"lemmas": {"*": {"*": str}}, "*": {"*": str}},
    "citation": {"tags": list, "carried": list},
    "generation": {"on_request": list},
    "formation": {"*": {"*": {"cost": float, "becomes": str}}},
}
_ALPHABET = {
    "vowels": str,
    "length_marks": str,
    "ignored": str,
    "boundaries": str,
    "joiners": str,
    "order": str,
    "keyboard": str,
    "same": {"*": str},
    "alike": {"*": str},
    "abbreviations": {"*": str},
}
_TYPE_NAMES = {str: "a string", float: "a number", list: "a list of strings"}


def _fail(source: Source, key: str, cause: str) -> NoReturn:
    defines_key = re.compile(rf"^[^#]*(?<!\w){re.escape(key)}\"?\s*[=\].]")
    lines = enumerate(source.text.split("\n"), 1)
    line = next((number for number, text in lines if defines_key.search(text)), 0)
    raise GrammarError([Problem(Place(source.name, line), cause)])


def _has_type(value: Any, kind: type) -> bool:
    if kind is list:
        return isinstance(value, list) and all(isinstance(item, str) for item in value)
    return isinstance(value, int | float if kind is float else kind)


def _check(source: Source, key: str, value: Any, schema: Any) -> None:
    if not isinstance(schema, dict):
        if not _has_type(value, schema):
            _fail(source, key, f"{key} must be {_TYPE_NAMES[schema]}")
    elif not isinstance(value, dict):
        _fail(source, key, f"{key} must be a table")
    else:
        for name, member in value.items():
            if name not in schema and "*" not in schema:
                _fail(source, name, f"unknown setting {name}{did_you_mean(name, schema)}")
            _check(source, name, member, schema.get(name, schema.get("*")))


def _read(source: Source, schema: dict[str, Any]) -> dict[str, Any]:
    try:
        settings = tomllib.loads(source.text)
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"at line (\d+)", str(error))
        place = Place(source.name, int(line[1]) if line else source.text.count("\n"))
        raise GrammarError([Problem(place, f"not valid TOML: {error}")]) from None
    _check(source, "", settings, schema)
    return settings


def read_tagset(source: Source) -> Tagset:
    return Tagset(_read(source, _TAGS))


def read_alphabet(source: Source | None) -> Alphabet:
    if source is None:
        return Alphabet()
    alphabet = Alphabet(**_read(source, _ALPHABET))
    for letter in alphabet.same:
        if len(letter) != 1:
            _fail(source, letter, f"{letter} is not one letter")
    for spelling, key in alphabet.alike.items():
        if len(spelling) != 1 and (len(spelling) != 2 or spelling[0] != key):
            _fail(source, spelling, f"{spelling} must be one letter, or two read as the first")
    return alphabet
