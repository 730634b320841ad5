"""`oefst shell` opens the grammar writer's shell."""

import sys
from collections.abc import Iterable
from pathlib import Path

import click

from oefst.cli.options import (
    fst_option,
    lang_option,
    lenient_option,
    lexicon_option,
    resolve_option,
)
from oefst.cli.streams import report, standard_input_lines
from oefst.files import shipped


@click.command()
@click.argument("folder", required=False, type=click.Path(path_type=Path))
@lang_option("The language.  [default: ang]")
@fst_option("The compiled grammar, if it is not in FOLDER/fst.")
@lexicon_option
@lenient_option
@resolve_option
@click.option(
    "-c", "--command", "commands", multiple=True, help="Run this and leave. May be repeated."
)
def shell(
    folder: Path | None,
    lang: str | None,
    fst: Path | None,
    lexicon: Path | None,
    lenient: bool,
    resolve: bool,
    commands: tuple[str, ...],
) -> None:
    """See, question and change the rules of the shipped grammar, or of the one in FOLDER.

    It also runs the commands that are piped to it.

    \b
    Example:
      oefst shell -c 'trace fōt+N+Pl+Nom'
    """
    from oefst.shell.interpreter import QUIT, run_line, statements
    from oefst.shell.workbench import Workbench

    if not folder and not fst:
        folder, lang = shipped.ROOT, lang or shipped.DEFAULT_LANGUAGE
    workbench = Workbench(folder, lang, fst, report, lenient, lexicon, resolve)
    if not commands and sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty():
        from oefst.shell.prompt import interact

        interact(workbench)
        return
    lines: Iterable[tuple[str, str]]
    if commands or sys.stdin is None:
        lines = (("", line) for command in commands for line in command.split("\n"))
    else:
        lines = standard_input_lines(advice="save it as UTF-8")
    went_well = True
    for place, line in statements(lines):
        if line.strip() in QUIT:
            break
        went_well &= run_line(workbench, line, place)
    if not went_well:
        sys.exit(1)
