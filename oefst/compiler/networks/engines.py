"""This module chooses the engine for large operations: pyfoma alone, or pynini, which is faster."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.util import find_spec

from oefst.errors import OefstError, missing_extra

ENGINES = ("pyfoma", "pynini")

_chosen: ContextVar[str | None] = ContextVar("engine", default=None)


@cache
def _has_pynini() -> bool:
    return find_spec("pynini") is not None


def choose_engine(name: str | None = None) -> str:
    """Return the engine that is named, or else the one in use, or else the fastest installed."""
    if name == "pynini" and not _has_pynini():
        raise missing_extra("pynini")
    if name is not None and name not in ENGINES:
        raise OefstError(f"no engine {name}; choose {' or '.join(ENGINES)}")
    return name or _chosen.get() or ("pynini" if _has_pynini() else "pyfoma")


@contextmanager
def using_engine(name: str | None) -> Iterator[None]:
    """Make the calculus use an engine inside a block."""
    token = _chosen.set(choose_engine(name))
    try:
        yield
    finally:
        _chosen.reset(token)
