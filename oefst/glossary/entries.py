"""This module builds a glossary's entries: each word of a text, with its forms and their places."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from oefst.files.results import html_table
from oefst.glossary.frequency import is_among_commonest
from oefst.glossary.saved import TYPED
from oefst.glossary.settings import EntryEdit, Settings
from oefst.glossary.tokens import GlossedToken
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset, tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.inflections import Inflection
from oefst.morphology.parses import word_class

MAX_CITED_LINES = 12
DOUBT_MARK = "?"
# An entry's note, by the source of its readings. It has one only if all its tokens are unchecked
# and have such a source.
FORMATION_NOTES = {"compound": "formed from its parts"}
DOUBT_NOTES = {"edit": "doubtful", "guess": "a guess", "none": "not recognised"}


@dataclass(frozen=True)
class Use:
    """A use is one form of an entry's word in the text, with one parse.

    >>> use = oefst.gloss("Se cyning lufode þone cyning.").entries[0].uses[0]
    >>> use.form, use.parse, use.lines
    ('cyning', 'nom. sg.', ('1',))
    """

    form: str
    parse: str
    lines: tuple[str, ...]
    count: int
    places: tuple[int, ...] = field(default=(), repr=False)
    """For each line, the index in the text of the first token that has the form there."""
    sense: str = ""
    """The word's meaning in these places, if the teacher has said so."""
    doubtful: frozenset[str] = frozenset()
    """The lines in which the reading is doubtful and unchecked."""

    @property
    def citations(self) -> list[tuple[str, int | None, bool]]:
        """Each line that a glossary cites, with its place and whether it has a mark of doubt."""
        places = [*self.places, *[None] * len(self.lines)]
        cited = [(x, at, x in self.doubtful) for x, at in zip(self.lines, places, strict=False)]
        if omitted := self.lines[MAX_CITED_LINES:]:
            cited[MAX_CITED_LINES:] = [("…", None, not self.doubtful.isdisjoint(omitted))]
        return cited

    @property
    def where(self) -> str:
        """The cited lines as a glossary prints them, cut short if there are many."""
        return ", ".join(line for line, _, _ in self.citations)


@dataclass(frozen=True)
class Entry:
    """An entry is one word of a glossary, with the forms that it has in the text.

    >>> entry = oefst.gloss("Se cyning lufode þone cyning.").entries[0]
    >>> entry.lemma, entry.facts, entry.lexeme.gloss
    ('cyning', 'masc. noun, a-stem', 'king')
    """

    lexeme: Lexeme
    word_class: str
    link: str
    note: str
    """Why the entry needs checking, if it does."""
    uses: tuple[Use, ...]
    inflection: Inflection = Inflection()  # noqa: RUF009
    places: tuple[int, ...] = field(default=(), repr=False)
    """The index in the text of each of the entry's tokens."""

    @property
    def lemma(self) -> str:
        return self.lexeme.lemma

    @property
    def facts(self) -> str:
        """The entry's word class, inflection, government and register, and its note."""
        name, parts = self.inflection
        if parts:
            name += f" ({', '.join(parts[1:])})"
        *gender, kind = self.word_class.split(" ")
        grammar = [self.word_class, name]
        if name.endswith(f" {kind}"):  # a class such as "weak noun" names the word class too
            grammar = [" ".join([*gender, name])]
        return ", ".join(filter(None, [*grammar, self.lexeme.usage, self.note]))

    @property
    def phrases(self) -> str:
        """The entry's fixed phrases in brackets, or an empty string."""
        return f"({'; '.join(map(str, self.lexeme.phrases))})" if self.lexeme.phrases else ""

    @property
    def model(self) -> str:
        """The model word of the entry's paradigm, or an empty string if it is its own model."""
        return "" if self.lexeme.model == self.lemma.lower() else self.lexeme.model

    def __repr__(self) -> str:
        return f"<Entry {self.lemma}{self.lexeme.tags}: {', '.join(u.form for u in self.uses)}>"

    def to_dict(self) -> dict[str, Any]:
        uses = [
            {"form": use.form, "parse": use.parse, "lines": list(use.lines), "count": use.count}
            | {"sense": use.sense, "doubtful": [x for x in use.lines if x in use.doubtful]}
            for use in self.uses
        ]
        facts = {"class": self.word_class, "gloss": self.lexeme.gloss, "note": self.note}
        facts |= {"inflection": str(self.inflection)} | self.lexeme.usage_dict()
        return {"lemma": self.lemma} | facts | {"uses": uses}

    def _repr_html_(self) -> str:
        return html_table([self.to_dict()])


