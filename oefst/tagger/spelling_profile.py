"""This module finds what is usual in one document: its spellings, its dialect and its names."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from oefst.errors import FileError
from oefst.lookup.dots import has_dot
from oefst.lookup.transducer import Filter
from oefst.tagger.candidates import VariantCohort, filter_uses_of
from oefst.text.tagged import Cohort
from oefst.text.tokens import Sentence

Sample = tuple[str, ...]
"""The first words of a document, from which its profile is made."""

SAMPLE_TOKENS = 3_000
"""The number of tokens at the start of a document that make its sample."""

_MIN_WORDS = 3  # that must use a filter; one word, however often it comes, shows nothing
_SMOOTHING = 2.0  # uses that are added to those seen and expected, so that a few prove little
_MIN_RATIO = 2.0  # of the uses seen to those expected, for a filter to be discounted
_MIN_FILTER_COST = 0.3  # the standard spelling stays a little likelier
_DIALECT_SHARE = 0.02  # of the words, in excess of what is usual
_DOTTED_SHARE = 0.05  # of the tokens; a fully dotted text has twice as many
_NAME_BONUS = 1.5  # for each further word that a guessed name explains
_MAX_NAME_FORMS = 4
_LISTED_FILTERS = 4
_MAX_CACHED_WORDS = 20_000  # words, of which a document may have any number


@dataclass(frozen=True, eq=False)
class SpellingProfile:
    """A spelling profile favours the readings that suit one document's spellings and names."""

    discounts: Mapping[Filter, float] = field(default_factory=dict)
    """How much less each of its usual filters costs, the most used first."""
    dialect: str | None = None
    """The dialect or period that has most of those filters."""
    names: Mapping[str, float] = field(default_factory=dict)
    """The bonus of each guessed name that explains several of the document's words."""
    has_dots: bool = field(default=False, repr=False)
    """Whether the document puts a dot on its palatals throughout."""
    _known: dict[int, tuple[Cohort, list[float] | None]] = field(default_factory=dict, repr=False)

    def bonuses_of(self, cohorts: Sequence[Cohort]) -> list[list[float] | None]:
        """Return what each reading of each word gains, or None for a word in which none does."""
        if not (self.discounts or self.names):
            return [None] * len(cohorts)
        # One word has other readings where it is foreign, or where length is marked.
        known = self._known
        if len(known) > _MAX_CACHED_WORDS:
            known.clear()
        for key, cohort in {id(x): x for x in cohorts if id(x) not in known}.items():
            known[key] = cohort, self.bonuses(cohort)
        return [known[id(cohort)][1] for cohort in cohorts]

    @cached_property
    def _discounts_by_name(self) -> dict[str, float]:
        return {filter_.name: discount for filter_, discount in self.discounts.items()}

    def bonuses(self, cohort: Cohort) -> list[float] | None:
        """Return what each reading of a word gains, or None if none gains anything."""
        if not isinstance(cohort, VariantCohort) and not cohort.word[:1].isupper():
            return None
        gains = [0.0] * len(cohort.readings)
        if isinstance(cohort, VariantCohort):
            for at, filter_ in cohort.filters:
                gains[at] += self._discounts_by_name.get(filter_.name, 0.0)
        if self.names and cohort.word[:1].isupper():
            for at, reading in enumerate(cohort.readings):
                if reading.source == "guess":
                    gains[at] += self.names.get(reading.lemma, 0.0)
        return gains if any(gains) else None

    def __getstate__(self) -> dict[str, object]:
        return self.__dict__ | {"_known": {}}

    def __str__(self) -> str:
        spellings = [x.description or x.name for x in list(self.discounts)[:_LISTED_FILTERS]]
        return "; ".join([self.dialect or "no marked dialect", *spellings])


NO_PROFILE = SpellingProfile()


def _raising(error: FileError) -> Iterator[Sentence]:
    """Return an iterator that raises the error when it is first read."""
    yield from ()
    raise error


