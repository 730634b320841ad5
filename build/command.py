"""This module holds what the steps of the build have in common as commands."""

import sys
from collections.abc import Callable
from pathlib import Path

import oefst
from oefst.compiler import find_sources
from oefst.errors import FileError, OefstError

PROJECT = Path(__file__).parent.parent


def current_analyser(language: str = "ang") -> oefst.Analyser:
    """Load a shipped transducer. Raises FileError if its sources have changed since."""
    analyser = oefst.load(language)
    if analyser.morphology.source_digest != find_sources(PROJECT, language).digest():
        raise FileError(f"fst/{language}.fst: it is older than its sources; run `make fst` first")
    return analyser


def say(message: str) -> None:
    """Print a line of progress on standard error."""
    print(message, file=sys.stderr, flush=True)


def run_on_folder(step: Callable[[Path], None], usage: str | None) -> None:
    """Call `step` with the one folder that the command line names, or exit with `usage`."""
    if len(sys.argv) != 2:
        sys.exit(usage)
    try:
        step(Path(sys.argv[1]))
    except OefstError as error:
        sys.exit(str(error))
