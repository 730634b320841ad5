"""What the site's worker runs in Pyodide, once it has unpacked the bundle."""

import json
from collections.abc import Callable
from pathlib import Path

import oefst
from oefst.corpus.gc_threshold import collect_seldom
from oefst.glossary.pages.frame import Host
from oefst.web.routes import Routes

# Requests that build the analyser's indexes, so that a visitor's first ones need not
_WARMING = [("", {"word": "cyningas"}), ("", {"word": "xblorfinghūs"}), ("read", {"text": "a b c"})]


def open_routes(folder: str, report: Callable[[float], None]) -> Routes:
    """Return the routes over the tagger whose files `site.py` put in the bundle."""
    collect_seldom()
    analyser = oefst.load(Path(folder, "grammar.fst"))
    options = json.loads(Path(folder, "options.json").read_text("utf-8"))
    tagger = analyser.tagger(context=bool(analyser.model_path), **options)
    for done, (route, fields) in enumerate(_WARMING, 1):
        report(done / (len(_WARMING) + 1))
        Routes(tagger, Host.SITE).answer(route, fields)
    return Routes(tagger, Host.SITE, report=report)
