"""A reading while it still competes with others."""

from collections.abc import Callable
from typing import Any, TypeVar

from oefst.lookup.lexemes import Lexeme

T = TypeVar("T")

MARGIN = 6.5
"""A reading that is not standard is dropped if the best one is this much likelier."""

_SHARED: dict[object, object] = {}
_MOST_SHARED_VALUES = 2**14


class TagSequence:
    """The tags of a path, and all that follows from them. `UpperSides` fills it in."""

    symbols: tuple[str, ...]
    text: str
    beginnings: frozenset[str]
    """The strings of its first tags, one of which a lexeme's tags must be."""
    word_class: str
    homograph: int
    is_variant: bool
    member_mark: str
    """Empty for a whole word."""
    upos: str
    feats: dict[str, str]
    features: str
    """The same, as CoNLL-U writes them."""
    cost: float


class Headword:
    """A lexeme, with the facts that the kernel needs of it where it can read them quickly."""

    def __init__(self, lexeme: Lexeme) -> None:
        self.lexeme = lexeme
        self.lemma = lexeme.lemma
        self.tags = lexeme.tags
        self.homograph = lexeme.homograph
        self.prior = lexeme.prior
        self.upos = lexeme.upos


class Stretch:
    """Some arcs in a row."""

    def __init__(self) -> None:
        self.label = 0
        self.rest: Stretch | None = None
        """The number of the first one's label, and the others. With no `rest`, there are none."""
        self.lemma = ""
        """The letters of their upper side."""
        self.upper = ""
        """That side as in `Path.upper`, if it has tags."""
        self.lower = ""
        self.is_filtered = False
        self.sequence: TagSequence | None = None
        """Their tags, if these follow all the letters, and have been needed."""


class Match:
    """A lexeme and tags that fit a word, or a member of one."""

    headword: Headword
    sequence: TagSequence
    weight: float
    spelling: float
    """The weight of its path, or of its members' paths."""
    source: str
    rank: int
    """Settles the order of two that weigh the same."""
    form: str
    """The lower side of its path."""
    _body: list[Stretch]
    _tail: Stretch
    """The path: its stretches up to its last letter, from that letter back, and the rest."""
    members: list["Match"] | None
    """In a word of several members, which has no path of its own."""
    stem: str
    """In a guess, the letters for which the path has a stand-in."""

    is_exact: bool
    """Whether the word is written as its form is, with the same vowels and length marks."""
    note: str
    """What a fallback did to the word before the search, for an explanation."""

    def begin(self, sequence: TagSequence, spelling: float, form: str) -> None:
        self.sequence = sequence
        self.spelling = spelling
        self.form = form
        self.weight = 0.0
        self.members = None
        self.stem = self.note = ""
        self.is_exact = False

    def settle(self, weight: float) -> None:
        """Take `round(weight, 2)` as the weight. Only a half-way case needs that slow function."""
        hundredths = int(weight * 100 + 0.5) if 0 <= weight < 1e6 else 0
        is_plain = -0.499 < weight * 100 - hundredths < 0.499
        self.weight = hundredths / 100 if is_plain else round(weight, 2)

    @property
    def lexeme(self) -> Lexeme:
        return self.headword.lexeme

    def trail(self) -> tuple[int, ...]:
        """The numbers of its path's labels."""
        labels = []
        for stretch in [*reversed(self._body), self._tail]:
            while stretch.rest is not None:
                labels.append(stretch.label)
                stretch = stretch.rest
        return tuple(labels)

    def filters(self, of_labels: list[T | None]) -> list[T]:
        """Return the filters on its paths, given the filter of each label that has one."""
        filters = []
        for member in self.members or [self]:
            for at in range(len(member._body) - 1, -2, -1):
                stretch = member._body[at] if at >= 0 else member._tail
                while stretch.is_filtered and stretch.rest is not None:
                    if (filter_ := of_labels[stretch.label]) is not None:
                        filters.append(filter_)
                    stretch = stretch.rest
        return filters


def _shared(key: object, value: T) -> T:
    """Return the value that an equal key had before, so that a tagger holds it only once."""
    if len(_SHARED) >= _MOST_SHARED_VALUES:
        _SHARED.clear()
    return _SHARED.setdefault(key, value)  # type: ignore[return-value]


def filter_uses(matches: list[Match], of_labels: list[T | None]) -> tuple[tuple[int, T], ...]:
    """Return each use of a filter by a variant, after the number of its match."""
    uses = []
    for at in range(len(matches)):
        match = matches[at]
        if match.source == "variant":
            for filter_ in match.filters(of_labels):
                # The pair keeps its filter alive, so no other can get the same `id`.
                uses.append(_shared((at, id(filter_)), (at, filter_)))
    return tuple(uses)


def as_candidates(matches: list[Match], kind: type[T]) -> tuple[T, ...]:
    """Return the tagger's `Candidate`, which is the `kind`, for each match."""
    candidates = []
    new: Callable[[type[T], object], T] = tuple.__new__  # type: ignore[assignment]
    for match in matches:
        headword, sequence = match.headword, match.sequence
        upos = headword.upos or sequence.upos
        weight = _shared(match.weight, match.weight)
        fields = headword.lexeme, sequence.text, upos, sequence.features, weight, match.source
        candidates.append(new(kind, fields))
    return tuple(candidates)


def as_readings(matches: list[Match], kind: type[T], account: object) -> list[T]:
    """A `Reading`, which is the `kind`, for each match. Its own constructor is much slower."""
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
        fields["_origin"] = (match, account)
        readings.append(reading)
    return readings
