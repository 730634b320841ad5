"""This module gives each token of a handout its parse, any doubt, and the teacher's notes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from oefst.corpus.passages import Passage
from oefst.formats.conllu import is_word_row, read_misc
from oefst.glossary.numbering import normalised_gap
from oefst.glossary.settings import Layout
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.parses import describe_cells
from oefst.morphology.readings import RECOGNISED
from oefst.normalising.normaliser import Normaliser
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import CONFIDENCE_THRESHOLD, USER, Candidate, Tagged
from oefst.text.tokens import legible

LEMMA, PARSE = "Lemma", "Parse"
"""The kinds of doubt: which word it is, or only which form of that word."""

_PARSE_COVERAGE = 0.7  # the share of a lexeme's probability that the cells of a parse must cover


@dataclass(frozen=True)
class GlossedToken:
    """A glossed token is a tagged token as every page and export shows it."""

    place: int
    """The token's index in the text, from 0."""
    tagged: Tagged
    text: str
    """The token as it is printed."""
    gap: str
    """The white space after the token, as `normalised_gap` gives it."""
    cells: tuple[str, ...]
    """The chosen cell, with any others that the context leaves as likely."""
    parse: str
    doubt: str
    """`LEMMA`, `PARSE`, or nothing if the word is sure or checked."""
    sense: str
    """The teacher's gloss for this place alone."""
    note: str
    line_note: str

    @property
    def lexeme(self) -> Lexeme:
        return self.tagged.reading.lexeme

    @property
    def ref(self) -> str:
        return self.tagged.token.ref

    @property
    def is_ambiguous(self) -> bool:
        """Whether the parse stands for anything but the one cell that the tagger chose."""
        return self.cells != (self.tagged.tags,)


def likely_cells(word: Tagged) -> list[str]:
    """Return the chosen cell, and as many of its lexeme's others as it takes to be fairly sure."""
    ranked = [(r.tags, share) for r, share in word.ranked() if r.lexeme == word.reading.lexeme]
    ranked = [(tags, share) for tags, share in ranked if share or not word.is_checked] or ranked[:1]
    wanted, cells = _PARSE_COVERAGE * sum(share for _, share in ranked), []
    for tags, share in ranked:
        cells.append(tags)
        if (wanted := wanted - share) <= 0:
            break
    # A participle without an ending is called just that, in whatever case it may stand.
    bare = [tags for tags, _ in ranked if all(cell.startswith(tags) for cell in cells)]
    return [min(bare, key=len)] if bare else cells


def _doubt(word: Tagged) -> str:
    """Return the kind of doubt that there is about a word, or nothing if its reading is sure."""

    def headword(reading: Candidate) -> tuple[str, int, list[str]]:
        return reading.lemma, reading.lexeme.homograph, tags_in(reading.tags)[:1]

    if word.source not in (*RECOGNISED, USER):
        return LEMMA
    if word.confidence >= CONFIDENCE_THRESHOLD:
        return ""
    share = sum(
        probability for x, probability in word.ranked() if headword(x) == headword(word.reading)
    )
    return LEMMA if share < CONFIDENCE_THRESHOLD else PARSE


def misc_of(passage: Passage) -> list[dict[str, str]]:
    """Return the MISC column of each token, which is empty unless it was read from CoNLL-U."""
    rows = filter(is_word_row, passage.sentence.rows)
    return [read_misc(row.rpartition("\t")[2]) for row in rows] or [{} for _ in passage.words]


@lru_cache(4)
def _normaliser(analyser: WordAnalyser, dots: bool) -> Normaliser:
    return Normaliser(Tagger(analyser), macrons_only=True, dots=dots)


def with_diacritics(word: Tagged, reading: Candidate, analyser: WordAnalyser, dots: bool) -> str:
    """Return a word with the macrons, and any dots, that it has under the given reading."""
    form = legible(word.token)
    is_read = reading.source not in (USER, "foreign") and word.token.surface is None
    return _normaliser(analyser, dots).as_reading(form, reading) if is_read else form


def _cells_and_doubt(word: Tagged, misc: dict[str, str]) -> tuple[list[str], str]:
    """Return the cells of a word's parse, and the kind of doubt about it.

    A row that has `Doubt` was saved from a page, and keeps what that page showed.
    """
    if not word.is_word:
        return [word.tags], ""
    if "Doubt" not in misc:
        return likely_cells(word), "" if word.is_checked else _doubt(word)
    if word.is_checked:
        return [word.tags], ""
    cells = [x for x in misc.get("Cells", "").split(",") if x.startswith("+")]
    return cells or [word.tags], misc["Doubt"] if misc["Doubt"] in (LEMMA, PARSE) else ""


def glossed_tokens(
    passages: Sequence[Passage], analyser: WordAnalyser, layout: Layout
) -> Iterator[GlossedToken]:
    """Yield every token of a text, punctuation too."""
    tagset, place = analyser.morphology.tagset, 0
    for passage in passages:
        for word, gap, misc in zip(passage.words, passage.gaps(), misc_of(passage), strict=True):
            cells, doubt = _cells_and_doubt(word, misc)
            text, held = legible(word.token), word.token.held
            if layout.mark_text and word.is_word:
                text = with_diacritics(word, word.reading, analyser, layout.dots)
            yield GlossedToken(
                place,
                word,
                text,
                normalised_gap(gap),
                tuple(cells),
                describe_cells(cells, word.reading.lexeme, tagset),
                doubt,
                (held and held.gloss) or misc.get("Sense", ""),
                misc.get("WordNote", ""),
                misc.get("LineNote", ""),
            )
            place += 1
