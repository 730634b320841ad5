"""This module reads the commands' input and writes their output."""

import io
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import click

from oefst.cli.progress import MANY_WORDS, tell_if_uncompiled
from oefst.errors import QueryError, WordError
from oefst.files.decoding import ENCODING_ADVICE, line_batches, lines_of, read_text
from oefst.files.tabular import printable
from oefst.files.writing import check_outputs, replacing
from oefst.formats import answers

if TYPE_CHECKING:
    from oefst.api import Analyser
    from oefst.corpus.passages import Files

T = TypeVar("T")
_CACHED_ANSWERS = 2**13


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


def report(text: object) -> None:
    """Print a message on standard error."""
    click.echo(text, err=True)


def _standard_input(encoding: str | None, advice: str = ENCODING_ADVICE) -> Iterator[str]:
    """Yield the text of standard input as it arrives."""
    for text in read_text(cast(io.BufferedIOBase, sys.stdin.buffer), "<stdin>", encoding, advice):
        yield text
        sys.stdout.flush()  # a program at the other end may want its answers before it sends more


def standard_input_lines(
    encoding: str | None = None, advice: str = ENCODING_ADVICE
) -> Iterator[tuple[str, str]]:
    """Yield each line of standard input, after the place that an error about it should name."""
    lines = lines_of(_standard_input(encoding, advice))
    return ((f"<stdin>:{number}: ", line) for number, line in enumerate(lines, 1))


def _item_batches(arguments: Sequence[str], encoding: str | None) -> Iterable[Sequence[str]]:
    """Return the arguments as one batch, or else the lines of standard input as they arrive."""
    if arguments:
        return [arguments]
    if sys.stdin is None:
        raise click.UsageError("give an argument, or one item a line on standard input")
    if sys.stdin.isatty():
        click.echo("Type one item a line; Ctrl-D ends.", err=True)
    return ([line.strip() for line in lines] for lines in line_batches(_standard_input(encoding)))


def answer(
    look_up: Callable[[str], Sequence[T]],
    answer_format: answers.AnswerFormat[T],
    items: Sequence[str],
    format_name: str,
    encoding: str | None,
    in_any_order: bool = False,
) -> None:
    """Answer every item in order. A bad one is reported, and the rest go on.

    With `in_any_order`, the items that have arrived are first looked up alphabetically. That is a
    quarter quicker, since neighbours pass through the same part of the transducer.
    """

    @lru_cache(_CACHED_ANSWERS)
    def written(item: str) -> bytes:
        return _encoded(answer_format.write(format_name, item, look_up(item)))

    failed, count, output = False, 0, sys.stdout.buffer
    output.write(_encoded(answer_format.header(format_name)))
    for batch in _item_batches(items, encoding):
        if count <= MANY_WORDS < count + len(batch):
            tell_if_uncompiled()
        if in_any_order:
            for item in sorted(set(batch[:_CACHED_ANSWERS])):
                with suppress(WordError):  # it is reported in its turn
                    written(item)
        for item in batch:
            count += 1
            try:
                output.write(written(item))
            except (WordError, QueryError) as error:
                failed = True
                sys.stdout.flush()
                report(error if items else f"<stdin>:{count}: {error}")
                output.write(_encoded(answer_format.write(format_name, item, [], str(error))))
    if failed:
        sys.exit(1)


def answer_queries(
    analyser: "Analyser",
    look_up: Callable[[str], Sequence[T]],
    answer_format: answers.AnswerFormat[T],
    **options: Any,
) -> None:
    """Answer queries as `answer` does, with a hint for a lemma that is not in the lexicon."""

    def hinted(query: str) -> Sequence[T]:
        results = look_up(query)
        is_unsure = all(getattr(result, "source", "") == "guess" for result in results)
        if is_unsure and shows_hints and (lemmas := analyser.suggestions(query)):
            sys.stdout.flush()
            report(f"{printable(query)}: no such word; did you mean {' or '.join(lemmas)}?")
        return results

    # A long list in a pipe would be slowed, and nobody would read the hints.
    shows_hints = options["items"] or options["format_name"] == "table"
    answer(hinted, answer_format, analyser.as_queries(options.pop("items")), **options)


def input_files(
    outputs: Sequence[Path | None],
    inputs: list[Path],
    input_format: str | None,
    encoding: str | None,
    shows_progress: bool = True,
) -> "Files":
    """Return a command's inputs as a corpus whose progress is shown on the terminal.

    The first of `outputs` is the main one, and None is standard output or a file not asked for.
    Raise FileError if an output cannot be written, or would replace an input.
    """
    from oefst.cli.corpus_watch import TerminalWatch
    from oefst.corpus.passages import Files
    from oefst.formats.documents import find_documents

    check_outputs(filter(None, outputs), [document.path for document in find_documents(inputs)])
    watch = TerminalWatch(shows_progress, lingers=outputs[0] is not None)
    return Files(inputs, input_format, encoding, watch)


def write(output: Path | None, texts: Iterable[str]) -> None:
    """Write texts to standard output, or to a file that is replaced only once all are written."""
    if output is None:
        sys.stdout.writelines(texts)
        return
    with replacing(output) as file:
        file.writelines(map(_encoded, texts))
