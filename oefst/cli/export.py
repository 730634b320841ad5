"""`oefst export` writes a transducer for other toolkits."""

import sys
from pathlib import Path

import click

from oefst.api import Analyser
from oefst.cli.options import format_option, output_option, with_analyser
from oefst.cli.progress import StatusLine
from oefst.files.writing import check_outputs, write_whole
from oefst.lookup import storage


@click.command()
@format_option(
    ["att", "hfst-att", "foma"],
    None,
    "AT&T text, the same with HFST's name for a space, or foma's format.  "
    "[default: foma for a .foma or .bin file, else att]",
)
@output_option()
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
    from oefst.compiler.building.export import EXPORTERS
    from oefst.compiler.networks.relation import relation_of, with_flags
    from oefst.garbage import without_collection

    if format_name is None:
        format_name = "foma" if output and output.suffix in (".foma", ".bin") else "att"
    if output is None and format_name == "foma" and sys.stdout.isatty():
        raise click.UsageError("foma's format is binary; name a file with --output")
    if output and storage.is_transducer(output):
        raise click.BadParameter(f"{output} is an oefst transducer", param_hint="--output")
    check_outputs(filter(None, [output]))
    status = StatusLine()
    with without_collection():
        status.step("following the transducer")
        relation = relation_of(analyser.morphology.transducer, not strict, levelled)
        status.step("writing")
        content = EXPORTERS[format_name](with_flags(relation, analyser.morphology.checks))
    status.clear()
    if output:
        write_whole(output, content)
    else:
        sys.stdout.buffer.write(content)
