"""`oefst generate` gives the forms that fit a query."""

from collections.abc import Sequence
from typing import Any

import click

from oefst.api import Analyser
from oefst.cli.options import (
    dialect_option,
    dots_option,
    guess_option,
    is_default,
    lookup_options,
    wants_plain_relation,
)
from oefst.cli.streams import answer_queries
from oefst.formats import answers
from oefst.morphology.analyser import DEFAULT_LIMIT
from oefst.morphology.forms import Form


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
@dots_option
@lookup_options
def generate(
    analyser: Analyser,
    variants: bool,
    limit: int,
    dialect: str | None,
    guess: bool,
    dots: bool,
    **options: Any,
) -> None:
    """Give the standard forms that fit a lemma and tags.

    Tags may come in any order, and some may be left out. With no QUERY, read one query a line
    from standard input.

    \b
    Example:
      oefst generate stān+N+Pl+Dat helpan+V+Pst
    """
    dialect = analyser.check_dialect(dialect)
    is_plain = wants_plain_relation(analyser, options["format_name"]) and not variants
    guess = guess and not (is_plain and is_default("guess"))

    def look_up(query: str) -> Sequence[Form]:
        if is_plain and (forms := analyser.forms_of_upper(query)):
            return forms
        return analyser.forms(
            query, variants=variants, limit=limit, dialect=dialect, guess=guess, dots=dots
        )

    answer_queries(analyser, look_up, answers.FORMS, **options)
