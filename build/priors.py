"""Each lemma's rarity, from how often its forms occur in the quotations and the open corpora.

A form that several lemmas have is shared among them by expectation-maximisation, starting from
the number of citations in each entry. Where a corpus gives a word's lemma, that settles it.
"""

import math
from collections import Counter, defaultdict

from build.corpora import Labelled
from build.lemmas import Lemma
from build.spelling import near_key, standard
from build.stems import owners
from oefst import Analyser, Lexeme

_ROUNDS = 8
# A lemma may claim this many words for each citation, and no more. Without a limit, a rare word
# would claim a common one's unlisted spellings, and the Latin that is not in italics.
_WORDS_PER_CITATION = 60
# What a citation adds to a lemma's count, however few words it claims
_CITATION_WORTH = 1.5
# How many more words a lemma may claim for each that a corpus labels with it
_CERTAIN_WORTH = 5
# About how many quoted words there are to a citation
_USUAL_WORDS_PER_CITATION = 10
_COMMONEST_WORD = ("and", "ond")

# A lemma of the dictionary, or a lexeme of the closed classes, whose prior is given.
_Owner = Lemma | Lexeme


def _label_key(lemma: str) -> str:
    return near_key(standard(lemma.lower())).removeprefix("ge")


def _shares(
    lemmas: list[Lemma], analyser: Analyser, words: Counter[Labelled], dropped: set[Lemma]
) -> list[tuple[int, dict[_Owner, float]]]:
    """Each word's count, and how well each lemma's paradigm fits it."""
    lemma_of = owners(lemmas)
    shares = []
    for (word, label), count in words.items():
        fits: dict[_Owner, float] = defaultdict(float)
        readings = analyser.analyse(word, guess=False)
        labelled = (
            [x for x in readings if _label_key(x.lemma) == _label_key(label)] if label else []
        )
        for reading in labelled or readings:
            lexeme = reading.lexeme
            owner = lemma_of(lexeme) or lexeme
            if owner not in dropped:
                fits[owner] += math.exp(lexeme.prior - reading.weight)
        if fits:
            shares.append((count, fits))
    return shares


def _favourite(fits: dict[_Owner, float], counts: dict[_Owner, float]) -> _Owner:
    """The lemma that a word most likely belongs to, before any has been counted."""

    def citations(owner: _Owner) -> float:
        is_given = owner.prior is not None
        return max(counts[owner] / _USUAL_WORDS_PER_CITATION, 1) if is_given else counts[owner]

    return max(fits, key=lambda owner: fits[owner] * citations(owner))


def estimate_priors(
    lemmas: list[Lemma], analyser: Analyser, words: Counter[Labelled], dropped: set[Lemma]
) -> None:
    """Give a prior to each lemma that the corrections gave none.

    `analyser` has all of `lemmas`, but those that are to be `dropped` get no share of a form.
    """
    top = sum(count for (word, _), count in words.items() if word.lower() in _COMMONEST_WORD)
    shares = _shares(lemmas, analyser, words, dropped)
    certain: Counter[_Owner] = Counter()
    labelled = Counter({word: count for word, count in words.items() if word.lemma})
    for count, fits in _shares(lemmas, analyser, labelled, dropped):
        certain.update(dict.fromkeys(fits, count) if len(fits) == 1 else {})
    open_ = [lemma for lemma in lemmas if lemma.prior is None]
    counts: dict[_Owner, float] = {
        owner: top * math.exp(-(owner.prior or 0)) for _, fits in shares for owner in fits
    }
    counts |= {lemma: lemma.citations + 1 for lemma in open_}
    favourites = [_favourite(fits, counts) for _, fits in shares]
    for _ in range(_ROUNDS):
        own: dict[_Owner, float] = defaultdict(float)
        contested: dict[_Owner, float] = defaultdict(float)
        for (count, fits), favourite in zip(shares, favourites, strict=True):
            total = sum(counts[owner] * fit for owner, fit in fits.items())
            for owner, fit in fits.items():
                claimed = own if owner == favourite else contested
                claimed[owner] += count * counts[owner] * fit / total
        for lemma in open_:
            cited = lemma.citations + 1
            # Or gōian, which has hardly a form of its own, would grow common on gode.
            claim = own[lemma] + min(contested[lemma], own[lemma] + cited)
            most = _WORDS_PER_CITATION * cited + certain[lemma] * _CERTAIN_WORTH
            counts[lemma] = max(min(claim, most), certain[lemma]) + _CITATION_WORTH * cited
    for lemma in open_:
        lemma.prior = max(0.0, math.log(top / counts[lemma]))
