"""`oefst analyse` gives the readings of words."""

import unicodedata
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import click

from oefst.api import Analyser
from oefst.cli.options import (
    dialect_option,
    dots_option,
    guess_option,
    is_default,
    lookup_options,
    strict_option,
    wants_plain_relation,
)
from oefst.cli.streams import answer
from oefst.formats import answers
from oefst.lookup.alphabet import Alphabet
from oefst.morphology.readings import Reading

_LookUp = Callable[[str], Sequence[Reading]]


def _look_up_case_sensitive(look_up: _LookUp, word: str) -> list[Reading]:
    """Return a word's readings without those in other capitals, which flookup does not give."""
    composed = partial(unicodedata.normalize, "NFC")
    return [
        reading
        for reading in look_up(word)
        if reading.source != "lexicon" or composed(reading.members[0].path.form) == composed(word)
    ]


@click.command()
@click.argument("items", nargs=-1, metavar="[WORD]...")
@click.option("--explain", is_flag=True, help="Show how each reading came about.")
@strict_option
@dialect_option
@guess_option
@dots_option
@lookup_options
def analyse(
    analyser: Analyser,
    explain: bool,
    strict: bool,
    dialect: str | None,
    guess: bool,
    dots: bool,
    **options: Any,
) -> None:
    """Give the readings of words, best first.

    With no WORD, read one word a line from standard input.

    \b
    Example:
      oefst analyse cyninges ðǣre
    """
    is_plain = wants_plain_relation(analyser, options["format_name"])
    guess = guess and not (is_plain and is_default("guess"))
    look_up: _LookUp = partial(
        analyser.analyse, strict=strict, dialect=dialect, guess=guess, dots=dots
    )
    look_up("")  # a bad option stops the command before it prints anything
    if is_plain:
        answer_format = answers.UPPER_SIDES
    elif explain:
        answer_format = answers.EXPLAINED
    else:
        answer_format = answers.parsed_readings(analyser.morphology.tagset)
    if is_plain and analyser.morphology.alphabet == Alphabet():  # it has no alphabet.toml
        look_up = partial(_look_up_case_sensitive, look_up)
    answer(look_up, answer_format, in_any_order=True, **options)
