"""The reading page: a text whose words can be asked about, and its glossary."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import pairwise

from oefst.corpus.passages import Passage
from oefst.glossary.entries import Entry, likely_cells
from oefst.glossary.page_parts import linked, page, paradigm_tables, sense
from oefst.lookup.lexemes import Lexeme
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.readings import RECOGNISED
from oefst.text.tagged import Tagged
from oefst.text.tokens import legible, spacing

_MOST_ALTERNATIVES = 4
_MOST_CELLS = 4
_DEEPEST_MARGIN = 12
_WIDEST_NUMBER = 16
_SOURCES = {
    "variant": "Not the standard spelling.",
    "compound": "Not in the dictionary; read by its parts.",
    "edit": "Not recognised; this is the nearest word.",
    "guess": "Not recognised; this is a guess from the ending.",
    "none": "Not recognised.",
}


class _Page:
    """Each distinct card and paradigm is written once, as a template that the script shows."""

    def __init__(self, analyser: WordAnalyser) -> None:
        self._tagset = analyser.morphology.tagset
        self.cards: dict[str, int] = {}
        self.paradigms: dict[Lexeme, int] = {}

    def _card(self, word: Tagged) -> str:
        chosen = tuple(likely_cells(word))
        others: dict[Lexeme, list[str]] = {}
        for reading, _ in word.ranked():
            is_given = reading.lexeme == word.reading.lexeme and reading.tags.startswith(chosen)
            if not is_given and len(own := others.setdefault(reading.lexeme, [])) < _MOST_CELLS:
                own.append(reading.tags)
        items = "".join(
            f"<li>{sense(*item, self._tagset)}</li>"
            for item in list(others.items())[:_MOST_ALTERNATIVES]
        )
        note = f'<p class="note">{_SOURCES[word.source]}</p>' if word.source in _SOURCES else ""
        return (
            f'<p class="reading">{sense(word.reading.lexeme, chosen, self._tagset)}</p>{note}'
            + f"<h3>Or, in another context</h3><ul>{items}</ul>" * bool(items)
        )

    def token(self, word: Tagged) -> str:
        if not word.is_word:
            return escape(legible(word.token))
        card = self.cards.setdefault(self._card(word), len(self.cards))
        paradigm = self.paradigms.setdefault(word.reading.lexeme, len(self.paradigms))
        kind = "w" if word.source in RECOGNISED else "w doubtful"
        templates = f'data-card="c{card}" data-paradigm="p{paradigm}"'
        return f'<span class="{kind}" {templates}>{escape(legible(word.token))}</span>'


def _paradigm(lexeme: Lexeme, analyser: WordAnalyser) -> str:
    tables = paradigm_tables(lexeme, analyser)
    return tables and f"<h3>Paradigm</h3>{tables}"


def _entry(entry: Entry) -> str:
    uses = "; ".join(
        f'<span class="form">{escape(use.form)}</span> '
        + f"<i>{escape(use.parse)}</i> " * bool(use.parse)
        + f"<small>{escape(use.where)}</small>"
        for use in entry.uses
    )
    head = f"<b>{linked(entry.lemma, entry.link)}</b> <i>{escape(entry.facts)}</i>"
    return f'<p>{head} <span class="gloss">{escape(entry.lexeme.gloss)}</span>: {uses}</p>'


def _numbered_lines(passages: Sequence[Passage], builder: _Page) -> str:
    """Each line in a block of its own, with the number by which the glossary cites it."""
    lines, numbers = [""], dict[int, str]()
    has_refs = any(word.token.ref for passage in passages for word in passage.words)
    for passage in passages:
        for word, gap in zip(passage.words, passage.gaps(), strict=True):
            numbers.setdefault(len(lines) - 1, word.token.ref if has_refs else str(word.token.line))
            first, *rest = spacing(gap).split("\n")
            lines[-1] += builder.token(word) + first
            # An indent is mostly room for the numbers; a deep one sets off a half-line.
            lines += [indent * (len(indent) > _DEEPEST_MARGIN) for indent in rest]
    while lines and not lines[-1].strip():
        lines.pop()
    shown = {n: ref for (_, last), (n, ref) in pairwise([(0, ""), *numbers.items()]) if ref != last}
    width = min(max(map(len, shown.values()), default=0), _WIDEST_NUMBER)
    blocks = "\n".join(
        f'<div data-line="{escape(shown.get(n, ""))}">{line}</div>' for n, line in enumerate(lines)
    )
    return f'<div class="text" style="--digits: {width}">\n{blocks}\n</div>'


def reading_page(
    title: str,
    passages: Iterable[Passage],
    entries: Iterable[Entry],
    analyser: WordAnalyser,
    navigation: str = "",
) -> str:
    """`navigation` is markup to put above the title."""
    builder = _Page(analyser)
    text = _numbered_lines(list(passages), builder)
    templates = [
        f'<template id="c{number}">{card}</template>' for card, number in builder.cards.items()
    ]
    templates += [
        f'<template id="p{n}">{_paradigm(lexeme, analyser)}</template>'
        for lexeme, n in builder.paradigms.items()
    ]
    glossary = "\n".join(map(_entry, entries))
    credit = analyser.morphology.tagset.settings.get("dictionary", {}).get("credit", "")
    body = f"""{navigation}<div class="edition">
<main>
<h1>{escape(title)}</h1>
<p class="hint">Click or tap a word. On a keyboard, press Tab, then move with the arrow keys.</p>
{text}
<h2>Glossary</h2>
<div class="glossary">
{glossary}
</div>
<footer>Parsed automatically by oefst, so some readings will be wrong. {escape(credit)}</footer>
</main>
<aside id="panel" aria-live="polite" aria-label="The chosen word" hidden>
<button id="close" type="button" aria-label="Close">×</button>
<h2 id="word"></h2>
<div id="answer"></div>
</aside>
</div>
{"".join(templates)}"""
    return page(title, body)
