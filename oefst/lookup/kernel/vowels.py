"""A word and a form with the same key may differ in vowels and length marks, at a cost."""

from collections.abc import Callable

from oefst.lookup.tuning import VowelCosts


class Nucleus:
    """A nucleus is a run of vowels. Editors differ on where a diphthong takes its mark."""

    def __init__(self) -> None:
        self.letters = ""
        self.is_long = False


class Vowels:
    """This class weighs how well the vowels of a word fit those of a form."""

    def __init__(
        self, levelled: Callable[[str], str], vowels: str, length_marks: str, costs: VowelCosts
    ) -> None:
        """Take a function that gives a character small, in its usual shape, and decomposed."""
        self._levelled, self._vowels, self._length_marks = levelled, vowels, length_marks
        self._by_character: dict[str, str] = {}
        self._mark_on_short_vowel, self._no_capital = costs.mark_on_short_vowel, costs.no_capital
        self._mark_withheld, self._unmarked = costs.mark_withheld, costs.unmarked
        self._other_vowel, self._other_marked_vowel = costs.other_vowel, costs.other_marked_vowel

    def nuclei(self, text: str) -> list[Nucleus]:
        """Return the runs of vowels in a word."""
        nuclei, nucleus = [], None
        for character in text:
            letters = self._by_character.get(character)
            if letters is None:
                letters = self._by_character[character] = self._levelled(character)
            for letter in letters:
                is_mark = letter in self._length_marks
                if not is_mark and letter not in self._vowels:
                    nucleus = None
                    continue
                if nucleus is None:
                    nucleus = Nucleus()
                    nuclei.append(nucleus)
                if is_mark:
                    nucleus.is_long = True
                else:
                    nucleus.letters += letter
        return nuclei

    def count_long(self, nuclei: list[Nucleus]) -> int:
        count = 0
        for nucleus in nuclei:
            count += nucleus.is_long
        return count

    def withheld(self, given: str, form: str) -> float:
        """Return what `misfit` leaves out for an unmarked word in a text that has length marks."""
        if self.count_long(self.nuclei(given)):
            return 0.0
        return self.count_long(self.nuclei(form)) * (self._mark_withheld - self._unmarked)

    def misfit(self, given: str, form: str) -> float:
        """Return the cost of reading the word `given` as `form`, which has the same key."""
        return self.misfit_of(given, self.nuclei(given), form)

    def misfit_of(self, given: str, nuclei: list[Nucleus], form: str) -> float:
        """Return the `misfit` of a word whose nuclei are at hand."""
        if given == form:
            return 0.0
        cost = self._no_capital if form and form[0].isupper() and not given[:1].isupper() else 0.0
        unmarked = self._mark_withheld if self.count_long(nuclei) else self._unmarked
        of_form = self.nuclei(form)
        for at in range(min(len(nuclei), len(of_form))):
            seen, expected = nuclei[at], of_form[at]
            if seen.letters != expected.letters:
                cost += self._other_marked_vowel if seen.is_long else self._other_vowel
            if seen.is_long != expected.is_long:
                cost += self._mark_on_short_vowel if seen.is_long else unmarked
        return cost
