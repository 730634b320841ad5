"""A deck for Anki, with a card for each entry."""

import io
import sqlite3
import time
import zipfile
import zlib
from collections.abc import Sequence
from contextlib import closing
from html import escape
from itertools import count

import genanki

from oefst.files.tabular import printable
from oefst.glossary.entries import Entry
from oefst.lookup.dots import without_dots
from oefst.text.tagged import Tagged
from oefst.text.tokens import legible

_CONTEXT = 4
_MODEL = genanki.Model(
    1_702_936_411,  # Anki knows a kind of note by its number, so this must never change
    "oefst word",
    fields=[{"name": name} for name in ("Lemma", "Class", "Gloss", "Forms", "Example")],
    templates=[
        {
            "name": "Word to meaning",
            "qfmt": "<h1>{{Lemma}}</h1><p>{{Example}}</p>",
            "afmt": '{{FrontSide}}<hr id="answer"><h2>{{Gloss}}</h2>'
            "<p><i>{{Class}}</i></p><p>{{Forms}}</p>",
        }
    ],
    css=".card { font: 20px Junicode, 'Times New Roman', serif; text-align: center; }",
)


def _text(text: str) -> str:
    """Anki would read `[sound:…]`, `[latex]` and `\\(…\\)` as commands, even as references."""
    return escape(printable(text)).replace("[", "[<wbr>").replace("\\", "\\<wbr>")


def _example(words: Sequence[Tagged], at: int) -> str:
    start = max(at - _CONTEXT, 0)
    return "".join(
        ("<b>{}</b>" if n == at else "{}").format(_text(legible(word.token)))
        + " " * bool(word.token.after)
        for n, word in enumerate(words[start : at + _CONTEXT + 1], start)
    ).strip()


def deck(title: str, words: Sequence[Tagged], entries: Sequence[Entry], credit: str) -> bytes:
    """The cards come in the order of the text. A later deck of the same title updates them."""
    name = printable(title).replace("::", ":").strip() or "Glossary"
    cards = genanki.Deck(
        2**30 + zlib.crc32(name.encode(errors="replace")) % 2**30, name, _text(credit)
    )
    firsts = {min(use.places[0] for use in entry.uses): entry for entry in entries}
    senses: dict[tuple[str, str, int], int] = {}
    for due, (at, entry) in enumerate(sorted(firsts.items())):
        forms = "<br>".join(f"{_text(use.form)} <i>{_text(use.parse)}</i>" for use in entry.uses)
        forms = "<br>".join(filter(None, [forms, *(_text(str(x)) for x in entry.lexeme.phrases)]))
        fields = [*map(_text, (entry.lemma, entry.facts, entry.lexeme.gloss)), forms]
        key = (without_dots(entry.lemma), entry.lexeme.tags, entry.lexeme.homograph)
        senses[key] = senses.get(key, 0) + 1
        guid = genanki.guid_for(name, *key, senses[key])
        cards.add_note(genanki.Note(_MODEL, [*fields, _example(words, at)], guid=guid, due=due))
    # The library's own writer would leave its database in the temporary folder.
    with closing(sqlite3.connect(":memory:")) as database:
        now = time.time()
        genanki.Package(cards).write_to_db(database.cursor(), now, count(int(now * 1000)))
        database.commit()
        with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("collection.anki2", database.serialize())
            archive.writestr("media", "{}")
    return content.getvalue()
