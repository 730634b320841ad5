"""This module ranks a language's words by frequency, so that a handout can skip the commonest."""

from bisect import bisect_left
from functools import lru_cache

from oefst.lookup.lexemes import Lexeme
from oefst.morphology.analyser import WordAnalyser


@lru_cache(2)
def _ranks(analyser: WordAnalyser) -> dict[str, int]:
    """Return the frequency rank of each glossed lexeme, from 1, by the lexeme's name."""
    words = (x for x in analyser.morphology.lexemes if x.tags and x.gloss[:1] not in ("", "-"))
    lexemes, priors = sorted(words, key=lambda lexeme: lexeme.prior), dict[str, float]()
    for lexeme in lexemes:
        priors.setdefault(lexeme.lemma, lexeme.prior)
    places, ordered = {lemma: at for at, lemma in enumerate(priors)}, list(priors.values())
    # A rare homograph of a common lemma ranks with the lemmas that are as rare as it is.
    return {x.name: 1 + max(places[x.lemma], bisect_left(ordered, x.prior)) for x in lexemes}


def rank(lexeme: Lexeme, analyser: WordAnalyser) -> int | None:
    """Return a lexeme's rank by frequency, from 1, or None if it is not listed."""
    return _ranks(analyser).get(lexeme.name) if lexeme.gloss else None


def is_among_commonest(lexeme: Lexeme, count: int, analyser: WordAnalyser) -> bool:
    return count > 0 and (rank(lexeme, analyser) or count + 1) <= count


def usually_known(analyser: WordAnalyser) -> int:
    """Return how many of the commonest words the grammar expects a class to know."""
    morphology = analyser.morphology
    count = morphology.tagset.settings.handouts.known
    return int(count) if count and morphology.lexemes.has_priors else 0
