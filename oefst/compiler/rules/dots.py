"""This module packs the rules for dots, and carries each root's dots into its compounds."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from oefst.compiler.networks.entry_info import lexemes_of
from oefst.compiler.networks.lexicon import LexcEntry
from oefst.compiler.networks.rule import Rule
from oefst.lookup.dots import LetterRule, has_dot, pack_rules, without_dots
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.symbols import is_tag

_BOUNDARY = re.compile("([-=])")


def _letters(rules: Iterable[Rule]) -> str:
    """Return the letters that the rules may dot."""
    written = {low for rule in rules for up, low, _ in rule.network.labels() if up != low}
    return "".join(sorted(without_dots(x) for x in written if len(x) == 1 and has_dot(x)))


def packed(rules: Sequence[Rule]) -> bytes:
    """Return the rules as a transducer's file holds them, or nothing if there are none."""
    labels = (label for rule in rules for label in rule.network.labels())
    changed = {part for label in labels if label[0] != label[1] for part in label}

    def stored(rule: Rule) -> LetterRule:
        arcs: list[dict[str, Sequence[tuple[str, int]]]] = [
            {
                symbol: [(written, target) for written, _, target in moves]
                for symbol, moves in state.items()
                if symbol in changed or (len(symbol) == 1 and not symbol.isupper())
            }
            for state in rule.arcs_by_input
        ]
        return LetterRule(arcs, sorted(rule.network.finals))

    headword, form = (
        [stored(x) for x in rules if x.definition.kind == kind] for kind in ("headword", "dots")
    )
    return pack_rules(_letters(rules), headword, form) if rules else b""


def _with_boundaries(headword: str, stem: str) -> str:
    """Put into a headword the boundaries of its stem, as far as their letters agree."""
    pieces, rest = list[str](), headword
    for piece in _BOUNDARY.split(stem):
        if _BOUNDARY.fullmatch(piece) and pieces and rest:
            pieces.append(piece)
        elif without_dots(rest).startswith(piece):
            pieces.append(rest[: len(piece)])
            rest = rest[len(piece) :]
        else:
            break
    return "".join(pieces) + rest


def dotted_lexemes(entries: Iterable[LexcEntry], rules: Collection[Rule]) -> list[Lexeme]:
    """Return the entries' lexemes, each with its headword in dots and boundaries.

    A compound with no `dots` of its own takes each member's from the simple word, or else from a
    compound that has them.
    """
    if not (letters := set(_letters(rules))):
        return list(lexemes_of(entries))
    segmented = []
    for entry in entries:
        for lexeme in lexemes_of([entry]):
            stem = "".join(symbol for symbol in entry.lower if not is_tag(symbol))
            members = _BOUNDARY.split(_with_boundaries(lexeme.dots or lexeme.lemma, stem))
            segmented.append((lexeme, members))
    known: dict[tuple[str, str], str] = {}
    # The first spelling of a member wins, so simple words come first, in the order of their priors.
    for lexeme, members in sorted(segmented, key=lambda x: (len(x[1]) > 1, x[0].prior)):
        if not lexeme.dots and len(members) > 1:
            continue
        for member in members:
            for word_class in ("", _word_class(lexeme)):
                known.setdefault((without_dots(member.lower()), word_class), member.lower())

    def headword(lexeme: Lexeme, members: list[str]) -> str:
        if lexeme.dots or len(members) == 1:
            return "".join(members).lower()
        *first, last = (member.lower() for member in members)
        last = known.get((last, _word_class(lexeme))) or known.get((last, ""), last)
        return "".join(known.get((member, ""), member) for member in first) + last

    return [
        replace(word, dots=headword(word, members)) if letters & {*word.lemma.lower()} else word
        for word, members in segmented
    ]


def _word_class(lexeme: Lexeme) -> str:
    return "+".join(lexeme.tags.split("+")[:2])
