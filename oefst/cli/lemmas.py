"""`oefst lemmas` writes a lemma list for a concordancer."""

from pathlib import Path
from typing import Any

import click

from oefst.cli.options import FILE, format_option, input_options, on_corpus
from oefst.cli.streams import input_files, report, write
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
    default=lemma_lists.DEFAULT_RATIO,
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
    files = input_files([output, compounds, unmatched], **corpus)
    result = lemma_lists.lemmas(files, tagger, ratio)
    write(output, [getattr(result, format_name)(frequencies)])

    def line(count: int, *columns: str) -> str:
        return tsv_line([*columns, count] if frequencies else columns) + "\n"

    if compounds:
        write(compounds, (line(n, form, parts) for form, (n, parts) in result.compounds.items()))
    if unmatched:
        write(unmatched, (line(n, form) for form, n in result.unmatched.items()))
    report(
        f"{len(result.lemmas):,} lemmas, {len(result.grouped):,} of them groups of unknown words; "
        f"{len(result.compounds):,} compounds; {len(result.unmatched):,} unmatched"
    )
