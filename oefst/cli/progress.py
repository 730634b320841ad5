"""This module shows on a terminal how far a long command has come."""

import os
import sys
import time
from collections.abc import Iterable, Iterator
from functools import cache
from typing import TypeVar

import click

from oefst.lookup.kernel import IS_COMPILED

T = TypeVar("T")
_INTERVAL = 0.2  # the seconds between two updates
_CLEAR = "\r\x1b[K"
MANY_WORDS = 2_000
"""A command that has come so far counts as a long one."""


@cache
def tell_if_uncompiled() -> None:
    """Say once that the kernel runs as Python, unless the user has asked for that."""
    if not IS_COMPILED and os.environ.get("OEFST_KERNEL") != "python":
        clear = _CLEAR if sys.stderr.isatty() else ""
        click.echo(
            f"{clear}oefst's kernel is not compiled, so this is many times slower; "
            "install a C compiler, and then oefst again",
            err=True,
        )


class StatusLine:
    """A status line is kept up to date on standard error, and wiped when the command ends."""

    def __init__(self, is_wanted: bool = True) -> None:
        self._is_wanted = is_wanted and sys.stderr.isatty()
        self._due, self._is_shown = 0.0, False
        click.get_current_context().call_on_close(self.clear)

    @property
    def is_due(self) -> bool:
        """Whether the line would show a new text now."""
        return self._is_wanted and time.monotonic() >= self._due

    def show(self, text: str) -> None:
        if self.is_due:
            click.echo(_CLEAR + text, err=True, nl=False)
            self._due, self._is_shown = time.monotonic() + _INTERVAL, True

    def clear(self) -> None:
        if self._is_shown:
            click.echo(_CLEAR, err=True, nl=False)
        self._due, self._is_shown = 0.0, False

    def step(self, text: str) -> None:
        """Show a text at once, even if no update is due."""
        self._due = 0.0
        self.show(text)

    def counting(self, items: Iterable[T], noun: str) -> Iterator[T]:
        """Yield the items, and show how many have gone by."""
        for count, item in enumerate(items, 1):
            self.show(f"{count:,} {noun}")
            yield item
        self.clear()
