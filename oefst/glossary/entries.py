"""The entries of a glossary: each word of a text, with its forms and their places."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from oefst.corpus.passages import Passage
from oefst.files.results import html_table
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.inflections import Inflection
from oefst.morphology.parses import describe, word_class
from oefst.text.tagged import Tagged
from oefst.text.tokens import legible

MOST_LINES = 12
_SURE_ENOUGH = 0.7
_NOTES = {
    "compound": "formed from its parts",
    "edit": "doubtful",
    "guess": "a guess",
    "none": "not recognised",
}


@dataclass(frozen=True)
class Use:
    """One form of a word in the text."""

    form: str
    parse: str
    lines: tuple[str, ...]
    count: int
    places: tuple[int, ...] = field(default=(), repr=False)
    """For each line, the number among the text's tokens of the first that has the form there."""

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
            for use in self.uses
        ]
        facts = {"class": self.word_class, "gloss": self.lexeme.gloss, "note": self.note}
        facts |= {"inflection": str(self.inflection)} | self.lexeme.usage_dict()
        return {"lemma": self.lemma} | facts | {"uses": uses}

    def _repr_html_(self) -> str:
        return html_table([self.to_dict()])


def likely_cells(word: Tagged) -> list[str]:
    """The chosen cell, and as many of its lexeme's others as it takes to be fairly sure."""
    own = [(r.tags, share) for r, share in word.ranked() if r.lexeme == word.reading.lexeme]
    own = [(tags, share) for tags, share in own if share or not word.is_checked]
    wanted, cells = _SURE_ENOUGH * sum(share for _, share in own), []
    for tags, share in own:
        cells.append(tags)
        if (wanted := wanted - share) <= 0:
            break
    # A participle without an ending is called just that, in whatever case it may stand.
    bare = [tags for tags, _ in own if all(cell.startswith(tags) for cell in cells)]
    return [min(bare, key=len)] if bare else cells


def _uses(words: dict[int, Tagged], analyser: WordAnalyser) -> Iterator[Use]:
    lexeme, tagset = next(iter(words.values())).reading.lexeme, analyser.morphology.tagset
    forms: dict[str, dict[int, Tagged]] = defaultdict(dict)
    for at, word in words.items():
        form = legible(word.token) or word.token.decoded
        forms[form if lexeme.lemma[:1].isupper() else form.lower()][at] = word
    for form, own in sorted(
        forms.items(),
        key=lambda item: min(tagset.order(tags_in(w.tags)) for w in item[1].values()),
    ):
        cells = (cell for word in own.values() for cell in likely_cells(word))
        places: dict[str, int] = {}
        for at, word in own.items():
            places.setdefault(word.token.ref or str(word.token.line), at)
        yield Use(
            form, describe(cells, lexeme, tagset), tuple(places), len(own), tuple(places.values())
        )


def note_on(word: Tagged) -> str:
    return "" if word.is_checked else _NOTES.get(word.source, "")


def commonest(analyser: WordAnalyser, count: int) -> set[Lexeme]:
    """The lexemes of the language's `count` commonest lemmas."""
    lexemes = (
        sorted(
            (
                x
                for x in analyser.morphology.lexemes
                if x.gloss and x.tags and not x.gloss.startswith("-")
            ),
            key=lambda x: x.prior,
        )
        if count
        else []
    )
    names = set(list(dict.fromkeys(lexeme.lemma for lexeme in lexemes))[:count])
    limit = max(
        (min(x.prior for x in lexemes[: 4 * count] if x.lemma == name) for name in names), default=0
    )
    return {lexeme for lexeme in lexemes if lexeme.lemma in names and lexeme.prior <= limit}


def entries_of(
    passages: Iterable[Passage], analyser: WordAnalyser, omit_common: int
) -> tuple[Entry, ...]:
    """In alphabetical order, without the language's `omit_common` commonest words."""
    tagset, alphabet = analyser.morphology.tagset, analyser.morphology.alphabet
    omitted, words = commonest(analyser, omit_common), defaultdict[Lexeme, dict[int, Tagged]](dict)
    for at, word in enumerate(word for passage in passages for word in passage.words):
        if word.is_word and word.reading.lexeme not in omitted:
            words[word.reading.lexeme][at] = word
    return tuple(
        Entry(
            lexeme,
            word_class(lexeme, tagset),
            tagset.link(lexeme.id),
            note_on(own[min(own)]) if all(map(note_on, own.values())) else "",
            tuple(_uses(own, analyser)),
            analyser.inflection(lexeme),
        )
        for lexeme, own in sorted(
            words.items(),
            key=lambda item: (alphabet.sort_key(item[0].lemma), item[0].tags, item[0].homograph),
        )
    )
