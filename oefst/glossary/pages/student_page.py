"""The page for a class: the reader's layout, with one answer for each word that is clicked."""

from html import escape

from oefst.glossary.entries import Entry, bare_entry
from oefst.glossary.handout import Handout, StyledRun
from oefst.glossary.pages.frame import Host, embedded, language_of, page
from oefst.glossary.pages.paradigms import packed_paradigms
from oefst.glossary.pages.reader import apparatus_markup, is_clickable, is_long, markup, text_markup
from oefst.glossary.tokens import GlossedToken


def _answer(token: GlossedToken, entry: Entry, handout: Handout) -> str:
    if not token.tagged.is_word:
        return '<p class="note">A word of another language.</p>'
    space, edit = StyledRun("plain", " "), handout.settings.edits.get(token.lexeme.name)
    gloss = token.sense or (edit and edit.gloss) or entry.lexeme.gloss
    runs = [
        StyledRun("headword", entry.lemma, entry.link),
        space,
        StyledRun("grammar", entry.word_class),
    ]
    reading = markup([*runs, space, StyledRun("gloss", gloss)], language_of(handout.analyser))
    usage = f"{entry.lexeme.usage} {entry.phrases}".strip()
    doubt = "This reading is doubtful, and nobody has checked it." * handout.is_marked(token)
    remarks = (f'<p class="note">{escape(x)}</p>' for x in (usage, token.note, doubt) if x)
    parse = f'<span class="parse">{escape(token.parse)}</span>'
    return f'<p class="reading">{reading} {parse}</p>{"".join(remarks)}'


def student_page(handout: Handout) -> str:
    """Return one page that needs no other file, and that can be read and printed with no script."""
    analyser, dots = handout.analyser, handout.settings.layout.dots
    tokens, answers = list(filter(is_clickable, handout.tokens)), dict[str, int]()
    words = []
    for token in tokens:
        entry = handout.entry_of(token) or bare_entry(token.lexeme, analyser, dots)
        answer = _answer(token, entry, handout)
        words.append((answers.setdefault(answer, len(answers)), token.lexeme.name, token.cells))
    paradigms = packed_paradigms(dict.fromkeys(x.lexeme for x in tokens), analyser, dots)
    body = f"""<main class="edition student">
<h1>{escape(handout.title)}</h1>
<p class="hint">Click or tap a word for its meaning, its parse and its paradigm.</p>
{text_markup(handout)}
<aside id="panel" aria-label="The chosen word" hidden>
<h2 id="word"{language_of(analyser)}></h2>
<div id="answer" aria-live="polite"></div>
<div id="paradigm"></div>
<button id="close" type="button" aria-label="Close">×</button>
</aside>
{apparatus_markup(handout)}
</main>
{embedded("data", {"answers": list(answers), "words": words}, is_long(handout))}
{embedded("paradigms", paradigms, True)}"""
    return page("student", handout.title, body, Host.FILE)
