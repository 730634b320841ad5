"""The reading page: a text whose words can be asked about and corrected, and its glossary."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from oefst.corpus.passages import Passage
from oefst.glossary import handouts
from oefst.glossary.entries import MOST_LINES, Entry, Use
from oefst.glossary.lines import lines_of
from oefst.glossary.page_data import PageData, is_correctable, is_doubtful
from oefst.glossary.page_parts import language_of, letter_buttons, linked, page, paradigm_tables
from oefst.morphology.analyser import WordAnalyser
from oefst.text.tagged import Tagged
from oefst.text.tokens import legible

NAVIGATION = '<nav><a href="./">oefst</a></nav>\n'

_WIDEST_NUMBER = 16
_MOST_PARADIGMS = 1_200  # beyond these, only the words as they were tagged have theirs
_SCRIPTS = ("letters", "drafts", "parses", "corrections", "marks", "glossary", "panel", "controls")
_KEYS = {
    "n": "next doubtful word",
    "p": "previous one",
    "← →": "any word",
    "1–9": "choose a reading",
    "a": "use it for all like it",
    "e": "type your own",
    "u": "undo",
    "s": "save",
    "/": "search",
}


def _token(word: Tagged, number: int) -> str:
    if not is_correctable(word):
        return escape(legible(word.token))
    kind = "w" + " doubtful" * is_doubtful(word) + " checked" * word.is_checked
    return f'<span class="{kind}" id="w{number}">{escape(legible(word.token))}</span>'


def _text(passages: Sequence[Passage], language: str) -> str:
    """Each line in a block of its own, with the number by which the glossary cites it."""
    lines, blocks, count = lines_of(passages), [], 0
    for line in lines:
        words = (_token(word, at) + gap for at, (word, gap) in enumerate(line.words, count))
        blocks.append(f'<div data-line="{escape(line.number)}">{line.indent}{"".join(words)}</div>')
        count += len(line.words)
    width = min(max((len(line.number) for line in lines), default=0), _WIDEST_NUMBER)
    return "\n".join([f'<div class="text"{language} style="--digits: {width}">', *blocks, "</div>"])


def _use(use: Use, language: str) -> str:
    places = zip(use.places[:MOST_LINES], use.lines, strict=False)
    links = [f'<a href="#w{at}">{escape(line)}</a>' for at, line in places]
    return (
        f'<span class="form"{language}>{escape(use.form)}</span> '
        + f"<i>{escape(use.parse)}</i> " * bool(use.parse)
        + f"<small>{', '.join(links + ['…'] * (len(use.lines) > MOST_LINES))}</small>"
    )


def _entry(entry: Entry, number: int, language: str) -> str:
    uses = "; ".join(_use(use, language) for use in entry.uses)
    head = f"<b{language}>{linked(entry.lemma, entry.link)}</b> <i>{escape(entry.facts)}</i>"
    gloss = f'<span class="gloss">{escape(entry.lexeme.gloss)}</span>'
    gloss += f' <span class="phrases">{escape(entry.phrases)}</span>' * bool(entry.phrases)
    return f'<p data-lexeme="{number}">{head} {gloss}: {uses}</p>'


def _panel(analyser: WordAnalyser, language: str) -> str:
    return f"""<aside id="panel" aria-label="The chosen word" hidden>
<h2 id="word"{language}></h2>
<div id="answer" aria-live="polite"></div>
<div id="choices"></div>
<p><button id="all" type="button"><kbd>a</kbd> <span></span></button></p>
<details id="own"><summary><kbd>e</kbd> Type your own</summary>
<form id="own-form">
<label>Lemma <input name="lemma"{language} required autocapitalize="none" spellcheck="false"
  autocomplete="off"></label>
<label>Gloss <input name="gloss" autocomplete="off"></label>
<label>Word class <select name="kind"></select></label>
<label>Parse <select name="cell"></select></label>
<p><button>Use here</button> <button name="everywhere">Use for all like it</button></p>
{letter_buttons(analyser)}
</form></details>
<div id="paradigm"></div>
<button id="close" type="button" aria-label="Close">×</button>
</aside>"""


def _downloads() -> Iterator[str]:
    yield '<form id="handouts" action="handout" method="post">'
    for name in ("conllu", "title", "omit", "marks"):
        yield f'<input type="hidden" name="{name}">'
    for name, own in handouts.FORMATS.items():
        if own.is_installed and name != "conllu":
            yield f'<button name="format" value="{name}">{own.label}</button>'
    yield "</form>"


def _switch(analyser: WordAnalyser, has_marks: bool) -> str:
    """Return the button that shows macrons and dots, if the grammar has rules for dots."""
    return bool(analyser.dotter.dots) * (
        f'<button id="marks" type="button" aria-pressed="{str(has_marks).lower()}" '
        'title="Show macrons and dots" aria-label="Macrons and dots">ā ċ ġ</button>'
    )


def _tools(is_served: bool, switch: str) -> str:
    printing = '<button id="print" type="button">Print</button>'
    menu = (
        f"<details><summary>Handout</summary><div>{printing}{''.join(_downloads())}</div></details>"
    )
    return f"""<div id="tools" role="toolbar" aria-label="Correcting">
<button id="next" type="button"></button>
<button id="undo" type="button">Undo</button>
<button id="save" type="button">Save<span class="wide"> CoNLL-U</span></button>
{menu if is_served else printing}
{switch}
<input id="search" type="search" aria-label="Search the text and the glossary" placeholder="Search"
  autocapitalize="none" spellcheck="false">
<p id="status" role="status"></p>
</div>"""


def reading_page(
    title: str,
    passages: Iterable[Passage],
    entries: Iterable[Entry],
    analyser: WordAnalyser,
    omit_common: int = 0,
    is_served: bool = False,
    has_marks: bool = False,
) -> str:
    """A page that `is_served` can ask the server for handouts.

    One that `has_marks` opens with its macrons and dots switched on.
    """
    passages, language, data = (
        list(passages),
        language_of(analyser),
        PageData(analyser, omit_common),
    )
    glossary = "\n".join(_entry(entry, data.number(entry.lexeme), language) for entry in entries)
    chosen = {data.number(w.reading.lexeme) for own in passages for w in own.words if w.is_word}
    facts = data.json(title, passages)
    templates = "".join(
        f'<template id="p{number}"><h3>Paradigm</h3>{tables}</template>'
        for lexeme, number in data.lexemes.items()
        if (number in chosen or number < _MOST_PARADIGMS)
        and (tables := paradigm_tables(lexeme, analyser, dots=True))
    )
    keys = " ".join(f"<span><kbd>{key}</kbd> {effect}</span>" for key, effect in _KEYS.items())
    credit = analyser.morphology.tagset.credit
    body = f"""<main class="edition">
{NAVIGATION * is_served}<h1>{escape(title)}</h1>
<p class="hint">Click or tap a word to see its reading, or to change it.
<span class="doubtful">Doubtful</span> and <span class="checked">checked</span> words
are marked.</p>
<p class="hint keys">{keys}</p>
{_text(passages, language)}
{_panel(analyser, language)}
{_tools(is_served, _switch(analyser, has_marks))}
<h2>Glossary</h2>
<div class="glossary">
{glossary}
</div>
<footer>Parsed by oefst; a reading that nobody has checked may be wrong. {escape(credit)}</footer>
</main>
{templates}
<script type="application/json" id="data">{facts}</script>"""
    return page(title, body, _SCRIPTS)
