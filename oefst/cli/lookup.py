"""`oefst analyse`, `generate` and `paradigm`."""

import io
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any, TypeVar, cast

import click

from oefst.analyser import DEFAULT_LIMIT, Analyser
from oefst.cli.options import (
    Command,
    dialect_option,
    encoding_option,
    guess_option,
    strict_option,
    with_analyser,
)
from oefst.errors import QueryError, WordError
from oefst.files import lines_of, read_text
from oefst.formats import answers

T = TypeVar("T")

_REMEMBERED_ANSWERS = 2**14


def _lookup_options(command: Command) -> Command:
    format_option = click.option(
        "--format",
        "format_name",
        type=click.Choice(answers.FORMATS),
        default="table",
        show_default=True,
        help="A table to read, or records for a pipe.",
    )
    return format_option(encoding_option(with_analyser(command)))


def _items(arguments: Sequence[str], encoding: str | None) -> Iterator[tuple[str, str]]:
    """Each item, after the place that an error about it should name."""
    if arguments:
        yield from (("", argument) for argument in arguments)
        return
    if sys.stdin is None:
        raise click.UsageError("give an argument, or one item a line on standard input")
    if sys.stdin.isatty():
        click.echo("Type one item a line; Ctrl-D ends.", err=True)
    stream = cast(io.BufferedReader, sys.stdin.buffer)
    for number, line in enumerate(lines_of(read_text(stream, "<stdin>", encoding)), 1):
        yield f"<stdin>:{number}: ", line.strip()


def _answer(
    look_up: Callable[[str], Sequence[T]],
    layout: answers.Layout[T],
    items: Sequence[str],
    format_name: str,
    encoding: str | None,
) -> None:
    """Answer every item in order. A bad one is reported, and the rest go on."""

    @lru_cache(_REMEMBERED_ANSWERS)
    def written(item: str) -> str:
        return layout.write(format_name, item, look_up(item))

    failed = False
    sys.stdout.write(layout.header(format_name))
    for place, item in _items(items, encoding):
        try:
            sys.stdout.write(written(item))
        except (WordError, QueryError) as error:
            failed = True
            click.echo(f"{place}{error}", err=True)
            sys.stdout.write(layout.write(format_name, item, [], str(error)))
        sys.stdout.flush()  # a program at the other end may wait for each answer
    if failed:
        sys.exit(1)


@click.command()
@click.argument("items", nargs=-1, metavar="[WORD]...")
@click.option("--explain", is_flag=True, help="Show how each reading came about.")
@strict_option
@dialect_option
@guess_option
@_lookup_options
def analyse(
    analyser: Analyser,
    explain: bool,
    strict: bool,
    dialect: str | None,
    guess: bool,
    **options: Any,
) -> None:
    """Give the readings of words, best first.

    With no WORD, read one word a line from standard input.

    \b
    Example:
      oefst analyse cyninges ðǣre
    """
    look_up = partial(analyser.analyse, strict=strict, dialect=dialect, guess=guess)
    look_up("")  # a bad option stops the command before it prints anything
    _answer(look_up, answers.EXPLAINED if explain else answers.ANALYSES, **options)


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
@_lookup_options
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
    _answer(look_up, answers.FORMS, **options)


@click.command()
@click.argument("items", nargs=-1, metavar="[LEMMA]...")
@click.option("--all", "minor", is_flag=True, help="Decline the participles too.")
@guess_option
@_lookup_options
def paradigm(analyser: Analyser, minor: bool, guess: bool, **options: Any) -> None:
    """Print a lemma's paradigm as a grammar book would.

    Tags after the lemma narrow it. With no LEMMA, read one lemma a line from standard input.

    \b
    Example:
      oefst paradigm helpan gōd+A+Pos
    """
    _answer(partial(analyser.paradigm, guess=guess), answers.paradigms(minor), **options)
