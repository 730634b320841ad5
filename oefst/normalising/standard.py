"""This module spells a reading in the usual letters, keeping its prefix, stem and ending."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from oefst.lookup.symbols import is_variant_mark
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.readings import Reading
from oefst.normalising.letters import with_marks


def _is_listed_variant(reading: Reading) -> bool:
    """Tell whether the lexicon lists a reading's stem or ending as a variant."""
    return any(is_variant_mark(label.upper) for label in reading.members[-1].path.labels)


def _stem(reading: Reading) -> str:
    return reading.members[-1].path.standard.partition("^")[0]


class StandardSpeller:
    """The speller finds a reading's standard spelling, within the `[normalise]` limits."""

    def __init__(self, analyser: WordAnalyser) -> None:
        self._analyser, self._alphabet = analyser, analyser.morphology.alphabet
        self._prefix = analyser.morphology.tagset.settings.citation.optional_prefix
        self._settings = analyser.morphology.tagset.settings.normalise

    def as_written(self, reading: Reading) -> str:
        """Return the word's own letters, with the length marks that the grammar gives them."""
        return "".join(member.path.form for member in reading.members)

    def _cell_weights(self, reading: Reading) -> dict[str, float]:
        """Return the standard forms of a reading's cell with their weights, the usual one first."""
        if len(reading.members) > 1:
            return {}
        number = f"+Hom{reading.lexeme.homograph}" if reading.lexeme.homograph else ""
        return {
            form.form: form.weight
            for form in self._analyser.forms(reading.lemma + number + reading.tags, guess=False)
            if (form.lemma, form.tags, form.source) == (reading.lemma, reading.tags, "lexicon")
        }

    def _frame(self, form: str) -> str:
        """Return a word's key with a blank in place of its first vowel."""
        return re.sub(f"[{self._alphabet.vowels}]+", "_", self._alphabet.key(form), count=1)

    def _is_respelling(self, form: str, variant: str, ending: str) -> bool:
        """Tell whether a standard form differs from a variant only in the spelling of its stem."""
        key, variant_key = self._alphabet.key(form), self._alphabet.key(variant)
        return (
            key.startswith(self._prefix) == variant_key.startswith(self._prefix)
            and key.endswith(self._alphabet.key(ending))
            and len(self._alphabet.nuclei(form)) == len(self._alphabet.nuclei(variant))
            and (
                SequenceMatcher(None, key, variant_key).ratio() >= self._settings.min_likeness
                or self._frame(form) == self._frame(variant)
            )
        )

    def spelling(self, word: str, reading: Reading, siblings: Sequence[Reading]) -> str | None:
        """Return a word's standard spelling, or None if the reading is too far-fetched to trust.

        `siblings` are the word's readings that have the same lexeme.
        """
        costs = [filter_.cost for filter_ in reading.filters]
        may_be_name = word[:1].isupper() and not word.isupper() and reading.upos != "PROPN"
        if sum(costs) > self._settings.max_spelling or (
            may_be_name and max(costs, default=0) > self._settings.max_filter_in_name
        ):
            return None
        # The stem of scylan is standard in the subjunctive, and sculon would be another mood.
        standard_stems = {_stem(other) for other in siblings if not _is_listed_variant(other)}
        if _is_listed_variant(reading) and reading.filters and _stem(reading) in standard_stems:
            return None
        standard = self._respelt(reading, siblings)
        plain = self._alphabet.plain(word)
        if self._alphabet.key(standard) == self._alphabet.key(plain) and any(
            nucleus.letters in self._settings.vowels_kept
            for nucleus in self._alphabet.nuclei(plain)
        ):
            return with_marks(plain, standard, self._alphabet)
        return standard

    def _respelt(self, reading: Reading, siblings: Sequence[Reading]) -> str:
        """Undo a reading's filters, and replace a variant or rare stem by the usual one."""
        # A filter is not undone if another cell has that ending as it stands.
        needed = set(reading.filters)
        plainer = [
            other
            for other in siblings
            if set(other.filters) < needed
            or (other.source, reading.source) == ("lexicon", "variant")
        ]
        reading = min(
            plainer, key=lambda x: (x.source != "lexicon", len(x.filters)), default=reading
        )
        filter_names = {filter_.name for filter_ in reading.filters}
        if filter_names and filter_names <= set(self._settings.filters_kept):
            return self.as_written(reading)
        parts = [member.path.standard for member in reading.members]
        standard = "".join(map(self._alphabet.without_boundaries, parts))
        weights = self._cell_weights(reading)
        if _is_listed_variant(reading):  # only a stem is respelt, and never an ending
            ending = parts[-1].rpartition("^")[2] if "^" in parts[-1] else ""
            fitting = [form for form in weights if self._is_respelling(form, standard, ending)]
            if fitting:
                standard = max(fitting, key=lambda x: SequenceMatcher(None, x, standard).ratio())
        if standard not in weights:
            return standard
        usual = next(form for form in weights if self._frame(form) == self._frame(standard))
        is_second_rate = weights[standard] - weights[usual] >= self._settings.second_rate
        return usual if is_second_rate else standard
