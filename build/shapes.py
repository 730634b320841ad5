"""The continuation classes that a headword could have by its shape, and its stem in each."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from build.source import PROJECT

_SETTINGS = tomllib.loads((PROJECT / "lexc/ang/shapes.toml").read_text(encoding="utf-8"))


class Candidate(NamedTuple):
    """A spelling of a headword's last member, with a class that can inflect it."""

    member: str
    continuation: str


@cache
def _ending(pattern: str) -> re.Pattern[str]:
    while name := re.search(r"\{([A-Z]\w*)\}", pattern):
        pattern = pattern.replace(name[0], _SETTINGS["sets"][name[1]])
    return re.compile(f"(?:{pattern})$", re.IGNORECASE)


@cache
def _stem_rules(continuation: str) -> list[tuple[str, str]]:
    stems = _SETTINGS["stems"]
    own = [(old, new) for names, old, new in stems["rows"] if continuation in names.split()]
    return own or [
        (old, new) for start, old, new in stems["defaults"] if continuation.startswith(start)
    ]


def stem_of(headword: str, continuation: str) -> str | None:
    """The stem that a class needs, or None if it cannot inflect this headword."""
    for old, new in _stem_rules(continuation):
        if _ending(old).search(headword):
            return _ending(old).sub(new, headword, count=1)
    return None


def _candidates(member: str, table: str, gender: str) -> Iterator[Candidate]:
    for own_gender, pattern, classes in _SETTINGS["shapes"].get(table, [["", "", "#"]]):
        if (own_gender in ("", gender) or not gender) and _ending(pattern).search(member):
            for continuation, _, respelling in (name.partition(":") for name in classes.split()):
                old, new = _SETTINGS["respellings"][respelling] if respelling else ("", "")
                spelt = _ending(old).sub(new, member, count=1)
                if stem_of(spelt, continuation) is not None:
                    yield Candidate(spelt, continuation)


@cache
def candidates(member: str, table: str, gender: str = "") -> tuple[Candidate, ...]:
    """The classes that fit, likeliest first. `table` is a word class, or `plural`."""
    return tuple(dict.fromkeys(_candidates(member, table, gender)))


def _gender(member: str, table: str) -> str:
    return next(
        (g for pattern, g in _SETTINGS[table].items() if _ending(pattern).search(member)), ""
    )


@cache
def gender_by_suffix(member: str) -> str:
    """The gender that a suffix gives, whatever a dictionary says."""
    return _gender(member, "suffix_genders")


@cache
def gender_by_shape(member: str) -> str:
    """The likeliest gender of a noun of which nothing else is known."""
    return gender_by_suffix(member) or _gender(member, "genders")
