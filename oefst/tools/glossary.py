"""A teacher's glossary of a text (Tichý 8.2.2 and 10.3)."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from oefst.analyser import Analyser
from oefst.formats.parses import describe, likely_cells, word_class
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import tags_in
from oefst.tabular import printable, tsv_line
from oefst.tagger.tagger import Tagged, Tagger
from oefst.text.tokens import printed
from oefst.tools.passages import Passage, Text, passages
from oefst.web.reading import reading_page

_MOST_LINES = 12
_NOTES = {
    "compound": "formed from its parts",
    "edit": "doubtful",
    "guess": "a guess",
    "none": "not recognised",
}
_COLUMNS = ("lemma", "class", "gloss", "form", "parse", "lines", "count", "model", "link", "note")


@dataclass(frozen=True)
class Use:
    """One form of a word in the text."""

    form: str
    parse: str
    lines: tuple[str, ...]
    count: int

    @property
    def where(self) -> str:
        return ", ".join(self.lines[:_MOST_LINES]) + ", …" * (len(self.lines) > _MOST_LINES)


@dataclass(frozen=True)
class Entry:
    lexeme: Lexeme
    word_class: str
    link: str
    note: str
    """Why the entry needs checking, if it does."""
    uses: tuple[Use, ...]

    @property
    def lemma(self) -> str:
        return self.lexeme.lemma

    @property
    def facts(self) -> str:
        """Its word class, its model word and its note."""
        return ", ".join(
            filter(None, [self.word_class, self.model and f"like {self.model}", self.note])
        )

    @property
    def model(self) -> str:
        """The word that it inflects like, unless that is itself."""
        return (
            ""
            if self.lexeme.model == self.lemma.lower() or not self.lexeme.basis
            else self.lexeme.model
        )


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~#$!]", r"\\\g<0>", printable(text))


@dataclass(frozen=True)
class Glossary:
    title: str
    entries: tuple[Entry, ...]
    passages: tuple[Passage, ...]
    analyser: Analyser

    def markdown(self) -> str:
        lines = [f"# {_markdown(self.title)}", ""]
        for entry in self.entries:
            lemma = f"**{_markdown(entry.lemma)}**"
            head = [
                f"[{lemma}]({entry.link})" if entry.link else lemma,
                entry.facts and f"*{_markdown(entry.facts)}*",
                _markdown(entry.lexeme.gloss),
            ]
            uses = (
                " ".join(
                    filter(
                        None,
                        [_markdown(u.form), u.parse and f"*{u.parse}*", f"({_markdown(u.where)})"],
                    )
                )
                for u in entry.uses
            )
            lines.append(f"- {' '.join(filter(None, head))}: {'; '.join(uses)}")
        return "\n".join(lines) + "\n"

    def tsv(self) -> str:
        rows = (
            (
                e.lemma,
                e.word_class,
                e.lexeme.gloss,
                u.form,
                u.parse,
                ", ".join(u.lines),
                u.count,
                e.model,
                e.link,
                e.note,
            )
            for e in self.entries
            for u in e.uses
        )
        return "".join(tsv_line(row) + "\n" for row in (_COLUMNS, *rows))

    def html(self) -> str:
        """One page that needs no other file: the text to click on, and the glossary."""
        return reading_page(self)

    def __str__(self) -> str:
        return self.markdown()


def _uses(words: list[Tagged], analyser: Analyser) -> Iterator[Use]:
    lexeme, tagset = words[0].reading.lexeme, analyser.morphology.tagset
    forms = defaultdict(list)
    for word in words:
        form = printed(word.token)
        forms[form if lexeme.lemma[:1].isupper() else form.lower()].append(word)
    for form, own in sorted(
        forms.items(),
        key=lambda item: min(tagset.order(tags_in(w.tags)) for w in item[1]),
    ):
        parse = describe((cell for word in own for cell in likely_cells(word)), lexeme, tagset)
        yield Use(
            form,
            parse,
            tuple(dict.fromkeys(w.token.ref or str(w.token.line) for w in own)),
            len(own),
        )


def commonest(analyser: Analyser, count: int) -> set[Lexeme]:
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


def gloss(text: Text, tagger: Tagger, title: str = "Glossary", omit_common: int = 0) -> Glossary:
    """The words of a text in alphabetical order, but for the language's `omit_common` commonest."""
    analyser, read = tagger.analyser, tuple(passages(text, tagger))
    tagset, alphabet = analyser.morphology.tagset, analyser.morphology.alphabet
    omitted, words = commonest(analyser, omit_common), defaultdict(list)
    for word in (word for passage in read for word in passage.words if word.is_word):
        if word.reading.lexeme not in omitted:
            words[word.reading.lexeme].append(word)
    entries = (
        Entry(
            lexeme,
            word_class(lexeme, tagset),
            tagset.link(lexeme.id),
            _NOTES[own[0].source] if all(word.source in _NOTES for word in own) else "",
            tuple(_uses(own, analyser)),
        )
        for lexeme, own in sorted(
            words.items(),
            key=lambda item: (alphabet.sort_key(item[0].lemma), item[0].tags, item[0].homograph),
        )
    )
    return Glossary(title, tuple(entries), read, analyser)
