"""`oefst gloss`."""

from pathlib import Path
from typing import Any

import click

from oefst.cli.options import format_option, input_options, on_corpus
from oefst.cli.streams import input_files, write
from oefst.glossary import glossary as glossaries
from oefst.tagger.tagger import Tagger

_BY_SUFFIX = {".html": "html", ".htm": "html", ".tsv": "tsv"}


@click.command()
@format_option(["markdown", "tsv", "html"], None, "[default: by the output's name, or markdown]")
@click.option("--title", help="[default: the name of the file]")
@click.option(
    "--omit-common",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="Leave out the language's N commonest words.",
)
@input_options()
@on_corpus
def gloss(
    tagger: Tagger,
    output: Path | None,
    format_name: str | None,
    title: str | None,
    omit_common: int,
    **corpus: Any,
) -> None:
    """Make a glossary of a text, or a page on which to read it.

    \b
    Example:
      oefst gloss homily.txt -o homily.html --omit-common 50
    """
    name = corpus["inputs"][0].stem
    title = title or (
        "Glossary" if name in ("-", "") else name.replace("-", " ").replace("_", " ").capitalize()
    )
    glossary = glossaries.gloss(input_files([output], **corpus), tagger, title, omit_common)
    format_name = format_name or _BY_SUFFIX.get(output.suffix.lower() if output else "", "markdown")
    write(output, [getattr(glossary, format_name)()])
