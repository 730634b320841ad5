"""`oefst train`."""

from collections.abc import Callable
from pathlib import Path

import click

from oefst.api import Analyser
from oefst.cli.options import (
    encoding_option,
    gold_argument,
    only_option,
    output_option,
    with_analyser,
)
from oefst.cli.streams import report
from oefst.files.writing import check_outputs
from oefst.formats.documents import find_documents
from oefst.tagger import training
from oefst.tagger.gold import read_gold
from oefst.tagger.tagger import Tagger


@click.command()
@gold_argument
@output_option("The model to write.", required=True)
@click.option(
    "--epochs",
    type=click.IntRange(1, 100),
    default=6,
    show_default=True,
    help="Passes over the data.",
)
@click.option("--note", default="", help="A line to keep in the model, such as its licence.")
@only_option
@encoding_option
@with_analyser
def train(
    analyser: Analyser,
    gold: list[Path],
    output: Path,
    epochs: int,
    note: str,
    only: Callable[[str], object] | None,
    encoding: str | None,
) -> None:
    """Learn a tagger's model from treebanks: CoNLL-U, or Brunetti's Beowulf.

    \b
    Example:
      oefst train mine.conllu -o mine.model
      oefst tag --model mine.model homily.txt
    """

    check_outputs([output], [document.path for document in find_documents(gold)])
    tagger = Tagger(analyser)
    sentences = read_gold(gold, tagger, encoding, only)
    training.train(tagger, sentences, epochs, note, report).save(output)
