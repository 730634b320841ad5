"""`oefst import` reads what foma or HFST has compiled."""

from pathlib import Path

import click

from oefst.cli.building import Report, write_build
from oefst.cli.options import FILE, engine_option, output_option, quiet_option
from oefst.files.writing import check_outputs
from oefst.lookup.storage import Morphology


@click.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@output_option("The transducer to write.", required=True)
@click.option("--invert", is_flag=True, help="For an analyser, whose upper side has the words.")
@click.option("--tags", type=FILE, help="A tags.toml that says what its tags mean.")
@click.option("--alphabet", type=FILE, help="An alphabet.toml that says which letters are alike.")
@engine_option
@quiet_option
def import_(
    file: Path,
    output: Path,
    invert: bool,
    tags: Path | None,
    alphabet: Path | None,
    engine: str | None,
    quiet: bool,
) -> None:
    """Make a transducer from what foma or HFST has compiled: AT&T text, or foma's own file.

    \b
    Example:
      hfst-fst2txt generator.hfst > generator.att
      oefst import generator.att -o my.fst
      oefst analyse --fst my.fst WORD
    """
    from oefst.compiler.building.importing import import_transducer  # lookup never imports pyfoma

    def work(progress: Report, warn: Report) -> Morphology:
        return import_transducer(
            file,
            invert=invert,
            tags=tags,
            alphabet=alphabet,
            engine=engine,
            progress=progress,
            warn=warn,
        )

    check_outputs([output], filter(None, [file, tags, alphabet]))
    write_build(work, output, quiet)
