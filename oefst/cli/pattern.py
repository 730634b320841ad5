"""`oefst pattern` prints a regular expression for a lemma's forms."""

import click

from oefst.api import Analyser
from oefst.cli.options import with_analyser
from oefst.concordance import patterns


@click.command()
@click.argument("lemma")
@click.option("--cql", is_flag=True, help="Write a query for CWB.")
@click.option(
    "--cost",
    type=click.FloatRange(0, 7),
    default=patterns.DEFAULT_COST,
    show_default=True,
    help="The costliest spelling to match; 0 gives the standard forms.",
)
@click.option("--marks/--no-marks", default=True, help="Whether to match macrons too.")
@with_analyser
def pattern(analyser: Analyser, lemma: str, cql: bool, cost: float, marks: bool) -> None:
    """Print a regular expression for a lemma's forms and likely spellings.

    \b
    Example:
      grep -iE "$(oefst pattern cyning)" homily.txt
    """
    click.echo(patterns.pattern(lemma, analyser, cql, cost, marks))
