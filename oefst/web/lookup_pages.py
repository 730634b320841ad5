"""The server's front page, with the answer for a word under its forms."""

from html import escape

from oefst.analyser import Analyser
from oefst.lookup.lexemes import Lexeme
from oefst.readings import Analysis
from oefst.tools.parses import describe, word_class
from oefst.web.layout import linked, page, paradigm_tables

NAVIGATION = '<nav><a href="./">oefst</a></nav>\n'


def _lexeme(lexeme: Lexeme, analyses: list[Analysis], analyser: Analyser, is_first: bool) -> str:
    tagset = analyser.morphology.tagset
    lines = [
        (label, text)
        for label, text in analyses[0].explain().lines()
        if label in ("standard", "made of", "filter", "spelling")
    ]
    notes = (
        "<br>".join(escape(f"{label}: {text}") for label, text in lines)
        if analyses[0].source != "lexicon"
        else ""
    )
    paradigms = analyser.paradigm(lexeme.lemma + lexeme.tags) if lexeme.basis != "ending" else []
    own = [
        p
        for p in paradigms
        if (p.lexeme == lexeme or p.source == "guess") and len({f.tags for f in p.forms}) > 1
    ]
    tables = (
        f"<details{' open' * is_first}><summary>Paradigm</summary>{paradigm_tables(own[0])}</details>"
        if own
        else ""
    )
    return f"""<section><p class="reading"><b>{linked(lexeme.lemma, tagset.link(lexeme.id))}</b>
<i>{escape(word_class(lexeme, tagset))}{" (a guess)" * (analyses[0].source in ("guess", "edit"))}</i>
<span class="gloss">{escape(lexeme.gloss)}</span>
<span class="parse">{escape(describe((a.tags for a in analyses), lexeme, tagset))}</span></p>
<p class="note">{notes}</p>{tables}</section>"""


def word_answer(word: str, analyser: Analyser) -> str:
    groups: dict[Lexeme, list[Analysis]] = {}
    for analysis in analyser.analyse(word):
        groups.setdefault(analysis.lexeme, []).append(analysis)
    sections = (
        _lexeme(lexeme, own, analyser, not n) for n, (lexeme, own) in enumerate(groups.items())
    )
    return f"<h2>Readings</h2>{''.join(sections) or '<p>No reading.</p>'}"


def front_page(
    analyser: Analyser, word: str = "", answer: str = "", error: str = "", text: str = ""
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
<input type="search" name="word" aria-label="A word" value="{escape(word)}" autocapitalize="none" spellcheck="false" required>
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
