"""`oefst tag`."""

import sys
import time
from pathlib import Path

import click

from oefst.cli.options import (
    FILE,
    format_option,
    input_options,
    inputs_argument,
    output_option,
    quiet_option,
    with_tagger,
)
from oefst.cli.streams import report
from oefst.corpus.job import Summary, tag_corpus
from oefst.corpus.outputs import plan_outputs
from oefst.errors import FileError, OptionError
from oefst.formats.catalogue import WRITERS
from oefst.formats.documents import DocumentReader
from oefst.formats.interfaces import OutputOptions
from oefst.tagger.tagger import Tagger

_PROGRESS_INTERVAL = 0.2


class _Progress:
    """Names each bad file and, if it `is_shown`, keeps one line of counts up to date."""

    def __init__(self, is_shown: bool) -> None:
        self._is_shown, self._last = is_shown, time.monotonic()
        self._clear = "\r\x1b[K" if is_shown else ""

    def show(self, summary: Summary, error: FileError | None) -> None:
        if error:
            report(f"{self._clear}{error}")
        if summary.done == summary.files:
            click.echo(self._clear, err=True, nl=False)
        elif self._is_shown and time.monotonic() > self._last + _PROGRESS_INTERVAL:
            counts = f"{summary.done} of {summary.files} files, {summary.words_read:,} words"
            click.echo(self._clear + counts, err=True, nl=False)
            self._last = time.monotonic()


@click.command()
@inputs_argument
@format_option(WRITERS, "conllu", "What to write.")
@output_option("A file to write, or a folder to mirror the input in.", click.Path(readable=False))
@click.option("--all", "keep_all", is_flag=True, help="Keep every reading, ranked.")
@click.option(
    "--details", is_flag=True, help="Add tags, confidence and source to CoNLL-U that is read."
)
@click.option(
    "--unknown",
    type=FILE,
    help="List the unrecognised words here.",
)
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

    An INPUT is a file or a folder, in plain text, CoNLL-U or TEI. With none, read standard input.

    \b
    Examples:
      oefst tag homily.txt
      oefst tag corpus/ -o tagged/ --format tei --jobs 2
    """
    try:
        plan = plan_outputs(inputs, output, format_name, unknown)
    except OptionError as error:
        raise click.UsageError(str(error)) from None
    shows_progress = (
        not quiet and sys.stderr.isatty() and not (plan.is_piped and sys.stdout.isatty())
    )
    progress = _Progress(shows_progress)
    reader = DocumentReader(tagger.tokeniser, input_format, encoding)
    summary = tag_corpus(
        tagger, reader, plan, OutputOptions(format_name, keep_all, details), jobs, progress.show
    )
    if not quiet and summary.failed < summary.files:
        sys.stdout.flush()
        report(summary)
    if summary.failed:
        sys.exit(1)
