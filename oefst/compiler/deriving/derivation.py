"""This module derives forms straight from the sources, one string at a time, with nothing built."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import filterfalse

from oefst.compiler.networks.alignment import align
from oefst.compiler.networks.entry_info import lexemes_of, weight_of
from oefst.compiler.networks.flags import Settings, after_flag, is_flag, obeys_flags
from oefst.compiler.networks.lexicon import END, ROOT, LexcEntry
from oefst.compiler.networks.network import Network, Pair, freeze, optimise
from oefst.compiler.networks.rule import Rule
from oefst.compiler.reading.grammar import Grammar
from oefst.compiler.rules.cascade import Cascade
from oefst.compiler.rules.filters import Variation
from oefst.compiler.rules.variation import Filters, compose_variation
from oefst.lookup.lexemes import LexemeTable
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import EPSILON, is_mark, is_tag
from oefst.morphology.queries import Query, QueryParser

Symbols = tuple[str, ...]
_Steps = tuple[tuple[Rule, Symbols], ...]

_MAX_VISITS = 200_000  # a search of the lexicon gives up after so many steps


@dataclass(frozen=True)
class Derivation:
    """A derivation records how the rules make a form of some entries, or which rule rejects it."""

    entries: tuple[LexcEntry, ...]
    upper: Symbols
    underlying: Symbols
    steps: _Steps
    """Each rule that changed the string, with what it made of it."""
    weight: int
    form: str
    rejected_by: Rule | None = None

    @property
    def standard(self) -> Symbols:
        """The form with its boundaries."""
        return _visible(self.steps[-1][1] if self.steps else self.underlying)

    @property
    def cell(self) -> str:
        """The upper side without its marks, and with any prefix's tags after the word class."""
        symbols = [symbol for symbol in self.upper if not is_mark(symbol)]
        end = max((at + 1 for at, symbol in enumerate(symbols) if not is_tag(symbol)), default=0)
        lemma, leading = filterfalse(is_tag, symbols), filter(is_tag, symbols[:end])
        return "".join([*lemma, *symbols[end : end + 1], *leading, *symbols[end + 1 :]])


def _visible(symbols: Sequence[str]) -> Symbols:
    return tuple(symbol for symbol in symbols if symbol and not is_flag(symbol))


