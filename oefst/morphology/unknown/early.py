"""A word in the spelling of the oldest texts, whose habits should not use up its allowance."""

import re
from itertools import product

from oefst.lookup.kernel.matches import Match
from oefst.lookup.kernel.splitting import PLAUSIBLE_SPELLING
from oefst.lookup.kernel.weighing import best_spelling
from oefst.morphology.recogniser import Recogniser
from oefst.morphology.unknown import formation

# What it costs to take a word for an early one, if it has a digraph to show for it, and if not
_WITH_DIGRAPH = 2.0
_WITHOUT = 6.0


def with_digraphs(recogniser: Recogniser, word: str, key: str, found: list[Match]) -> list[Match]:
    digraphs: dict[str, list[str]] = recogniser.alphabet.early.get("digraphs", {})
    if best_spelling(found) <= PLAUSIBLE_SPELLING or not (own := [x for x in digraphs if x in key]):
        return []
    pattern, matches = re.compile("|".join(map(re.escape, own)), re.IGNORECASE), []
    for choice in product(*(digraphs[digraph] for digraph in own)):
        letters = dict(zip(own, choice, strict=True))
        respelt = pattern.sub(lambda x, new=letters: new.get(x[0].lower(), x[0]), word)  # type: ignore[misc]
        respelt = respelt.capitalize() if word[0].isupper() else respelt
        key = recogniser.alphabet.key(respelt)
        known = recogniser.search.words(recogniser.early, key, respelt, _WITH_DIGRAPH)
        for match in known or formation.read(recogniser, respelt, key, found):
            match.source = "variant" if known else match.source
            match.note = f"read as {respelt}, since the oldest texts write {', '.join(own)}"
            matches.append(match)
    return matches


def by_vowels(recogniser: Recogniser, word: str, key: str, found: list[Match]) -> list[Match]:
    """With no digraph, only a word that nothing else has read is taken for an early one."""
    if found or not recogniser.alphabet.early:
        return []
    return recogniser.search.words(recogniser.early, key, word, _WITHOUT)
