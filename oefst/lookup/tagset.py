"""What the tags mean: their categories, their order, and their Universal Dependencies values."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

from oefst.lookup.schema import typed
from oefst.lookup.settings import Settings
from oefst.lookup.symbols import is_member_mark, is_variant_mark

WORD_CLASS = "class"
_MOST_UNASKED = 2
_OUR_UPOS = {"AUX": "VERB", "SCONJ": "CCONJ"}


def tags_in(text: str) -> list[str]:
    """The tags of a string such as `+N+Masc`."""
    return [f"+{name}" for name in text.split("+")[1:]]


class Tag(NamedTuple):
    """A tag's category, and then the fields of its `TagFacts`."""

    category: str
    label: str
    short: str | None
    upos: str
    feats: Mapping[str, str]
    cost: float


@dataclass(frozen=True)
class _Admission:
    """A test of whether a form may have a tag. Equal ones let a search reuse what it found out."""

    category: Callable[[str], str]
    barred: frozenset[str]
    """The categories of which it may have no tag."""
    chosen: tuple[tuple[str, str], ...]
    """The categories of which it may have only one, each with that tag."""

    def __call__(self, tag: str) -> bool:
        category = self.category(tag)
        is_rival = any(own == category and wanted != tag for own, wanted in self.chosen)
        return not (
            is_variant_mark(tag) or is_member_mark(tag) or category in self.barred or is_rival
        )


class Tagset:
    """A grammar's `tags.toml`. A tag that it lacks still works, in a category of its own."""

    def __init__(self, stored: Mapping[str, Any]) -> None:
        self.stored, self.settings = stored, typed(stored, Settings)
        """The settings as the file has them, and the same with their types and defaults."""
        self.tags = {
            symbol: Tag(category, *facts)
            for category, members in self.settings.tags.items()
            for symbol, facts in members.items()
        }
        self.categories = list(self.settings.tags)
        self._rank = {symbol: rank for rank, symbol in enumerate(self.tags)}
        self.features = frozenset(name for tag in self.tags.values() for name in tag.feats)
        """The names of the Universal Dependencies features that the tags give."""

    def category(self, symbol: str) -> str:
        return self.tags[symbol].category if symbol in self.tags else symbol

    def label(self, symbol: str) -> str:
        return (symbol in self.tags and self.tags[symbol].label) or symbol.strip("+")

    def short(self, symbol: str) -> str:
        short = self.tags[symbol].short if symbol in self.tags else None
        return self.label(symbol) if short is None else short

    def link(self, entry: int | None) -> str:
        """The address of an entry of the dictionary."""
        return self.settings.dictionary.url.replace("{id}", str(entry)) if entry else ""

    def _known(self, symbols: Iterable[str]) -> list[Tag]:
        return [self.tags[symbol] for symbol in symbols if symbol in self.tags]

    @property
    def parts_of_speech(self) -> frozenset[str] | None:
        """The UD parts of speech of its word classes, or None if it gives them none."""
        classes = (tag for tag in self.tags.values() if tag.category == WORD_CLASS)
        return frozenset(tag.upos for tag in classes if tag.upos) or None

    def values_of(self, feature: str) -> list[str]:
        """Return the values that its tags give a UD feature."""
        values = (tag.feats[feature] for tag in self.tags.values() if feature in tag.feats)
        return list(dict.fromkeys(values))

    def upos(self, symbols: Iterable[str]) -> str:
        """That of the last tag which has one, as a verbal noun's follows the verb's."""
        return next((tag.upos for tag in reversed(self._known(symbols)) if tag.upos), "X")

    def feats(self, symbols: Iterable[str]) -> dict[str, str]:
        return dict(sorted(item for tag in self._known(symbols) for item in tag.feats.items()))

    def tags_for(self, upos: str, feats: Mapping[str, str]) -> list[str]:
        """The tags that Universal Dependencies' values imply, one at most of each category."""
        upos = (
            _OUR_UPOS.get(upos, upos) if upos not in {t.upos for t in self.tags.values()} else upos
        )
        found: dict[str, str] = {}
        for symbol, tag in sorted(self.tags.items(), key=lambda item: -len(item[1].feats)):
            is_implied = tag.feats and tag.feats.items() <= feats.items()
            given = self.feats(found.values())
            if tag.upos == upos != "" or (is_implied and not tag.feats.items() <= given.items()):
                found.setdefault(tag.category, symbol)
        return sorted(found.values(), key=self._rank.__getitem__)

    def cost(self, symbols: Iterable[str]) -> float:
        """How much rarer this cell is than the commonest of its paradigm."""
        return sum(tag.cost for tag in self._known(symbols))

    def order(self, symbols: Iterable[str]) -> tuple[tuple[int, ...], tuple[str, ...]]:
        """A sort key that puts the plainest cell first."""
        ranks = dict.fromkeys(self.categories, -1)
        others = []
        for symbol in symbols:
            if symbol in self.tags:
                ranks[self.tags[symbol].category] = self._rank[symbol]
            else:
                others.append(symbol)
        return (*ranks.values(), len(others)), tuple(others)

    def fits(self, cell: Iterable[str], wanted: Iterable[str]) -> bool:
        """Has the cell each wanted tag, or one form for all of that tag's category?"""
        present = set(cell)
        categories = {self.category(symbol) for symbol in present}
        return all(
            symbol in present
            or (
                self.category(symbol) not in categories
                and self.settings.unmarked_with.get(self.category(symbol)) in categories
            )
            for symbol in wanted
        )

    def admissions(self, wanted: Iterable[str]) -> Iterator[Callable[[str], bool]]:
        """Tests of whether a standard form with the wanted tags may have a tag, to try in order.

        The first bars the `on_request` categories that are not wanted. Later ones admit a few.
        """
        chosen = {self.category(tag): tag for tag in wanted}
        unasked = [
            category for category in self.settings.generation.on_request if category not in chosen
        ]
        for count in range(_MOST_UNASKED + 1):
            for admitted in combinations(unasked, count):
                yield _Admission(
                    self.category, frozenset(unasked) - {*admitted}, (*chosen.items(),)
                )
