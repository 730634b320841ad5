"""The standard spelling of a reading: the same prefix, stem and ending, in the usual letters."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from oefst.lookup.symbols import is_variant_mark
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.readings import Reading
from oefst.normalising.letters import with_marks


def _is_listed(reading: Reading) -> bool:
    """Tell whether the lexicon lists a reading's stem or ending as a variant."""
    return any(is_variant_mark(label.upper) for label in reading.members[-1].path.labels)


def _stem(reading: Reading) -> str:
    return reading.members[-1].path.standard.partition("^")[0]


class Standard:
    def __init__(self, analyser: WordAnalyser) -> None:
        self._analyser, self._alphabet = analyser, analyser.morphology.alphabet
        self._prefix = analyser.morphology.tagset.settings.citation.optional_prefix
        self._settings = analyser.morphology.tagset.settings.normalise

    def as_written(self, reading: Reading) -> str:
        """The word's own letters, with the length marks that the grammar gives them."""
        return "".join(member.path.form for member in reading.members)

    def _cell(self, reading: Reading) -> dict[str, float]:
        """Its standard forms with their weights, the usual one first."""
        if len(reading.members) > 1:
            return {}
        number = f"+Hom{reading.lexeme.homograph}" * bool(reading.lexeme.homograph)
        forms = self._analyser.forms(reading.lemma + number + reading.tags, guess=False)
        own = [form for form in forms if (form.lemma, form.tags) == (reading.lemma, reading.tags)]
        return {form.form: form.weight for form in own if form.source == "lexicon"}

    def _frame(self, form: str) -> str:
        """The word without its first vowel."""
        return re.sub(f"[{self._alphabet.vowels}]+", "_", self._alphabet.key(form), count=1)

    def _is_spelling(self, form: str, own: str, ending: str) -> bool:
        one, other = self._alphabet.key(form), self._alphabet.key(own)
        syllables = [len(self._alphabet.nuclei(word)) for word in (form, own)]
        return (
            one.startswith(self._prefix) == other.startswith(self._prefix)
            and one.endswith(self._alphabet.key(ending))
            and syllables[0] == syllables[1]
            and (
                SequenceMatcher(None, one, other).ratio() >= self._settings.min_likeness
                or self._frame(form) == self._frame(own)
            )
        )

    def spelling(self, word: str, reading: Reading, kin: Sequence[Reading]) -> str | None:
        """None if the reading is too far-fetched to change a word by.

        `kin` are the word's readings that have the same lexeme.
        """
        costs = [filter_.cost for filter_ in reading.filters]
        may_be_name = word[:1].isupper() and not word.isupper() and reading.upos != "PROPN"
        if sum(costs) > self._settings.max_spelling or (
            may_be_name and max(costs, default=0) > self._settings.max_filter_in_name
        ):
            return None
        # The stem of scylan is standard in the subjunctive, and sculon would be another mood.
        standard_stems = {_stem(other) for other in kin if not _is_listed(other)}
        if _is_listed(reading) and reading.filters and _stem(reading) in standard_stems:
            return None
        own = self._respelt(reading, kin)
        plain = self._alphabet.plain(word)
        if self._alphabet.key(own) == self._alphabet.key(plain) and any(
            nucleus.letters in self._settings.vowels_kept
            for nucleus in self._alphabet.nuclei(plain)
        ):
            return with_marks(plain, own, self._alphabet)
        return own

    def _respelt(self, reading: Reading, kin: Sequence[Reading]) -> str:
        # A filter is not undone if another cell has that ending as it stands.
        needed = set(reading.filters)
        plainer = [
            other
            for other in kin
            if set(other.filters) < needed
            or (other.source, reading.source) == ("lexicon", "variant")
        ]
        reading = min(
            plainer, key=lambda x: (x.source != "lexicon", len(x.filters)), default=reading
        )
        paths = [member.path for member in reading.members]
        own = "".join(self._alphabet.without_boundaries(path.standard) for path in paths)
        if reading.filters and {x.name for x in reading.filters} <= set(
            self._settings.filters_kept
        ):
            return self.as_written(reading)
        cell = self._cell(reading)
        if _is_listed(reading):  # only a stem is respelt, and never an ending
            ending = paths[-1].standard.rpartition("^")[2] * ("^" in paths[-1].standard)
            fitting = [form for form in cell if self._is_spelling(form, own, ending)]
            own = max(fitting, key=lambda x: SequenceMatcher(None, x, own).ratio(), default=own)
        usual = next((form for form in cell if self._frame(form) == self._frame(own)), own)
        return (
            usual if own in cell and cell[own] - cell[usual] >= self._settings.second_rate else own
        )
