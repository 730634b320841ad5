"""`oefst diff` compares two grammars."""

import sys
from pathlib import Path

import click

import oefst
from oefst.cli.options import input_options
from oefst.cli.progress import StatusLine
from oefst.cli.streams import report
from oefst.files import shipped


def _open(name: str) -> oefst.Analyser:
    """Load a shipped language or a transducer file, or compile a grammar's folder."""
    from oefst.compiler import compile_grammar, find_sources

    if name in shipped.transducers() or not Path(name).is_dir():
        return oefst.load(name)
    report(f"compiling {name}")
    status = StatusLine()
    morphology = compile_grammar(find_sources(Path(name)), None, status.step, warn=report)
    status.clear()
    return oefst.Analyser(morphology)


@click.command()
@click.argument("old")
@click.argument("new")
@click.option(
    "--corpus",
    multiple=True,
    type=click.Path(path_type=Path, allow_dash=True),
    help="Compare the readings of its words instead.",
)
@click.option(
    "--examples", type=click.IntRange(0), default=3, show_default=True, help="For each class."
)
@click.option("--check", is_flag=True, help="Exit with 1 if they differ.")
@input_options()
def diff(
    old: str,
    new: str,
    corpus: tuple[Path, ...],
    examples: int,
    check: bool,
    input_format: str | None,
    encoding: str | None,
) -> None:
    """Show the forms that were lost and added between two grammars.

    OLD and NEW are transducer files, grammar folders or the codes of shipped languages.

    \b
    Example:
      oefst diff ang mine.fst --corpus homilies/
    """
    from oefst.compiler.comparison import compare, compare_words, describe_changes
    from oefst.formats.documents import DocumentReader, find_documents

    documents, before, after = find_documents(corpus), _open(old), _open(new)
    status = StatusLine()
    if corpus:
        reader = DocumentReader(after.tagger(context=False).tokeniser, input_format, encoding)
        changes = compare_words(before, after, status.counting(reader.words(documents), "words"))
        differ, text = bool(changes), describe_changes(changes)
    else:
        status.step("comparing the two")
        difference = compare(before, after, examples)
        differ, text = bool(difference), str(difference)
    status.clear()
    click.echo(text)
    if check and differ:
        sys.exit(1)
