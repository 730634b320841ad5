"""This module runs one line of the shell, whatever it holds."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

import click

from oefst.errors import OefstError, did_you_mean
from oefst.shell import foma_commands
from oefst.shell.commands import COMMANDS
from oefst.shell.registry import Usage, help_of
from oefst.shell.workbench import Workbench

QUIT = ("quit", "exit")
_UNFINISHED_STATEMENT = re.compile(
    r"\s*(?:regex|define\s+\w+(?:\([^()]*\))?(?![^\n]*=(?!>)))\s[^;]*"
)
_LETTERS = {"th": "þ", "dh": "ð", "ae": "æ", "TH": "Þ", "DH": "Ð", "AE": "Æ"}


def typed_letters(line: str) -> str:
    """Turn TeX's ways of writing þ, ð, æ and macrons into the letters."""
    line = re.sub(rf"\\({'|'.join(_LETTERS)})", lambda match: _LETTERS[match[1]], line)
    return unicodedata.normalize("NFC", re.sub(r"\\=([aæeiouyAÆEIOUY])", "\\1\u0304", line))


def _dispatch(workbench: Workbench, line: str) -> str:
    """Run a line's command and return its answer. A lone word or query is looked up."""
    name, rest = [*line.split(maxsplit=1), ""][:2]
    if name not in ("reload", "help", "?"):
        workbench.grammar.follow_edits()
    if name == "?":
        name = "help"
    elif name == "echo":
        return rest
    elif name in foma_commands.PRINTED and name not in COMMANDS:
        name, rest = "print", line
    elif name.rstrip(";") in foma_commands.ON_THE_STACK or (
        rest and name in foma_commands.WITH_ARGUMENTS
    ):
        return foma_commands.on_the_stack(workbench, line)
    elif name in foma_commands.INSTEAD and rest:
        raise OefstError(f"no command {name}; {foma_commands.INSTEAD[name]}")
    elif name not in COMMANDS:
        hint = did_you_mean(name, COMMANDS)
        if rest:
            hint = hint or "; `help` lists them, and `up` takes several words"
            raise OefstError(f"no command {name}{hint}")
        if workbench.has_tags(name):
            return COMMANDS["down"](workbench, name)
        # A word near a command's name is taken for a slip, unless it is a standard form.
        may_be_slip = hint and not workbench.stack
        if may_be_slip and all(reading.source != "lexicon" for reading in workbench.analyse(name)):
            return f"{COMMANDS['up'](workbench, name)}\nthat is no command{hint}"
        name, rest = "up", name
    try:
        return COMMANDS[name](workbench, rest)
    except Usage:
        usage, _, example = help_of(name)
        raise OefstError(f"usage: {usage}\nexample: {example}") from None


def statements(lines: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Yield each statement with its place, joining the lines of one of foma's expressions."""
    place = pending = ""
    for where, line in lines:
        first = [*line.split(), ""][0]
        if pending and first not in (*COMMANDS, *QUIT, *foma_commands.ON_THE_STACK):
            pending += f"\n{line}"
        else:
            if pending:
                yield place, pending
            place, pending = where, line
        if not _UNFINISHED_STATEMENT.fullmatch(pending):
            yield place, pending
            pending = ""
    if pending:
        yield place, pending


def run_line(workbench: Workbench, line: str, place: str = "") -> bool:
    """Print a line's answer or its error, and say whether it went well."""
    # In foma's notation a backslash is an operator.
    if not re.match(r"\s*regex\b|\s*define\s[^=]*$", line):
        line = typed_letters(line)
    line = line.strip()
    if not line or line[0] in "!#":
        return True
    try:
        answer = _dispatch(workbench, line)
    except OefstError as error:
        cause = str(error)
    except OSError as error:
        cause = f"{error.filename or line}: {error.strerror}"
    except Exception as error:  # a fault of ours must not cost the user what they have tried
        cause = f"oefst failed on this, and that is a bug: {type(error).__name__}: {error}"
    else:
        click.echo(answer)
        return True
    click.echo(place + cause, err=True)
    return False
