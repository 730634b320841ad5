"""`oefst gloss`."""

import sys
from pathlib import Path
from typing import Any

import click

from oefst.cli.options import dots_option, format_option, input_options, on_corpus
from oefst.cli.streams import input_files
from oefst.files.writing import write_whole
from oefst.glossary import glossary as glossaries
from oefst.glossary import handouts
from oefst.tagger.tagger import Tagger


@click.command()
@format_option(handouts.FORMATS, None, "[default: by the output's name, or markdown]")
@click.option("--title", help="[default: the name of the file]")
@click.option(
    "--omit-common",
    type=click.IntRange(0),
    default=0,
    metavar="N",
    help="Leave out the language's N commonest words.",
)
@dots_option
@click.option(
    "--mark-text", is_flag=True, help="Print the text itself with macrons, and with any --dots."
)
@input_options()
@on_corpus
def gloss(
    tagger: Tagger,
    output: Path | None,
    format_name: str | None,
    title: str | None,
    omit_common: int,
    dots: bool,
    mark_text: bool,
    **corpus: Any,
) -> None:
    """Make a glossary of a text, a handout, or a page on which to read and correct it.

    The name after -o says which: .html, .docx, .tex, .apkg, .tsv, .md or .conllu.

    \b
    Examples:
      oefst gloss homily.txt -o homily.html --omit-common 50
      oefst gloss corrected.conllu -o handout.docx
    """
    format_name = handouts.format_for(output, format_name)
    if not output and not handouts.FORMATS[format_name].is_text and sys.stdout.isatty():
        raise click.UsageError(f"{format_name} is not text; name a file with --output")
    name = corpus["inputs"][0].stem
    title = title or (
        "Glossary" if name in ("-", "") else name.replace("-", " ").replace("_", " ").capitalize()
    )
    glossary = glossaries.gloss(
        input_files([output], **corpus), tagger, title, omit_common, dots, mark_text
    )
    if output:
        write_whole(output, glossary.render(format_name))
    else:
        sys.stdout.buffer.write(glossary.render(format_name))
