"""Running one line of the shell, whatever it holds."""

import re
import unicodedata

import click

from oefst.errors import OefstError, did_you_mean
from oefst.shell.commands import COMMANDS, Usage, help_of
from oefst.shell.workbench import Workbench

QUIT = ("quit", "exit")
_LETTERS = {"th": "þ", "dh": "ð", "ae": "æ", "TH": "Þ", "DH": "Ð", "AE": "Æ"}


def typed_letters(line: str) -> str:
    """TeX's ways of writing þ, ð, æ and macrons, turned into the letters."""
    line = re.sub(rf"\\({'|'.join(_LETTERS)})", lambda match: _LETTERS[match[1]], line)
    return unicodedata.normalize("NFC", re.sub(r"\\=([aæeiouyAÆEIOUY])", "\\1\u0304", line))


def _dispatch(workbench: Workbench, line: str) -> str:
    name, rest = [*line.split(maxsplit=1), ""][:2]
    if name == "?":
        name = "help"
    elif name not in COMMANDS:
        if rest:
            hint = (
                did_you_mean(name, COMMANDS) or "; `help` lists them, and `up` takes several words"
            )
            raise OefstError(f"no command {name}{hint}")
        name, rest = "down" if "+" in name else "up", name
    try:
        return COMMANDS[name](workbench, rest)
    except Usage:
        usage, _, example = help_of(name)
        raise OefstError(f"usage: {usage}\nexample: {example}") from None


def run_line(workbench: Workbench, line: str, place: str = "") -> bool:
    """Print a line's answer or its error, and say whether it went well."""
    line = typed_letters(line).strip()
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
