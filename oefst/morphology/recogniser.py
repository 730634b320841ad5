"""Recognising a word: the readings that the transducer itself has for it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property, lru_cache

from oefst.lookup.down import DownSearch
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.paths import Path, arc_weights
from oefst.lookup.storage import Morphology
from oefst.lookup.up import UpSearch
from oefst.morphology.explanations import explain
from oefst.morphology.readings import Explanation, Member, Origin, Reading
from oefst.morphology.upper_sides import TagSequence, UpperSides

# What a spelling may cost. An odd one is sought for a word with no likely reading.
PLAIN_SPELLING = 2.5
_USUAL_SPELLING = 5.5
_ODD_SPELLING = 8.5
_DEAREST_SPELLING = 12.0
_UNLIKELY = 13.0
# Every word goes through the usual search, so it remembers more steps than the wider ones.
_USUAL_STEPS = 400_000
# A reading that is not standard is dropped if the best one is this much likelier.
MARGIN = 6.5


def spelling_cost(reading: Reading) -> float:
    return sum(member.path.weight for member in reading.members)


def ranked(readings: Iterable[Reading]) -> list[Reading]:
    """The best reading of each cell, best first, without the unlikely variants."""
    best: dict[tuple[str, int, str], Reading] = {}
    cutoff = None
    for reading in sorted(readings, key=lambda a: (a.weight, a.lemma, a.tags, a.lexeme.homograph)):
        cutoff = cutoff or reading.weight + MARGIN
        cell = (reading.lemma, reading.lexeme.homograph, reading.tags)
        if reading.weight <= cutoff or reading.source == "lexicon":
            best.setdefault(cell, reading)
    return list(best.values())


class Recogniser:
    """Reads words under one choice of `strict` and `dialect`."""

    def __init__(
        self, morphology: Morphology, upper_sides: UpperSides, strict: bool, dialect: str | None
    ) -> None:
        self.morphology = morphology
        self.alphabet = morphology.alphabet
        self.upper_sides = upper_sides
        self.weights = arc_weights(
            morphology.transducer.labels, morphology.filters, strict, dialect
        )
        self.search = UpSearch(morphology.transducer, self.weights, _USUAL_SPELLING, _USUAL_STEPS)
        labels = morphology.transducer.labels
        self._filtered = frozenset(number for number, label in enumerate(labels) if label.filter)
        self.cell = lru_cache(2**10)(self._cell)

    @cached_property
    def _odd(self) -> UpSearch:
        return UpSearch(self.morphology.transducer, self.weights, _ODD_SPELLING)

    @cached_property
    def widest(self) -> UpSearch:
        return UpSearch(self.morphology.transducer, self.weights, _DEAREST_SPELLING)

    @cached_property
    def unfiltered(self) -> UpSearch:
        """A search that takes no filter's arcs."""
        transducer = self.morphology.transducer
        weights = [None if label.filter else label.weight for label in transducer.labels]
        return UpSearch(transducer, weights, PLAIN_SPELLING)

    @cached_property
    def _standard(self) -> UpSearch:
        transducer = self.morphology.transducer
        weights = arc_weights(transducer.labels, (), strict=True, dialect=None)
        return UpSearch(transducer, weights, self.morphology.heaviest)

    @cached_property
    def down(self) -> DownSearch:
        return DownSearch(self.morphology.transducer, self.alphabet)

    def reading(
        self,
        lexeme: Lexeme,
        sequence: TagSequence,
        weight: float,
        source: str,
        members: tuple[Member, ...],
    ) -> Reading:
        upos, feats, origin = (
            lexeme.upos or sequence.upos,
            dict(sequence.feats),
            Origin(members, self._explain),
        )
        return Reading(
            lexeme.lemma, sequence.text, upos, feats, round(weight, 2), source, lexeme, origin
        )

    def _cell(self, lexeme: Lexeme, symbols: tuple[str, ...]) -> tuple[str, ...]:
        """The standard forms of one cell, the usual one first."""
        paths = self.down.forms(lexeme.lemma, {*symbols, f"+Hom{lexeme.homograph}"}.__contains__)
        return tuple(
            path.form
            for path in sorted(paths, key=lambda path: (path.weight, path.form))
            if (upper := self.upper_sides.read(path.upper))[0] == lexeme
            and upper[1].symbols == symbols
        )

    def _by_filters(self, member: Member) -> Member:
        """A variant that the lexicon lists is better explained by filters, if any give it."""
        lexeme, sequence = self.upper_sides.read(member.path.upper)
        if not sequence.is_variant:
            return member
        paths = [
            path
            for path in self.widest.whole(self.alphabet.key(member.path.form))
            if (upper := self.upper_sides.read(path.upper))[0] == lexeme
            and replace(upper[1], is_variant=not upper[1].is_variant) == sequence
        ]
        return member._replace(path=min(paths, key=lambda path: path.weight, default=member.path))

    def _explain(self, reading: Reading) -> Explanation:
        members = list(map(self._by_filters, reading.members))
        lexeme, sequence = self.upper_sides.read(members[-1].path.upper)
        return explain(reading, members, self.morphology, self.cell(lexeme, sequence.symbols))

    def readings(
        self, word: str, paths: Iterable[Path], extra: float = 0.0, source: str = ""
    ) -> list[Reading]:
        """The paths that are whole words, as readings of `word`."""
        weighed = []
        for path in paths:
            lexeme, sequence = self.upper_sides.read(path.upper)
            if not sequence.member_mark:
                weight = path.weight + lexeme.prior + sequence.cost + extra
                weighed.append((weight, path, lexeme, sequence))
        weighed.sort(key=lambda item: item[0])
        readings: list[Reading] = []
        cutoff = float("inf")
        misfits: dict[str, float] = {}
        for weight, path, lexeme, sequence in weighed:
            is_variant = sequence.is_variant or not self._filtered.isdisjoint(path.numbers)
            if weight > cutoff and (is_variant or source):
                continue
            if path.form not in misfits:
                misfits[path.form] = self.alphabet.misfit(word, path.form)
            weight += misfits[path.form]
            cutoff = min(cutoff, weight + MARGIN)
            own_source = source or ("variant" if is_variant else "lexicon")
            readings.append(
                self.reading(lexeme, sequence, weight, own_source, (Member(lexeme, path),))
            )
        return readings

    def known(self, word: str) -> list[Reading]:
        if not (key := self.alphabet.key(word)):
            return []
        readings = self.readings(word, self.search.whole(key))
        if all(a.source == "variant" and a.weight > _UNLIKELY for a in readings):
            readings = self.readings(word, self._odd.whole(key))
        if self.morphology.heaviest > _USUAL_SPELLING:  # a standard form is read at any weight
            readings += self.readings(word, self._standard.whole(key))
        return readings