def cell_order(cells: Iterable[str], tagset: Tagset) -> str:
    """Return a key that sorts parses with the plainest first, in Python and in a page's script."""
    ranks = min(tagset.order(tags_in(cell))[0] for cell in cells)
    return "".join(chr(ord("A") + rank) for rank in ranks)


@lru_cache(2**13)
def bare_entry(lexeme: Lexeme, analyser: WordAnalyser, dots: bool) -> Entry:
    """Return a lexeme's entry without any uses. With `dots`, its palatals are dotted."""
    if dots and lexeme.basis != TYPED:
        plain, dotter = bare_entry(lexeme, analyser, False), analyser.dotter
        inflection = dotter.inflection(plain.inflection, lexeme)
        return replace(plain, lexeme=dotter.lexeme(lexeme), inflection=inflection)
    tagset = analyser.morphology.tagset
    kind, link = word_class(lexeme, tagset), tagset.link(lexeme.id)
    return Entry(lexeme, kind, link, "", (), analyser.inflection(lexeme))


def form_of(token: GlossedToken) -> str:
    """Return a word as a glossary spells it: in lower case, unless it is a name."""
    text = token.text or token.tagged.token.decoded
    return text if token.lexeme.lemma[:1].isupper() else text.lower()


def _uses(
    tokens: Sequence[GlossedToken], gloss: str, marks_doubts: bool, tagset: Tagset
) -> Iterator[Use]:
    """Yield a use for each distinct form, parse and sense among the tokens of one entry."""
    groups = defaultdict[tuple[str, str, str], list[GlossedToken]](list)
    for token in tokens:
        sense = "" if token.sense == gloss else token.sense
        groups[form_of(token), token.parse, sense].append(token)
    ordered = sorted(groups.items(), key=lambda item: cell_order(item[1][0].cells, tagset))
    for (form, parse, sense), group in ordered:
        places: dict[str, int] = {}
        for token in group:
            places.setdefault(token.ref or str(token.tagged.token.line), token.place)
        doubtful = frozenset(token.ref for token in group if token.doubt and marks_doubts)
        yield Use(form, parse, tuple(places), len(group), tuple(places.values()), sense, doubtful)


def _entry(tokens: Sequence[GlossedToken], analyser: WordAnalyser, settings: Settings) -> Entry:
    """Return the entry for one lexeme's tokens. A sense that they all share becomes its gloss."""
    lexeme, layout = tokens[0].lexeme, settings.layout
    senses, edit = {token.sense for token in tokens}, settings.edits.get(lexeme.name, EntryEdit())
    gloss = edit.gloss or (senses.pop() if len(senses) == 1 else "") or lexeme.gloss
    known_notes = FORMATION_NOTES | ({} if layout.hide_doubts else DOUBT_NOTES)
    notes = ["" if x.tagged.is_checked else known_notes.get(x.tagged.source, "") for x in tokens]
    entry = bare_entry(lexeme, analyser, layout.dots)
    return replace(
        entry,
        lexeme=replace(entry.lexeme, gloss=gloss),
        note=notes[0] if all(notes) else "",
        uses=tuple(_uses(tokens, gloss, not layout.hide_doubts, analyser.morphology.tagset)),
        places=tuple(token.place for token in tokens),
    )


def _is_left_out(
    tokens: Sequence[GlossedToken], analyser: WordAnalyser, settings: Settings
) -> bool:
    """Tell whether a word gets no entry. A common word stays in if the teacher has glossed it."""
    lexeme = tokens[0].lexeme
    edit = settings.edits.get(lexeme.name, EntryEdit())
    if edit.left_out is not None:
        return edit.left_out
    is_glossed = edit.gloss or any(token.sense for token in tokens)
    return not is_glossed and is_among_commonest(lexeme, settings.omit_common, analyser)


def entries_of(
    tokens: Iterable[GlossedToken], analyser: WordAnalyser, settings: Settings
) -> tuple[Entry, ...]:
    """Return the entries of a text in alphabetical order, without those that are left out."""
    by_lexeme = defaultdict[str, list[GlossedToken]](list)
    for token in tokens:
        if token.tagged.is_word:
            by_lexeme[token.lexeme.name].append(token)
    sort_key = analyser.morphology.alphabet.sort_key
    ordered = sorted(by_lexeme.items(), key=lambda x: (sort_key(x[1][0].lexeme.lemma)[0], x[0]))
    kept = (group for _, group in ordered if not _is_left_out(group, analyser, settings))
    return tuple(_entry(group, analyser, settings) for group in kept)
