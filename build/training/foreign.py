"""This module learns the character n-grams of Latin and Modern English.

Its examples are Bosworth-Toller's italics.
"""

from collections import Counter
from collections.abc import Iterable

import torch
from torch.nn import functional

from oefst.tagger.foreign import letter_ngrams, letters_of

_MIN_WEIGHT = 0.05
_STEPS = 300
_L2_PENALTY = 0.15
_ENGLISH_IN_LATIN, _KNOWN_IN_ENGLISH = 0.1, 0.5


def latin_and_english(
    phrases: Iterable[list[str]], glosses: Counter[str]
) -> tuple[Counter[str], Counter[str]]:
    """Count the words of the Latin phrases, and those of the English ones.

    A phrase is Latin if hardly any of its words are in `glosses`, and English if at least half are.
    """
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
    """Fit each n-gram's weight by logistic regression, with the two languages weighed equally."""
    words = sorted(filter(None, foreign.keys() | native.keys()))
    counts = Counter(gram for word in words for gram in set(letter_ngrams(word)))
    counts.update({f" {word} ": foreign[word] + native[word] for word in words})
    names = sorted(gram for gram, count in counts.items() if count >= 8)
    numbers = {gram: number for number, gram in enumerate(names)}
    rows = [[numbers[gram] for gram in letter_ngrams(word) if gram in numbers] for word in words]
    sizes, flat = torch.tensor(list(map(len, rows))), torch.tensor([x for row in rows for x in row])
    # Very common words count for less than their number, so that rare ones are learnt too.
    positive, negative = (
        torch.tensor([side[word] for word in words]) ** 0.75 for side in (foreign, native)
    )
    negative *= positive.sum() / negative.sum()
    weights = torch.zeros(len(names), 1, requires_grad=True)
    optimiser = torch.optim.Adam([weights], 0.05)
    for _ in range(_STEPS):
        logits = functional.embedding_bag(flat, weights, sizes.cumsum(0) - sizes, mode="sum")[:, 0]
        loss = positive @ functional.softplus(-logits) + negative @ functional.softplus(logits)
        optimiser.zero_grad()
        (loss + _L2_PENALTY * weights.square().sum()).backward()
        optimiser.step()
    fitted = zip(names, weights[:, 0].tolist(), strict=True)
    return {gram: round(weight, 2) for gram, weight in fitted if abs(weight) >= _MIN_WEIGHT}