def read_ahead(
    sentences: Iterator[Sentence], count: int
) -> tuple[list[Sentence], Iterator[Sentence]]:
    """Return the first sentences, up to `count` tokens, and then all of them from the start.

    A fault in the file is raised only in its turn, so that what comes before it is still tagged.
    """
    first: list[Sentence] = []
    try:
        while count > 0 and (sentence := next(sentences, None)) is not None:
            first.append(sentence)
            count -= len(sentence.tokens)
    except FileError as error:
        sentences = _raising(error)
    return first, chain(first, sentences)


def is_dotted(words: Sequence[str]) -> bool:
    """Tell whether so many words have a dot that the text must dot every palatal."""
    return sum(map(has_dot, words)) >= max(2, _DOTTED_SHARE * len(words))


def filter_uses(words: Iterable[tuple[Cohort, int]]) -> dict[Filter, list[int]]:
    """Return, for each filter, the count of each word whose best reading needs it."""
    uses: dict[Filter, list[int]] = {}
    for cohort, count in words:
        for at, filter_ in filter_uses_of(cohort):
            if at == 0:
                uses.setdefault(filter_, []).append(count)
    return uses


def _name_bonuses(cohorts: Iterable[Cohort]) -> dict[str, float]:
    """Return a bonus for each guessed name that explains several of the words."""
    forms, written = Counter[str](), set()
    for word, readings in cohorts:
        if word[:1].isupper():
            written.add(word)
            forms.update({x.lemma for x in readings if (x.source, x.upos) == ("guess", "PROPN")})
    return {
        lemma: _NAME_BONUS * (min(count, _MAX_NAME_FORMS) - 1 + 0.5 * (lemma in written))
        for lemma, count in forms.items()
        if count > 1
    }


def _dialect(
    excesses: Mapping[Filter, float],
    usual: Counter[str],
    min_lead: float,
    filters: Sequence[Filter],
) -> str | None:
    """Return the dialect that best explains the filters used in excess, if any does.

    A filter marks several dialects, so a rarer one must explain much that the other cannot. A
    dialect that has filters all its own must show one of them.
    """

    def lead(first: str | None, second: str | None) -> float:
        explained = (x for x in excesses if first in x.dialects and second not in x.dialects)
        return sum(excesses[x] for x in explained)

    unshown = {x.dialects for x in filters} - {x.dialects for x in excesses}
    named = {name for x in excesses for name in x.dialects if (name,) not in unshown}
    best: str | None = None
    for dialect in sorted(named, key=lambda name: (-usual[name], name)):
        if lead(dialect, best) - lead(best, dialect) >= min_lead:
            best = dialect
    return best


def estimate_profile(
    words: Sequence[tuple[Cohort, int]], usual_rates: Mapping[str, float], filters: Sequence[Filter]
) -> SpellingProfile:
    """Return the profile of words with their counts, given each filter's usual uses per word."""
    total = sum(count for cohort, count in words if cohort.readings[0].source != "symbol")
    excesses, discounts, usual = {}, {}, Counter[str]()
    for filter_, counts in filter_uses(words).items():
        expected, seen = total * usual_rates.get(filter_.name, 0.0), sum(counts)
        usual.update(dict.fromkeys(filter_.dialects, round(expected)))
        ratio = (seen + _SMOOTHING) / (expected + _SMOOTHING)
        if len(counts) >= _MIN_WORDS and ratio >= _MIN_RATIO:
            excesses[filter_] = seen - expected
            discounts[filter_] = min(math.log(ratio), max(filter_.cost - _MIN_FILTER_COST, 0.0))
    return SpellingProfile(
        {x: discounts[x] for x in sorted(excesses, key=lambda x: (-excesses[x], x.name))},
        _dialect(excesses, usual, _DIALECT_SHARE * total, filters),
        _name_bonuses(cohort for cohort, _ in words),
    )
