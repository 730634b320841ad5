"""This module finds the shipped transducers and grammars, in a wheel or in a checkout."""

from functools import cache
from pathlib import Path

DEFAULT_LANGUAGE = "ang"

_PACKAGE = Path(__file__).parents[1]
ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent


@cache
def transducers() -> dict[str, Path]:
    """Return the paths of the shipped transducers by language code."""
    return {path.stem: path for path in sorted((ROOT / "fst").glob("*.fst"))}
