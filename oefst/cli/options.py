"""This module defines the options that several commands share."""

import functools
import re
import sys
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

import oefst
from oefst.files import shipped
from oefst.formats import answers

Command = Callable[..., None]
Decorator = Callable[[Command], Command]

FILE = click.Path(dir_okay=False, path_type=Path)


def lang_option(purpose: str) -> Decorator:
    return click.option("--lang", metavar="CODE", help=purpose)


def fst_option(purpose: str) -> Decorator:
    return click.option("--fst", type=click.Path(path_type=Path), help=purpose)


def format_option(choices: Iterable[str], default: str | None, purpose: str = "") -> Decorator:
    """Return a `--format` option. With no `default`, `purpose` should say what decides."""
    return click.option(
        "--format",
        "format_name",
        type=click.Choice(list(choices)),
        default=default,
        show_default=True,
        help=purpose,
    )


def output_option(
    purpose: str = "The file to write.  [default: standard output]",
    kind: click.Path = FILE,
    required: bool = False,
) -> Decorator:
    return click.option("-o", "--output", type=kind, required=required, help=purpose)


lenient_option = click.option(
    "--lenient",
    is_flag=True,
    help="Only warn of what foma and HFST let pass, such as an undefined lexicon.",
)
resolve_option = click.option(
    "--resolve",
    is_flag=True,
    help="Let a two-level rule give way to a more specific one, as hfst-twolc --resolve does.",
)
engine_option = click.option(
    "--engine",
    type=click.Choice(["pynini", "pyfoma"]),
    help="What does the large operations.  [default: pynini if it is installed]",
)
quiet_option = click.option("-q", "--quiet", is_flag=True, help="Show no progress and no summary.")


lexicon_option = click.option(
    "--lexicon",
    type=click.Path(path_type=Path, readable=False),
    help="A table of your own words, with the columns lemma, like and gloss.",
)


def with_analyser(command: Command) -> Command:
    """Add `--lang`, `--fst` and `--lexicon`, and pass the command the analyser that they pick."""

    @lang_option("A shipped language.  [default: ang]")
    @fst_option("A transducer made by `oefst compile`.")
    @lexicon_option
    @functools.wraps(command)
    def run(lang: str | None, fst: Path | None, lexicon: Path | None, **options: Any) -> None:
        if lang and fst:
            raise click.UsageError("give --lang or --fst, not both")
        if lang and lang not in shipped.transducers():
            known = ", ".join(shipped.transducers())
            raise click.BadParameter(f"no language {lang}; oefst has {known}", param_hint="--lang")
        command(oefst.load(fst or lang or shipped.DEFAULT_LANGUAGE, lexicon=lexicon), **options)

    return run


def wants_plain_relation(analyser: oefst.Analyser, format_name: str) -> bool:
    """Tell whether to answer exactly as flookup would: with no more and with no other answers.

    That is so for `--format flookup` with a user's own grammar.
    """
    if format_name != "flookup" or not click.get_current_context().params.get("fst"):
        return False
    shipped_digests = (oefst.load(code).morphology.source_digest for code in shipped.transducers())
    return analyser.morphology.source_digest not in shipped_digests


def is_default(name: str) -> bool:
    """Tell whether the user left an option of the current command at its default."""
    source = click.get_current_context().get_parameter_source(name)
    return source is click.core.ParameterSource.DEFAULT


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
    help="The encoding of the input, if it is not UTF-8, UTF-16 or Windows-1252.",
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
dots_option = click.option("--dots", is_flag=True, help="Put a dot on each palatal: ċ and ġ.")
guess_option = click.option(
    "--guess/--no-guess", default=True, help="Whether to answer for words that the lexicon lacks."
)


def lookup_options(command: Command) -> Command:
    """Add the options of a command that answers a word or a query at a time."""
    formats = format_option(answers.FORMATS, "table", "A table to read, or records for a pipe.")
    return formats(encoding_option(with_analyser(command)))


def with_tagger(command: Command) -> Command:
    """Add the options that shape a tagger, and pass the command that tagger."""

    @click.option("--model", type=click.Path(path_type=Path), help="A model made by `oefst train`.")
    @click.option(
        "--no-context", is_flag=True, help="Use no model: take each word's likeliest reading."
    )
    @click.option(
        "--latin/--no-latin",
        default=True,
        help="Whether to mark Latin and Modern English in running text as foreign.",
    )
    @click.option(
        "--decode/--no-decode",
        default=True,
        help="Whether to read codes such as &thorn;, +t and [=a] as letters.",
    )
    @click.option(
        "--keep", is_flag=True, help="Keep all the input's annotation, as if it had been checked."
    )
    @strict_option
    @dialect_option
    @with_analyser
    @functools.wraps(command)
    def run(
        analyser: oefst.Analyser,
        model: Path | None,
        no_context: bool,
        latin: bool,
        decode: bool,
        keep: bool,
        strict: bool,
        dialect: str | None,
        **options: Any,
    ) -> None:
        if model and no_context:
            raise click.UsageError("give --model or --no-context, not both")
        flags = {"strict": strict, "latin": latin, "decode": decode, "keep": keep}
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", oefst.ModelWarning)
            tagger = analyser.tagger(model=model, context=not no_context, dialect=dialect, **flags)
        for warning in caught:
            click.echo(f"warning: {warning.message}; see --model and --no-context", err=True)
        command(tagger, **options)

    return run


def _or_standard_input(
    _: click.Context, __: click.Parameter, paths: tuple[Path, ...]
) -> list[Path]:
    if not paths and sys.stdin is not None and sys.stdin.isatty():
        click.echo("Type or paste a text; Ctrl-D ends.", err=True)
    return list(paths) or [Path("-")]


inputs_argument = click.argument(
    "inputs",
    nargs=-1,
    metavar="[INPUT]...",
    type=click.Path(path_type=Path, allow_dash=True, readable=False),
    callback=_or_standard_input,
)


gold_argument = click.argument(
    "gold", nargs=-1, required=True, type=click.Path(path_type=Path, allow_dash=True)
)


def _id_filter(
    _: click.Context, __: click.Parameter, pattern: str | None
) -> Callable[[str], object] | None:
    try:
        return None if pattern is None else re.compile(pattern).match
    except (re.error, OverflowError, RecursionError) as error:
        raise click.BadParameter(f"not a regular expression: {error}") from None


only_option = click.option(
    "--only",
    metavar="REGEX",
    callback=_id_filter,
    help="Take only the sentences whose ids start so, such as 'MARK|LAWS'.",
)


def input_options(*more_formats: str) -> Decorator:
    """Add `--input-format` and `--encoding`."""
    from oefst.formats.catalogue import READERS  # lookup does not pay for the corpus formats

    input_format = click.option(
        "--input-format",
        type=click.Choice([*READERS, *more_formats]),
        help="What is read; `tokens` is one a line.  [default: told from each file]",
    )
    return lambda command: input_format(encoding_option(command))


def on_corpus(command: Command) -> Command:
    """Add the arguments and options of a command that tags its inputs and writes one result."""
    return inputs_argument(output_option()(with_tagger(command)))
