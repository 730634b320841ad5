"""`oefst compile` and `oefst export`."""

import sys
import time
from pathlib import Path

import click

from oefst.analyser import Analyser
from oefst.cli.options import with_analyser
from oefst.files import write_whole
from oefst.lookup import storage

_SOURCE_SUFFIXES = (".lexc", ".rules", ".toml")


@click.command("compile")
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@click.option("--lang", metavar="CODE", help="Compile FOLDER/lexc/CODE and FOLDER/rules/CODE.")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write.  [default: FOLDER/fst/NAME.fst]",
)
@click.option(
    "--engine",
    type=click.Choice(["pynini", "pyfoma"]),
    help="What composes the rules.  [default: pynini if it is installed]",
)
@click.option("-q", "--quiet", is_flag=True, help="Show no progress.")
def compile_(
    folder: Path, lang: str | None, output: Path | None, engine: str | None, quiet: bool
) -> None:
    """Compile a folder of .lexc and .rules files into a transducer.

    \b
    Example:
      oefst compile my-grammar -o my.fst
      oefst analyse --fst my.fst WORD
    """
    from oefst.compiler import compile_grammar, find_sources  # lookup never imports pyfoma

    if output and output.suffix in _SOURCE_SUFFIXES:
        raise click.BadParameter(f"{output} is the name of a source file", param_hint="--output")
    start = time.monotonic()

    def progress(step: str) -> None:
        if not quiet:
            click.echo(f"[{time.monotonic() - start:5.1f} s] {step}", err=True)

    sources = find_sources(folder, lang)
    morphology = compile_grammar(sources, engine, progress)
    output = output or folder / "fst" / f"{sources.name}.fst"
    write_whole(output, storage.to_bytes(morphology))
    transducer = morphology.transducer
    progress(f"wrote {output}: {transducer.state_count:,} states, {transducer.arc_count:,} arcs")


@click.command()
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["att", "foma"]),
    help="AT&T text, or foma's format.  [default: foma for a .foma or .bin file, else att]",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, path_type=Path),
    help="The file to write.  [default: standard output]",
)
@click.option("--strict", is_flag=True, help="Export the standard forms alone.")
@click.option(
    "--levelled", is_flag=True, help="Spell the words as lookup levels them, with no length marks."
)
@with_analyser
def export(
    analyser: Analyser, format_name: str | None, output: Path | None, strict: bool, levelled: bool
) -> None:
    """Write the transducer for foma, HFST or OpenFst.

    \b
    Example:
      oefst export -o ang.foma
      echo stānum | flookup ang.foma
    """
    from oefst.collector import without_collection
    from oefst.compiler.export import EXPORTERS
    from oefst.compiler.relation import relation_of

    if format_name is None:
        format_name = "foma" if output and output.suffix in (".foma", ".bin") else "att"
    if output is None and format_name == "foma" and sys.stdout.isatty():
        raise click.UsageError("foma's format is binary; name a file with --output")
    if output and storage.is_transducer(output):
        raise click.BadParameter(f"{output} is an oefst transducer", param_hint="--output")
    with without_collection():
        content = EXPORTERS[format_name](
            relation_of(analyser.morphology.transducer, not strict, levelled)
        )
    if output:
        write_whole(output, content)
    else:
        sys.stdout.buffer.write(content)
