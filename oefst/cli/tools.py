"""`oefst gloss`, `lemmas`, `attest`, `pattern`, `normalise` and `serve`."""

import socket
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from oefst.analyser import Analyser
from oefst.cli.options import (
    Command,
    corpus_options,
    encoding_option,
    inputs_argument,
    with_analyser,
    with_tagger,
)
from oefst.errors import OefstError, missing_extra
from oefst.files import replacing
from oefst.tabular import tsv_line

if TYPE_CHECKING:
    from oefst.tagger.tagger import Tagger
    from oefst.tools.passages import Files

_FILE = click.Path(dir_okay=False, path_type=Path)
_GLOSSARY_FORMATS = {".html": "html", ".htm": "html", ".tsv": "tsv"}


def _on_corpus(command: Command) -> Command:
    output_option = click.option(
        "-o", "--output", type=_FILE, help="The file to write.  [default: standard output]"
    )
    return inputs_argument(output_option(with_tagger(command)))


def _files(
    outputs: Iterable[Path | None],
    inputs: list[Path],
    input_format: str | None,
    encoding: str | None,
) -> "Files":
    from oefst.destinations import check_outputs
    from oefst.text.corpus import find_documents
    from oefst.tools.passages import Files

    check_outputs(filter(None, outputs), [document.path for document in find_documents(inputs)])
    return Files(inputs, input_format, encoding)


def _write(output: Path | None, texts: Iterable[str]) -> None:
    if output is None:
        sys.stdout.writelines(texts)
        return
    with replacing(output) as file:
        file.writelines(text.encode("utf-8", "backslashreplace") for text in texts)


@click.command()
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["markdown", "tsv", "html"]),
    help="[default: by the output's name, or markdown]",
)
@click.option("--title", help="[default: the name of the file]")
@click.option(
    "--omit-common",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="Leave out the language's N commonest words.",
)
@corpus_options
@_on_corpus
def gloss(
    tagger: "Tagger",
    output: Path | None,
    format_name: str | None,
    title: str | None,
    omit_common: int,
    **corpus: Any,
) -> None:
    """Make a glossary of a text, or a page on which to read it.

    \b
    Example:
      oefst gloss homily.txt -o homily.html --omit-common 50
    """
    from oefst import tools

    name = corpus["inputs"][0].stem
    title = title or (
        "Glossary" if name in ("-", "") else name.replace("-", " ").replace("_", " ").capitalize()
    )
    glossary = tools.gloss(_files([output], **corpus), tagger, title, omit_common)
    format_name = format_name or _GLOSSARY_FORMATS.get(
        output.suffix.lower() if output else "", "markdown"
    )
    _write(output, [getattr(glossary, format_name)()])


@click.command()
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["arrows", "tabs"]),
    default="arrows",
    show_default=True,
)
@click.option("--frequencies", is_flag=True, help="Give each word's frequency.")
@click.option("--compounds", type=_FILE, help="List the words that were read by their parts here.")
@click.option("--unmatched", type=_FILE, help="List the words that have no lemma here.")
@click.option(
    "--ratio",
    type=click.FloatRange(0, 1),
    default=0.3,
    show_default=True,
    help="How far apart two unknown stems may be.",
)
@click.option(
    "--input-format",
    type=click.Choice(["text", "tokens", "conllu", "tei", "wordlist"]),
    help="[default: told from each file]",
)
@encoding_option
@_on_corpus
def lemmas(
    tagger: "Tagger",
    output: Path | None,
    format_name: str,
    frequencies: bool,
    compounds: Path | None,
    unmatched: Path | None,
    ratio: float,
    **corpus: Any,
) -> None:
    """Write a lemma list for AntConc or WordSmith, from a corpus or an AntConc word list.

    \b
    Example:
      oefst lemmas corpus/ -o lemmas.txt --unmatched unmatched.txt
    """
    from oefst import tools

    found = tools.lemmas(_files([output, compounds, unmatched], **corpus), tagger, ratio)
    _write(output, [getattr(found, format_name)(frequencies)])
    if compounds:
        _write(
            compounds,
            (
                tsv_line([form, parts, *[count] * frequencies]) + "\n"
                for form, (count, parts) in found.compounds.items()
            ),
        )
    if unmatched:
        _write(
            unmatched,
            (
                tsv_line([form, *[count] * frequencies]) + "\n"
                for form, count in found.unmatched.items()
            ),
        )
    counts = (len(found.lemmas), len(found.grouped), len(found.compounds), len(found.unmatched))
    click.echo(
        "{:,} lemmas, {:,} of them groups of unknown words; {:,} compounds; {:,} unmatched".format(
            *counts
        ),
        err=True,
    )


