"""Reading a word together with the proclitics that are written apart before it."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from oefst.lookup.settings import ProcliticWords
from oefst.lookup.tagset import tags_in
from oefst.morphology.readings import RECOGNISED
from oefst.text.tagged import Candidate, Cohort


class Proclitics:
    """Narrows the readings of the words that lean on the next, and of their hosts."""

    def __init__(self, look_up: Callable[[str], Cohort], settings: ProcliticWords) -> None:
        self._settings = settings
        self._classes, self._hosts = set(settings.classes), set(settings.hosts)
        self._look_up = lru_cache(2**12)(look_up)

    def _leaning(self, cohort: Cohort) -> tuple[Candidate, ...]:
        return tuple(x for x in cohort.readings if self._classes & set(tags_in(x.tags)))

    def _as_hosts(self, readings: Sequence[Candidate]) -> tuple[Candidate, ...]:
        return tuple(x for x in readings if not self._hosts or self._hosts & set(tags_in(x.tags)))

    def _whole(self, cohorts: Sequence[Cohort]) -> tuple[Candidate, ...]:
        """The readings of the words as one, unless the last is far likelier by itself."""
        joined, alone = self._look_up("".join(x.word for x in cohorts)), cohorts[-1].readings[0]
        leaning = self._leaning(joined)
        whole = self._as_hosts(
            [x for x in joined.readings if x.source in RECOGNISED and x not in leaning]
        )
        allowance = min(
            self._settings.allowance, cohorts[0].readings[0].weight + self._settings.beyond_both
        )
        if whole and (whole[0].source, alone.source) == ("variant", "lexicon"):
            allowance *= bool(self._as_hosts([alone]))  # a noun is not respelt to make a verb
        limit = alone.weight + allowance if alone.source in RECOGNISED else float("inf")
        return whole if whole and whole[0].weight <= limit else ()

    def bound(self, cohorts: Sequence[Cohort]) -> dict[int, Cohort]:
        """By their places in the sentence, the cohorts that this narrows."""
        narrowed, start = {}, 0
        while start < len(cohorts):
            longest = min(start + self._settings.max_count, len(cohorts) - 1)
            for end in range(longest, start, -1) if self._leaning(cohorts[start]) else ():
                lead = self._look_up("".join(x.word for x in cohorts[start:end]))
                is_word = cohorts[end].readings[0].source not in ("symbol", "foreign")
                if (
                    is_word
                    and self._leaning(lead)
                    and (whole := self._whole(cohorts[start : end + 1]))
                ):
                    for at in range(start, end):
                        own = self._leaning(cohorts[at]) or cohorts[at].readings
                        narrowed[at] = Cohort(cohorts[at].word, own)
                    narrowed[end], start = Cohort(cohorts[end].word, whole), end
                    break
            start += 1
        return narrowed
