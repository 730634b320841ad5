"""This module writes the teacher's page: the reader's layout, with tools to correct and export."""

from html import escape

from oefst.glossary import handouts
from oefst.glossary.handout import Handout
from oefst.glossary.pages.frame import Host, data_element, language_of, letter_buttons, page
from oefst.glossary.pages.page_data import PageData
from oefst.glossary.pages.paradigms import packed_paradigms
from oefst.glossary.pages.reader import apparatus_markup, is_long, text_markup
from oefst.morphology.analyser import WordAnalyser

LONGEST_TITLE = 200

_MAX_PARADIGMS = 1_200  # beyond these, only the words as they were tagged have theirs
_KEYS = {
    "n": "next doubt",
    "p": "previous",
    "← →": "any word",
    "1–9": "choose",
    "g": "gloss and notes",
    "e": "type your own",
    "u": "undo",
    "s": "save",
    "/": "search",
}


def _panel(analyser: WordAnalyser) -> str:
    """Return the panel in which the chosen word is shown and corrected."""
    language = language_of(analyser)
    return f"""<aside id="panel" aria-label="The chosen word" hidden>
<h2 id="word"{language}></h2>
<div id="answer" aria-live="polite"></div>
<div id="choices"></div>
<p><button id="all" type="button"><kbd>a</kbd> <span></span></button>
<button id="all-parsed" type="button"><kbd>A</kbd> <span></span></button></p>
<details id="glossing"><summary><kbd>g</kbd> Gloss and notes</summary>
<form id="glossing-form">
<div id="entry-fields">
<label>Sense here <input name="sense" autocomplete="off"></label>
<div id="senses" role="group" aria-label="The entry's senses"></div>
<label>Entry’s gloss <input name="gloss" autocomplete="off"></label>
<label class="box"><input name="left_out" type="checkbox"> Leave this entry out</label>
</div>
<label>Note on word <input name="note" autocomplete="off"></label>
<label>Note on line <input name="lineNote" autocomplete="off"></label>
{letter_buttons(analyser)}
</form></details>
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


def _downloads(host: Host) -> str:
    """Return a button for each installed format, or advice if the page has no host to ask."""
    if host is Host.FILE:
        return (
            '<p class="note">For Word, LaTeX, Anki or the students’ page, save, and give the file '
            "to <code>oefst gloss</code> or to oefst’s front page.</p>"
        )
    return "".join(
        f'<button type="button" data-format="{name}">{format_.label}</button>'
        for name, format_ in handouts.FORMATS.items()
        if format_.is_installed and name != "conllu"
    )


def _tools(analyser: WordAnalyser, host: Host) -> str:
    """Return the toolbar, with its menu of the handout's settings."""
    switch = (
        '<button id="marks" type="button" title="Show macrons and dots" '
        'aria-label="ā ċ ġ: macrons and dots">ā ċ ġ</button>'
    )
    return f"""<div id="tools" role="toolbar" aria-label="Correcting">
<button id="next" type="button">Next</button>
<button id="undo" type="button">Undo</button>
<button id="save" type="button">Save</button>
<details id="menu"><summary>Handout</summary><form id="settings">
<label>Title <input name="title" maxlength="{LONGEST_TITLE}" autocomplete="off"></label>
<label>Glosses <select name="glosses"><option value="beside">beside the lines</option>
<option value="beneath">beneath the lines</option><option value="none">only at the back</option>
</select></label>
<label class="count">No gloss for the <input name="known" type="number" min="0" max="99999">
commonest words</label>
<label class="count">No entry for the <input name="omit_common" type="number" min="0" max="99999">
commonest words</label>
<label class="box"><input name="hide_doubts" type="checkbox"> Hide the ? on doubtful words</label>
<div id="downloads"><button id="print" type="button">Print</button>{_downloads(host)}</div>
</form></details>
{switch if analyser.dotter.dots else ""}
<input id="search" type="search" aria-label="Search the text and the glossary" placeholder="Search"
  autocapitalize="none" spellcheck="false">
<p id="status" role="status"></p>
</div>"""


def correcting_page(handout: Handout, conllu: str, host: Host) -> str:
    """Return the teacher's page. A file embeds its paradigms, and any other page asks its host.

    A long text's glossary is left to the script, which draws it in any case.
    """
    analyser, data, paradigms = handout.analyser, PageData(handout), ""
    if host is Host.FILE:
        chosen = {token.lexeme for token in handout.tokens}
        lexemes = (x for x, at in data.lexemes.items() if x in chosen or at < _MAX_PARADIGMS)
        packed = packed_paradigms(lexemes, analyser, dots=True)
        paradigms = data_element("paradigms", packed, is_packed=True)
    keys = " ".join(f"<span><kbd>{key}</kbd> {effect}</span>" for key, effect in _KEYS.items())
    navigation = "" if host is Host.FILE else '<nav><a href="./">oefst</a></nav>\n'
    body = f"""<main class="edition correcting">
{navigation}<h1>{escape(handout.title)}</h1>
<p class="hint">Click or tap a word to see its reading, or to change it. Marked are a
<span class="unsure-word">doubtful word</span>, a <span class="unsure-parse">doubtful parse</span>
and a <span class="checked">checked word</span>.</p>
<p class="hint keys">{keys}</p>
{text_markup(handout)}
{_panel(analyser)}
{_tools(analyser, host)}
{apparatus_markup(handout, has_entries=not is_long(handout))}
</main>
{data_element("data", data.record(conllu), is_long(handout))}
{paradigms}"""
    return page("correcting", handout.title, body, host)
