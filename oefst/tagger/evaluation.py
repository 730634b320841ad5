"""This module scores a tagger against gold sentences."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain

from oefst.tagger.gold import GoldToken, LemmaMatcher, same_class, wrong_features
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Tagged

_CONFIDENT = 0.95  # the confidence from which a word counts in `confident_reading`
_ONE_CHECKED_IN = 7  # the share of the words that `after_checking` takes as corrected


@dataclass
class Evaluation:
    """An evaluation counts the words with a gold lemma, except punctuation and foreign words."""

    asked: Counter[str] = field(default_factory=Counter)
    right: Counter[str] = field(default_factory=Counter)
    misses: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """The count of each error: the form, the gold and the reading chosen."""

    @property
    def figures(self) -> dict[str, float]:
        """The number of words, and the percentage right by each measure."""
        shares = {
            name: round(100 * self.right[name] / count, 1) for name, count in self.asked.items()
        }
        return {"words": self.asked["lemma"], **shares}

    def count(self, marks: dict[str, bool]) -> None:
        """Add one word, with whether it is right by each measure that applies to it."""
        self.asked.update(marks.keys())
        self.right.update(name for name, holds in marks.items() if holds)


def _marks(gold: GoldToken, tagged: Tagged, same_lemma: LemmaMatcher) -> dict[str, bool]:
    """Return whether a word is right by each measure that applies to it."""
    reading = tagged.reading
    marks = {
        "lemma": same_lemma(gold, reading),
        "lemma_offered": any(same_lemma(gold, other) for other in tagged.readings),
        "word_class": same_class(gold, reading),
    }
    if gold.feats:
        marks["features"] = not wrong_features(gold, reading)
    marks["reading"] = all(marks.values())
    marks["with_gender"] = marks["reading"] and not wrong_features(gold, reading, ["Gender"])
    if tagged.confidence >= _CONFIDENT:
        marks["confident_reading"] = marks["reading"]
        marks["right_when_sure"] = marks["with_gender"]
    return marks


def evaluate(
    tagger: Tagger,
    sentences: Iterable[Sequence[GoldToken]],
    progress: Callable[[int], None] = lambda done: None,
    exact_lemmas: bool = False,
) -> Evaluation:
    """Tag the sentences as one document, and compare each word with its gold.

    `after_checking` is the share right, with gender, once the least confident seventh of the words
    has been corrected. With `exact_lemmas`, the grammar is not asked what a gold lemma means.
    """
    result, same_lemma = Evaluation(), LemmaMatcher(tagger.analyser, exact_lemmas)
    sentences, ranked = list(sentences), []
    profile = tagger.profile_of(tagger.sample(gold.token for gold in chain(*sentences)))
    for done, sentence in enumerate(sentences):
        progress(done)
        words = tagger.tag_tokens([gold.token for gold in sentence], profile)
        for gold, tagged in zip(sentence, words, strict=True):
            if not gold.is_scored:
                continue
            marks = _marks(gold, tagged, same_lemma)
            result.count(marks)
            ranked.append((tagged.confidence, marks["with_gender"]))
            if not marks["with_gender"]:
                wanted = " ".join([gold.lemma, gold.upos, *gold.feats.values()])
                result.misses[tagged.form, wanted, str(tagged.reading)] += 1
    for place, (_, is_right) in enumerate(sorted(ranked, key=lambda pair: pair[0])):
        result.count({"after_checking": is_right or place < len(ranked) // _ONE_CHECKED_IN})
    return result
