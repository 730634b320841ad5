"""`oefst gloss` makes a glossary or a handout."""

import sys
from pathlib import Path
from typing import Any

import click

from oefst.cli.options import format_option, input_options, is_default, on_corpus
from oefst.cli.streams import input_files
from oefst.corpus.passages import passages
from oefst.files.writing import write_whole
from oefst.glossary import handouts
from oefst.glossary.glossary import glossary_of
from oefst.glossary.numbering import NUMBERINGS
from oefst.glossary.settings import DEFAULT_TITLE, GLOSS_PLACES
from oefst.tagger.tagger import Tagger

_SETTINGS = "title omit_common glosses known number_by hide_doubts dots mark_text"


@click.command()
@format_option(handouts.FORMATS, None, "[default: by the output's name, or markdown]")
@click.option("--title", help="[default: the name of the file]")
@click.option(
    "--omit-common",
    type=click.IntRange(0),
    metavar="N",
    help="Leave out the language's N commonest words.",
)
@click.option(
    "--glosses",
    type=click.Choice(GLOSS_PLACES),
    help="Where a line's glosses stand.  [default: beside]",
)
@click.option(
    "--known",
    type=click.IntRange(0),
    metavar="N",
    help="Give the N commonest words no gloss at their lines.  [default: 300 for Old English]",
)
@click.option(
    "--number-by",
    type=click.Choice(NUMBERINGS),
    help="[default: the edition's numbers, else sentences in paragraphs, else lines]",
)
@click.option(
    "--hide-doubts/--show-doubts", help="Whether to leave the ? off unchecked doubtful words."
)
@click.option("--dots/--no-dots", help="Whether to put a dot on each palatal: ċ and ġ.")
@click.option(
    "--mark-text/--no-mark-text",
    help="Whether to print the text itself with macrons, and with any --dots.",
)
@input_options()
@on_corpus
def gloss(tagger: Tagger, output: Path | None, format_name: str | None, **options: Any) -> None:
    """Make a glossary of a text, a handout, or a page on which to read and correct it.

    The name after -o says which: .html, .docx, .tex, .apkg, .tsv, .md or .conllu. A file that was
    saved from the page brings its title and its settings, which these options override.

    \b
    Examples:
      oefst gloss homily.txt -o homily.html --omit-common 50
      oefst gloss corrected.conllu -o handout.docx
      oefst gloss corrected.conllu -o class.html --format student
    """
    format_name = handouts.format_for(output, format_name)
    if not output and not handouts.FORMATS[format_name].is_text and sys.stdout.isatty():
        raise click.UsageError(f"{format_name} is not text; name a file with --output")
    settings = {name: options.pop(name) for name in _SETTINGS.split()}
    given = {key: value for key, value in settings.items() if not is_default(key) and value != ""}
    title = options["inputs"][0].stem.replace("-", " ").replace("_", " ").strip().capitalize()
    tagged = passages(input_files([output], **options), tagger)
    content = glossary_of(tagged, tagger, title or DEFAULT_TITLE, **given).render(format_name)
    if output:
        write_whole(output, content)
    else:
        sys.stdout.buffer.write(content)
