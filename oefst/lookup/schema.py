"""The shape of a grammar's settings, as its TOML files give them and its transducer keeps them."""

from collections.abc import Iterator
from typing import Any

from oefst.errors import did_you_mean

# Each schema is a type, or a table of schemas in which "*" stands for any key.
_TAG = {"label": str, "short": str, "upos": str, "cost": float, "feats": {"*": str}}
_TABLE = {"rows": list, "columns": list, "when": str, "spare_column": str, "merge": bool}
_TAGS = {
    "tags": {"*": {"*": _TAG}},
    "unmarked_with": {"*": str},
    "tables": {"*": _TABLE},
    "parse": {"order": list, "classes": {"*": str}},
    "dictionary": {"name": str, "url": str, "grammar": str, "credit": str},
    "handouts": {"known": float},
    "form_glosses": {"*": {"*": str}},
    "classes": {"*": list},
    "sections": {"*": {"*": list}},
    "paradigm": {
        "minor": list,
        "not_with_minor": list,
        "principal_parts": {"*": list},
        "summarised": {"*": str},
        "before": {"*": str},
        "mark_other_forms": bool,
    },
    "readings": {
        "variant_margin": float,
        "standard_margin": float,
        "cautious_guesses": bool,
        "dearest_spelling": float,
        "spelling_a_letter": float,
        "guess_evidence": float,
        "edits": bool,
    },
    "foreign": {"inertia": float, "shortest_run": float, "shared_signs": list},
    "proclitics": {"classes": list, "hosts": list},
    "enclitics": {"*": {"after": list, "endings": {"*": str}}},
    "corpus_tags": {"lemmas": {"*": {"*": str}}, "*": {"*": str}},
    "citation": {"tags": list, "carried": list, "optional_prefix": str},
    "normalise": {"filters_kept": list, "vowels_kept": list},
    "generation": {"on_request": list},
    "formation": {"*": {"*": {"cost": float, "becomes": str}}},
}
_ALPHABET = {
    "language": str,
    "code": str,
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
    "prefixes": list,
    "codes": {"*": {"letters": {"*": str}, "only_if_words": bool}},
    "early": {"period": str, "habits": list, "digraphs": {"*": list}},
}
_TYPE_NAMES = {str: "a string", float: "a number", list: "a list of strings", bool: "true or false"}


def _has_type(value: Any, kind: type) -> bool:
    if kind is list:
        return isinstance(value, list) and all(isinstance(item, str) for item in value)
    return isinstance(value, int | float if kind is float else kind)


def _faults(key: str, value: Any, schema: Any) -> Iterator[tuple[str, str]]:
    """Each key whose value does not fit, with the cause."""
    if not isinstance(schema, dict):
        if not _has_type(value, schema):
            yield key, f"{key} must be {_TYPE_NAMES[schema]}"
    elif not isinstance(value, dict):
        yield key, f"{key} must be a table"
    else:
        for name, member in value.items():
            if name not in schema and "*" not in schema:
                yield name, f"unknown setting {name}{did_you_mean(name, schema)}"
            else:
                yield from _faults(name, member, schema.get(name, schema.get("*")))


def alphabet_faults(settings: Any) -> Iterator[tuple[str, str]]:
    yield from _faults("", settings, _ALPHABET)
    for letter in settings.get("same", ()):
        if len(letter) != 1:
            yield letter, f"{letter} is not one letter"
    for spelling, key in settings.get("alike", {}).items():
        if len(spelling) != 1 and (len(spelling) != 2 or spelling[0] != key):
            yield spelling, f"{spelling} must be one letter, or two read as the first"


def tagset_faults(settings: Any) -> Iterator[tuple[str, str]]:
    return _faults("", settings, _TAGS)
