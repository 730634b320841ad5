"""This module writes the front page: a box for a word, a phrase or a text, and the answer."""

from html import escape

from oefst.glossary.pages.frame import Host, letter_buttons, page
from oefst.morphology.analyser import WordAnalyser

LONGEST_PHRASE = 8
"""The most words that a phrase has. Anything longer, or of several lines, is a text."""

_LONGEST_TITLE = 60
_FOOTERS = {
    Host.SERVER: 'For programs: <a href="openapi.json">the JSON routes</a>.',
    Host.SITE: "The analyser runs in your browser, so nothing that you type leaves this device. "
    'Its <a href="licences.txt">licences and sources</a>.',
}


def front_page(
    analyser: WordAnalyser, host: Host, typed: str = "", answer: str = "", error: str = ""
) -> str:
    """Return the page with what was `typed` in its box. `answer` is markup."""
    language = escape(analyser.morphology.alphabet.language)
    languages = f" in {language} or modern English" if language else ""
    title = f"{typed[:_LONGEST_TITLE]} – oefst" if answer else "oefst"
    body = f"""<main>
<h1>oefst</h1>
<p class="hint">Look up a word in any spelling, or paste a text to make a glossed page of it.</p>
{f'<p class="error" role="alert">{escape(error)}</p>' if error else ""}
<form id="asking" action="./" method="post" data-most-words="{LONGEST_PHRASE}">
<label for="box">A word{languages}, a phrase, or a text</label>
<textarea id="box" name="text" rows="2" autocapitalize="none" spellcheck="false" required autofocus>
{escape(typed)}</textarea>
{letter_buttons(analyser)}
<button id="go">Look up</button>
</form>
{answer}
<h2>Go on correcting</h2>
<ul id="drafts"></ul>
<form id="resume" action="resume" method="post">
<input type="hidden" name="title"><input type="hidden" name="conllu">
<label>Open a saved file <input id="saved" type="file" accept=".conllu"></label>
</form>
<footer>{escape(analyser.morphology.tagset.settings.dictionary.credit)} {_FOOTERS[host]}</footer>
</main>"""
    return page("front", title, body, host)
