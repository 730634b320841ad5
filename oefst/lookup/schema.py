"""This module checks a table from TOML or JSON against a settings class, and reads it."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, TypeVar, get_args, get_origin

from oefst.compat.setting_names import IGNORES_UNKNOWN_KEYS, todays_name
from oefst.errors import did_you_mean

T = TypeVar("T")

Amount = Annotated[float, "bounded"]
"""A weight, a difference of weights or a share, from 0 to `_MAX_AMOUNT`."""
Count = Annotated[int, "bounded"]
Strings = tuple[str, ...]
_MAX_AMOUNT = 100

_EXPECTED: dict[object, str] = {
    str: "a string",
    str | None: "a string",
    float: "a number",
    float | None: "a number",
    bool: "true or false",
    Amount: f"a number from 0 to {_MAX_AMOUNT}",
    Count: f"a whole number from 0 to {_MAX_AMOUNT}",
    Strings: "a list of strings",
}


def _fits(value: Any, kind: Any) -> bool:
    if kind == Strings:
        return isinstance(value, list) and all(isinstance(item, str) for item in value)
    if get_origin(kind) is Annotated:
        return _fits(value, get_args(kind)[0]) and 0 <= value <= _MAX_AMOUNT
    return isinstance(value, int | float if kind in (float, float | None) else kind)


def _kind_of(name: str, table: Any) -> Any:
    """Return the type of a table's member, or None if the table has no such member."""
    if get_origin(table) in (Mapping, dict):
        return get_args(table)[1]
    return table.__annotations__.get(todays_name(name))


def faults(value: Any, kind: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Yield each key whose value does not fit its type, with the cause."""
    if kind in _EXPECTED:
        if not _fits(value, kind):
            yield key, f"{key} must be {_EXPECTED[kind]}"
    elif not isinstance(value, dict):
        yield key, f"{key} must be a table"
    else:
        for name, member in value.items():
            if (member_kind := _kind_of(name, kind)) is not None:
                yield from faults(member, member_kind, name)
            elif kind.__name__ not in IGNORES_UNKNOWN_KEYS:
                yield name, f"unknown setting {name}{did_you_mean(name, kind.__annotations__)}"


def _typed(value: Any, kind: Any) -> Any:
    if kind in _EXPECTED:
        return tuple(value) if kind == Strings else value
    kinds = {name: _kind_of(name, kind) for name in value}
    members = {name: _typed(value[name], kinds[name]) for name in value if kinds[name] is not None}
    if get_origin(kind) in (Mapping, dict):
        return members
    return kind(**{todays_name(name): member for name, member in members.items()})


def typed(table: Mapping[str, Any], kind: type[T]) -> T:
    """Return a table that has no `faults` as an instance of its settings class."""
    settings: T = _typed(table, kind)
    return settings


def as_table(settings: Any) -> Any:
    """Return settings as JSON would hold them, without the fields that have their defaults."""
    if isinstance(settings, Mapping):
        return {name: as_table(member) for name, member in settings.items()}
    if not hasattr(kind := type(settings), "__annotations__"):
        return settings
    members, defaults = {name: getattr(settings, name) for name in kind.__annotations__}, kind()
    return as_table({name: x for name, x in members.items() if x != getattr(defaults, name)})
