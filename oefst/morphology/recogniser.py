"""This module finds the matches that the transducer itself has for a word, and their readings."""

from functools import cached_property, lru_cache

from oefst.lookup.down import DownSearch
from oefst.lookup.kernel.matches import Match, as_readings, filter_uses
from oefst.lookup.kernel.search import Scope
from oefst.lookup.kernel.steps import Steps
from oefst.lookup.kernel.upper_sides import UpperSides
from oefst.lookup.kernel.weighing import best_spelling, ranked
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.paths import arc_weights
from oefst.lookup.storage import Morphology
from oefst.lookup.transducer import Filter
from oefst.lookup.tuning import Readings
from oefst.lookup.up import UpSearch
from oefst.morphology.explanations import explain
from oefst.morphology.readings import Explanation, Member, Reading


def _cheaper(first: int | None, second: int | None) -> int | None:
    """Return the lower of two arc weights, or None if either bars the arc."""
    return None if first is None or second is None else min(first, second)


def is_generated_name(match: Match) -> bool:
    """Tell whether a match is of a name that the lexicon generates from its elements."""
    return match.lexeme.basis == "elements"


class Recogniser:
    """A recogniser reads words under one choice of `strict` and `dialect`."""

    def __init__(
        self,
        morphology: Morphology,
        upper_sides: UpperSides,
        search: UpSearch,
        strict: bool,
        dialect: str | None,
    ) -> None:
        self.morphology = morphology
        self.alphabet = morphology.alphabet
        self.upper_sides = upper_sides
        self.search = search
        labels = morphology.transducer.labels
        self.weights = arc_weights(labels, morphology.filters, strict, dialect)
        self.settings = morphology.tagset.settings
        self._bounds = self.settings.readings
        self._max_spelling = max(0.0, min(Readings().max_spelling, self._bounds.max_spelling))
        self.cell_forms = lru_cache(2**10)(self._cell_forms)

    def _tiered_steps(self, weights: list[int | None], highest: float) -> Steps:
        """Index the arcs by what a path may have left to spend, which after a filter is little."""
        lower = (self._bounds.plain_spelling, self._bounds.usual_spelling)
        tiers = sorted({*(tier for tier in lower if tier < highest), highest})
        return Steps(self.morphology.transducer, weights, tiers)

    @cached_property
    def _steps(self) -> Steps:
        return self._tiered_steps(self.weights, self._max_spelling)

    @cached_property
    def usual(self) -> Scope:
        """The scope of the first search, which admits the usual spellings."""
        return Scope(self._steps, min(self._bounds.usual_spelling, self._max_spelling))

    @cached_property
    def _odd(self) -> Scope:
        """The scope of the second search, which admits odd spellings too."""
        return Scope(self._steps, min(self._bounds.odd_spelling, self._max_spelling))

    @cached_property
    def widest(self) -> Scope:
        """The scope of the slowest search, which admits the costliest spellings."""
        return Scope(self._steps, self._max_spelling)

    @cached_property
    def unfiltered(self) -> Scope:
        """The scope of a search that takes no filter's arcs."""
        transducer = self.morphology.transducer
        weights = [None if label.filter else label.weight for label in transducer.labels]
        bound = self._bounds.plain_spelling
        return Scope(self._tiered_steps(weights, bound), bound)

    @cached_property
    def early(self) -> Scope:
        """The scope of a search for the oldest spellings. See `[early]` in `alphabet.toml`."""
        labels, settings = self.morphology.transducer.labels, self.alphabet.early
        in_period = arc_weights(labels, self.morphology.filters, False, settings.period)
        weights = list(map(_cheaper, in_period, self.weights))
        for number, label in enumerate(labels):
            if label.filter in settings.habits:
                weights[number] = round(label.weight * settings.habit_share)
        return Scope(self._tiered_steps(weights, settings.max_spelling), settings.max_spelling)

    @cached_property
    def _standard(self) -> Scope:
        """The scope of a search for standard forms, however much they weigh."""
        transducer, heaviest = self.morphology.transducer, self.morphology.heaviest
        weights = arc_weights(transducer.labels, (), strict=True, dialect=None)
        return Scope(Steps(transducer, weights, [heaviest]), heaviest)

    @cached_property
    def down(self) -> DownSearch:
        return DownSearch(self.morphology.transducer, self.alphabet, self.morphology.checks)

    def known(self, word: str, key: str) -> list[Match]:
        """Return a word's matches, with a wider search if the first finds nothing likely.

        `key` is the word's, from `Alphabet.key`.
        """
        if not key:
            return []
        bounds = self._bounds
        matches = self.search.words(self.usual, key, word)
        if all(  # true too if there is no match
            (match.source == "variant" and match.weight > bounds.unlikely_weight)
            or is_generated_name(match)
            for match in matches
        ):
            matches = self.search.words(self._odd, key, word)
        elif (
            len(key) <= bounds.short_word
            and (best := min(match.weight for match in matches)) > bounds.rare_weight
        ):
            # The commonest words are short, and one in an odd spelling may beat a rare word.
            for match in self.search.words(self._odd, key, word):
                is_odd = match.spelling > bounds.usual_spelling
                if is_odd and match.weight < best + bounds.odd_margin:
                    matches.append(match)
        # A standard form is read at any weight.
        if self.morphology.heaviest > bounds.usual_spelling:
            matches += self.search.words(self._standard, key, word)
        return self.affordable(matches, word, key)

    def affordable(self, matches: list[Match], word: str, key: str) -> list[Match]:
        """Return the matches whose filters cost no more than the word's length allows.

        A short word of another class is always a filter or two away from some form. An editor's
        joiner in the word shows that it is of the grammar's own class, and lifts the limit.
        """
        if not self._bounds.spelling_a_letter or not set(word).isdisjoint(self.alphabet.joiners):
            return matches
        max_cost = self._bounds.spelling_a_letter * max(len(key) - self._bounds.free_letters, 0)
        return [x for x in matches if sum(filter_.cost for filter_ in self.filters(x)) <= max_cost]

    def ranked(self, matches: list[Match]) -> list[Match]:
        """Return the likely matches, best first. A generated name never crowds out a word."""
        likely = ranked(matches, self._bounds)
        if not likely or not is_generated_name(likely[0]):
            return likely
        words = ranked([match for match in matches if not is_generated_name(match)], self._bounds)
        return sorted([*filter(is_generated_name, likely), *words], key=lambda match: match.weight)

    def is_plausible(self, matches: list[Match]) -> bool:
        """Tell whether any match is spelt so well that the word needs no fallback."""
        return best_spelling(matches) <= self._bounds.plausible_spelling

    def readings(self, matches: list[Match]) -> list[Reading]:
        return as_readings(matches, Reading, self)

    def members(self, match: Match) -> tuple[Member, ...]:
        """Return the members of a compound, or any other match as its own sole member."""
        parts = match.members or (match,)
        return tuple(Member(x.lexeme, self.search.path(x), x.stem) for x in parts)

    @cached_property
    def _filters_by_label(self) -> list[Filter | None]:
        named = {filter_.name: filter_ for filter_ in self.morphology.filters}
        return [named.get(label.filter) for label in self.morphology.transducer.labels]

    def filters(self, match: Match) -> list[Filter]:
        return match.filters(self._filters_by_label)

    def filter_uses(self, matches: list[Match]) -> tuple[tuple[int, Filter], ...]:
        """Return a match's index and a filter, for each use of a filter by a variant."""
        return filter_uses(matches, self._filters_by_label)

    def _cell_forms(self, lexeme: Lexeme, symbols: tuple[str, ...]) -> tuple[str, ...]:
        """Return the standard forms of one cell, the usual one first."""
        allowed_tags = {*symbols, f"+Hom{lexeme.homograph}"}
        paths = self.down.forms(lexeme.lemma, allowed_tags.__contains__)
        forms = []
        for path in sorted(paths, key=lambda path: (path.weight, path.form)):
            path_lexeme, sequence = self.upper_sides.read(path.upper)
            if path_lexeme == lexeme and sequence.symbols == symbols:
                forms.append(path.form)
        return tuple(forms)

    def _with_filtered_path(self, member: Member) -> Member:
        """Give a listed variant a path through filters, if any has it, as that explains more."""
        lexeme, sequence = self.upper_sides.read(member.path.upper)
        if not sequence.is_variant:
            return member
        key = self.alphabet.key(member.path.form)
        filtered = [
            match
            for match in self.search.marked(self.widest, key, sequence.member_mark)
            if match.lexeme == lexeme
            and match.sequence.symbols == sequence.symbols
            and not match.sequence.is_variant
        ]
        best = min(filtered, key=lambda match: match.spelling, default=None)
        return member._replace(path=self.search.path(best)) if best else member

    def explain(self, reading: Reading, match: Match | None) -> Explanation:
        """Work out how a reading came about, from the paths of its members."""
        members = list(map(self._with_filtered_path, reading.members))
        lexeme, sequence = self.upper_sides.read(members[-1].path.upper)
        forms = self.cell_forms(lexeme, sequence.symbols)
        return explain(reading, members, self.morphology, forms, match.note if match else "")
