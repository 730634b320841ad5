"""`oefst train` trains a tagger's model."""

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
from oefst.tagger.gold import read_gold
from oefst.tagger.retraining import DEFAULT_EPOCHS, retrain
from oefst.tagger.tagger import Tagger

_SHIPPED = "shipped"


@click.command()
@gold_argument
@output_option("The model to write.", required=True)
@click.option(
    "--epochs",
    type=click.IntRange(1, 100),
    default=DEFAULT_EPOCHS,
    show_default=True,
    help="Passes over the data.",
)
@click.option(
    "--from",
    "start",
    metavar="MODEL",
    help="Go on from this model, or from the grammar's own if it is `shipped`.",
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
    start: str | None,
    note: str,
    only: Callable[[str], object] | None,
    encoding: str | None,
) -> None:
    """Learn a tagger's model from corrected CoNLL-U, treebanks, or Brunetti's Beowulf.

    \b
    Example:
      oefst train fixed.conllu --from shipped -o mine.model
      oefst tag --model mine.model homily.txt
    """
    model = analyser.model_path if start == _SHIPPED else Path(start) if start else None
    if start and not model:
        raise click.BadParameter("no model stands beside this transducer", param_hint="--from")
    protected = [document.path for document in find_documents(gold)]
    if model and start == _SHIPPED:  # a user's own model may be replaced by its successor
        protected.append(model)
    check_outputs([output], protected)
    tagger = Tagger(analyser, model)
    sentences = read_gold(gold, tagger, encoding, only)
    retrain(tagger, sentences, epochs, note, report).save(output)
