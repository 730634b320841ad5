"""This module chooses the sentences to label.

They are the set poems, the held-out passages, and then those with new forms and uncertain readings.
"""

import heapq
import random
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import Path

from build.labelling.texts import SourceSentence
from oefst.files.decoding import read_source
from oefst.text.tagged import Tagged

# By their numbers in the Poetic Records: the elegies, the battle poems, Judith and the gnomes.
SET_POEMS = "A3.6 A3.9 A3.20 A3.21 A3.23 A3.32 A3.33 A9 A10.1 A7 A4.2 A3.11 A15".split()
_NGRAM_WORDS = 5  # two sentences may not share a run of so many words
_PASSAGE_WORDS = 200
_MAX_SENTENCE_WORDS = 90
_MIN_KNOWN_SHARE = 0.8  # a sentence with less of its words in the lexicon is Latin or damaged
_MAX_UNCERTAINTY = 0.5
_NOVELTY_WEIGHT = 0.5
_LENGTH_SMOOTHING = 6  # words added to each length, or the shortest sentences would win


def _ngrams(words: Sequence[str]) -> set[tuple[str, ...]]:
    """Return the n-grams of the words in levelled spelling. A shorter text is one n-gram."""
    text = unicodedata.normalize("NFD", " ".join(words).lower().replace("ð", "þ"))
    plain = re.sub("[^a-zæþ ]", "", text).split()
    last_start = max(len(plain) - _NGRAM_WORDS, 0)
    return {tuple(plain[at : at + _NGRAM_WORDS]) for at in range(last_start + 1)}


class Exclusion:
    """An exclusion holds the five-word n-grams that a chosen sentence may not have."""

    def __init__(self) -> None:
        self._ngrams: set[tuple[str, ...]] = set()

    def add(self, words: Sequence[str]) -> None:
        """Bar the n-grams of these words."""
        self._ngrams |= _ngrams(words)

    def add_file(self, path: Path) -> None:
        """Bar the n-grams of a text, or of each sentence of a treebank."""
        text = read_source(path)
        if path.suffix != ".conllu":
            return self.add(text.split())
        sentences = [re.findall(r"(?m)^\d+\t([^\t]+)", block) for block in text.split("\n\n")]
        for words in (*sentences, [word for sentence in sentences for word in sentence]):
            self.add(words)

    def allows(self, words: Sequence[str]) -> bool:
        """Tell whether these words have no barred n-gram."""
        return self._ngrams.isdisjoint(_ngrams(words))


def passages(
    sentences: Sequence[SourceSentence], words: int, seed: int
) -> Iterator[SourceSentence]:
    """Yield about so many words in passages drawn at random. A quotation is a passage by itself."""
    pool: list[list[SourceSentence]] = []
    for _, work in groupby(sentences, lambda x: x.id if x.part == "quotations" else x.work):
        pool.append([])
        for sentence in work:
            if sum(len(x.words) for x in pool[-1]) >= _PASSAGE_WORDS:
                pool.append([])
            pool[-1].append(sentence)
    random.Random(seed).shuffle(pool)
    for passage in pool:
        if words <= 0:
            return
        words -= sum(len(sentence.words) for sentence in passage)
        yield from passage


def with_forms(
    sentences: Iterable[SourceSentence], forms: Iterable[str], per_form: int
) -> Iterator[SourceSentence]:
    """Yield up to so many sentences for each of some forms, whatever their case or shape of þ."""
    wanted = Counter({form.lower().replace("ð", "þ"): per_form for form in forms})
    for sentence in sentences:
        present = {word.lower().replace("ð", "þ") for word in sentence.words}
        if len(sentence.words) <= _MAX_SENTENCE_WORDS and any(wanted[x] > 0 for x in present):
            wanted.subtract(present)
            yield sentence


def is_readable(words: Sequence[Tagged]) -> bool:
    """Tell whether a sentence is Old English, and short enough to read."""
    known = sum(word.source in ("lexicon", "variant") or word.upos == "PROPN" for word in words)
    return 0 < len(words) <= _MAX_SENTENCE_WORDS and known >= _MIN_KNOWN_SHARE * len(words)


def most_useful(
    tagged: Mapping[SourceSentence, Sequence[Tagged]],
    labelled: Iterable[SourceSentence],
    words: int,
) -> Iterator[SourceSentence]:
    """Yield about so many words, in the sentences with the most uncertainty and new forms.

    A work counts for less each time that it is chosen, so that all genres are read.
    """
    seen = Counter(word.lower() for sentence in labelled for word in sentence.words)
    sentences, works = list(tagged), Counter[str]()
    halving_words = words / 2  # a work's usefulness is halved once it has given so many

    def usefulness(sentence: SourceSentence) -> float:
        uncertainty = sum(min(1 - word.confidence, _MAX_UNCERTAINTY) for word in tagged[sentence])
        novelty = sum(1 / (2 + seen[word.lower()]) for word in sentence.words)
        rate = (uncertainty + _NOVELTY_WEIGHT * novelty) / (len(sentence.words) + _LENGTH_SMOOTHING)
        return rate / (1 + works[sentence.work] / halving_words)

    queue = [(-usefulness(sentence), at) for at, sentence in enumerate(sentences)]
    heapq.heapify(queue)
    while queue and words > 0:
        at = heapq.heappop(queue)[1]
        # Usefulness only falls, so one that still leads when it is worked out again is the best.
        if queue and (fresh := (-usefulness(sentences[at]), at)) > queue[0]:
            heapq.heappush(queue, fresh)
            continue
        chosen = sentences[at]
        yield chosen
        seen.update(word.lower() for word in chosen.words)
        works[chosen.work] += len(chosen.words)
        words -= len(chosen.words)