@click.command()
@click.option(
    "-l", "--lemma", "lemmas", multiple=True, help="A lemma, with tags if need be. May be repeated."
)
@click.option(
    "-c",
    "--class",
    "classes",
    multiple=True,
    help='A class, such as "strong III". May be repeated.',
)
@click.option(
    "--derived/--no-derived", default=True, help="Whether prefixed words and compounds count."
)
@click.option(
    "--lines",
    type=click.IntRange(0),
    default=2,
    show_default=True,
    help="Concordance lines for each form.",
)
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["table", "tsv", "jsonl"]),
    default="table",
    show_default=True,
)
@corpus_options
@_on_corpus
def attest(
    tagger: "Tagger",
    output: Path | None,
    lemmas: list[str],
    classes: list[str],
    derived: bool,
    lines: int,
    format_name: str,
    **corpus: Any,
) -> None:
    """List the forms that a corpus has of some lemmas, or of a class.

    \b
    Example:
      oefst attest corpus/ --class "strong III" --lemma cuman
    """
    from oefst import tools

    found = tools.attest(_files([output], **corpus), tagger, lemmas, classes, derived, lines)
    _write(output, [str(found) if format_name == "table" else getattr(found, format_name)()])
    if output or format_name != "table":
        click.echo(found.summary, err=True)


@click.command()
@click.argument("lemma")
@click.option("--cql", is_flag=True, help="Write a query for CWB.")
@click.option(
    "--cost",
    type=click.FloatRange(0, 7),
    default=4.0,
    show_default=True,
    help="The dearest spelling to match; 0 gives the standard forms.",
)
@click.option("--marks/--no-marks", default=True, help="Whether to match macrons too.")
@with_analyser
def pattern(analyser: Analyser, lemma: str, cql: bool, cost: float, marks: bool) -> None:
    """Print a regular expression for a lemma's forms and likely spellings.

    \b
    Example:
      grep -iE "$(oefst pattern cyning)" homily.txt
    """
    from oefst import tools

    click.echo(tools.pattern(lemma, analyser, cql, cost, marks))


@click.command()
@click.option("--macrons-only", is_flag=True, help="Leave the letters as they are.")
@corpus_options
@_on_corpus
def normalise(tagger: "Tagger", output: Path | None, macrons_only: bool, **corpus: Any) -> None:
    """Rewrite a text in standard spelling with macrons, keeping its layout and capitals.

    \b
    Example:
      oefst normalise homily.txt -o standard.txt
    """
    from oefst.tools.normalising import normalised_pieces

    _write(output, normalised_pieces(_files([output], **corpus), tagger, macrons_only))


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 takes a free one.",
)
@click.option(
    "--max-bytes",
    type=click.IntRange(1),
    default=100_000,
    show_default=True,
    help="The largest request.",
)
@click.option(
    "--allow-origin",
    "origins",
    multiple=True,
    metavar="URL",
    help="A site whose pages may call the JSON routes.",
)
@with_tagger
def serve(tagger: "Tagger", host: str, port: int, max_bytes: int, origins: list[str]) -> None:
    """Offer the analyser in a browser, and its JSON routes to other programs."""
    try:
        import uvicorn

        from oefst.server import create_app
    except ImportError:
        raise missing_extra("serve") from None
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise OefstError(f"cannot listen on {host}, port {port}: {error.strerror}") from None
    server = uvicorn.Server(
        uvicorn.Config(create_app(tagger, max_bytes, origins), log_level="warning")
    )
    address = f"[{host}]" if ":" in host else host
    click.echo(f"http://{address}:{listener.getsockname()[1]}/  (Ctrl-C ends)", err=True)
    server.run([listener])
