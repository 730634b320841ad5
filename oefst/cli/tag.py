"""`oefst tag` tags a corpus."""

import sys
from pathlib import Path

import click

from oefst.cli.corpus_watch import TerminalWatch
from oefst.cli.options import (
    FILE,
    format_option,
    input_options,
    inputs_argument,
    is_default,
    output_option,
    quiet_option,
    with_tagger,
)
from oefst.cli.streams import report
from oefst.corpus.job import tag_corpus
from oefst.corpus.outputs import plan_outputs
from oefst.errors import OptionError
from oefst.formats.catalogue import WRITERS
from oefst.formats.documents import DocumentReader
from oefst.formats.interfaces import OutputOptions
from oefst.tagger.tagger import Tagger

_BY_SUFFIX = {writer.suffix: name for name, writer in WRITERS.items() if name != "table"}
_BY_SUFFIX |= {".json": "jsonl", ".csv": "tsv", ".tei": "tei", ".vert": "vertical"}


def _warn_of_misleading_suffix(output: Path | None, format_name: str) -> None:
    """Tell the user if the output's name suggests another format than the default.

    The name does not decide the format, and programs rely on that.
    """
    suggested = _BY_SUFFIX.get(output.suffix.lower(), format_name) if output else format_name
    if suggested != format_name and is_default("format_name"):
        report(
            f"{output}: this will be CoNLL-U; for what its name suggests, add --format {suggested}"
        )


@click.command()
@inputs_argument
@format_option(WRITERS, "conllu", "What to write.")
@output_option("A file to write, or a folder to mirror the input in.", click.Path(readable=False))
@click.option("--all", "keep_all", is_flag=True, help="Keep every reading, ranked.")
@click.option(
    "--details", is_flag=True, help="Add tags, confidence and source to CoNLL-U that is read."
)
@click.option("--unknown", type=FILE, help="List the unrecognised words here.")
@click.option(
    "-j", "--jobs", type=click.IntRange(1, 256), default=1, help="The number of processes."
)
@quiet_option
@input_options()
@with_tagger
def tag(
    tagger: Tagger,
    inputs: list[Path],
    format_name: str,
    output: str | None,
    keep_all: bool,
    details: bool,
    unknown: Path | None,
    jobs: int,
    quiet: bool,
    input_format: str | None,
    encoding: str | None,
) -> None:
    """Give each word of a corpus its lemma, part of speech and features.

    An INPUT is a file or a folder: plain text, HTML, EPUB, Word, OpenDocument, TEI, CoNLL-U, or
    YCOE's .pos and .psd.
    With none, read standard input.

    \b
    Examples:
      oefst tag homily.txt
      oefst tag corpus/ -o tagged/ --format tei --jobs 2
    """
    try:
        plan = plan_outputs(inputs, output, format_name, unknown)
    except OptionError as error:
        raise click.UsageError(str(error)) from None
    _warn_of_misleading_suffix(plan.file, format_name)
    prints_to_terminal = plan.goes_to_stdout and sys.stdout.isatty()
    watch = TerminalWatch(shows_progress=not (quiet or prints_to_terminal), tells_decoding=False)
    reader = DocumentReader(tagger.tokeniser, input_format, encoding)
    options = OutputOptions(format_name, keep_all, details)
    summary = tag_corpus(tagger, reader, plan, options, jobs, watch)
    if not quiet and summary.failed < summary.files:
        sys.stdout.flush()
        report(summary)
    if summary.failed:
        sys.exit(1)
