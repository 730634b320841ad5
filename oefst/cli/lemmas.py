"""`oefst lemmas`."""

from pathlib import Path
from typing import Any

import click

from oefst.cli.options import FILE, format_option, input_options, on_corpus
from oefst.cli.streams import input_files, write
from oefst.concordance import lemma_lists
from oefst.files.tabular import tsv_line
from oefst.tagger.tagger import Tagger


@click.command()
@format_option(["arrows", "tabs"], "arrows")
@click.option("--frequencies", is_flag=True, help="Give each word's frequency.")
@click.option("--compounds", type=FILE, help="List the words that were read by their parts here.")
@click.option("--unmatched", type=FILE, help="List the words that have no lemma here.")
@click.option(
    "--ratio",
    type=click.FloatRange(0, 1),
    default=0.3,
    show_default=True,
    help="How far apart two unknown stems may be.",
)
@input_options("wordlist")
@on_corpus
def lemmas(
    tagger: Tagger,
    output: Path | None,
    format_name: str,
    frequencies: bool,
    compounds: Path | None,
    unmatched: Path | None,
    ratio: float,
    **corpus: Any,
) -> None:
    """Write a lemma list for AntConc or WordSmith, from a corpus or an AntConc word list.

    \b
    Example:
      oefst lemmas corpus/ -o lemmas.txt --unmatched unmatched.txt
    """
    found = lemma_lists.lemmas(input_files([output, compounds, unmatched], **corpus), tagger, ratio)
    write(output, [getattr(found, format_name)(frequencies)])
    if compounds:
        write(
            compounds,
            (
                tsv_line([form, parts, *[count] * frequencies]) + "\n"
                for form, (count, parts) in found.compounds.items()
            ),
        )
    if unmatched:
        write(
            unmatched,
            (
                tsv_line([form, *[count] * frequencies]) + "\n"
                for form, count in found.unmatched.items()
            ),
        )
    counts = (len(found.lemmas), len(found.grouped), len(found.compounds), len(found.unmatched))
    click.echo(
        "{:,} lemmas, {:,} of them groups of unknown words; {:,} compounds; {:,} unmatched".format(
            *counts
        ),
        err=True,
    )
