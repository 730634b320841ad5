"""The table of the shell's commands. Each takes the rest of its line and returns what to print.

A command's docstring is its help: its usage, what it does, and an example.
"""

import inspect
from collections.abc import Callable

from oefst.errors import OefstError
from oefst.shell.workbench import Workbench

Command = Callable[[Workbench, str], str]
COMMANDS: dict[str, Command] = {}


class Usage(OefstError):
    """A command was given the wrong arguments."""


def command(function: Command) -> Command:
    COMMANDS[function.__name__.rstrip("_")] = function
    return function


def help_of(name: str) -> list[str]:
    return (inspect.getdoc(COMMANDS[name]) or name).split("\n")
