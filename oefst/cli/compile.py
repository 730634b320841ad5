"""`oefst compile` builds a transducer from its sources."""

from pathlib import Path

import click

from oefst.cli.building import Report, write_build
from oefst.cli.options import (
    engine_option,
    lang_option,
    lenient_option,
    output_option,
    quiet_option,
    resolve_option,
)
from oefst.files.writing import check_outputs
from oefst.lookup.storage import Morphology


@click.command()
@click.argument("folder", type=click.Path(path_type=Path), default=".", metavar="[FOLDER | FILE")
@click.argument("more", type=click.Path(path_type=Path), nargs=-1, metavar="...]")
@lang_option("Compile FOLDER/lexc/CODE and FOLDER/rules/CODE.")
@output_option("The file to write.  [default: FOLDER/fst/NAME.fst]")
@engine_option
@lenient_option
@resolve_option
@quiet_option
def compile(
    folder: Path,
    more: tuple[Path, ...],
    lang: str | None,
    output: Path | None,
    engine: str | None,
    lenient: bool,
    resolve: bool,
    quiet: bool,
) -> None:
    """Compile a grammar's folder, or files of lexc and rules in their order, into a transducer.

    Rules may be in pyfoma's notation (.rules), in foma's (.foma, .xfst) or in twolc's (.twol).

    \b
    Examples:
      oefst compile my-grammar -o my.fst
      oefst compile root.lexc stems.lexc phonology.twolc -o my.fst
      oefst analyse --fst my.fst WORD
    """
    from oefst.compiler import compile_grammar, find_sources  # lookup never imports pyfoma
    from oefst.compiler.sources.files import SUFFIXES
    from oefst.tagger.placing import place_model

    if output and output.suffix in (*SUFFIXES, ".toml"):
        raise click.BadParameter(f"{output} is the name of a source file", param_hint="--output")
    sources = find_sources(folder, lang, more, resolve)
    if folder.is_dir():
        default = folder / "fst" / f"{sources.name}.fst"
    else:
        default = folder.with_suffix(".fst")
    output = output or default
    check_outputs([output], (Path(source.name) for source in sources.files))

    def build(progress: Report, warn: Report) -> Morphology:
        return compile_grammar(sources, engine, progress, lenient=lenient, warn=warn)

    morphology, progress = write_build(build, output, quiet)
    if model := place_model(morphology, output, [default.with_suffix(".model")]):
        progress(f"wrote {model}, the tagger's model")
