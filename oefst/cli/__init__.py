"""This package is the `oefst` command, with a module for each subcommand."""

import gc
import io
import os
import sys
import warnings
from collections.abc import Iterator, MutableMapping
from importlib import import_module
from keyword import iskeyword
from typing import Any

import click

from oefst import __version__
from oefst.errors import OefstError
from oefst.garbage import collect_seldom
from oefst.lookup.kernel import IS_COMPILED

_INTERRUPTED = 130  # as shells report a command that Ctrl-C or a closed pipe ended
_PIPE_CLOSED = 141


# Each command is the function of that name, in the module of that name.
_NAMES = (
    "analyse generate paradigm tag train evaluate gloss lemmas attest pattern normalise serve "
    "site compile import export shell diff english search help"
)
_OTHER_SPELLINGS = {"analyze": "analyse", "normalize": "normalise"}


class _Commands(MutableMapping[str, click.Command]):
    """This mapping imports a command when it is asked for, so that none pays for the others."""

    def __init__(self) -> None:
        self._commands: dict[str, click.Command | None] = dict.fromkeys(_NAMES.split())

    def __getitem__(self, name: str) -> click.Command:
        module = f"{name}_" if iskeyword(name) else name
        return self._commands[name] or getattr(import_module(f"oefst.cli.{module}"), module)

    def __setitem__(self, name: str, command: click.Command) -> None:
        self._commands[name] = command

    def __delitem__(self, name: str) -> None:
        del self._commands[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._commands)

    def __len__(self) -> int:
        return len(self._commands)


class _Group(click.Group):
    """The group ends a command's failure with a message or in silence, never with a traceback."""

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return super().get_command(ctx, _OTHER_SPELLINGS.get(cmd_name, cmd_name))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except OefstError as error:
            click.echo(error, err=True)
            ctx.exit(1)
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except OSError as error:
            # Python flushes standard output again as it exits, and would complain a second time.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(error, BrokenPipeError):
                ctx.exit(_PIPE_CLOSED)
            click.echo(f"{error.filename or 'standard output'}: {error.strerror}", err=True)
            ctx.exit(1)


@click.group(
    cls=_Group,
    commands=_Commands(),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(
    __version__,
    message=f"oefst, version %(version)s ({'compiled' if IS_COMPILED else 'Python'} kernel)",
)
def cli() -> None:
    """Analyse and generate Old English words with a finite-state transducer.

    \b
    To start:
      oefst analyse cyninges
      oefst paradigm singan
      oefst gloss poem.txt -o poem.html
      oefst help gloss
    """


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    """Print a warning as it stands, without the line of code that gave it."""
    click.echo(str(message), err=True)


def main() -> None:
    """Run the command line, with UTF-8 for its arguments and its output in any locale."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # no locale's code page has all of þ, ð and ǣ
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # Under an ASCII locale, Python hands over the bytes of UTF-8 arguments undecoded.
    sys.argv[1:] = [
        argument.encode("utf-8", "surrogateescape").decode("utf-8", "surrogateescape")
        for argument in sys.argv[1:]
    ]
    collect_seldom()
    warnings.showwarning = _show_warning
    try:
        cli(prog_name="oefst")  # on Windows, click expands wildcards only if it reads sys.argv
    finally:
        gc.freeze()  # the last collection, as Python exits, would take seconds
