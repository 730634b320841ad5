"""This module writes a lemma's forms and spellings as one regular expression (Tichý 10.3)."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from oefst.errors import QueryError
from oefst.lookup.alphabet import Alphabet
from oefst.morphology.analyser import WordAnalyser

DEFAULT_COST = 4.0

# A set of words, each a sequence of the patterns of its letters
_Words = frozenset[tuple[str, ...]]


def _choice(spellings: Iterable[str]) -> str:
    """Return a pattern for any one of some spellings, with the single letters in a class."""
    options = sorted(set(spellings), key=lambda spelling: (-len(spelling), spelling))
    letters = "".join(option for option in options if len(option) == 1)
    parts = [option for option in options if len(option) > 1]
    if letters:
        parts.append(f"[{letters}]" if len(letters) > 1 else letters)
    if len(parts) == 1 and (letters or _is_atom(parts[0])):
        return parts[0]
    return f"({'|'.join(parts)})"


def _is_atom(pattern: str) -> bool:
    return bool(re.fullmatch(r"\\?.|\[[^\]]+\]", pattern))


class _LetterPatterns:
    """This class gives each letter a pattern that matches whatever lookup takes for that letter."""

    def __init__(self, alphabet: Alphabet, marks: bool) -> None:
        self._alphabet, self._marks = alphabet, marks
        self._pattern = cache(self._pattern_of)
        # Only the letters of ordinary keyboards and editions: not wynn, long s and their like.
        self._same = {a: b for a, b in alphabet.same.items() if ord(a) < 0x100 and len(b) == 1}
        digraphs = [f"{x[0]}[{alphabet.length_marks or ' '}]?{x[1]}" for x in alphabet.digraphs]
        self._piece = re.compile("|".join([*digraphs, r".[\u0300-\u036f]*"]))

    def _pattern_of(self, key: str, is_long: bool) -> str:
        plain = [key, *(a for a, b in (self._same | self._alphabet.alike).items() if b == key)]
        mark = self._alphabet.length_marks[:1] if is_long and self._marks else ""
        marked = [
            unicodedata.normalize("NFC", spelling[0] + mark + spelling[1:]) for spelling in plain
        ]
        return _choice(map(re.escape, plain + marked))

    def of(self, form: str) -> tuple[str, ...]:
        """Return the pattern of each letter of a form. What lookup ignores is optional."""
        pieces = self._piece.findall(unicodedata.normalize("NFD", form.lower()))
        keys = ((self._alphabet.key(piece), self._alphabet.marks_length(piece)) for piece in pieces)
        return tuple(
            self._pattern(*key) if key[0] else f"{re.escape(piece)}?"
            for piece, key in zip(pieces, keys, strict=True)
        )


def _factored(words: _Words) -> tuple[_Words, _Words] | None:
    """Return the starts and the endings whose combinations are just these words, if any are."""
    longest = max(words, key=lambda word: (len(word), word))
    for cut in range(len(longest) - 1, 0, -1):
        endings = frozenset(word[cut:] for word in words if word[:cut] == longest[:cut])
        tail = longest[cut:]
        starts = frozenset(word[: -len(tail)] for word in words if word[-len(tail) :] == tail)
        if len(starts) * len(endings) == len(words) and all(
            a + b in words for a in starts for b in endings
        ):
            return starts, endings
    return None


def _expression(all_words: _Words) -> str:
    """Return a compact regular expression that matches exactly these words."""

    @cache
    def express(words: _Words) -> str:
        if () in words:
            rest = express(words - {()}) if len(words) > 1 else ""
            return rest and (f"{rest}?" if _is_group(rest) else f"({rest})?")
        if halves := _factored(words):
            return express(halves[0]) + express(halves[1])
        # First letters that go on in the same ways share a branch.
        branches: dict[_Words, list[str]] = {}
        for first in sorted({word[0] for word in words}):
            continuations = frozenset(word[1:] for word in words if word[0] == first)
            branches.setdefault(continuations, []).append(first)
        parts = [_union(firsts) + express(rest) for rest, firsts in branches.items()]
        return parts[0] if len(parts) == 1 else f"({'|'.join(parts)})"

    return express(all_words)


def _union(patterns: list[str]) -> str:
    """Merge the patterns of several letters into one that matches any of them."""
    if len(patterns) == 1:
        return patterns[0]
    options = [option for pattern in patterns for option in pattern.strip("()").split("|")]
    return _choice(
        letter for o in options for letter in (o[1:-1] if re.fullmatch(r"\[[^\]]+\]", o) else [o])
    )


def _is_group(pattern: str) -> bool:
    """Tell whether a pattern is one letter, one class or one group in parentheses."""
    depth = 0
    for at, char in enumerate(pattern):
        depth += (char == "(") - (char == ")")
        if not depth:
            return _is_atom(pattern) or (at > 0 and at == len(pattern) - 1)
    return False


def pattern(
    lemma: str,
    analyser: WordAnalyser,
    cql: bool = False,
    cost: float = DEFAULT_COST,
    marks: bool = True,
) -> str:
    """Return a lower-case pattern for the spellings of a lemma that cost no more than `cost`.

    Tags after the lemma narrow it. With `marks` it matches long vowels with or without their marks,
    and otherwise only without.
    """
    forms = analyser.spellings(lemma, cost)
    if not forms:
        raise QueryError(f"no forms of {lemma[:40]} are known")
    letters = _LetterPatterns(analyser.morphology.alphabet, marks)
    expression = _expression(frozenset(map(letters.of, forms)))
    return f'[word="{expression}"%c]' if cql else rf"\b{expression}\b"
