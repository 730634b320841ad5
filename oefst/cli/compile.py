"""`oefst compile`."""

import time
from pathlib import Path

import click

from oefst.cli.options import lang_option, lenient_option, output_option, quiet_option
from oefst.cli.streams import report
from oefst.files.writing import check_outputs, write_whole
from oefst.lookup import storage

_SOURCE_SUFFIXES = (".lexc", ".rules", ".toml", ".foma", ".xfst")


@click.command()
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@lang_option("Compile FOLDER/lexc/CODE and FOLDER/rules/CODE.")
@output_option("The file to write.  [default: FOLDER/fst/NAME.fst]")
@click.option(
    "--engine",
    type=click.Choice(["pynini", "pyfoma"]),
    help="What composes the rules.  [default: pynini if it is installed]",
)
@lenient_option
@quiet_option
def compile(
    folder: Path,
    lang: str | None,
    output: Path | None,
    engine: str | None,
    lenient: bool,
    quiet: bool,
) -> None:
    """Compile a folder of .lexc, .rules and .foma files, or one script, into a transducer.

    \b
    Example:
      oefst compile my-grammar -o my.fst
      oefst analyse --fst my.fst WORD
    """
    from oefst.compiler import compile_grammar, find_sources  # lookup never imports pyfoma
    from oefst.tagger.placing import place_model

    if output and output.suffix in _SOURCE_SUFFIXES:
        raise click.BadParameter(f"{output} is the name of a source file", param_hint="--output")
    start = time.monotonic()

    def progress(step: str) -> None:
        if not quiet:
            click.echo(f"[{time.monotonic() - start:5.1f} s] {step}", err=True)

    sources = find_sources(folder, lang)
    usual = (
        folder / "fst" / f"{sources.name}.fst" if folder.is_dir() else folder.with_suffix(".fst")
    )
    output = output or usual
    check_outputs([output])
    morphology = compile_grammar(sources, engine, progress, lenient=lenient, warn=report)
    write_whole(output, storage.to_bytes(morphology))
    transducer = morphology.transducer
    progress(f"wrote {output}: {transducer.state_count:,} states, {transducer.arc_count:,} arcs")
    if model := place_model(morphology, output, [usual.with_suffix(".model")]):
        progress(f"wrote {model}, the tagger's model")
