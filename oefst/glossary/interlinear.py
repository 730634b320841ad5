"""A text with each word above its lemma, its parse and its gloss."""

from collections.abc import Callable, Iterable, Iterator

from oefst.files.tabular import align_columns, printable
from oefst.glossary.entries import likely_cells
from oefst.glossary.lines import Line
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset, tags_in
from oefst.morphology.parses import describe
from oefst.text.tagged import Tagged
from oefst.text.tokens import legible

_WIDTH = 92
_TIERS = 4


def _column(word: Tagged, tagset: Tagset, lemma: Callable[[Lexeme], str]) -> list[str]:
    lexeme = word.reading.lexeme
    parse = describe(likely_cells(word), lexeme, tagset)
    kind = "".join(map(tagset.label, tags_in(word.tags)[:1]))
    given = word.token.held and word.token.held.gloss
    sense = given or lexeme.short_gloss
    return [legible(word.token), lemma(lexeme), parse or kind, sense]


def _columns(line: Line, tagset: Tagset, lemma: Callable[[Lexeme], str]) -> list[list[str]]:
    """Punctuation stays with the word that it touches."""
    columns, is_joined = list[list[str]](), False
    for word, gap in line.words:
        own = _column(word, tagset, lemma) if word.is_word else [legible(word.token), "", "", ""]
        if is_joined and not (word.is_word and columns[-1][1]):
            last = columns.pop()
            own = [last[0] + own[0], *(own if word.is_word else last)[1:]]
        columns.append(list(map(printable, own)))
        is_joined = not gap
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


def interlinear(
    title: str, lines: Iterable[Line], tagset: Tagset, lemma: Callable[[Lexeme], str]
) -> str:
    """Lay the text out. `lemma` gives the spelling in which a lexeme is printed."""
    lines, texts = list(lines), [printable(title)]
    margin = max((len(line.number) + 2 for line in lines), default=0)
    for line in lines:
        for later, block in enumerate(_blocks(_columns(line, tagset, lemma))):
            rows = align_columns([[column[tier] for column in block] for tier in range(_TIERS)])
            numbers = [printable(line.number) * (not later), *[""] * (_TIERS - 1)]
            tiers = (f"{n:<{margin}}{row}" for n, row in zip(numbers, rows, strict=True) if row)
            texts.append("\n".join(tiers))
    return "\n\n".join(texts) + "\n"
