"""This module gives each tag its category, its order and its Universal Dependencies values."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

from oefst.lookup.schema import typed
from oefst.lookup.settings import Settings
from oefst.lookup.symbols import is_member_mark, is_variant_mark

WORD_CLASS = "class"
_MAX_UNASKED = 2  # the most `on_request` categories that a form may have unasked
_FALLBACK_UPOS = {"AUX": "VERB", "SCONJ": "CCONJ"}  # for a grammar that has no tag for these


def tags_in(text: str) -> list[str]:
    """Return the tags of a string such as `+N+Masc`."""
    return [f"+{name}" for name in text.split("+")[1:]]


class Tag(NamedTuple):
    """A tag has a category, and then the fields of its `TagFacts`."""

    category: str
    label: str
    short: str | None
    upos: str
    feats: Mapping[str, str]
    cost: float


@dataclass(frozen=True)
class _TagTest:
    """This tests whether a form may have a tag. Equal tests let a search reuse its cache."""

    category: Callable[[str], str]
    barred: frozenset[str]
    """The categories of which it may have no tag."""
    chosen: tuple[tuple[str, str], ...]
    """The categories of which it may have only one, each with that tag."""

    def __call__(self, tag: str) -> bool:
        category = self.category(tag)
        is_rival = any(name == category and wanted != tag for name, wanted in self.chosen)
        return not (
            is_variant_mark(tag) or is_member_mark(tag) or category in self.barred or is_rival
        )


class Tagset:
    """A tagset holds a grammar's `tags.toml`. An unlisted tag works, in a category of its own."""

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
        """Return what a glossary calls a tag."""
        short = self.tags[symbol].short if symbol in self.tags else None
        return self.label(symbol) if short is None else short

    def link(self, entry: int | None) -> str:
        """Return the address of an entry of the dictionary."""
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
        """Return the UPOS of the last tag that has one, as a verbal noun's follows the verb's."""
        return next((tag.upos for tag in reversed(self._known(symbols)) if tag.upos), "X")

    def feats(self, symbols: Iterable[str]) -> dict[str, str]:
        return dict(sorted(item for tag in self._known(symbols) for item in tag.feats.items()))

    def tags_for(self, upos: str, feats: Mapping[str, str]) -> list[str]:
        """Return the tags that Universal Dependencies' values imply, at most one of a category."""
        if all(tag.upos != upos for tag in self.tags.values()):
            upos = _FALLBACK_UPOS.get(upos, upos)
        by_category: dict[str, str] = {}
        for symbol, tag in sorted(self.tags.items(), key=lambda item: -len(item[1].feats)):
            is_implied = tag.feats and tag.feats.items() <= feats.items()
            given = self.feats(by_category.values())
            if tag.upos == upos != "" or (is_implied and not tag.feats.items() <= given.items()):
                by_category.setdefault(tag.category, symbol)
        return sorted(by_category.values(), key=self._rank.__getitem__)

    def cost(self, symbols: Iterable[str]) -> float:
        """Return how much rarer this cell is than the commonest of its paradigm, as a weight."""
        return sum(tag.cost for tag in self._known(symbols))

    def order(self, symbols: Iterable[str]) -> tuple[tuple[int, ...], tuple[str, ...]]:
        """Return a sort key that puts the plainest cell first."""
        ranks = dict.fromkeys(self.categories, -1)
        others = []
        for symbol in symbols:
            if symbol in self.tags:
                ranks[self.tags[symbol].category] = self._rank[symbol]
            else:
                others.append(symbol)
        return (*ranks.values(), len(others)), tuple(others)

    def fits(self, cell: Iterable[str], wanted: Iterable[str]) -> bool:
        """Tell whether a cell has each wanted tag, or one form for all of that tag's category."""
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
        """Yield tests, to try in order, of whether a form with the wanted tags may have a tag.

        All admit only standard forms. The first bars the `on_request` categories that are not
        wanted. Later ones admit a few.
        """
        chosen = {self.category(tag): tag for tag in wanted}
        unasked = [name for name in self.settings.generation.on_request if name not in chosen]
        for count in range(_MAX_UNASKED + 1):
            for admitted in combinations(unasked, count):
                barred = frozenset(unasked).difference(admitted)
                yield _TagTest(self.category, barred, tuple(chosen.items()))
