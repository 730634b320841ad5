"""A lemma's forms and likely spellings as one regular expression (Tichý 10.3)."""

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
    options = sorted(set(spellings), key=lambda spelling: (-len(spelling), spelling))
    letters = "".join(option for option in options if len(option) == 1)
    parts = [option for option in options if len(option) > 1]
    parts += [f"[{letters}]" if len(letters) > 1 else letters] * bool(letters)
    return (
        parts[0] if len(parts) == 1 and (letters or _is_atom(parts[0])) else f"({'|'.join(parts)})"
    )


def _is_atom(pattern: str) -> bool:
    return bool(re.fullmatch(r"\\?.|\[[^\]]+\]", pattern))


class _Letters:
    """Turns a form into patterns that also match what lookup takes for the same letters."""

    def __init__(self, alphabet: Alphabet, marks: bool) -> None:
        self._alphabet, self._marks = alphabet, marks
        self._pattern = cache(self._pattern_of)
        # Only the letters of ordinary keyboards and editions: not wynn, long s and their like.
        self._same = {a: b for a, b in alphabet.same.items() if ord(a) < 0x100 and len(b) == 1}
        self._piece = re.compile(
            "|".join(
                [
                    *(f"{x[0]}[{alphabet.length_marks or ' '}]?{x[1]}" for x in alphabet.digraphs),
                    r".[\u0300-\u036f]*",
                ]
            )
        )

    def _pattern_of(self, key: str, is_long: bool) -> str:
        plain = [key, *(a for a, b in (self._same | self._alphabet.alike).items() if b == key)]
        mark = self._alphabet.length_marks[:1] * (is_long and self._marks)
        marked = [
            unicodedata.normalize("NFC", spelling[0] + mark + spelling[1:]) for spelling in plain
        ]
        return _choice(map(re.escape, plain + marked))

    def of(self, form: str) -> tuple[str, ...]:
        pieces = self._piece.findall(unicodedata.normalize("NFD", form.lower()))
        keys = ((self._alphabet.key(piece), self._alphabet.marks_length(piece)) for piece in pieces)
        return tuple(
            self._pattern(*key) if key[0] else f"{re.escape(piece)}?"
            for piece, key in zip(pieces, keys, strict=True)
        )


def _factored(words: _Words) -> tuple[_Words, _Words] | None:
    """Two sets, such that the words are each of the first followed by each of the second."""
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


def _expression(words: _Words) -> str:
    @cache
    def of(own: _Words) -> str:
        if () in own:
            rest = of(own - {()}) if len(own) > 1 else ""
            return rest and (f"{rest}?" if _is_group(rest) else f"({rest})?")
        if halves := _factored(own):
            return of(halves[0]) + of(halves[1])
        # First letters that go on in the same ways share a branch.
        branches: dict[_Words, list[str]] = {}
        for first in sorted({word[0] for word in own}):
            branches.setdefault(frozenset(word[1:] for word in own if word[0] == first), []).append(
                first
            )
        parts = [_joined(firsts) + of(rest) for rest, firsts in branches.items()]
        return parts[0] if len(parts) == 1 else f"({'|'.join(parts)})"

    return of(words)


def _joined(patterns: list[str]) -> str:
    if len(patterns) == 1:
        return patterns[0]
    options = [option for pattern in patterns for option in pattern.strip("()").split("|")]
    return _choice(
        letter for o in options for letter in (o[1:-1] if re.fullmatch(r"\[[^\]]+\]", o) else [o])
    )


def _is_group(pattern: str) -> bool:
    """Is it one letter, one class or one bracketed group?"""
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
    """A pattern for the spellings that `cost` no more, in small letters. Tags may narrow it.

    With `marks` it matches long vowels with or without their marks, and otherwise only without.
    """
    forms = analyser.spellings(lemma, cost)
    if not forms:
        raise QueryError(f"no forms of {lemma[:40]} are known")
    letters = _Letters(analyser.morphology.alphabet, marks)
    expression = _expression(frozenset(map(letters.of, forms)))
    return f'[word="{expression}"%c]' if cql else rf"\b{expression}\b"
