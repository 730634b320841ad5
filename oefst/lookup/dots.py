"""This module adds the dots that textbooks put on palatal consonants, as in ċēosan and dæġ.

A lexeme has its headword with dots. The grammar's `headword` rules say what each of its letters
passes on to the forms, and its `dots` rules settle each form. docs/grammar.md describes both.
"""

import json
import unicodedata
import zlib
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from functools import cached_property, lru_cache
from typing import NamedTuple

from oefst.errors import TransducerError
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.rewriting import Moves, rewrite

DOT = "\u0307"
_BOUNDARIES = ("-", "=")
_MAX_RULE_BYTES = 10**7  # when they are unpacked
_MAX_LETTERS = 100


class LetterRule(NamedTuple):
    """A letter rule is a transducer that writes one symbol for each that it reads."""

    arcs: Sequence[dict[str, Sequence[tuple[str, int]]]]
    """For each state, by the symbol read: what is written, and the target."""
    finals: Sequence[int]

    def apply(self, symbols: tuple[str, ...]) -> tuple[str, ...]:
        """Rewrite the symbols. They stay as they are if the rule has no path for them."""
        outputs = rewrite(symbols, self._moves, lambda state: 0 if state in self.finals else None)
        return next((output for output in outputs if len(output) == len(symbols)), symbols)

    def _moves(self, state: int, symbol: str) -> Moves:
        return [(written, 0, target) for written, target in self.arcs[state].get(symbol, ())]


def pack_rules(letters: str, headword: Sequence[LetterRule], form: Sequence[LetterRule]) -> bytes:
    """Return the section of a transducer's file that holds the letters with dots, and the rules."""
    return zlib.compress(json.dumps([letters, headword, form], sort_keys=True).encode(), 9)


class _DotRules(NamedTuple):
    letters: frozenset[str]
    headword: list[LetterRule]
    form: list[LetterRule]


