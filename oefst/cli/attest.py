"""`oefst attest` lists a corpus's forms of some lemmas or classes."""

from pathlib import Path
from typing import Any

import click

from oefst.cli.options import format_option, input_options, on_corpus
from oefst.cli.streams import input_files, write
from oefst.concordance import attestation
from oefst.tagger.tagger import Tagger


@click.command()
@click.option(
    "-l", "--lemma", "lemmas", multiple=True, help="A lemma, with tags if need be. May be repeated."
)
@click.option(
    "-c",
    "--class",
    "classes",
    multiple=True,
    help='A class, such as "strong III". May be repeated.',
)
@click.option(
    "--derived/--no-derived", default=True, help="Whether prefixed words and compounds count."
)
@click.option(
    "--lines",
    type=click.IntRange(0),
    default=2,
    show_default=True,
    help="Concordance lines for each form.",
)
@format_option(["table", "tsv", "jsonl"], "table")
@input_options()
@on_corpus
def attest(
    tagger: Tagger,
    output: Path | None,
    lemmas: list[str],
    classes: list[str],
    derived: bool,
    lines: int,
    format_name: str,
    **corpus: Any,
) -> None:
    """List the forms that a corpus has of some lemmas, or of a class.

    \b
    Example:
      oefst attest corpus/ --class "strong III" --lemma cuman
    """
    files = input_files([output], **corpus)
    result = attestation.attest(files, tagger, lemmas, classes, derived, lines)
    write(output, [str(result) if format_name == "table" else getattr(result, format_name)()])
    if output or format_name != "table":
        click.echo(result.summary, err=True)
