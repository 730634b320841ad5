"""What the steps of the build have in common as commands."""

import sys
from collections.abc import Callable
from pathlib import Path

from oefst.errors import OefstError


def say(step: str) -> None:
    print(step, file=sys.stderr, flush=True)


def run_on_folder(step: Callable[[Path], None], usage: str | None) -> None:
    """Give `step` the one folder that the command line names."""
    if len(sys.argv) != 2:
        sys.exit(usage)
    try:
        step(Path(sys.argv[1]))
    except OefstError as error:
        sys.exit(str(error))
