"""`oefst generate`."""

from functools import partial
from typing import Any

import click

from oefst.api import Analyser
from oefst.cli.options import dialect_option, guess_option, lookup_options
from oefst.cli.streams import answer_queries
from oefst.formats import answers
from oefst.morphology.analyser import DEFAULT_LIMIT


@click.command()
@click.argument("items", nargs=-1, metavar="[QUERY]...")
@click.option("--variants", is_flag=True, help="Give the likely spellings, cheapest first.")
@click.option(
    "--limit",
    type=click.IntRange(1),
    default=DEFAULT_LIMIT,
    show_default=True,
    help="The most spellings that --variants gives.",
)
@dialect_option
@guess_option
@lookup_options
def generate(
    analyser: Analyser, variants: bool, limit: int, dialect: str | None, guess: bool, **options: Any
) -> None:
    """Give the standard forms that fit a lemma and tags.

    Tags may come in any order, and some may be left out. With no QUERY, read one query a line
    from standard input.

    \b
    Example:
      oefst generate stān+N+Pl+Dat helpan+V+Pst
    """
    dialect = analyser.check_dialect(dialect)
    look_up = partial(analyser.forms, variants=variants, limit=limit, dialect=dialect, guess=guess)
    answer_queries(analyser, look_up, answers.FORMS, **options)
