"""The server's front page, with the answer for a word under its forms."""

from html import escape

from oefst.glossary.page_parts import page, paradigm_tables, sense
from oefst.lookup.lexemes import Lexeme
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.readings import RECOGNISED, Reading

NAVIGATION = '<nav><a href="./">oefst</a></nav>\n'


def _lexeme(lexeme: Lexeme, readings: list[Reading], analyser: WordAnalyser, is_first: bool) -> str:
    best = readings[0]
    facts = best.explain().lines() if best.source != "lexicon" else []
    notes = [f"{label}: {text}" for label, text in facts if label not in ("parts", "paradigm")]
    notes += ["This is a guess."] * (best.source not in RECOGNISED)
    reading = sense(lexeme, (reading.tags for reading in readings), analyser.morphology.tagset)
    if tables := paradigm_tables(lexeme, analyser):
        tables = f"<details{' open' * is_first}><summary>Paradigm</summary>{tables}</details>"
    return f"""<section><p class="reading">{reading}</p>
<p class="note">{"<br>".join(map(escape, notes))}</p>{tables}</section>"""


def word_answer(word: str, analyser: WordAnalyser) -> str:
    groups: dict[Lexeme, list[Reading]] = {}
    for reading in analyser.analyse(word):
        groups.setdefault(reading.lexeme, []).append(reading)
    sections = (
        _lexeme(lexeme, own, analyser, not n) for n, (lexeme, own) in enumerate(groups.items())
    )
    return f"<h2>Readings</h2>{''.join(sections) or '<p>No reading.</p>'}"


def front_page(
    analyser: WordAnalyser, word: str = "", answer: str = "", error: str = "", text: str = ""
) -> str:
    """`answer` is markup, and the others are the user's text."""
    letters = "".join(
        f'<button type="button">{escape(c)}</button>' for c in analyser.morphology.alphabet.keyboard
    )
    return page(
        f"{word} – oefst" if word else "oefst",
        f"""<main>
<h1>oefst</h1>
<p class="hint">Look up a word in any spelling, or paste a text to read with a glossary.</p>
{f'<p class="error" role="alert">{escape(error)}</p>' * bool(error)}
<div class="letters" role="group" aria-label="Special letters">{letters}</div>
<form action="./" method="get">
<input type="search" name="word" aria-label="A word" value="{escape(word)}"
  autocapitalize="none" spellcheck="false" required>
<button>Look up</button>
</form>
{answer}
<h2>Read a text</h2>
<form action="read" method="post">
<textarea name="text" rows="8" aria-label="A text" spellcheck="false" required>
{escape(text)}</textarea>
<button>Read</button>
</form>
<footer>For programs: <a href="openapi.json">the JSON routes</a>.</footer>
</main>""",
    )
