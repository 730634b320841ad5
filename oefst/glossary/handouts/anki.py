"""This module writes a deck for Anki, with a card for each entry."""

import io
import sqlite3
import time
import zipfile
import zlib
from collections.abc import Sequence
from contextlib import closing
from html import escape
from itertools import count, islice

import genanki

from oefst.files.tabular import printable
from oefst.glossary.entries import DOUBT_MARK, Entry
from oefst.glossary.handout import Handout
from oefst.glossary.tokens import GlossedToken

_INCIPIT = 8  # so many words tell one text from another
_CONTEXT = 4  # tokens on each side of the word in a card's example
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
    """Escape text for a card, and break up anything that Anki would read as a command.

    Anki acts on `[sound:…]`, `[latex]` and `\\(…\\)` even if they are character references.
    """
    return escape(printable(text)).replace("[", "[<wbr>").replace("\\", "\\<wbr>")


def _example(tokens: Sequence[GlossedToken], at: int) -> str:
    """Return the token at an index in bold, with its context."""
    return "".join(
        ("<b>{}</b>" if token.place == at else "{}").format(_text(token.text))
        + " " * bool(token.gap)
        for token in tokens[max(at - _CONTEXT, 0) : at + _CONTEXT + 1]
    ).strip()


def _forms(entry: Entry, handout: Handout) -> str:
    """Return an entry's forms, fixed phrases and notes, one to a line."""
    lines = [
        f"{_text(use.form)} <i>{_text(use.parse)}</i>{DOUBT_MARK * bool(use.doubtful)}"
        + f" ‘{_text(use.sense)}’" * bool(use.sense)
        for use in entry.uses
    ]
    notes = filter(None, (handout.tokens[place].note for place in entry.places))
    return "<br>".join([*lines, *(_text(str(x)) for x in (*entry.lexeme.phrases, *notes))])


def deck(handout: Handout) -> bytes:
    """Return a deck whose cards come in the order of the text.

    The deck and its cards are known by the text's first words, so that a later deck updates them
    whatever its file or its title is called.
    """
    tokens, key = handout.tokens, handout.analyser.morphology.alphabet.key
    words = (x.tagged.token.decoded for x in tokens if any(map(str.isalpha, x.text)))
    incipit = " ".join(map(key, islice(words, _INCIPIT)))
    name = printable(handout.title).replace("::", ":").strip() or "Glossary"
    number = 2**30 + zlib.crc32(incipit.encode(errors="replace")) % 2**30
    cards = genanki.Deck(number, name, _text(handout.credit))
    firsts = {min(use.places[0] for use in entry.uses): entry for entry in handout.entries}
    for due, (at, entry) in enumerate(sorted(firsts.items())):
        fields = [*map(_text, (entry.lemma, entry.facts, entry.lexeme.gloss))]
        fields += [_forms(entry, handout), _example(tokens, at)]
        guid = genanki.guid_for(incipit, tokens[at].lexeme.name)
        cards.add_note(genanki.Note(_MODEL, fields, guid=guid, due=due))
    # The library's own writer would leave its database in the temporary folder.
    with closing(sqlite3.connect(":memory:")) as database:
        now = time.time()
        genanki.Package(cards).write_to_db(database.cursor(), now, count(int(now * 1000)))
        database.commit()
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("collection.anki2", database.serialize())
            archive.writestr("media", "{}")
    return content.getvalue()
