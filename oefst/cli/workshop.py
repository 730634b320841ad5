"""`oefst shell` and `oefst diff`."""

import io
import sys
from pathlib import Path
from typing import cast

import click

import oefst
from oefst import shipped
from oefst.cli.options import corpus_options
from oefst.files import lines_of, read_text


def _report(text: str) -> None:
    click.echo(text, err=True)


@click.command()
@click.argument("folder", required=False, type=click.Path(path_type=Path))
@click.option("--lang", metavar="CODE", help="The language.  [default: ang]")
@click.option(
    "--fst",
    type=click.Path(path_type=Path),
    help="The compiled grammar, if it is not in FOLDER/fst.",
)
@click.option(
    "-c", "--command", "commands", multiple=True, help="Run this and leave. May be repeated."
)
def shell(
    folder: Path | None, lang: str | None, fst: Path | None, commands: tuple[str, ...]
) -> None:
    """See, question and change the rules of the shipped grammar, or of the one in FOLDER.

    It also runs the commands that are piped to it.

    \b
    Example:
      oefst shell -c 'trace fōt+N+Pl+Nom'
    """
    from oefst.shell.interpreter import QUIT, run_line
    from oefst.shell.workbench import Workbench

    if not folder and not fst:
        folder, lang = shipped.ROOT, lang or shipped.DEFAULT_LANGUAGE
    workbench = Workbench(folder, lang, fst, _report)
    if not commands and sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty():
        from oefst.shell.prompt import interact

        interact(workbench)
        return
    if commands or sys.stdin is None:
        lines = (("", line) for command in commands for line in command.split("\n"))
    else:
        piped = lines_of(
            read_text(
                cast(io.BufferedIOBase, sys.stdin.buffer), "<stdin>", advice="save it as UTF-8"
            )
        )
        lines = ((f"<stdin>:{number}: ", line) for number, line in enumerate(piped, 1))
    went_well = True
    for place, line in lines:
        if line.strip() in QUIT:
            break
        went_well &= run_line(workbench, line, place)
    if not went_well:
        sys.exit(1)


def _open(name: str) -> oefst.Analyser:
    from oefst.compiler import compile_grammar, find_sources

    if name in shipped.transducers() or not Path(name).is_dir():
        return oefst.load(name)
    _report(f"compiling {name}")
    return oefst.Analyser(compile_grammar(find_sources(Path(name))))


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
@corpus_options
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
    from oefst.comparison import compare, compare_words, describe_changes
    from oefst.text.corpus import CorpusReader, find_documents

    documents, before, after = find_documents(corpus), _open(old), _open(new)
    if corpus:
        reader = CorpusReader(after.tagger(context=False).tokeniser, input_format, encoding)
        changes = compare_words(before, after, reader.words(documents))
        differ, text = bool(changes), describe_changes(changes)
    else:
        difference = compare(before, after, examples)
        differ, text = bool(difference), str(difference)
    click.echo(text)
    if check and differ:
        sys.exit(1)
