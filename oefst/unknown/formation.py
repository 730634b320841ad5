"""Word formation: prefixes and first members, stacked or not, before a known word or a suffix.

The lexicon marks the forms that can come first, and `[formation]` in `tags.toml` says what each
kind may precede, and at what cost.
"""

import os.path
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from oefst.entries import Tagging
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.paths import Path
from oefst.lookup.symbols import FIRST, GUESS, is_mark
from oefst.reader import MARGIN, Reader, spelling_cost
from oefst.readings import Analysis, Member

_PLAUSIBLE_SPELLING = 2.5  # a known word spelt so well needs no other account
_DEAREST_FIRST = 5.0
_DEAREST_LAST = 7.0
_MOST_FIRST_MEMBERS = 3
_SHORTEST_LAST = 2
# Short words turn up inside others by chance, the more so in a variant spelling.
_SHORT_MEMBER = 3
_SHORT_MEMBER_COST = 1.5
# A rare word is less rare as a member of a compound than by itself.
_PRIOR_SHARE = 0.6
_KEPT = 60


class _Rest(NamedTuple):
    """A reading of the word from some letter to its end."""

    weight: float
    lemma: str
    tagging: Tagging
    members: tuple[Member, ...]


def _weight(lexeme: Lexeme, path: Path, length: int, is_affix: bool) -> float:
    shortfall = 0 if is_affix else max(0, _SHORT_MEMBER + 1 - length)
    return (
        path.weight
        + _PRIOR_SHARE * lexeme.prior
        + shortfall * (_SHORT_MEMBER_COST + path.weight / 2)
    )


def _best(rests: list[_Rest]) -> list[_Rest]:
    return sorted(rests, key=lambda rest: rest.weight)[:_KEPT]


class _Splitter:
    def __init__(self, reader: Reader, text: str) -> None:
        self._reader = reader
        self._text = text
        self._rules = reader.morphology.tagset.settings.get("formation", {})
        self._last = cache(self._read_last)
        self.formed = cache(self._formed)

    def _read_last(self, start: int) -> list[_Rest]:
        rests = []
        for path in self._reader.search.whole(self._text[start:], _DEAREST_LAST, MARGIN):
            lexeme, tagging = self._reader.entries.read(path.upper)
            if not tagging.member_mark.startswith((FIRST, GUESS)):
                weight = _weight(lexeme, path, len(self._text) - start, bool(tagging.member_mark))
                rests.append(
                    _Rest(weight + tagging.cost, lexeme.lemma, tagging, (Member(lexeme, path),))
                )
        return _best(rests)

    def _firsts(self, start: int) -> Iterator[tuple[int, float, Tagging, Member]]:
        """The cheapest first member of each kind and length."""
        text = self._text[start:-_SHORTEST_LAST]
        for length, paths in self._reader.search.beginnings(text, _DEAREST_FIRST).items():
            cheapest: dict[str, tuple[float, Tagging, Member]] = {}
            for path in paths if length else ():
                lexeme, tagging = self._reader.entries.read(path.upper)
                if (mark := tagging.member_mark) in self._rules:
                    weight = _weight(lexeme, path, length, not tagging.word_class)
                    if mark not in cheapest or weight < cheapest[mark][0]:
                        cheapest[mark] = (weight, tagging, Member(lexeme, path))
            yield from ((start + length, *first) for first in cheapest.values())

    def _citation_form(self, rest: _Rest, last_tag: str) -> str:
        """The uninflected form of a participle, which is the lemma of an adjective made from it."""
        lexeme, path = rest.members[-1]
        cell = rest.tagging.symbols[: rest.tagging.symbols.index(last_tag) + 1]
        paths = self._reader.down.forms(
            lexeme.lemma, lambda tag: tag in cell or tag.startswith("+Hom")
        )
        written = self._reader.alphabet.without_boundaries(path.standard)
        forms = sorted(path.form for path in paths) or [written]
        form = max(forms, key=lambda form: len(os.path.commonprefix([form, written])))
        return rest.lemma.removesuffix(lexeme.lemma) + form

    def _join(self, weight: float, first: Tagging, member: Member, rest: _Rest) -> _Rest | None:
        rules = self._rules[first.member_mark]
        # A suffix goes by its mark, and a word by the first of its tags that the rules name.
        own = [rest.tagging.member_mark] if rest.tagging.member_mark else rest.tagging.symbols
        tag = next((tag for tag in rules if tag in own), None)
        if tag is None or "cost" not in rules[tag]:
            return None
        lemma, symbols = rest.lemma, rest.tagging.symbols
        if becomes := rules[tag].get("becomes"):
            if symbols[-1] == tag != rest.tagging.word_class:
                return None  # the declined readings of the same form will serve
            lemma, symbols = (
                self._citation_form(rest, tag),
                (becomes, *symbols[symbols.index(tag) + 1 :]),
            )
        if not member.lexeme.lemma:  # a clitic adds its tags, and nothing to the lemma
            symbols = (*symbols[:1], *first.symbols, *symbols[1:])
        elif first.word_class:
            start = self._reader.alphabet.without_boundaries(member.path.standard)
            lemma = start.capitalize() + lemma.lower() if lemma[0].isupper() else start + lemma
        else:
            lemma = member.lexeme.lemma + lemma.lower()
        tagging = self._reader.entries.tagging(tuple(tag for tag in symbols if not is_mark(tag)))
        return _Rest(
            weight + rules[tag]["cost"] + rest.weight, lemma, tagging, (member, *rest.members)
        )

    def _formed(self, start: int, depth: int) -> list[_Rest]:
        """The readings from `start` on that have from one to `depth` first members."""
        joined = []
        for end, weight, tagging, member in self._firsts(start):
            rests = self._last(end)
            if depth > 1 and not any(
                rest.members[0].path.weight < _PLAUSIBLE_SPELLING for rest in rests
            ):
                rests = rests + self.formed(end, depth - 1)
            joined += [
                whole for rest in rests if (whole := self._join(weight, tagging, member, rest))
            ]
        return _best(joined)


def read(reader: Reader, word: str, found: list[Analysis]) -> list[Analysis]:
    if any(spelling_cost(analysis) <= _PLAUSIBLE_SPELLING for analysis in found):
        return []
    analyses = []
    for weight, lemma, tagging, members in _Splitter(reader, reader.alphabet.key(word)).formed(
        0, _MOST_FIRST_MEMBERS
    ):
        head = members[-1].lexeme
        if lemma == head.lemma:
            lexeme = head
        else:
            gloss = " + ".join(m.lexeme.gloss.partition(",")[0] or m.lexeme.lemma for m in members)
            tags = head.tags if tagging.text.startswith(head.tags) else tagging.word_class
            lexeme = Lexeme(lemma, tags, gloss=gloss, model=head.model, basis="last part")
        form = lemma[:1] + "".join(member.path.form for member in members)[1:]
        weight += reader.alphabet.misfit(word, form if lemma[:1].isupper() else form.lower())
        analyses.append(reader.reading(lexeme, tagging, weight, "compound", members))
    return analyses
