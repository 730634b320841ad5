"""This module finds the known word after which an unknown lemma is likeliest to inflect."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.symbols import ANY_STEM

_MIN_LAST_PART = 3  # letters; a shorter word ends others by chance
_MAX_RHYMES = 400  # the most that vote on a paradigm
_PRODUCTIVE = 20  # a paradigm that fewer words follow takes no new ones


def common_start(first: str, second: str) -> int:
    """Return the number of letters with which both strings start."""
    pairs = enumerate(zip(first, second, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(first), len(second)))


def common_ending(first: str, second: str) -> int:
    return common_start(first[::-1], second[::-1])


class RhymeIndex:
    """The index holds the lemmas of the open classes, sorted from their ends."""

    def __init__(self, lexemes: Iterable[Lexeme], alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        inflected = [x for x in lexemes if x.model and ANY_STEM not in x.lemma]
        sizes = Counter((x.tags, x.model) for x in inflected)
        self._productive = {kind for kind, size in sizes.items() if size >= _PRODUCTIVE} or {*sizes}
        open_classes = {tags for tags, _ in self._productive}
        open_ = [x for x in inflected if x.tags in open_classes]
        self._sorted = sorted(
            ((alphabet.letter_keys(x.lemma)[::-1], x) for x in open_), key=lambda item: item[0]
        )
        self.tag_strings = {lexeme.tags for _, lexeme in self._sorted}

    def models(self, lemma: str, tags: Iterable[str]) -> list[Lexeme]:
        """Return the lexemes with all of `tags` that end most like `lemma`, likeliest first.

        A word that is the whole of its last part comes first. Of the others, those of the commonest
        paradigm do, so that one irregular rhyme does not mislead.
        """
        key, wanted = self._alphabet.letter_keys(lemma)[::-1], [f"{tag}+" for tag in tags]
        plain = self._alphabet.plain(lemma)
        for length in range(len(key), -1, -1):
            start = bisect_left(self._sorted, key[:length], key=lambda item: item[0])
            end = bisect_left(self._sorted, key[:length] + "\U0010ffff", key=lambda item: item[0])
            rhymes = [
                (rhyme_key, lexeme)
                for rhyme_key, lexeme in self._sorted[start:end]
                if all(tag in f"{lexeme.tags}+" for tag in wanted)
            ]
            is_last_part = _MIN_LAST_PART <= length < len(key) - 1
            bases = [x for rhyme_key, x in rhymes if is_last_part and len(rhyme_key) == length]
            regular = [x for _, x in rhymes if (x.tags, x.model) in self._productive][:_MAX_RHYMES]
            if bases or regular:
                # Rhymes that agree in their length marks too are the better ones.
                is_marked = self._alphabet.marks_length(plain)
                models = bases or regular
                shared = {x: common_ending(plain, x.lemma) if is_marked else 0 for x in models}
                longest = max(shared.values())
                votes = Counter((x.tags, x.model) for x in shared if shared[x] == longest)
                return sorted(shared, key=lambda x: (-shared[x], -votes[x.tags, x.model], x.prior))
        return []
