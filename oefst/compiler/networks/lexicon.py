"""This module holds a lexicon of continuation classes, and checks how they are linked."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from oefst.compiler.networks.network import Network, Pair
from oefst.errors import Place, Problem, did_you_mean
from oefst.lookup.transducer import WEIGHT_SCALE

ROOT = "Root"
END = "#"


@dataclass(frozen=True, slots=True)
class LexcEntry:
    """An entry is a line of a LEXICON. Each side is a sequence of symbols, with EPSILON for `0`."""

    upper: tuple[str, ...]
    lower: tuple[str, ...]
    continuation: str
    info: str
    """The quoted string before the `;`, which holds the weight and the dictionary's facts."""
    place: Place


@dataclass
class Lexicon:
    """A lexicon maps the name of each continuation class to its entries and its place."""

    symbols: set[str] = field(default_factory=set)
    """The Multichar_Symbols."""
    classes: dict[str, list[LexcEntry]] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)

    def entries(self) -> Iterator[LexcEntry]:
        return (entry for entries in self.classes.values() for entry in entries)

    def described_entries(self) -> Iterator[LexcEntry]:
        """Yield the entries that may say something of a lemma."""
        return (entry for entry in self.entries() if entry.info)

    def side_symbols(self, is_upper: bool) -> set[str]:
        return set().union(*(x.upper if is_upper else x.lower for x in self.entries()))

    def add_network(self, network: Network[Pair], continuation: str, place: Place) -> str:
        """Add a class for each state of a network, and return the name of the start state's."""
        number = len(self.classes)

        def info(weight: int) -> str:
            return f"weight: {weight / WEIGHT_SCALE}" if weight else ""

        for state, arcs in enumerate(network.arcs):
            entries = [
                LexcEntry((up,), (low,), f"<regex {number}.{to}>", info(weight), place)
                for (up, low, weight), to in arcs
            ]
            if state in network.finals:
                entries.append(LexcEntry((), (), continuation, info(network.finals[state]), place))
            self.classes[f"<regex {number}.{state}>"] = entries
        return f"<regex {number}.0>"

    def only(self, entries: Collection[tuple[str, LexcEntry]]) -> "Lexicon":
        """Return a lexicon of just these entries, each of which comes with its class's name."""
        classes: dict[str, list[LexcEntry]] = {ROOT: []}
        for name, entry in entries:
            classes.setdefault(name, []).append(entry)
        return Lexicon(self.symbols, classes, self.places)


class ComputedLexicon(Lexicon):
    """This lexicon is a network that a script computed. Only the shell makes it into classes."""

    def __init__(self, network: Network[Pair], symbols: Iterable[str], place: Place) -> None:
        self.network, self.places = network, {ROOT: place}
        self.symbols = {symbol for symbol in symbols if len(symbol) > 1}

    @cached_property
    def classes(self) -> dict[str, list[LexcEntry]]:  # type: ignore[override]
        plain, place = Lexicon(), self.places[ROOT]
        start = plain.add_network(self.network, END, place)
        return plain.classes | {ROOT: [LexcEntry((), (), start, "", place)]}

    def described_entries(self) -> Iterator[LexcEntry]:
        return iter(())

    def side_symbols(self, is_upper: bool) -> set[str]:
        return {label[0] if is_upper else label[1] for label in self.network.labels()}


def reachable_classes(lexicon: Lexicon) -> set[str]:
    reached, pending = {ROOT}, [ROOT]
    while pending:
        onward = {entry.continuation for entry in lexicon.classes.get(pending.pop(), ())}
        pending += onward - reached
        reached |= onward
    return reached


def lexicon_of_walks(lexicon: Lexicon, walks: Iterable[Sequence[LexcEntry]]) -> Lexicon:
    """Return a lexicon of only the words that start with one of these walks from the root."""
    root = []
    for walk in walks:
        upper, lower = sum((e.upper for e in walk), ()), sum((e.lower for e in walk), ())
        root.append(LexcEntry(upper, lower, walk[-1].continuation, walk[-1].info, walk[-1].place))
    small = Lexicon(lexicon.symbols, lexicon.classes | {ROOT: root}, lexicon.places)
    reached = reachable_classes(small)
    small.classes = {name: entries for name, entries in small.classes.items() if name in reached}
    return small


def check_continuations(lexicon: Lexicon) -> Iterator[Problem]:
    """Report classes that are undefined or out of reach."""
    undefined: dict[str, list[LexcEntry]] = {}
    for entry in lexicon.entries():
        if entry.continuation != END and entry.continuation not in lexicon.classes:
            undefined.setdefault(entry.continuation, []).append(entry)
    for name, entries in undefined.items():
        cause = f"no LEXICON {name}{did_you_mean(name, lexicon.places)}"
        yield from (Problem(entry.place, cause, "undefined lexicon") for entry in entries)
    reached = reachable_classes(lexicon)
    for name, place in lexicon.places.items():
        if name not in reached:
            cause = f"LEXICON {name} is unreachable: no path from {ROOT} leads to it"
            yield Problem(place, cause, "unreachable lexicon")


def as_written(entries: Iterable[LexcEntry]) -> list[LexcEntry]:
    """Join the entries that stand for the arcs of one network into one entry."""
    joined: list[LexcEntry] = []
    for entry in entries:
        if joined and joined[-1].continuation.startswith("<regex "):
            last = joined.pop()
            sides = last.upper + entry.upper, last.lower + entry.lower
            entry = LexcEntry(*sides, entry.continuation, last.info, last.place)
        joined.append(entry)
    return joined