class Deriver:
    """The deriver finds a lemma's entries in the lexicon, and applies the rules to them."""

    def __init__(self, grammar: Grammar, cascade: Cascade) -> None:
        self.grammar, self.cascade = grammar, cascade
        self.queries = QueryParser(set(filter(is_tag, grammar.lexicon.symbols)), grammar.tagset)
        self._index = cache(self._entries_by_key)

    def _entries_by_key(self, name: str) -> dict[str, list[LexcEntry]]:
        """Index the entries of a class by the key of the letters on their upper side."""
        index: dict[str, list[LexcEntry]] = {}
        tags = set(filter(is_tag, self.grammar.lexicon.symbols))
        for entry in self.grammar.lexicon.classes.get(name, ()):
            letters = "".join([symbol for symbol in entry.upper if symbol not in tags])
            index.setdefault(self.grammar.alphabet.key(letters), []).append(entry)
        return index

    def walks(
        self,
        lemma: str,
        admits: Callable[[str], bool],
        start: tuple[LexcEntry, ...] = (),
        whole: bool = True,
    ) -> Iterator[tuple[LexcEntry, ...]]:
        """Yield each walk, or sequence of entries, that spells a lemma, in source order.

        They begin with the entries `start`. Unless they must be `whole`, dead ends count too.
        """
        text = self.grammar.alphabet.key(lemma)
        settings: Settings | None = frozenset()
        pending = [(start, len(text) if start else 0, settings, len(start))]
        for _ in range(_MAX_VISITS):
            if not pending:
                return
            entries, done, settings, since = pending.pop()
            name = entries[-1].continuation if entries else ROOT
            if done == len(text) and (name == END or not whole):
                yield entries
            index = {} if name == END else self._index(name)
            onward = []
            for end in range(done, len(text) + 1):
                for entry in index.get(text[done:end], ()):
                    after = self._settings_after(entry, settings, admits)
                    # `since` counts the entries up to the last letter, to keep out of loops.
                    if after is not None and (end > done or entry not in entries[since:]):
                        last_letter = len(entries) + 1 if end > done else since
                        onward.append(((*entries, entry), end, after, last_letter))
            pending += reversed(onward)

    @staticmethod
    def _settings_after(
        entry: LexcEntry, settings: Settings | None, admits: Callable[[str], bool]
    ) -> Settings | None:
        """Return the flag settings after an entry, or None if a flag fails or a tag is barred."""
        if any(map(is_flag, entry.upper + entry.lower)):
            for upper, _ in align(entry):
                if settings is not None and is_flag(upper):
                    settings = after_flag(upper, settings)
        return settings if all(admits(s) for s in _visible(entry.upper) if is_tag(s)) else None

    @staticmethod
    def upper_of(entries: Sequence[LexcEntry]) -> Symbols:
        return _visible([symbol for entry in entries for symbol in entry.upper])

    def derive(self, entries: tuple[LexcEntry, ...], skipped: str = "") -> list[Derivation]:
        """Return what the rules, all but one `skipped`, make of one walk through the lexicon."""
        upper = self.upper_of(entries)
        lower = [symbol for entry in entries for symbol in entry.lower if symbol]
        underlying = tuple(lower) if self.cascade.keeps_flags else _visible(lower)
        weight = sum(map(weight_of, entries))
        tags = list(filter(is_tag, upper))
        for rule in (*self.cascade.requirements, *self.cascade.checks):
            if not rule.apply(tags if rule.definition.kind == "check" else upper):
                return [Derivation(entries, upper, underlying, (), weight, "", rule)]
        outputs: dict[Symbols, tuple[int, _Steps]] = {underlying: (weight, ())}
        for rule in self.cascade.without(skipped).rules if skipped else self.cascade.rules:
            before, outputs = outputs, {}
            for symbols, (weight, steps) in before.items():
                for output, cost in rule.apply(symbols).items():
                    if output not in outputs or weight + cost < outputs[output][0]:
                        taken = steps if output == symbols else (*steps, (rule, output))
                        outputs[output] = weight + cost, taken
            if not outputs:
                _, steps = next(iter(before.values()))
                return [Derivation(entries, upper, underlying, steps, weight, "", rule)]
        erased = self.grammar.alphabet.without_boundaries
        return [
            Derivation(entries, upper, underlying, steps, weight, erased("".join(_visible(s))))
            for s, (weight, steps) in outputs.items()
            if obeys_flags(s)
        ]

    def tag_test(self, query: Query) -> Callable[[str], bool]:
        """Return a test of whether the plainest standard forms that fit a query may have a tag."""
        return next(self.grammar.tagset.admissions(query.tags))

    def fitting_walks(
        self, query: Query, start: tuple[LexcEntry, ...] = ()
    ) -> Iterator[list[tuple[LexcEntry, ...]]]:
        """Yield lists of the walks that fit a query: without unasked optional tags, then with."""
        tagset = self.grammar.tagset
        for admits in tagset.admissions(query.tags):
            yield [
                walk
                for walk in self.walks(query.lemma, admits, start)
                if tagset.fits(list(filter(is_tag, self.upper_of(walk))), query.tags)
            ]

    def derivations(self, query: Query) -> list[Derivation]:
        """Return the derivations of a query's standard forms, and those that a rule rejected."""
        rejected: list[Derivation] = []
        for walks in self.fitting_walks(query):
            derivations = [derivation for walk in walks for derivation in self.derive(walk)]
            if not all(derivation.rejected_by for derivation in derivations):
                return derivations
            rejected = rejected or derivations
        return rejected

    def morphology_of(self, derivations: Sequence[Derivation]) -> Morphology:
        """Build a transducer that has just the forms of these derivations."""
        network: Network[Pair] = Network([[]], {})
        for derivation in derivations:
            if not derivation.rejected_by:
                labels = [(symbol, EPSILON, 0) for symbol in derivation.upper]
                labels += [(EPSILON, symbol, 0) for symbol in derivation.standard]
                state = 0
                for label in labels:
                    network.arcs[state].append((label, len(network.arcs)))
                    state = len(network.arcs)
                    network.arcs.append([])
                network.finals[state] = derivation.weight
        grammar = self.grammar
        no_filters = Filters(Variation(), grammar.alphabet)
        transducer = freeze(compose_variation(optimise(network), no_filters))
        entries = {entry for derivation in derivations for entry in derivation.entries}
        lexemes = LexemeTable.of(lexemes_of(entries))
        return Morphology(transducer, grammar.alphabet, grammar.tagset, lexemes, (), "")
