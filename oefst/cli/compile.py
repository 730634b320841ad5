"""`oefst compile`."""

import time
from pathlib import Path

import click

from oefst.cli.options import lang_option, output_option, quiet_option
from oefst.files.writing import check_outputs, write_whole
from oefst.lookup import storage

_SOURCE_SUFFIXES = (".lexc", ".rules", ".toml")


@click.command()
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@lang_option("Compile FOLDER/lexc/CODE and FOLDER/rules/CODE.")
@output_option("The file to write.  [default: FOLDER/fst/NAME.fst]")
@click.option(
    "--engine",
    type=click.Choice(["pynini", "pyfoma"]),
    help="What composes the rules.  [default: pynini if it is installed]",
)
@quiet_option
def compile(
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
    output = output or folder / "fst" / f"{sources.name}.fst"
    check_outputs([output])
    morphology = compile_grammar(sources, engine, progress)
    write_whole(output, storage.to_bytes(morphology))
    transducer = morphology.transducer
    progress(f"wrote {output}: {transducer.state_count:,} states, {transducer.arc_count:,} arcs")
