"""What every page has: its frame, its style and its script, all in the one file."""

import base64
import hashlib
from collections.abc import Iterable
from functools import cache
from html import escape
from importlib.resources import files

from oefst.errors import OefstError
from oefst.lookup.dots import without_dots
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.parses import describe, word_class


@cache
def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def page(title: str, body: str, scripts: Iterable[str]) -> str:
    """`body` is markup. The page's policy lets no script run but our own, and fetches nothing."""
    script = '"use strict";\n' + "\n".join(_asset(f"scripts/{name}.js") for name in scripts)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    policy += f"script-src 'sha256-{digest}'"
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>{_asset("page.css")}</style>
</head>
<body>
{body}
<script>{script}</script>
</body>
</html>
"""


def language_of(analyser: WordAnalyser) -> str:
    """The attribute that marks text as being in the grammar's language, if it names one."""
    code = analyser.morphology.alphabet.code
    return f' lang="{escape(code)}"' if code else ""


def letter_buttons(analyser: WordAnalyser) -> str:
    letters = analyser.morphology.alphabet.keyboard
    buttons = "".join(f'<button type="button">{escape(letter)}</button>' for letter in letters)
    return f'<div class="letters" role="group" aria-label="Special letters">{buttons}</div>'


def linked(text: str, url: str) -> str:
    """A link, if the address is one of the web."""
    return (
        f'<a href="{escape(url)}" rel="noopener">{escape(text)}</a>'
        if url.startswith(("https://", "http://"))
        else escape(text)
    )


def paradigm_tables(lexeme: Lexeme, analyser: WordAnalyser, dots: bool = False) -> str:
    """Nothing for a word that does not inflect, or that was only guessed at from its ending."""
    try:
        is_known = lexeme.tags and lexeme.basis != "ending"
        paradigms = analyser.paradigm(lexeme.lemma + lexeme.tags, dots=dots) if is_known else []
    except OefstError:
        return ""
    for paradigm in paradigms:
        is_own = without_dots(paradigm.lexeme.name) == lexeme.name or paradigm.source == "guess"
        if is_own and len({form.tags for form in paradigm.forms}) > 1:
            tables = "".join(table.html() for table in paradigm.tables if not table.minor)
            facts = "; ".join(
                filter(None, [paradigm.inflection, *paradigm.references[bool(lexeme.id) :]])
            )
            heading = f'<p class="note">{escape(facts)}</p>' if facts else ""
            return f'{heading}<div class="paradigm">{tables}</div>'
    return ""


def sense(lexeme: Lexeme, cells: Iterable[str], tagset: Tagset) -> str:
    """A lemma with its word class, its gloss and the parse of some of its cells."""
    return (
        f"<b>{linked(lexeme.lemma, tagset.link(lexeme.id))}</b> "
        f"<i>{escape(word_class(lexeme, tagset))}</i> "
        f'<span class="gloss">{escape(lexeme.gloss)}</span> '
        f'<span class="parse">{escape(describe(cells, lexeme, tagset))}</span>'
    )
