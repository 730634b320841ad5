"""Word formation: prefixes and first members, stacked or not, before a known word or a suffix.

The lexicon marks the forms that can come first, and `[formation]` in `tags.toml` says what each
kind may precede, and at what cost.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.paths import Path
from oefst.lookup.symbols import FIRST, GUESS
from oefst.morphology.analogy import common_start
from oefst.morphology.readings import Member, Reading
from oefst.morphology.recogniser import MARGIN, Recogniser, spelling_cost
from oefst.morphology.upper_sides import TagSequence

_PLAUSIBLE_SPELLING = 3.0  # a known word spelt so well needs no other account
# What the spelling of a first member, and of the whole word, may cost
_DEAREST_FIRST = 4.5
_DEAREST_SPELLING = 6.5
# The weights between which a formed word is worth looking for, and the most for one member
_CHEAPEST_WORD = 13.0
_DEAREST_WORD = 23.0
_DEAREST_MEMBER = 10.0
_HEAD_START = 1.5  # how much less likely than a known word a formed one may be
_MOST_FIRST_MEMBERS = 3
_SHORTEST_LAST = 2
_REMEMBERED_MEMBERS = 2**13
# Short words turn up inside others by chance, the more so in a variant spelling.
_SHORT_MEMBER = 3
_SHORT_MEMBER_COST = 1.5
# A rare word is less rare as a member of a compound than by itself.
_PRIOR_SHARE = 0.6


class _Rest(NamedTuple):
    """A reading of the word from some letter to its end."""

    weight: float
    spelling: float
    sequence: TagSequence
    members: tuple[Member, ...]
    converted: str = ""
    """The tag by which the last member has changed its word class, if it has."""


def _weight(lexeme: Lexeme, path: Path, length: int, is_affix: bool) -> float:
    shortfall = 0 if is_affix else max(0, _SHORT_MEMBER + 1 - length)
    by_chance = shortfall * (_SHORT_MEMBER_COST + path.weight / 2)
    return path.weight + _PRIOR_SHARE * lexeme.prior + by_chance


def _best(rests: list[_Rest], margin: float) -> list[_Rest]:
    cutoff = min((rest.weight for rest in rests), default=0) + margin
    return [rest for rest in rests if rest.weight <= cutoff]


class _Members:
    """What a string can be inside a word. Many words share members, so these are kept."""

    def __init__(self, recogniser: Recogniser) -> None:
        self._search, self._upper_sides = recogniser.search, recogniser.upper_sides
        self.rules = recogniser.morphology.tagset.settings.get("formation", {})
        self.last = lru_cache(_REMEMBERED_MEMBERS)(self._last)
        self.first = lru_cache(_REMEMBERED_MEMBERS)(self._first)

    def _last(self, text: str) -> list[_Rest]:
        rests = []
        for path in self._search.whole(text):
            lexeme, sequence = self._upper_sides.read(path.upper)
            if not sequence.member_mark.startswith((FIRST, GUESS)):
                weight = (
                    _weight(lexeme, path, len(text), bool(sequence.member_mark)) + sequence.cost
                )
                rests.append(_Rest(weight, path.weight, sequence, (Member(lexeme, path),)))
        return rests

    def _first(self, text: str) -> list[tuple[float, TagSequence, Member]]:
        """The cheapest first member of each kind."""
        cheapest: dict[str, tuple[float, TagSequence, Member]] = {}
        for path in self._search.whole(text):
            if FIRST in path.upper and path.weight <= _DEAREST_FIRST:
                lexeme, sequence = self._upper_sides.read(path.upper)
                weight = _weight(lexeme, path, len(text), not sequence.word_class)
                mark = sequence.member_mark
                if mark in self.rules and weight < cheapest.get(mark, (_DEAREST_MEMBER,))[0]:
                    cheapest[mark] = (weight, sequence, Member(lexeme, path))
        return list(cheapest.values())


_MEMBERS: WeakKeyDictionary[Recogniser, _Members] = WeakKeyDictionary()


class _Splitter:
    def __init__(self, recogniser: Recogniser, text: str) -> None:
        self._recogniser = recogniser
        self._text = text
        self._members = _MEMBERS.get(recogniser) or _MEMBERS.setdefault(
            recogniser, _Members(recogniser)
        )
        self._rules = self._members.rules
        self._wholes: dict[tuple[int, int], list[_Rest]] = {}

    def _last(self, start: int) -> list[_Rest]:
        return self._members.last(self._text[start:])

    def _firsts(self, start: int) -> Iterator[tuple[int, float, TagSequence, Member]]:
        for end in range(start + 1, len(self._text) - _SHORTEST_LAST + 1):
            text = self._text[start:end]
            if not self._recogniser.search.starts(text):
                return
            yield from ((end, *first) for first in self._members.first(text))

    def _join(self, weight: float, first: TagSequence, member: Member, rest: _Rest) -> _Rest | None:
        rules, symbols = self._rules[first.member_mark], rest.sequence.symbols
        # A suffix goes by its mark, and a word by the first of its tags that the rules name.
        own = (rest.sequence.member_mark,) if rest.sequence.member_mark else symbols
        tag = next((tag for tag in rules if tag in own), "")
        spelling = member.path.weight + rest.spelling
        if not tag or "cost" not in rules[tag] or spelling > _DEAREST_SPELLING:
            return None
        converted = rest.converted
        if becomes := rules[tag].get("becomes"):
            if symbols[-1] == tag != rest.sequence.word_class:
                return None  # the declined readings of the same form will serve
            converted, symbols = tag, (becomes, *symbols[symbols.index(tag) + 1 :])
        if not member.lexeme.lemma:  # a clitic adds its tags, and nothing to the lemma
            symbols = (*symbols[:1], *first.symbols, *symbols[1:])
        sequence = self._recogniser.upper_sides.sequence(symbols)
        total = weight + rules[tag]["cost"] + rest.weight
        return _Rest(total, spelling, sequence, (member, *rest.members), converted)

    def formed(self, start: int, depth: int) -> list[_Rest]:
        """The readings from `start` on that have from one to `depth` first members."""
        if (start, depth) not in self._wholes:
            firsts = list(self._firsts(start))
            joined = self._joined(firsts, self._last)
            if depth > 1 and not any(whole.spelling <= _PLAUSIBLE_SPELLING for whole in joined):
                joined += self._joined(firsts, lambda end: self.formed(end, depth - 1))
            self._wholes[start, depth] = _best(joined, MARGIN)
        return self._wholes[start, depth]

    def _joined(
        self,
        firsts: list[tuple[int, float, TagSequence, Member]],
        rests: Callable[[int], list[_Rest]],
    ) -> list[_Rest]:
        wholes = (
            self._join(w, sequence, m, rest)
            for end, w, sequence, m in firsts
            for rest in rests(end)
        )
        return list(filter(None, wholes))


def _uninflected(recogniser: Recogniser, last: Member, tag: str) -> str:
    """A participle without its ending, which is the lemma of an adjective made from it."""
    symbols = recogniser.upper_sides.read(last.path.upper)[1].symbols
    written = recogniser.alphabet.without_boundaries(last.path.standard)
    forms = recogniser.cell(last.lexeme, symbols[: symbols.index(tag) + 1]) or (written,)
    return max(forms, key=lambda form: common_start(form, written))


def _first_part(recogniser: Recogniser, member: Member) -> str:
    """Its standard form, or its lemma if it is a prefix or a listed variant."""
    if not member.lexeme.tags or recogniser.upper_sides.read(member.path.upper)[1].is_variant:
        return member.lexeme.lemma
    return recogniser.alphabet.without_boundaries(member.path.standard)


def _lexeme(recogniser: Recogniser, whole: _Rest) -> Lexeme:
    *firsts, last = whole.members
    head = last.lexeme
    start = "".join(_first_part(recogniser, member) for member in firsts)
    if not start:
        return head
    lemma = (
        start + (_uninflected(recogniser, last, whole.converted) if whole.converted else head.lemma)
    ).lower()
    return Lexeme(
        lemma.capitalize() if head.lemma[0].isupper() else lemma,
        whole.sequence.word_class if whole.converted else head.tags,
        gloss=" + ".join(
            x.gloss.partition(",")[0] or x.lemma for x, _, _ in whole.members if x.lemma
        ),
        model="" if whole.converted else head.model,
        basis="last part",
    )


def read(recogniser: Recogniser, word: str, found: list[Reading]) -> list[Reading]:
    if any(spelling_cost(reading) <= _PLAUSIBLE_SPELLING for reading in found):
        return []
    # No compound can win against a known word that is likely enough in any spelling.
    cutoff = min([_DEAREST_WORD, *(reading.weight + _HEAD_START for reading in found)])
    if cutoff < _CHEAPEST_WORD:
        return []
    readings, known = [], {recogniser.alphabet.key(reading.lemma) for reading in found}
    for whole in _Splitter(recogniser, recogniser.alphabet.key(word)).formed(
        0, _MOST_FIRST_MEMBERS
    ):
        if whole.weight <= cutoff:
            lexeme = _lexeme(recogniser, whole)
            if (
                recogniser.alphabet.key(lexeme.lemma) in known
                and lexeme != whole.members[-1].lexeme
            ):
                continue
            form = "".join(member.path.form for member in whole.members).lower()
            form = form.capitalize() if lexeme.lemma[0].isupper() else form
            weight = whole.weight + recogniser.alphabet.misfit(word, form)
            readings.append(
                recogniser.reading(lexeme, whole.sequence, weight, "compound", whole.members)
            )
    return readings
