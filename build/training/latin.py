"""Learning which runs of letters are Latin, from the italics of Bosworth-Toller."""

from collections import Counter
from collections.abc import Iterable

import torch
from torch.nn import functional

from oefst.tagger.foreign import grams, letters_of

_SMALLEST_WEIGHT = 0.05
_STEPS = 300
_SHRINKAGE = 0.15
_SHARE_OF_ENGLISH = 0.1


def latin_words(phrases: Iterable[list[str]], english: Counter[str]) -> Counter[str]:
    """The words of the phrases in which `english` has hardly a word."""
    words: Counter[str] = Counter()
    for phrase in phrases:
        letters = list(map(letters_of, phrase))
        known = sum(english[word] > 1 and len(word) > 2 for word in letters)
        if (
            len(letters) > 1
            and known <= _SHARE_OF_ENGLISH * len(letters)
            and "".join(letters).isascii()
        ):
            words.update(letters)
    return words


def foreign_weights(latin: Counter[str], native: Counter[str]) -> dict[str, float]:
    """Logistic regression, with the two languages given equal weight."""
    words = sorted(filter(None, latin.keys() | native.keys()))
    met = Counter(gram for word in words for gram in set(grams(word)))
    met.update({f" {word} ": latin[word] + native[word] for word in words})
    names = sorted(gram for gram, count in met.items() if count >= 8)
    numbers = {gram: number for number, gram in enumerate(names)}
    rows = [[numbers[gram] for gram in grams(word) if gram in numbers] for word in words]
    sizes, flat = torch.tensor(list(map(len, rows))), torch.tensor([x for row in rows for x in row])
    # Very common words count for less than their number, so that rare ones are learnt too.
    own, other = (torch.tensor([side[word] for word in words]) ** 0.75 for side in (latin, native))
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
