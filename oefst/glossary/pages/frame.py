"""This module wraps a page's body in its frame, style and script, all in one file."""

import base64
import hashlib
import json
import zlib
from enum import Enum, auto
from functools import cache
from html import escape
from importlib.resources import files

from oefst.morphology.analyser import WordAnalyser

# The files in scripts/ that make up the script of each kind of page
_SCRIPTS = {
    "front": "letters drafts front",
    "student": "selecting paradigms student",
    "correcting": "letters drafts host selecting paradigms corrections saving handout search "
    "panel glossing own_word controls",
}


class Host(Enum):
    """A host is where a page comes from, which decides what the page may request."""

    FILE = auto()
    SERVER = auto()
    SITE = auto()


@cache
def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


@cache
def _script(kind: str) -> str:
    """Return the script of a kind of page.

    It declares nothing global, since the site shows page after page in one window.
    """
    parts = (_asset(f"scripts/{name}.js") for name in ["elements", *_SCRIPTS[kind].split()])
    return '(async () => {\n"use strict";\n' + "\n".join(parts) + "})();"


def _policy(kind: str, host: Host) -> str:
    """Return a Content Security Policy that runs only our script, and lets no text go elsewhere."""
    # A window keeps the policy of every page that it has shown, so the site's pages share one.
    scripts = map(_script, _SCRIPTS if host is Host.SITE else [kind])
    digests = (base64.b64encode(hashlib.sha256(x.encode()).digest()).decode() for x in scripts)
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src "
    policy += " ".join(f"'sha256-{digest}'" for digest in digests)
    more = {Host.SERVER: "; connect-src 'self'", Host.SITE: " 'self'; form-action 'none'"}
    return policy + more.get(host, "")


def page(kind: str, title: str, body: str, host: Host) -> str:
    """Return a whole page, with the script of its kind. `body` is markup."""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_policy(kind, host)}">
<link rel="icon" href="data:,">
<title>{escape(title)}</title>
<style>{_asset("page.css")}</style>
</head>
<body>
{body}
<script>{_script(kind)}</script>
</body>
</html>
"""


def data_element(name: str, value: object, is_packed: bool) -> str:
    """Return an element that holds data for the script: JSON, deflated if it `is_packed`."""
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    if not is_packed:
        text = text.replace("<", "\\u003c")
        return f'<script type="application/json" id="{name}">{text}</script>'
    packed = base64.b64encode(zlib.compress(text.encode(errors="backslashreplace"), 9)).decode()
    return f'<script type="application/zlib" id="{name}">{packed}</script>'


def language_of(analyser: WordAnalyser) -> str:
    """Return the attribute that marks text as being in the grammar's language, if it names one."""
    code = analyser.morphology.alphabet.code
    return f' lang="{escape(code)}"' if code else ""


def letter_buttons(analyser: WordAnalyser) -> str:
    """Return a button for each special letter of the grammar's keyboard."""
    letters = analyser.morphology.alphabet.keyboard
    buttons = "".join(f'<button type="button">{escape(letter)}</button>' for letter in letters)
    return f'<div class="letters" role="group" aria-label="Special letters">{buttons}</div>'


def link_markup(text: str, url: str) -> str:
    """Return text as a link if the URL is HTTP, HTTPS or a fragment, or else as plain text."""
    is_safe = url.startswith(("https://", "http://", "#"))
    return f'<a href="{escape(url)}">{escape(text)}</a>' if is_safe else escape(text)
