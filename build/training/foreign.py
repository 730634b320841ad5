"""Learning the runs of letters of Latin and of Modern English, from Bosworth-Toller's italics."""

from collections import Counter
from collections.abc import Iterable

import torch
from torch.nn import functional

from oefst.tagger.foreign import grams, letters_of

_SMALLEST_WEIGHT = 0.05
_STEPS = 300
_SHRINKAGE = 0.15
_ENGLISH_IN_LATIN, _KNOWN_IN_ENGLISH = 0.1, 0.5


def latin_and_english(
    phrases: Iterable[list[str]], glosses: Counter[str]
) -> tuple[Counter[str], Counter[str]]:
    """Count the words of the phrases that have hardly a word of the `glosses`, and of the rest."""
    latin, english = Counter[str](), Counter[str]()
    for phrase in phrases:
        letters = list(map(letters_of, phrase))
        known = sum(glosses[word] > 1 and len(word) > 2 for word in letters)
        if len(letters) > 1 and "".join(letters).isascii():
            if known <= _ENGLISH_IN_LATIN * len(letters):
                latin.update(letters)
            elif known >= _KNOWN_IN_ENGLISH * len(letters):
                english.update(letters)
    return latin, english


def foreign_weights(foreign: Counter[str], native: Counter[str]) -> dict[str, float]:
    """Logistic regression, with the two languages given equal weight."""
    words = sorted(filter(None, foreign.keys() | native.keys()))
    met = Counter(gram for word in words for gram in set(grams(word)))
    met.update({f" {word} ": foreign[word] + native[word] for word in words})
    names = sorted(gram for gram, count in met.items() if count >= 8)
    numbers = {gram: number for number, gram in enumerate(names)}
    rows = [[numbers[gram] for gram in grams(word) if gram in numbers] for word in words]
    sizes, flat = torch.tensor(list(map(len, rows))), torch.tensor([x for row in rows for x in row])
    # Very common words count for less than their number, so that rare ones are learnt too.
    own, other = (
        torch.tensor([side[word] for word in words]) ** 0.75 for side in (foreign, native)
    )
    other *= own.sum() / other.sum()
    weights = torch.zeros(len(names), 1, requires_grad=True)
    optimiser = torch.optim.Adam([weights], 0.05)
    for _ in range(_STEPS):
        odds = functional.embedding_bag(flat, weights, sizes.cumsum(0) - sizes, mode="sum")[:, 0]
        loss = own @ functional.softplus(-odds) + other @ functional.softplus(odds)
        optimiser.zero_grad()
        (loss + _SHRINKAGE * weights.square().sum()).backward()
        optimiser.step()
    found = zip(names, weights[:, 0].tolist(), strict=True)
    return {gram: round(weight, 2) for gram, weight in found if abs(weight) >= _SMALLEST_WEIGHT}
