"""Options that several commands share."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import oefst
from oefst import shipped

Command = Callable[..., None]


def with_analyser(command: Command) -> Command:
    """Add `--lang` and `--fst`, and pass the command the analyser that they pick."""

    @click.option("--lang", metavar="CODE", help="A shipped language.  [default: ang]")
    @click.option(
        "--fst", type=click.Path(path_type=Path), help="A transducer made by `oefst compile`."
    )
    @functools.wraps(command)
    def run(lang: str | None, fst: Path | None, **options: Any) -> None:
        if lang and fst:
            raise click.UsageError("give --lang or --fst, not both")
        if lang and lang not in shipped.transducers():
            known = ", ".join(shipped.transducers())
            raise click.BadParameter(f"no language {lang}; oefst has {known}", param_hint="--lang")
        command(oefst.load(fst or lang or shipped.DEFAULT_LANGUAGE), **options)

    return run


def _check_encoding(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    try:
        "a".encode(name or "utf-8")
    except (LookupError, UnicodeError):
        raise click.BadParameter(f"no encoding {name}") from None
    return name


encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    callback=_check_encoding,
    help="The encoding of the input, if it is not UTF-8 or UTF-16.",
)

dialect_option = click.option(
    "--dialect",
    metavar="NAME",
    help="Make the filters of one dialect or period cheaper. Old English has Anglian, Mercian, "
    "Northumbrian, Kentish, early and late.",
)
strict_option = click.option(
    "--strict", is_flag=True, help="Admit only the standard forms of known words."
)
guess_option = click.option(
    "--guess/--no-guess", default=True, help="Whether to answer for words that the lexicon lacks."
)
