"""This module shows what a change to a grammar does. It is Fransen's regression test (4.3.6)."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import dropwhile, islice

from oefst.compiler.networks.difference import path_counts, subtract, unweighted
from oefst.compiler.networks.network import Network, Pair
from oefst.compiler.networks.relation import relation_of
from oefst.files.tabular import align_columns
from oefst.garbage import without_collection
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import is_tag
from oefst.lookup.tagset import WORD_CLASS
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.queries import MAX_LETTERS

_Sides = tuple[tuple[str, ...], str]  # the upper symbols and the lower string of a path so far
_CLASS_TAGS = 2  # so many tags after a lemma tell its class
# These bound the search for examples, since a network may have a loop.
_MAX_VISITS, _MAX_BRANCHES = 10**5, 4


@dataclass
class Group:
    """A group holds the lost or the added pairs of one class. A count of 0 means infinity."""

    count: int = 0
    lemmas: set[str] = field(default_factory=set)
    examples: list[tuple[str, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Difference:
    """A difference holds the standard forms that were lost and added, grouped by class."""

    lost: dict[str, Group]
    added: dict[str, Group]
    filters: tuple[str, ...]
    """What changed among the variation filters."""

    def __bool__(self) -> bool:
        return bool(self.lost or self.added or self.filters)

    def __str__(self) -> str:
        lines = []
        for title, groups in (("lost", self.lost), ("added", self.added)):
            total = sum(group.count for group in groups.values())
            lines.append(f"{title}: {_pairs(total) if total or groups else 'nothing'}")
            for name, group in sorted(groups.items(), key=lambda item: -item[1].count):
                lemmas = f" of {len(group.lemmas):,} lemma{'s' * (len(group.lemmas) > 1)}"
                lines.append(f"  {name}: {_pairs(group.count)}{lemmas if group.count else ''}")
                lines += [f"    {line}" for line in align_columns(group.examples)]
        return "\n".join([*lines, *self.filters])


def _pairs(count: int) -> str:
    return f"{count:,} pair{'s' * (count > 1)}" if count else "infinitely many pairs"


def _endings(network: Network[Pair], state: int, sides: _Sides) -> Iterator[tuple[str, str]]:
    """Yield the pairs on the paths from a state, shortest first, each with `sides` before it."""
    queue = [(state, "".join(sides[0]), sides[1])]
    for state, upper, lower in islice(queue, _MAX_VISITS):
        if state in network.finals:
            yield upper, lower
        arcs = network.arcs[state][:_MAX_BRANCHES]
        queue += [(to, upper + up, lower + low) for (up, low, _), to in arcs]


def _class_of(upper: tuple[str, ...], morphology: Morphology) -> tuple[str, str, float]:
    """Return the lemma of an upper side, the name of its class, and its prior."""
    lemma = "".join(symbol for symbol in upper if not is_tag(symbol))
    tags = "".join(filter(is_tag, dropwhile(is_tag, upper)))
    tagset = morphology.tagset
    name = next((tagset.label(tag) for tag in upper if tagset.category(tag) == WORD_CLASS), "word")
    homographs = morphology.lexemes.named(lemma)
    fitting = [x for x in homographs if tags.startswith(x.tags) or x.tags.startswith(tags)]
    if not fitting:
        return lemma, name, 0
    lexeme = min(fitting, key=lambda lexeme: lexeme.prior)
    return lemma, f"{name} like {lexeme.model}" if lexeme.model else name, lexeme.prior


def _grouped(network: Network[Pair], morphology: Morphology, examples: int) -> dict[str, Group]:
    """Group a network's pairs by class, with examples from the commonest lemmas.

    Each path is walked as far as its lemma and class, and the rest is counted without walking.
    """
    counts = path_counts(network)
    if counts is None:
        return {"a loop": Group(examples=list(islice(_endings(network, 0, ((), "")), examples)))}
    groups: dict[str, Group] = {}
    starts: dict[str, dict[str, tuple[float, int, _Sides]]] = {}
    classes: dict[tuple[str, ...], tuple[str, str, float]] = {}
    tags = {upper for upper, _, _ in network.labels() if is_tag(upper)}
    pending: list[tuple[int, tuple[str, ...], str, int]] = [(0, (), "", 0)]
    while pending:
        state, upper, lower, seen = pending.pop()
        if count := counts[state] if seen == _CLASS_TAGS else int(state in network.finals):
            if upper not in classes:
                classes[upper] = _class_of(upper, morphology)
            lemma, name, prior = classes[upper]
            group = groups.setdefault(name, Group())
            group.count += count
            group.lemmas.add(lemma)
            starts.setdefault(name, {})[lemma + lower] = (prior, state, (upper, lower))
        if seen == _CLASS_TAGS:
            continue
        for (up, low, _), target in network.arcs[state]:
            is_counted = up in tags and not tags.issuperset(upper)  # not a prefix's tag
            pending.append((target, (*upper, up) if up else upper, lower + low, seen + is_counted))
    for name, group in groups.items():
        commonest = sorted(starts[name].values())[:examples]
        for _, state, sides in commonest:
            group.examples += islice(_endings(network, state, sides), 1)
    return groups


def _filter_changes(old: Morphology, new: Morphology) -> Iterator[str]:
    before, after = ({filter_.name: filter_ for filter_ in m.filters} for m in (old, new))
    for name in before | after:
        if name not in after or name not in before:
            yield f"filter {name}: {'added' if name in after else 'removed'}"
        elif before[name].cost != after[name].cost:
            yield f"filter {name}: cost {before[name].cost:g} is now {after[name].cost:g}"
        elif before[name].expression != after[name].expression:
            yield f"filter {name}: rewritten"


@without_collection()
def compare(old: WordAnalyser, new: WordAnalyser, examples: int = 3) -> Difference:
    """Return the pairs of a query and a standard form that only one of two analysers has."""
    filters = tuple(_filter_changes(old.morphology, new.morphology))
    if old.morphology.transducer == new.morphology.transducer:
        return Difference({}, {}, filters)
    before, after = (
        unweighted(relation_of(a.morphology.transducer, variants=False)) for a in (old, new)
    )
    return Difference(
        _grouped(subtract(before, after), old.morphology, examples),
        _grouped(subtract(after, before), new.morphology, examples),
        filters,
    )


@dataclass(frozen=True)
class WordChange:
    """A word change lists the readings that one word of a text has lost and gained."""

    word: str
    count: int
    lost: tuple[str, ...]
    added: tuple[str, ...]
    first: tuple[str, str] | None
    """The best reading before and after, if it changed."""

    def __str__(self) -> str:
        lines = [f"{self.word} ({self.count:,})"]
        lines += [f"  - {reading}" for reading in self.lost]
        lines += [f"  + {reading}" for reading in self.added]
        if self.first:
            lines.append(f"  first: {self.first[0]} > {self.first[1]}")
        return "\n".join(lines)


def compare_words(old: WordAnalyser, new: WordAnalyser, words: Iterable[str]) -> list[WordChange]:
    """Return the changes to the readings of some words, the commonest word first."""
    changes = []
    for word, count in Counter(words).most_common():
        before, after = (
            list(dict.fromkeys(f"{a} ({a.source})" for a in analyser.analyse(word[:MAX_LETTERS])))
            for analyser in (old, new)
        )
        first = (before[0], after[0]) if before and after and before[0] != after[0] else None
        if set(before) != set(after) or first:
            lost = tuple(reading for reading in before if reading not in after)
            added = tuple(reading for reading in after if reading not in before)
            changes.append(WordChange(word, count, lost, added, first))
    return changes


def describe_changes(changes: list[WordChange]) -> str:
    tokens = sum(change.count for change in changes)
    total = f"changed: {len(changes):,} distinct words, {tokens:,} in the text"
    return "\n".join([*map(str, changes), total])
