"""A match is a reading while it still competes with others, inside lookup."""

from collections.abc import Callable
from typing import Any, TypeVar

from oefst.lookup.kernel.segments import Body, Segment
from oefst.lookup.kernel.upper_sides import Headword, TagSequence
from oefst.lookup.lexemes import Lexeme

T = TypeVar("T")

_SHARED: dict[object, object] = {}
_MAX_SHARED_VALUES = 2**14


class Match:
    """A match is a lexeme and tags that fit a word, or a member of one."""

    headword: Headword
    sequence: TagSequence
    weight: float
    spelling: float
    """The weight of its path, or of its members' paths."""
    source: str
    rank: int
    """The tie-breaker between two matches that weigh the same."""
    form_hash: int
    """The hash of its `form`."""
    misfit: float
    """The part of its weight that is due to the word's vowels and length marks."""
    _body: Body
    _tail: Segment
    """Its path is the body, up to the last letter, and then the tail."""
    members: list["Match"] | None
    """The parts of a compound, which has no path itself."""
    stem: str
    """In a guess, the letters for which the path has a stand-in."""

    is_exact: bool
    """Whether the word is written as its form is, with the same vowels and length marks."""
    note: str
    """What a fallback did to the word before the search, for an explanation."""

    def begin(self, sequence: TagSequence, spelling: float, form: str | None) -> None:
        """Fill in a new match. With no `form`, it takes that of its path when one is needed."""
        self.sequence = sequence
        self.spelling = spelling
        self._form = form
        self.weight = 0.0
        self.members = None
        self.stem = self.note = ""
        self.is_exact = False

    def set_weight(self, weight: float) -> None:
        """Take `round(weight, 2)` as the weight. Only a half-way case needs that slow function."""
        hundredths = int(weight * 100 + 0.5) if 0 <= weight < 1e6 else 0
        is_plain = -0.499 < weight * 100 - hundredths < 0.499
        self.weight = hundredths / 100 if is_plain else round(weight, 2)

    @property
    def form(self) -> str:
        """The lower side of its path."""
        if self._form is None:
            self._form = self._body.lower(self._tail)
        return self._form

    @property
    def lexeme(self) -> Lexeme:
        return self.headword.lexeme

    def trail(self) -> tuple[int, ...]:
        """Return the numbers of its path's labels."""
        labels = []
        for segment in [*reversed(self._body.segments), self._tail]:
            while segment.rest is not None:
                labels.append(segment.label)
                segment = segment.rest
        return tuple(labels)

    def filters(self, filters_by_label: list[T | None]) -> list[T]:
        """Return the filters on its paths, given the filter of each label that has one."""
        filters = []
        for member in self.members or [self]:
            for at in range(len(member._body.segments) - 1, -2, -1):
                segment = member._body.segments[at] if at >= 0 else member._tail
                while segment.is_filtered and segment.rest is not None:
                    if (filter_ := filters_by_label[segment.label]) is not None:
                        filters.append(filter_)
                    segment = segment.rest
        return filters


def _shared(key: object, value: T) -> T:
    """Return the value that an equal key had before, so that a tagger holds it only once."""
    if len(_SHARED) >= _MAX_SHARED_VALUES:
        _SHARED.clear()
    return _SHARED.setdefault(key, value)  # type: ignore[return-value]


def filter_uses(
    matches: list[Match], filters_by_label: list[T | None]
) -> tuple[tuple[int, T], ...]:
    """Return a match's index and a filter, for each use of a filter by a variant."""
    uses = []
    for at in range(len(matches)):
        match = matches[at]
        if match.source == "variant":
            for filter_ in match.filters(filters_by_label):
                # The pair keeps its filter alive, so no other can get the same `id`.
                uses.append(_shared((at, id(filter_)), (at, filter_)))
    return tuple(uses)


def as_candidates(matches: list[Match], kind: type[T]) -> tuple[T, ...]:
    """Return a candidate for each match. `kind` is `Candidate`, from a higher layer."""
    candidates = []
    new: Callable[[type[T], object], T] = tuple.__new__  # type: ignore[assignment]
    for match in matches:
        headword, sequence = match.headword, match.sequence
        upos = headword.upos or sequence.upos
        weight = _shared(match.weight, match.weight)
        fields = headword.lexeme, sequence.text, upos, sequence.features, weight, match.source
        candidates.append(new(kind, fields))
    return tuple(candidates)


def as_readings(matches: list[Match], kind: type[T], explainer: object) -> list[T]:
    """Return a reading for each match, bypassing the slow constructor of `kind` (`Reading`)."""
    readings = []
    new: Callable[[type[T]], Any] = object.__new__
    for match in matches:
        headword, sequence, reading = match.headword, match.sequence, new(kind)
        fields = reading.__dict__
        fields["lemma"] = headword.lemma
        fields["tags"] = sequence.text
        fields["upos"] = headword.upos or sequence.upos
        fields["feats"] = sequence.feats.copy()
        fields["weight"] = match.weight
        fields["source"] = match.source
        fields["lexeme"] = headword.lexeme
        fields["_origin"] = (match, explainer)
        readings.append(reading)
    return readings
