"""The server's front page, with the answer for a word under its forms."""

from html import escape

from oefst.glossary.page_parts import language_of, letter_buttons, page, paradigm_tables, sense
from oefst.lookup.lexemes import Lexeme
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.readings import RECOGNISED, Reading

_MOST_WORDS = 100


def _section(
    lexeme: Lexeme, cells: list[str], notes: list[str], analyser: WordAnalyser, is_first: bool
) -> str:
    notes = [*filter(None, [lexeme.usage]), *map(str, lexeme.phrases), *notes]
    if tables := paradigm_tables(lexeme, analyser):
        tables = f"<details{' open' * is_first}><summary>Paradigm</summary>{tables}</details>"
    return f"""<section><p class="reading">{sense(lexeme, cells, analyser.morphology.tagset)}</p>
<p class="note">{"<br>".join(map(escape, notes))}</p>{tables}</section>"""


def _lexeme(lexeme: Lexeme, readings: list[Reading], analyser: WordAnalyser, is_first: bool) -> str:
    best = readings[0]
    facts = best.explain().lines() if best.source != "lexicon" else []
    notes = [f"{label}: {text}" for label, text in facts if label not in ("parts", "paradigm")]
    notes += ["This is a guess."] * (best.source not in RECOGNISED)
    return _section(lexeme, [reading.tags for reading in readings], notes, analyser, is_first)


def word_answer(word: str, analyser: WordAnalyser) -> str:
    groups: dict[Lexeme, list[Reading]] = {}
    for reading in analyser.analyse(word):
        groups.setdefault(reading.lexeme, []).append(reading)
    sections = (
        _lexeme(lexeme, own, analyser, not n) for n, (lexeme, own) in enumerate(groups.items())
    )
    return f"<h2>Readings</h2>{''.join(sections) or '<p>No reading.</p>'}"


def english_answer(word: str, analyser: WordAnalyser) -> str:
    found = analyser.english(word)[:_MOST_WORDS]
    entries = "".join(_section(lexeme, [], [], analyser, False) for lexeme in found)
    return f"<h2>Words for ‘{escape(word)}’</h2>{entries or '<p>No gloss has it.</p>'}"


def front_page(
    analyser: WordAnalyser,
    word: str = "",
    answer: str = "",
    error: str = "",
    text: str = "",
    english: str = "",
) -> str:
    """`answer` is markup, and the others are the user's text."""
    language = language_of(analyser)
    return page(
        f"{word or english} – oefst" if word or english else "oefst",
        f"""<main>
<h1>oefst</h1>
<p class="hint">Look up a word in any spelling, or paste a text to read with a glossary.</p>
{f'<p class="error" role="alert">{escape(error)}</p>' * bool(error)}
{letter_buttons(analyser)}
<form action="./" method="get">
<input type="search" name="word" aria-label="A word" value="{escape(word)}"{language}
  autocapitalize="none" spellcheck="false" required>
<button>Look up</button>
</form>
<form action="./" method="get"><p>
<input type="search" name="english" aria-label="English" value="{escape(english)}" required>
<button>From English</button>
</p></form>
{answer}
<h2>Read a text</h2>
<form action="read" method="post">
<textarea name="text" rows="8" aria-label="A text" spellcheck="false"{language} required>
{escape(text)}</textarea>
<input name="title" aria-label="Title" placeholder="Title">
<button>Read</button>
</form>
<h2>Go on correcting</h2>
<ul id="drafts"></ul>
<form id="resume" action="resume" method="post">
<input type="hidden" name="title"><input type="hidden" name="conllu">
<label>A saved file <input id="saved" type="file" accept=".conllu"></label>
</form>
<footer>For programs: <a href="openapi.json">the JSON routes</a>.</footer>
</main>""",
        ("letters", "drafts", "front"),
    )
