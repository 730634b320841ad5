"""`oefst search` makes a concordance."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from itertools import islice
from pathlib import Path
from typing import Any

import click

from oefst.cli.options import format_option, input_options, on_corpus
from oefst.cli.progress import StatusLine
from oefst.cli.streams import input_files, report, write
from oefst.concordance import searching
from oefst.concordance.searching import Hit
from oefst.files.tabular import align_columns, json_line, printable, tsv_line
from oefst.tagger.tagger import Tagger

_COUNTABLE = ("form", "lemma", "tags", "file", "document", "sentence", "ref")
_BATCH_SIZE = 500  # lines aligned at a time, so that the first come before the corpus is read


def _table(hits: Iterator[Hit]) -> Iterator[str]:
    """Yield concordance lines with their matches aligned. The columns widen as they must."""
    place_width = left_width = 0
    while batch := list(islice(hits, _BATCH_SIZE)):
        place_width = max(place_width, *(len(hit.place) for hit in batch))
        left_width = max(left_width, *(len(hit.left) for hit in batch))
        for hit in batch:
            line = f"{hit.place:<{place_width}}  {hit.left:>{left_width}} [{hit.form}] {hit.right}"
            yield printable(line).rstrip() + "\n"


def _lines(hits: Iterator[Hit], format_name: str) -> Iterable[str]:
    if format_name == "table":
        yield from _table(hits)
    elif format_name == "jsonl":
        yield from (json_line(vars(hit)) for hit in hits)
    else:
        yield tsv_line(field.name for field in fields(Hit)) + "\n"
        yield from (tsv_line(vars(hit).values()) + "\n" for hit in hits)


def _frequency_lines(hits: Iterator[Hit], names: list[str], format_name: str) -> Iterable[str]:
    rows: list[list[object]] = [[*key, count] for key, count in searching.frequencies(hits, names)]
    if format_name == "jsonl":
        return (json_line(dict(zip([*names, "count"], row, strict=True))) for row in rows)
    if format_name == "tsv":
        return (f"{line}\n" for line in (tsv_line([*names, "count"]), *map(tsv_line, rows)))
    table = [[f"{row[-1]:>7,}", *(printable(str(x)) for x in row[:-1])] for row in rows]
    return (f"{line}\n" for line in align_columns(table))


def _fields(_: click.Context, __: click.Parameter, text: str | None) -> list[str]:
    """Parse the value of `--by`, which lists fields of a hit with commas between them."""
    names = [name.strip() for name in text.split(",")] if text is not None else []
    if unknown := [name for name in names if name not in _COUNTABLE]:
        raise click.BadParameter(f"no field {unknown[0]}; there are {', '.join(_COUNTABLE)}")
    return list(dict.fromkeys(names))


@click.command()
@click.argument("query")
@format_option(["table", "tsv", "jsonl"], "table")
@click.option(
    "--context", type=click.IntRange(0), default=5, show_default=True, help="Words on each side."
)
@click.option("--limit", type=click.IntRange(1), help="Stop after so many places.")
@click.option("--count", is_flag=True, help="Give only the number of places.")
@click.option(
    "--by", metavar="FIELDS", callback=_fields, help="Count the places by these, as in lemma,file."
)
@input_options()
@on_corpus
def search(
    tagger: Tagger,
    output: Path | None,
    query: str,
    format_name: str,
    context: int,
    limit: int | None,
    count: bool,
    by: list[str],
    **corpus: Any,
) -> None:
    """Give a concordance of the words, or runs of words, that have some lemmas or tags.

    Tagged files are searched as they stand; any other INPUT is tagged first. A QUERY is in CQL,
    with the attributes word, lemma, upos, tags, feats and each feature. `mid` is short for a
    lemma, and `+Acc` for a tag.

    \b
    Examples:
      oefst search 'mid +Acc' tagged/
      oefst search '[lemma="mid"] []{0,2} [upos="NOUN" & Case="Acc"]' tagged/
    """
    if Path(query[:200]).suffix and Path(query[:200]).exists():
        raise click.UsageError(f"the query comes first, and {query} is a file")
    if by and count:
        raise click.UsageError("give --by or --count, not both")
    all_hits = searching.search(input_files([output], **corpus), query, tagger, context)
    total = 0

    def counted() -> Iterator[Hit]:
        nonlocal total
        for hit in islice(all_hits, limit):
            total += 1
            yield hit

    hits = StatusLine(bool(output or count or by)).counting(counted(), "places")
    if count:
        write(output, [f"{sum(1 for _ in hits)}\n"])
        return
    write(output, _frequency_lines(hits, by, format_name) if by else _lines(hits, format_name))
    report("1 place" if total == 1 else f"{total:,} places")
