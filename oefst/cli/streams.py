"""How the commands take their input and give their output."""

import io
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import click

from oefst.cli.progress import MANY_WORDS, tell_if_uncompiled
from oefst.errors import QueryError, WordError
from oefst.files.decoding import ENCODING_ADVICE, lines_of, read_text
from oefst.files.tabular import printable
from oefst.files.writing import check_outputs, replacing
from oefst.formats import answers

if TYPE_CHECKING:
    from oefst.api import Analyser
    from oefst.corpus.passages import Files

T = TypeVar("T")
_REMEMBERED_ANSWERS = 2**14


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "backslashreplace")


def report(text: object) -> None:
    click.echo(text, err=True)


def _answered(texts: Iterable[str]) -> Iterator[str]:
    for text in texts:
        yield text
        sys.stdout.flush()  # a program at the other end may want its answers before it sends more


def standard_input_lines(
    encoding: str | None = None, advice: str = ENCODING_ADVICE
) -> Iterator[tuple[str, str]]:
    """Each line, after the place that an error about it should name."""
    stream = cast(io.BufferedIOBase, sys.stdin.buffer)
    texts = _answered(read_text(stream, "<stdin>", encoding, advice))
    return ((f"<stdin>:{number}: ", line) for number, line in enumerate(lines_of(texts), 1))


def _items(arguments: Sequence[str], encoding: str | None) -> Iterator[tuple[str, str]]:
    if arguments:
        yield from (("", argument) for argument in arguments)
        return
    if sys.stdin is None:
        raise click.UsageError("give an argument, or one item a line on standard input")
    if sys.stdin.isatty():
        click.echo("Type one item a line; Ctrl-D ends.", err=True)
    yield from ((place, line.strip()) for place, line in standard_input_lines(encoding))


def answer(
    look_up: Callable[[str], Sequence[T]],
    layout: answers.Layout[T],
    items: Sequence[str],
    format_name: str,
    encoding: str | None,
) -> None:
    """Answer every item in order. A bad one is reported, and the rest go on."""

    @lru_cache(_REMEMBERED_ANSWERS)
    def written(item: str) -> bytes:
        return _encoded(layout.write(format_name, item, look_up(item)))

    failed, output = False, sys.stdout.buffer
    output.write(_encoded(layout.header(format_name)))
    for count, (place, item) in enumerate(_items(items, encoding)):
        if count == MANY_WORDS:
            tell_if_uncompiled()
        try:
            output.write(written(item))
        except (WordError, QueryError) as error:
            failed = True
            sys.stdout.flush()
            report(f"{place}{error}")
            output.write(_encoded(layout.write(format_name, item, [], str(error))))
    if failed:
        sys.exit(1)


def answer_queries(
    analyser: "Analyser",
    look_up: Callable[[str], Sequence[T]],
    layout: answers.Layout[T],
    **options: Any,
) -> None:
    """As `answer`, and with a hint for a query whose lemma is not in the lexicon."""

    def hinted(query: str) -> Sequence[T]:
        found = look_up(query)
        is_unsure = all(getattr(one, "source", "") == "guess" for one in found)
        if is_unsure and is_read and (lemmas := analyser.suggestions(query)):
            sys.stdout.flush()
            report(f"{printable(query)}: no such word; did you mean {' or '.join(lemmas)}?")
        return found

    # A long list in a pipe would be slowed, and nobody would read the hints.
    is_read = options["items"] or options["format_name"] == "table"
    answer(hinted, layout, analyser.as_queries(options.pop("items")), **options)


def input_files(
    outputs: Iterable[Path | None],
    inputs: list[Path],
    input_format: str | None,
    encoding: str | None,
    shows_progress: bool = True,
) -> "Files":
    """Raises FileError if an output cannot be written, or would replace one of them."""
    from oefst.cli.corpus_watch import TerminalWatch
    from oefst.corpus.passages import Files
    from oefst.formats.documents import find_documents

    files = list(outputs)
    check_outputs(filter(None, files), [document.path for document in find_documents(inputs)])
    return Files(
        inputs, input_format, encoding, TerminalWatch(shows_progress, lingers=all(files[:1]))
    )


def write(output: Path | None, texts: Iterable[str]) -> None:
    if output is None:
        sys.stdout.writelines(texts)
        return
    with replacing(output) as file:
        file.writelines(map(_encoded, texts))
