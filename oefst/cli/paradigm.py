"""`oefst paradigm` prints a lemma's paradigm."""

from functools import partial
from typing import Any

import click

from oefst.api import Analyser
from oefst.cli.options import dots_option, guess_option, lookup_options
from oefst.cli.streams import answer_queries
from oefst.formats import answers


@click.command()
@click.argument("items", nargs=-1, metavar="[LEMMA]...")
@click.option("--all", "minor", is_flag=True, help="Decline participles and comparison too.")
@guess_option
@dots_option
@lookup_options
def paradigm(analyser: Analyser, minor: bool, guess: bool, dots: bool, **options: Any) -> None:
    """Print a lemma's paradigm as a grammar book would.

    The form to learn leads its cell, and any in brackets are found too.
    Tags after the lemma narrow it. With no LEMMA, read one lemma a line from standard input.

    \b
    Example:
      oefst paradigm helpan gōd+A+Pos
    """
    look_up = partial(analyser.paradigm, guess=guess, dots=dots)
    answer_queries(analyser, look_up, answers.paradigms(minor), **options)
