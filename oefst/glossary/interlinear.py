"""This module lays out a text with each word above its lemma, its parse and its gloss."""

from collections.abc import Iterator
from dataclasses import replace

from oefst.files.tabular import align_columns, printable
from oefst.glossary.entries import DOUBT_MARK, bare_entry
from oefst.glossary.form_glosses import form_gloss
from oefst.glossary.handout import LEGEND, Handout
from oefst.glossary.lines import Line
from oefst.glossary.tokens import LEMMA, PARSE, GlossedToken
from oefst.lookup.tagset import tags_in

_WIDTH = 92  # in characters, without the margin
_TIERS = 4  # the word, its lemma, its parse and its gloss


def _gloss(token: GlossedToken, handout: Handout) -> str:
    """Return a word's gloss, inflected to suit its form.

    A sense that the teacher typed, and did not choose from the entry, is left as it is.
    """
    lexeme, edit = token.lexeme, handout.settings.edits.get(token.lexeme.name)
    gloss = (edit and edit.gloss) or lexeme.gloss
    if token.sense and token.sense not in replace(lexeme, gloss=gloss).senses:
        return token.sense
    edited = replace(lexeme, gloss=token.sense or gloss)
    is_teachers_gloss = edited.senses[:1] != lexeme.senses[:1]
    return form_gloss(
        edited, token.tagged.tags, handout.analyser.morphology.tagset, is_teachers_gloss
    )


def _column(token: GlossedToken, handout: Handout) -> list[str]:
    """Return a word's text for each tier."""
    analyser, doubt = handout.analyser, token.doubt if handout.is_marked(token) else ""
    kind = "".join(map(analyser.morphology.tagset.label, tags_in(token.tagged.tags)[:1]))
    entry = handout.entry_of(token)
    entry = entry or bare_entry(token.lexeme, analyser, handout.settings.layout.dots)
    return [
        token.text,
        entry.lemma + DOUBT_MARK * (doubt == LEMMA),
        (token.parse or kind) + DOUBT_MARK * (doubt == PARSE),
        _gloss(token, handout),
    ]


def _columns(line: Line, handout: Handout) -> list[list[str]]:
    """Return the columns of a line. Punctuation joins the column of the word that it touches."""
    columns, is_joined = list[list[str]](), False
    for token in line.tokens:
        is_word = token.tagged.is_word
        column = _column(token, handout) if is_word else [token.text, "", "", ""]
        if is_joined and not (is_word and columns[-1][1]):
            last = columns.pop()
            column = [last[0] + column[0], *(column if is_word else last)[1:]]
        columns.append(list(map(printable, column)))
        is_joined = not token.gap
    return columns


def _blocks(columns: list[list[str]]) -> Iterator[list[list[str]]]:
    """Yield the columns in groups that fit the width of the page."""
    block, width = list[list[str]](), 0
    for column in columns:
        column_width = max(map(len, column)) + 2
        if block and width + column_width > _WIDTH:
            yield block
            block, width = [], 0
        block.append(column)
        width += column_width
    if block:
        yield block


def interlinear(handout: Handout) -> str:
    """Lay a text out in columns, with each line's notes under it."""
    texts = [printable(handout.title)]
    margin = max((len(line.number) + 2 for line in handout.lines), default=0)
    for line in handout.lines:
        for index, block in enumerate(_blocks(_columns(line, handout))):
            rows = align_columns([[column[tier] for column in block] for tier in range(_TIERS)])
            numbers = ["" if index else printable(line.number), *[""] * (_TIERS - 1)]
            tiers = (f"{n:<{margin}}{row}" for n, row in zip(numbers, rows, strict=True) if row)
            texts.append("\n".join(tiers))
        notes = (note for token in line.tokens for note in handout.notes.get(token.place, ()))
        texts += [" " * margin + printable(f"{note.heading}: {note.text}") for note in notes]
    if handout.has_doubt_marks:
        texts.append(LEGEND)
    return "\n\n".join(texts) + "\n"
