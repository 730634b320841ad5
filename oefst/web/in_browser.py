"""The site's worker runs this module in Pyodide, once it has unpacked the bundle."""

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import oefst
from oefst.errors import OefstError
from oefst.garbage import collect_seldom
from oefst.glossary.pages.frame import Host
from oefst.web.routes import Routes

_NONSENSE = "xblorfing"  # an unknown word, so that the fallbacks build their indexes too


def _warm(routes: Routes, report: Callable[[float], None]) -> None:
    """Build the analyser's indexes, so that a visitor's first requests need not."""
    routes.answer("", {"word": _NONSENSE})
    report(0.4)
    with suppress(OefstError):
        routes.tagger.analyser.paradigm(_NONSENSE)
    report(0.7)
    routes.answer("read", {"text": _NONSENSE})


def open_routes(folder: str, report: Callable[[float], None]) -> Routes:
    """Return the routes over the tagger whose files `site.py` put in the bundle."""
    collect_seldom()
    analyser = oefst.load(Path(folder, "grammar.fst"))
    options = json.loads(Path(folder, "options.json").read_text("utf-8"))
    tagger = analyser.tagger(context=bool(analyser.model_path), **options)
    report(0.2)
    _warm(Routes(tagger, Host.SITE), report)
    return Routes(tagger, Host.SITE, report=report)
