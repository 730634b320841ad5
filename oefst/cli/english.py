"""`oefst english` finds words by their glosses."""

from functools import partial
from typing import Any

import click

from oefst.api import Analyser
from oefst.cli.options import dots_option, lookup_options
from oefst.cli.streams import answer
from oefst.formats import answers


@click.command()
@click.argument("items", nargs=-1, metavar="[WORD]...")
@click.option(
    "--all", "phrases", is_flag=True, help="Add the words that have it only inside a phrase."
)
@dots_option
@lookup_options
def english(analyser: Analyser, phrases: bool, dots: bool, **options: Any) -> None:
    """Find the words for an English word in the glosses, commonest first.

    With no WORD, read one a line from standard input.

    \b
    Example:
      oefst english dog "to sing"
    """
    layout = answers.meanings(analyser.morphology.tagset)
    answer(partial(analyser.english, phrases=phrases, dots=dots), layout, **options)
