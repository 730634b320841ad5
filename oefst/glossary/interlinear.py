"""A text with each word above its lemma, its parse and its gloss."""

from collections.abc import Iterator
from dataclasses import replace

from oefst.files.tabular import align_columns, printable
from oefst.glossary.entries import DOUBT_MARK, bare_entry
from oefst.glossary.form_glosses import form_gloss
from oefst.glossary.handout import LEGEND, Handout
from oefst.glossary.lines import Line
from oefst.glossary.tokens import LEMMA, PARSE, GlossedToken
from oefst.lookup.tagset import tags_in

_WIDTH = 92
_TIERS = 4


def _gloss(token: GlossedToken, handout: Handout) -> str:
    """A sense that the teacher chose from the entry follows the form, and any other stands."""
    lexeme, edit = token.lexeme, handout.settings.edits.get(token.lexeme.name)
    gloss = (edit and edit.gloss) or lexeme.gloss
    if token.sense and token.sense not in replace(lexeme, gloss=gloss).senses:
        return token.sense
    own = replace(lexeme, gloss=token.sense or gloss)
    is_own = own.senses[:1] != lexeme.senses[:1]
    return form_gloss(own, token.tagged.tags, handout.analyser.morphology.tagset, is_own)


def _column(token: GlossedToken, handout: Handout) -> list[str]:
    analyser, doubt = handout.analyser, token.doubt * handout.is_marked(token)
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
    """Punctuation stays with the word that it touches."""
    columns, is_joined = list[list[str]](), False
    for token in line.tokens:
        is_word = token.tagged.is_word
        own = _column(token, handout) if is_word else [token.text, "", "", ""]
        if is_joined and not (is_word and columns[-1][1]):
            last = columns.pop()
            own = [last[0] + own[0], *(own if is_word else last)[1:]]
        columns.append(list(map(printable, own)))
        is_joined = not token.gap
    return columns


def _blocks(columns: list[list[str]]) -> Iterator[list[list[str]]]:
    block, width = list[list[str]](), 0
    for column in columns:
        own = max(map(len, column)) + 2
        if block and width + own > _WIDTH:
            yield block
            block, width = [], 0
        block.append(column)
        width += own
    yield from [block] if block else []


def interlinear(handout: Handout) -> str:
    """Lay a text out in columns, with each line's notes under it."""
    texts = [printable(handout.title)]
    margin = max((len(line.number) + 2 for line in handout.lines), default=0)
    for line in handout.lines:
        for later, block in enumerate(_blocks(_columns(line, handout))):
            rows = align_columns([[column[tier] for column in block] for tier in range(_TIERS)])
            numbers = [printable(line.number) * (not later), *[""] * (_TIERS - 1)]
            tiers = (f"{n:<{margin}}{row}" for n, row in zip(numbers, rows, strict=True) if row)
            texts.append("\n".join(tiers))
        notes = (note for token in line.tokens for note in handout.notes.get(token.place, ()))
        texts += [" " * margin + printable(f"{note.heading}: {note.text}") for note in notes]
    texts += [LEGEND] * any(map(handout.is_marked, handout.tokens))
    return "\n\n".join(texts) + "\n"
