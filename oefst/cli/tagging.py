"""`oefst tag`, `train` and `evaluate`."""

import json
import os
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from oefst.analyser import Analyser
from oefst.cli.options import (
    corpus_options,
    encoding_option,
    inputs_argument,
    with_analyser,
    with_tagger,
)
from oefst.errors import FileError
from oefst.files import replacing, write_whole
from oefst.tabular import align_columns, tsv_line

if TYPE_CHECKING:
    from oefst.batch import Piece, Tally
    from oefst.tagger.tagger import Tagger

_PROGRESS_INTERVAL = 0.2


def _follow(pieces: Iterable["Piece"], total: int, shows_progress: bool) -> tuple["Tally", int]:
    """Run the work to its end, naming each bad file. Returns the tally and the number of those."""
    from oefst.batch import Tally

    tally, own, done, failed, shown = Tally(), Tally(), 0, 0, time.monotonic()
    clear = "\r\x1b[K" if shows_progress else ""
    for piece in pieces:
        own.add(piece.tally)
        if piece.error:
            click.echo(f"{clear}{piece.error}", err=True)
            failed += 1
        elif piece.is_last:
            tally.add(own)
        if piece.is_last:
            own, done = Tally(), done + 1
        if shows_progress and time.monotonic() > shown + _PROGRESS_INTERVAL:
            click.echo(
                f"{clear}{done} of {total} files, {tally.words + own.words:,} words",
                err=True,
                nl=False,
            )
            shown = time.monotonic()
    click.echo(clear, err=True, nl=False)
    return tally, failed


@click.command()
@inputs_argument
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["conllu", "tsv", "jsonl", "vertical", "cg", "tei", "table"]),
    default="conllu",
    show_default=True,
    help="What to write.",
)
@click.option(
    "-o", "--output", metavar="PATH", help="A file to write, or a folder to mirror the input in."
)
@click.option("--all", "keep_all", is_flag=True, help="Keep every reading, ranked.")
@click.option(
    "--details", is_flag=True, help="Add tags, confidence and source to CoNLL-U that is read."
)
@click.option(
    "--unknown",
    type=click.Path(dir_okay=False, path_type=Path),
    help="List the unrecognised words here.",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(1, 256), default=1, help="The number of processes."
)
@click.option("-q", "--quiet", is_flag=True, help="Show no progress and no summary.")
@corpus_options
@with_tagger
def tag(
    tagger: "Tagger",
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
    from oefst.batch import Batch
    from oefst.destinations import check_outputs, mirrored, write_folder, write_stream
    from oefst.formats.tagged import WRITERS, Style
    from oefst.text.corpus import CorpusReader, find_documents

    writer, documents = WRITERS[format_name], find_documents(inputs)
    target = Path(output) if output and output != "-" else None
    is_folder = target is not None and (
        target.is_dir()
        or str(output).endswith(("/", os.sep))
        or (not target.suffix and not target.exists() and any(p.is_dir() for p in inputs))
    )
    if target and is_folder:  # an earlier run's output inside the corpus is not part of it
        inside = [
            path for path in inputs if path.is_dir() and path.resolve() in target.resolve().parents
        ]
        documents = [
            d for d in documents if not inside or target.resolve() not in d.path.resolve().parents
        ]
    elif format_name == "tei" and len(documents) > 1:
        raise click.UsageError("each TEI document needs a file of its own; name a folder with -o")
    outputs = mirrored(documents, target, writer.suffix) if target and is_folder else {}
    written = [
        *(outputs.values() if is_folder else filter(None, [target])),
        *filter(None, [unknown]),
    ]
    check_outputs(written, [document.path for document in documents])
    shows_progress = (
        not quiet and sys.stderr.isatty() and (target is not None or not sys.stdout.isatty())
    )
    reader = CorpusReader(tagger.tokeniser, input_format, encoding)
    with Batch(tagger, reader, Style(format_name, keep_all, details), jobs) as batch:
        pieces = batch.run(documents)
        if is_folder:
            tally, failed = _follow(
                write_folder(pieces, outputs, writer), len(documents), shows_progress
            )
        elif target:
            with replacing(target) as file:
                tally, failed = _follow(
                    write_stream(
                        pieces, file, writer, file.seekable() and not target.is_char_device()
                    ),
                    len(documents),
                    shows_progress,
                )
                if failed == len(documents):
                    raise FileError(f"{target}: not written")
        else:
            tally, failed = _follow(
                write_stream(pieces, sys.stdout.buffer, writer, False),
                len(documents),
                shows_progress,
            )
    if unknown:
        ranked = sorted(tally.unknown.items(), key=lambda item: (-item[1], item[0]))
        write_whole(unknown, "".join(tsv_line(item) + "\n" for item in ranked).encode())
    if not quiet and failed < len(documents):
        sys.stdout.flush()
        click.echo(
            f"{tally}" + (f"; {failed} of {len(documents)} files failed" if failed else ""),
            err=True,
        )
    if failed:
        sys.exit(1)


@click.command()
@click.argument("gold", nargs=-1, required=True, type=click.Path(path_type=Path, allow_dash=True))
@click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The model to write.",
)
@click.option(
    "--epochs",
    type=click.IntRange(1, 100),
    default=6,
    show_default=True,
    help="Passes over the data.",
)
@click.option("--note", default="", help="A line to keep in the model, such as its licence.")
@encoding_option
@with_analyser
def train(
    analyser: Analyser, gold: list[Path], output: Path, epochs: int, note: str, encoding: str | None
) -> None:
    """Learn a tagger's model from CoNLL-U files.

    \b
    Example:
      oefst train mine.conllu -o mine.model
      oefst tag --model mine.model homily.txt
    """
    from oefst.destinations import check_outputs
    from oefst.tagger import training
    from oefst.tagger.gold import read_gold
    from oefst.tagger.tagger import Tagger
    from oefst.text.corpus import find_documents

    check_outputs([output], [document.path for document in find_documents(gold)])
    tagger = Tagger(analyser)
    sentences = read_gold(gold, tagger, encoding)
    training.train(tagger, sentences, epochs, note, lambda step: click.echo(step, err=True)).save(
        output
    )


@click.command()
@click.argument("gold", nargs=-1, required=True, type=click.Path(path_type=Path, allow_dash=True))
@click.option(
    "--errors", type=click.IntRange(0), default=0, metavar="N", help="List the N commonest misses."
)
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@encoding_option
@with_tagger
def evaluate(
    tagger: "Tagger", gold: list[Path], errors: int, as_json: bool, encoding: str | None
) -> None:
    """Score the tagger against annotated CoNLL-U files.

    \b
    Example:
      oefst evaluate mine.conllu --errors 20
    """
    from oefst.tagger import evaluation
    from oefst.tagger.gold import read_gold

    result = evaluation.evaluate(tagger, read_gold(gold, tagger, encoding))
    rows = [[str(count), *miss] for miss, count in result.misses.most_common(errors)]
    for line in align_columns([["count", "form", "gold", "chosen"], *rows]) if rows else ():
        click.echo(line)
    figures = [
        [name, f"{value:,}" if name == "words" else f"{value:.1f}%"]
        for name, value in result.figures.items()
    ]
    click.echo(json.dumps(result.figures) if as_json else "\n".join(align_columns(figures)))
