"""Scoring a tagger against gold sentences."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from oefst.tagger.gold import Gold, LemmaMatcher, same_class, wrong_features
from oefst.tagger.tagger import Tagger

_CONFIDENT = 0.95


@dataclass
class Evaluation:
    """Counts over the words that have a gold lemma. Punctuation and foreign words are left out."""

    asked: Counter[str] = field(default_factory=Counter)
    right: Counter[str] = field(default_factory=Counter)
    misses: Counter[tuple[str, str, str]] = field(default_factory=Counter)
    """The form, the gold and the reading chosen."""

    @property
    def figures(self) -> dict[str, float]:
        """The number of words, and the percentage right by each measure."""
        shares = {
            name: round(100 * self.right[name] / count, 1) for name, count in self.asked.items()
        }
        return {"words": self.asked["lemma"], **shares}


def evaluate(
    tagger: Tagger,
    sentences: Iterable[Sequence[Gold]],
    progress: Callable[[int], None] = lambda done: None,
) -> Evaluation:
    result, same_lemma = Evaluation(), LemmaMatcher(tagger.analyser)
    sentences = list(sentences)
    habits = tagger.habits(tagger.sample(gold.token for own in sentences for gold in own))
    for done, sentence in enumerate(sentences):
        progress(done)
        words = tagger.tag_tokens([gold.token for gold in sentence], habits)
        for gold, tagged in zip(sentence, words, strict=True):
            if not gold.is_scored:
                continue
            reading = tagged.reading
            marks = {
                "lemma": same_lemma(gold, reading),
                "lemma_offered": any(same_lemma(gold, other) for other in tagged.readings),
                "word_class": same_class(gold, reading),
            } | ({"features": not wrong_features(gold, reading)} if gold.feats else {})
            is_right = all(marks.values())
            marks["reading"] = is_right
            if tagged.confidence >= _CONFIDENT:
                marks["confident_reading"] = is_right
            result.asked.update(marks.keys())
            result.right.update(name for name, holds in marks.items() if holds)
            if not is_right:
                wanted = " ".join([gold.lemma, gold.upos, *gold.feats.values()])
                result.misses[tagged.form, wanted, str(reading)] += 1
    return result
