"""`oefst evaluate` scores the tagger against gold data."""

import json
from collections.abc import Callable
from pathlib import Path

import click

from oefst.cli.options import encoding_option, gold_argument, only_option, with_tagger
from oefst.cli.progress import StatusLine
from oefst.files.tabular import align_columns
from oefst.tagger import evaluation
from oefst.tagger.gold import read_gold
from oefst.tagger.tagger import Tagger


@click.command()
@gold_argument
@click.option(
    "--errors", type=click.IntRange(0), default=0, metavar="N", help="List the N commonest misses."
)
@click.option(
    "--exact-lemmas",
    is_flag=True,
    help="Compare lemmas by their spelling, and do not ask the grammar what a gold lemma means.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@only_option
@encoding_option
@with_tagger
def evaluate(
    tagger: Tagger,
    gold: list[Path],
    errors: int,
    exact_lemmas: bool,
    as_json: bool,
    only: Callable[[str], object] | None,
    encoding: str | None,
) -> None:
    """Score the tagger against treebanks: CoNLL-U, or Brunetti's Beowulf.

    \b
    Example:
      oefst evaluate mine.conllu --errors 20
    """
    sentences, status = read_gold(gold, tagger, encoding, only), StatusLine()

    def progress(done: int) -> None:
        status.show(f"{done:,} of {len(sentences):,} sentences")

    result = evaluation.evaluate(tagger, sentences, progress, exact_lemmas)
    status.clear()
    rows = [[str(count), *miss] for miss, count in result.misses.most_common(errors)]
    if rows:
        click.echo("\n".join(align_columns([["count", "form", "gold", "chosen"], *rows])))
    figures = [
        [name, f"{value:,}" if name == "words" else f"{value:.1f}%"]
        for name, value in result.figures.items()
    ]
    click.echo(json.dumps(result.figures) if as_json else "\n".join(align_columns(figures)))
