"""A word in the spelling of the oldest texts, whose habits should not use up its allowance."""

import re
from itertools import product

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser
from oefst.morphology.unknown import formation


def with_digraphs(recogniser: Recogniser, word: str, key: str, found: list[Match]) -> list[Match]:
    digraphs, cost = recogniser.alphabet.early.digraphs, recogniser.alphabet.early.cost_with_digraph
    if recogniser.is_plausible(found) or not (own := [x for x in digraphs if x in key]):
        return []
    pattern, matches = re.compile("|".join(map(re.escape, own)), re.IGNORECASE), []
    for choice in product(*(digraphs[digraph] for digraph in own)):
        letters = dict(zip(own, choice, strict=True))
        respelt = pattern.sub(lambda x, new=letters: new.get(x[0].lower(), x[0]), word)  # type: ignore[misc]
        respelt = respelt.capitalize() if word[0].isupper() else respelt
        key = recogniser.alphabet.key(respelt)
        known = recogniser.search.words(recogniser.early, key, respelt, cost)
        for match in known or formation.read(recogniser, respelt, key, found):
            match.source = "variant" if known else match.source
            match.note = f"read as {respelt}, since the oldest texts write {', '.join(own)}"
            matches.append(match)
    return matches


def by_vowels(recogniser: Recogniser, word: str, key: str, found: list[Match]) -> list[Match]:
    """With no digraph, only a word that nothing else has read is taken for an early one."""
    early = recogniser.alphabet.early
    if found or not (early.period or early.habits or early.digraphs):
        return []
    return recogniser.search.words(recogniser.early, key, word, early.cost_without_digraph)
