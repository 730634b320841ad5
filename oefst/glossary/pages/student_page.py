"""This module writes the students' page: the reader's layout, with one answer for each word."""

from html import escape

from oefst.glossary.entries import Entry, bare_entry
from oefst.glossary.handout import Handout, headword_runs
from oefst.glossary.pages import reader
from oefst.glossary.pages.frame import Host, data_element, language_of, page
from oefst.glossary.pages.paradigms import packed_paradigms
from oefst.glossary.tokens import GlossedToken


def _answer(token: GlossedToken, entry: Entry, handout: Handout) -> str:
    """Return the markup that the panel shows when a word is clicked."""
    if not token.tagged.is_word:
        return '<p class="note">A word of another language.</p>'
    edit = handout.settings.edits.get(token.lexeme.name)
    gloss = token.sense or (edit and edit.gloss) or entry.lexeme.gloss
    runs = headword_runs(entry.lemma, entry.link, entry.word_class, gloss)
    notes = [f"{entry.lexeme.usage} {entry.phrases}".strip(), token.note]
    if handout.is_marked(token):
        notes.append("This reading is doubtful, and nobody has checked it.")
    heading = reader.reading_markup(runs, token.parse, language_of(handout.analyser))
    return heading + reader.notes_markup(notes)


def student_page(handout: Handout) -> str:
    """Return one page that needs no other file, and that can be read and printed with no script."""
    analyser, dots = handout.analyser, handout.settings.layout.dots
    tokens, answers = list(filter(reader.is_clickable, handout.tokens)), dict[str, int]()
    words = []
    for token in tokens:
        entry = handout.entry_of(token) or bare_entry(token.lexeme, analyser, dots)
        answer = _answer(token, entry, handout)
        words.append((answers.setdefault(answer, len(answers)), token.lexeme.name, token.cells))
    paradigms = packed_paradigms(dict.fromkeys(x.lexeme for x in tokens), analyser, dots)
    body = f"""<main class="edition student">
<h1>{escape(handout.title)}</h1>
<p class="hint">Click or tap a word for its meaning, its parse and its paradigm.</p>
{reader.text_markup(handout)}
<aside id="panel" aria-label="The chosen word" hidden>
<h2 id="word"{language_of(analyser)}></h2>
<div id="answer" aria-live="polite"></div>
<div id="paradigm"></div>
<button id="close" type="button" aria-label="Close">×</button>
</aside>
{reader.apparatus_markup(handout)}
</main>
{data_element("data", {"answers": list(answers), "words": words}, reader.is_long(handout))}
{data_element("paradigms", paradigms, is_packed=True)}"""
    return page("student", handout.title, body, Host.FILE)
