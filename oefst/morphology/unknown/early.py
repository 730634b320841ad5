"""This fallback reads the spelling of the oldest texts, whose usual filters should cost little."""

import re
from itertools import product

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser
from oefst.morphology.unknown import formation


def with_digraphs(recogniser: Recogniser, word: str, key: str, so_far: list[Match]) -> list[Match]:
    """Return the matches of a word whose early digraphs are respelt in each possible way."""
    digraphs, cost = recogniser.alphabet.early.digraphs, recogniser.alphabet.early.cost_with_digraph
    if recogniser.is_plausible(so_far):
        return []
    present = [digraph for digraph in digraphs if digraph in key]
    if not present:
        return []
    pattern, matches = re.compile("|".join(map(re.escape, present)), re.IGNORECASE), []
    for choice in product(*(digraphs[digraph] for digraph in present)):
        letters = dict(zip(present, choice, strict=True))
        respelt = pattern.sub(lambda x, new=letters: new.get(x[0].lower(), x[0]), word)  # type: ignore[misc]
        respelt = respelt.capitalize() if word[0].isupper() else respelt
        key = recogniser.alphabet.key(respelt)
        known = recogniser.search.words(recogniser.early, key, respelt, cost)
        for match in known or formation.read(recogniser, respelt, key, so_far):
            match.source = "variant" if known else match.source
            match.note = f"read as {respelt}, since the oldest texts write {', '.join(present)}"
            matches.append(match)
    return matches


def by_vowels(recogniser: Recogniser, word: str, key: str, so_far: list[Match]) -> list[Match]:
    """Return the matches of a word as an early one with no digraph, if nothing else has read it."""
    early = recogniser.alphabet.early
    if so_far or not (early.period or early.habits or early.digraphs):
        return []
    return recogniser.search.words(recogniser.early, key, word, early.cost_without_digraph)
