"""`oefst site` writes the static web site."""

from pathlib import Path

import click

from oefst.cli.options import output_option, with_tagger
from oefst.cli.streams import report
from oefst.glossary import handouts
from oefst.tagger.tagger import Tagger
from oefst.web.site import write_site

_FOLDER = click.Path(file_okay=False, path_type=Path)


@click.command()
@output_option("The folder to write.", _FOLDER, required=True)
@click.option(
    "--pyodide",
    type=_FOLDER,
    help="Copy Pyodide from this folder into the site.  [default: visitors get it from jsDelivr]",
)
@with_tagger
def site(tagger: Tagger, output: Path, pyodide: Path | None) -> None:
    """Write a static site with the pages of `serve`, which runs in each visitor's browser.

    \b
    Example:
      oefst site -o public && python -m http.server --directory public
    """
    size = write_site(tagger, output, pyodide)
    report(f"{output}: a site of {size / 1e6:.0f} MB, for any web host")
    if lacking := [kind.label for kind in handouts.FORMATS.values() if not kind.is_installed]:
        report(f"It lacks these downloads, which need the handouts extra: {', '.join(lacking)}")
