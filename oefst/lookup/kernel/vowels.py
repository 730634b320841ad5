"""The vowels of a word, and how well they fit those of a form with the same key."""

from collections.abc import Callable

# What a reading loses, in the units of its weight, when the word as given...
_MARK_ON_SHORT_VOWEL = 8.0  # has a length mark where the form has none
_MARK_WITHHELD = 3.0  # lacks a length mark, though it has one elsewhere
_UNMARKED = 0.2  # has no length marks at all, as most manuscripts have none
_OTHER_VOWEL = 1.0  # has another of the vowels that are read alike
_OTHER_MARKED_VOWEL = 3.0  # does so in a vowel whose length an editor has marked
_NO_CAPITAL = 2.0  # starts with a small letter where the form has a capital


class Nucleus:
    """A run of vowels. Editors differ on which letter of a diphthong takes the mark."""

    def __init__(self) -> None:
        self.letters = ""
        self.is_long = False


class Vowels:
    def __init__(self, levelled: Callable[[str], str], vowels: str, length_marks: str) -> None:
        """`levelled` gives a character in small letters of the usual shapes, its marks apart."""
        self._levelled, self._vowels, self._length_marks = levelled, vowels, length_marks
        self._by_character: dict[str, str] = {}

    def nuclei(self, text: str) -> list[Nucleus]:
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
        """What `misfit` leaves out for a word without length marks, in a text that has them."""
        if self.count_long(self.nuclei(given)):
            return 0.0
        return self.count_long(self.nuclei(form)) * (_MARK_WITHHELD - _UNMARKED)

    def misfit(self, given: str, form: str) -> float:
        """The cost of reading the word `given` as `form`, which has the same key."""
        return self.misfit_of(given, self.nuclei(given), form)

    def misfit_of(self, given: str, nuclei: list[Nucleus], form: str) -> float:
        """The same, for a word whose nuclei are at hand."""
        if given == form:
            return 0.0
        cost = _NO_CAPITAL if form and form[0].isupper() and not given[:1].isupper() else 0.0
        unmarked = _MARK_WITHHELD if self.count_long(nuclei) else _UNMARKED
        own = self.nuclei(form)
        for at in range(min(len(nuclei), len(own))):
            seen, expected = nuclei[at], own[at]
            if seen.letters != expected.letters:
                cost += _OTHER_MARKED_VOWEL if seen.is_long else _OTHER_VOWEL
            if seen.is_long != expected.is_long:
                cost += _MARK_ON_SHORT_VOWEL if seen.is_long else unmarked
        return cost
