"""`oefst normalise` rewrites a text in standard spelling."""

import sys
from pathlib import Path
from typing import Any

import click

from oefst.cli.options import dots_option, input_options, on_corpus
from oefst.cli.streams import input_files, write
from oefst.normalising.normaliser import normalised_pieces
from oefst.tagger.tagger import Tagger


@click.command()
@click.option("--macrons-only", is_flag=True, help="Leave the letters as they are.")
@dots_option
@input_options()
@on_corpus
def normalise(
    tagger: Tagger, output: Path | None, macrons_only: bool, dots: bool, **corpus: Any
) -> None:
    """Rewrite a text in standard spelling with macrons, keeping its layout and capitals.

    \b
    Example:
      oefst normalise homily.txt -o standard.txt
    """
    files = input_files([output], **corpus, shows_progress=bool(output) or not sys.stdout.isatty())
    write(output, normalised_pieces(files, tagger, macrons_only, dots))