def _unpack_rules(packed: bytes) -> _DotRules:
    """Read and check what `pack_rules` wrote. Raises TransducerError if it is damaged."""
    try:
        letters, *stages = json.loads(zlib.decompressobj().decompress(packed, _MAX_RULE_BYTES))
        headword, form = (list(map(LetterRule._make, stage)) for stage in stages)
        for arcs, finals in (*headword, *form):
            moves = [move for state in arcs for choices in state.values() for move in choices]
            is_sound = all(
                type(written) is str and target in range(len(arcs)) and type(target) is int
                for written, target in moves
            )
            if not (is_sound and arcs and isinstance(finals, list)):
                raise ValueError(finals)
        return _DotRules(frozenset(letters), headword, form)
    except (zlib.error, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise TransducerError("the transducer's rules for dots are damaged") from None


def letters_of(text: str) -> list[str]:
    """Return each character with its combining marks, decomposed."""
    letters: list[str] = []
    for char in unicodedata.normalize("NFD", text):
        if letters and unicodedata.combining(char):
            letters[-1] += char
        else:
            letters.append(char)
    return letters


def has_dot(text: str) -> bool:
    """Tell whether any letter has a dot above it."""
    return DOT in unicodedata.normalize("NFD", text)


def without_dots(text: str) -> str:
    """Return the text with no dot above any letter."""
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", text).replace(DOT, ""))


class Dots:
    """This class puts a grammar's dots on its lemmas and forms, if it has rules for them."""

    def __init__(self, packed_rules: bytes, alphabet: Alphabet) -> None:
        self._packed, self._alphabet = packed_rules, alphabet
        self._marked = lru_cache(2**14)(self._mark)

    def __bool__(self) -> bool:
        return bool(self._packed)

    @cached_property
    def _rules(self) -> _DotRules:
        return _unpack_rules(self._packed)

    def _symbols(self, text: str) -> tuple[str, ...]:
        """Return a symbol for each letter: small, in its usual shape, and with no dot."""
        return tuple(self._alphabet.plain(letter) for letter in letters_of(text))

    def _rewritten(self, symbols: Sequence[str], rules: Sequence[LetterRule]) -> list[str]:
        """Apply the rules to the symbols that they know, and pass over any others."""
        known = rules[0].arcs[0] if rules else {}
        places, result = [at for at, x in enumerate(symbols) if x in known], list(symbols)
        rewritten = tuple(symbols[at] for at in places)
        for rule in rules:
            rewritten = rule.apply(rewritten)
        for at, symbol in zip(places, rewritten, strict=True):
            result[at] = symbol
        return result

    def _counterparts(self, word: Sequence[str], model: Sequence[str]) -> dict[int, int]:
        """Map the place of each letter that may take a dot to that of the one that it continues.

        The consonants are matched from the end, where no prefix can be mistaken for the root.
        """
        in_word, in_model = (
            [at for at, x in enumerate(side) if x.isalpha() and not self._alphabet.nuclei(x)][::-1]
            for side in (word, model)
        )
        consonants = [word[at] for at in in_word], [model[at] for at in in_model]
        matcher = SequenceMatcher(None, *consonants, autojunk=False)
        pairs = {
            in_word[word_start + step]: in_model[model_start + step]
            for word_start, model_start, size in matcher.get_matching_blocks()
            for step in range(size)
            if word[in_word[word_start + step]] in self._rules.letters
        }
        # A letter that has been doubled continues what its twin does.
        twins = {x: to for at, to in pairs.items() for x in (at - 1, at + 1) if x in in_word}
        return {at: to for at, to in twins.items() if word[at] == model[to]} | pairs

    def _by_rules(self, form: str, headword: str) -> list[bool]:
        """Tell for each letter of a standard form whether it has a dot."""
        symbols = list(self._symbols(form))
        given = [unicodedata.normalize("NFC", x) for x in letters_of(headword)]
        plain = [x if x in _BOUNDARIES else self._alphabet.plain(x) for x in given]
        if symbols == [x for x in plain if x not in _BOUNDARIES]:
            return [has_dot(x) for x in given if x not in _BOUNDARIES]
        inherited = self._rewritten(given, self._rules.headword)
        for at, in_headword in self._counterparts(symbols, plain).items():
            symbols[at] = inherited[in_headword]
        return list(map(has_dot, self._rewritten(symbols, self._rules.form)))

    def may_mark(self, word: str) -> bool:
        """Tell whether a word has a letter that could take a dot."""
        is_word = bool(self) and len(word) <= _MAX_LETTERS
        return is_word and not self._rules.letters.isdisjoint(self._alphabet.plain(word))

    def _mark(self, word: str, headword: str, standard: str) -> str:
        """Return a word with dots. `standard` is its standard form, or "" if it is that form."""
        symbols, letters = self._symbols(word), letters_of(word)
        dotted = dict(enumerate(self._by_rules(word, "" if standard else headword)))
        if standard:
            # A scribe's letter has the dot of the one that it stands for.
            of_standard = dict(enumerate(self._by_rules(standard, headword)))
            for at, in_standard in self._counterparts(symbols, self._symbols(standard)).items():
                dotted[at] = of_standard.get(in_standard, False)
        for at, letter in enumerate(letters):
            if letter[0].lower() in self._rules.letters:
                letters[at] = letter.replace(DOT, "") + (DOT if dotted.get(at) else "")
        return unicodedata.normalize("NFC", "".join(letters))

    def form(self, form: str, lexeme: Lexeme) -> str:
        """Return a lexeme's standard form, or its lemma, with dots."""
        return self._marked(form, lexeme.dots, "") if self.may_mark(form) else form

    def written(self, word: str, standard: str, lexeme: Lexeme) -> str:
        """Return a word in any spelling with dots, given the standard form that it stands for."""
        return self._marked(word, lexeme.dots, standard) if self.may_mark(word) else word


def joined_headwords(lexemes: Iterable[Lexeme]) -> str:
    """Return the dotted headword of a compound that is made of these lexemes."""
    return "-".join(lexeme.dots or lexeme.lemma for lexeme in lexemes if lexeme.lemma)
