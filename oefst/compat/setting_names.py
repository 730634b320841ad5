"""This module reads the keys of earlier releases' settings, which stored grammars still have."""

_RENAMED = {"dearest_spelling": "max_spelling"}

IGNORES_UNKNOWN_KEYS = ("CorpusTags",)
"""The classes of the tables in which any key was once allowed."""


def todays_name(key: str) -> str:
    """Return the present name of a setting."""
    return _RENAMED.get(key, key)
