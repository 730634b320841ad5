"""This module writes the reader's layout, which the teacher's page and the students' share."""

from collections.abc import Iterable, Iterator
from html import escape

from oefst.glossary.handout import LEGEND, Handout, StyledRun
from oefst.glossary.lines import Line
from oefst.glossary.numbering import CAESURA
from oefst.glossary.pages.frame import language_of, link_markup
from oefst.glossary.tokens import GlossedToken

# The element and the class of each style of run
ELEMENTS = {
    "headword": ("b", ""),
    "form": ("span", "form"),
    "grammar": ("i", ""),
    "gloss": ("span", "gloss"),
    "doubt": ("sup", ""),
}
_BLOCK = 10  # the lines that a browser lays out, or skips, together
_LONG_TEXT = 1_500  # in tokens; of a longer one the browser lays out only what is in view


def is_clickable(token: GlossedToken) -> bool:
    return token.tagged.is_word or token.tagged.source == "foreign"


def markup(runs: Iterable[StyledRun], language: str) -> str:
    """Return runs as HTML. `language` is the attribute for those in the text's language."""
    parts = []
    for style, text, link in runs:
        name, kind = ELEMENTS.get(style, ("", ""))
        attributes = f' class="{kind}"' if kind else ""
        if style in ("headword", "form"):
            attributes += language
        content = link_markup(text, link)
        parts.append(f"<{name}{attributes}>{content}</{name}>" if name else content)
    return "".join(parts)


def reading_markup(runs: Iterable[StyledRun], parse: str, language: str) -> str:
    """Return the paragraph that states a reading: the runs of its headword, and its parse."""
    parse_markup = f'<span class="parse">{escape(parse)}</span>'
    return f'<p class="reading">{markup(runs, language)} {parse_markup}</p>'


def notes_markup(notes: Iterable[str]) -> str:
    return "".join(f'<p class="note">{escape(note)}</p>' for note in notes if note)


def _words(line: Line, handout: Handout) -> Iterator[str]:
    for token in line.tokens:
        if is_clickable(token):
            kind = "w doubtful" if handout.is_marked(token) else "w"
            yield f'<span class="{kind}" id="w{token.place}">{escape(token.text)}</span>'
        else:
            yield escape(token.text)
        for note in handout.notes.get(token.place, ()):
            yield f'<sup class="note-number">{note.number}</sup>'
        gap = line.gap_after(token)
        yield '<span class="caesura"> </span>' if gap == CAESURA else gap


def _line(line: Line, handout: Handout, language: str) -> str:
    kind = "line" + " half" * line.is_half_line + " paragraph" * line.starts_paragraph
    number = f' data-line="{escape(line.margin)}"' if line.margin else ""
    glosses = " ".join(f"<span>{markup(runs, language)}</span>" for runs in handout.glosses(line))
    return (
        f'<div class="{kind}"{number}><p{language}>{"".join(_words(line, handout))}</p>'
        f'<p class="glosses">{glosses}</p></div>'
    )


def text_markup(handout: Handout) -> str:
    """Return the numbered lines with their glosses."""
    language = language_of(handout.analyser)
    lines = [_line(line, handout, language) for line in handout.lines]
    blocks = ("\n".join(lines[at : at + _BLOCK]) for at in range(0, len(lines), _BLOCK))
    longest = max((len(str(line)) for line in handout.lines), default=0)
    sizes = f"--digits: {handout.margin_width}; --letters: {longest}; --count: {_BLOCK}"
    shape = f'data-glosses="{handout.settings.layout.glosses}"'
    kind = "text long" if is_long(handout) else "text"
    return (
        f'<div class="{kind}" {shape} style="{sizes}"><div>{"</div><div>".join(blocks)}</div></div>'
    )


def is_long(handout: Handout) -> bool:
    return len(handout.tokens) > _LONG_TEXT


def apparatus_markup(handout: Handout, has_entries: bool = True) -> str:
    """Return what follows the text: the notes, the glossary and the small print."""
    language, tagset = language_of(handout.analyser), handout.analyser.morphology.tagset
    notes = "".join(
        f"<li><i>{escape(note.heading)}</i>: {escape(note.text)}</li>"
        for token_notes in handout.notes.values()
        for note in token_notes
    )
    glossary = handout.glossary() if has_entries else []
    items = "\n".join(f"<p>{markup(item, language)}</p>" for item in glossary)
    return f"""<ol id="notes" aria-label="Notes"{"" if notes else " hidden"}>{notes}</ol>
<h2>Glossary</h2>
<div class="glossary">
{items}
</div>
<footer><span id="legend"{"" if handout.has_doubt_marks else " hidden"}>{LEGEND}</span>
Parsed by oefst. {escape(tagset.settings.dictionary.credit)}</footer>"""
