"""What every page has: its frame, its style and its script, all in the one file."""

import base64
import hashlib
from functools import cache
from html import escape
from importlib.resources import files

from oefst.paradigms import Paradigm, Table


@cache
def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def page(title: str, body: str) -> str:
    """`body` is markup. The page's policy lets no script run but our own, and fetches nothing."""
    script = _asset("page.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-{digest}'"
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


def linked(text: str, url: str) -> str:
    """A link, if the address is one of the web."""
    return (
        f'<a href="{escape(url)}" rel="noopener">{escape(text)}</a>'
        if url.startswith(("https://", "http://"))
        else escape(text)
    )


def _table(table: Table) -> str:
    head = "".join(f'<th scope="col">{escape(name)}</th>' for name in table.columns)
    rows = "".join(
        f'<tr><th scope="row">{escape(label)}</th>'
        + "".join(
            f"<td>{', '.join(f'<span>{escape(form)}</span>' for form in forms) or '–'}</td>"
            for forms in cells
        )
        + "</tr>"
        for label, cells in table.rows
    )
    caption = f"<caption>{escape(table.title)}</caption>" if table.title else ""
    return f"<table>{caption}{f'<tr><td></td>{head}</tr>' * any(table.columns)}{rows}</table>"


def paradigm_tables(paradigm: Paradigm) -> str:
    return f'<div class="paradigm">{"".join(_table(table) for table in paradigm.tables if not table.minor)}</div>'
