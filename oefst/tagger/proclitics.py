"""This module reads a word together with the proclitics that are written apart before it."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from oefst.lookup.settings import ProcliticWords
from oefst.lookup.tagset import tags_in
from oefst.morphology.readings import RECOGNISED
from oefst.text.tagged import Candidate, Cohort


class Proclitics:
    """This class narrows the readings of proclitics and of their hosts."""

    def __init__(self, look_up: Callable[[str], Cohort], settings: ProcliticWords) -> None:
        self._settings = settings
        self._classes, self._hosts = set(settings.classes), set(settings.hosts)
        self._look_up = lru_cache(2**12)(look_up)

    def _as_proclitics(self, cohort: Cohort) -> tuple[Candidate, ...]:
        return tuple(x for x in cohort.readings if self._classes & set(tags_in(x.tags)))

    def _as_hosts(self, readings: Sequence[Candidate]) -> tuple[Candidate, ...]:
        return tuple(x for x in readings if not self._hosts or self._hosts & set(tags_in(x.tags)))

    def _joined_readings(self, cohorts: Sequence[Cohort]) -> tuple[Candidate, ...]:
        """Return the readings of the words as one, unless the last is far likelier by itself."""
        joined, alone = self._look_up("".join(x.word for x in cohorts)), cohorts[-1].readings[0]
        proclitics = self._as_proclitics(joined)
        whole = self._as_hosts(
            [x for x in joined.readings if x.source in RECOGNISED and x not in proclitics]
        )
        allowance = min(
            self._settings.allowance, cohorts[0].readings[0].weight + self._settings.beyond_both
        )
        if not whole or alone.source not in RECOGNISED:
            return whole
        is_respelt = (whole[0].source, alone.source) == ("variant", "lexicon")
        if is_respelt and not self._as_hosts([alone]):  # a noun is not respelt to make a verb
            allowance = 0.0
        return whole if whole[0].weight <= alone.weight + allowance else ()

    def _find_host(self, cohorts: Sequence[Cohort], start: int) -> tuple[int, Cohort] | None:
        """Return the place and the narrowed cohort of the furthest host of the word at `start`."""
        furthest = min(start + self._settings.max_count, len(cohorts) - 1)
        for end in range(furthest, start, -1):
            lead = self._look_up("".join(x.word for x in cohorts[start:end]))
            is_word = cohorts[end].readings[0].source not in ("symbol", "foreign")
            if not (is_word and self._as_proclitics(lead)):
                continue
            if readings := self._joined_readings(cohorts[start : end + 1]):
                return end, Cohort(cohorts[end].word, readings)
        return None

    def narrow(self, cohorts: Sequence[Cohort]) -> dict[int, Cohort]:
        """Return the narrowed cohorts of a sentence's proclitics and hosts, by their places."""
        narrowed, start = {}, 0
        while start < len(cohorts):
            if self._as_proclitics(cohorts[start]) and (host := self._find_host(cohorts, start)):
                end, narrowed_host = host
                for at in range(start, end):
                    readings = self._as_proclitics(cohorts[at]) or cohorts[at].readings
                    narrowed[at] = Cohort(cohorts[at].word, readings)
                narrowed[end], start = narrowed_host, end
            start += 1
        return narrowed
