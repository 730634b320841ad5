"""This module holds the table of the shell's commands.

A command takes the rest of its line and returns what to print. Its docstring is its help.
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
    """Register a function as the command of its name, less any trailing underscore."""
    COMMANDS[function.__name__.rstrip("_")] = function
    return function


def help_of(name: str) -> list[str]:
    """Return the three lines of a command's help: its usage, its purpose and an example."""
    return (inspect.getdoc(COMMANDS[name]) or name).split("\n")
