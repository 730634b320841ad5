"""The entries of a glossary: each word of a text, with its forms and their places."""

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

MOST_LINES = 12
DOUBT_MARK = "?"
# What an entry says of itself when no unchecked word of it has a better source
FORMATION_NOTES = {"compound": "formed from its parts"}
DOUBT_NOTES = {"edit": "doubtful", "guess": "a guess", "none": "not recognised"}


@dataclass(frozen=True)
class Use:
    """One form of a word in the text, with one parse."""

    form: str
    parse: str
    lines: tuple[str, ...]
    count: int
    places: tuple[int, ...] = field(default=(), repr=False)
    """For each line, the number among the text's tokens of the first that has the form there."""
    sense: str = ""
    """What it means in these places, if the teacher has said so."""
    doubtful: frozenset[str] = frozenset()
    """The lines in which it is doubtful and unchecked."""

    @property
    def citations(self) -> list[tuple[str, int | None, bool]]:
        """Each line that a glossary cites, with its place and whether it has a mark of doubt."""
        places = [*self.places, *[None] * len(self.lines)]
        cited = [(x, at, x in self.doubtful) for x, at in zip(self.lines, places, strict=False)]
        rest = cited[MOST_LINES:]
        return cited[:MOST_LINES] + [("…", None, any(x[2] for x in rest))] * bool(rest)

    @property
    def where(self) -> str:
        return ", ".join(self.lines[:MOST_LINES]) + ", …" * (len(self.lines) > MOST_LINES)


@dataclass(frozen=True)
class Entry:
    lexeme: Lexeme
    word_class: str
    link: str
    note: str
    """Why the entry needs checking, if it does."""
    uses: tuple[Use, ...]
    inflection: Inflection = Inflection()  # noqa: RUF009
    places: tuple[int, ...] = field(default=(), repr=False)
    """The number of each of its words among the text's tokens."""

    @property
    def lemma(self) -> str:
        return self.lexeme.lemma

    @property
    def facts(self) -> str:
        """Its word class, inflection, government and register, and its note."""
        name, parts = self.inflection
        name += f" ({', '.join(parts[1:])})" * bool(parts)
        *gender, kind = self.word_class.split(" ")
        # A class such as "weak noun" names the word class too.
        grammar = (
            [" ".join([*gender, name])] if name.endswith(f" {kind}") else [self.word_class, name]
        )
        return ", ".join(filter(None, [*grammar, self.lexeme.usage, self.note]))

    @property
    def phrases(self) -> str:
        """Its fixed phrases in brackets, or nothing."""
        return f"({'; '.join(map(str, self.lexeme.phrases))})" if self.lexeme.phrases else ""

    @property
    def model(self) -> str:
        """The word that it inflects like, unless that is itself."""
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
    """Return a string by which a parse sorts, the plainest first, in Python and on the page."""
    ranks = min(tagset.order(tags_in(cell))[0] for cell in cells)
    return "".join(chr(ord("A") + rank) for rank in ranks)


@lru_cache(2**13)
def bare_entry(lexeme: Lexeme, analyser: WordAnalyser, dots: bool) -> Entry:
    """Return what the dictionary gives a lexeme's entry, with dots on its palatals if wanted."""
    if dots and lexeme.basis != TYPED:
        plain, dotter = bare_entry(lexeme, analyser, False), analyser.dotter
        inflection = dotter.inflection(plain.inflection, lexeme)
        return replace(plain, lexeme=dotter.lexeme(lexeme), inflection=inflection)
    tagset = analyser.morphology.tagset
    kind, link = word_class(lexeme, tagset), tagset.link(lexeme.id)
    return Entry(lexeme, kind, link, "", (), analyser.inflection(lexeme))


def form_of(token: GlossedToken) -> str:
    """Return a word as a glossary spells it: in small letters, unless it is a name."""
    text = token.text or token.tagged.token.decoded
    return text if token.lexeme.lemma[:1].isupper() else text.lower()


def _uses(
    tokens: Sequence[GlossedToken], gloss: str, marks_doubts: bool, tagset: Tagset
) -> Iterator[Use]:
    groups = defaultdict[tuple[str, str, str], list[GlossedToken]](list)
    for token in tokens:
        groups[form_of(token), token.parse, token.sense * (token.sense != gloss)].append(token)
    for (form, parse, sense), own in sorted(
        groups.items(), key=lambda item: cell_order(item[1][0].cells, tagset)
    ):
        places: dict[str, int] = {}
        for token in own:
            places.setdefault(token.ref or str(token.tagged.token.line), token.place)
        doubtful = frozenset(token.ref for token in own if token.doubt and marks_doubts)
        yield Use(form, parse, tuple(places), len(own), tuple(places.values()), sense, doubtful)


def _entry(tokens: Sequence[GlossedToken], analyser: WordAnalyser, settings: Settings) -> Entry:
    """A sense that every place of a word has is the gloss of its entry."""
    lexeme, layout = tokens[0].lexeme, settings.layout
    senses, edit = {token.sense for token in tokens}, settings.edits.get(lexeme.name, EntryEdit())
    gloss = edit.gloss or (senses.pop() if len(senses) == 1 else "") or lexeme.gloss
    known_notes = FORMATION_NOTES | ({} if layout.hide_doubts else DOUBT_NOTES)
    notes = ["" if x.tagged.is_checked else known_notes.get(x.tagged.source, "") for x in tokens]
    entry = bare_entry(lexeme, analyser, layout.dots)
    return replace(
        entry,
        lexeme=replace(entry.lexeme, gloss=gloss),
        note=notes[0] * all(notes),
        uses=tuple(_uses(tokens, gloss, not layout.hide_doubts, analyser.morphology.tagset)),
        places=tuple(token.place for token in tokens),
    )


def _is_left_out(
    tokens: Sequence[GlossedToken], analyser: WordAnalyser, settings: Settings
) -> bool:
    """A common word stays in if the teacher has glossed it."""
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
    words = defaultdict[str, list[GlossedToken]](list)
    for token in tokens:
        if token.tagged.is_word:
            words[token.lexeme.name].append(token)
    sort_key = analyser.morphology.alphabet.sort_key
    ordered = sorted(words.items(), key=lambda x: (sort_key(x[1][0].lexeme.lemma)[0], x[0]))
    return tuple(
        _entry(own, analyser, settings)
        for _, own in ordered
        if not _is_left_out(own, analyser, settings)
    )
