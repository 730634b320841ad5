"""Choosing the sentences to label: set poems, held-out passages, and then variety and doubt."""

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
_RUN = 5  # words, which two sentences may not share
_PASSAGE_WORDS = 200
_LONGEST = 90  # words
_LEAST_KNOWN = 0.8  # the share of its words in the lexicon, below which it is Latin or damaged
_MOST_DOUBT = 0.5
_NOVELTY = 0.5
_SHORTNESS = 6  # words that are added to each length, or the shortest sentences would win


def _runs(words: Sequence[str]) -> set[tuple[str, ...]]:
    text = unicodedata.normalize("NFD", " ".join(words).lower().replace("ð", "þ"))
    plain = re.sub("[^a-zæþ ]", "", text).split()
    return {tuple(plain[at : at + _RUN]) for at in range(max(len(plain) - _RUN, 0) + 1)}


class Exclusion:
    """The runs of five words that a chosen sentence may not have."""

    def __init__(self) -> None:
        self._runs: set[tuple[str, ...]] = set()

    def add(self, words: Sequence[str]) -> None:
        """Bar the runs of these words."""
        self._runs |= _runs(words)

    def add_file(self, path: Path) -> None:
        """Bar the runs of a text, or of each sentence of a treebank."""
        text = read_source(path)
        if path.suffix != ".conllu":
            return self.add(text.split())
        sentences = [re.findall(r"(?m)^\d+\t([^\t]+)", block) for block in text.split("\n\n")]
        for words in (*sentences, [word for own in sentences for word in own]):
            self.add(words)

    def allows(self, words: Sequence[str]) -> bool:
        """Tell whether these words have no barred run."""
        return self._runs.isdisjoint(_runs(words))


def passages(
    sentences: Sequence[SourceSentence], words: int, seed: int
) -> Iterator[SourceSentence]:
    """Yield about so many words in passages drawn by chance. A quotation is a passage by itself."""
    found: list[list[SourceSentence]] = []
    for _, work in groupby(sentences, lambda x: x.id if x.part == "quotations" else x.work):
        found.append([])
        for sentence in work:
            if sum(len(x.words) for x in found[-1]) >= _PASSAGE_WORDS:
                found.append([])
            found[-1].append(sentence)
    random.Random(seed).shuffle(found)
    for passage in found:
        if words <= 0:
            return
        words -= sum(len(sentence.words) for sentence in passage)
        yield from passage


def with_forms(
    sentences: Iterable[SourceSentence], forms: Iterable[str], each: int
) -> Iterator[SourceSentence]:
    """Yield up to so many sentences for each of some forms, whatever their case or shape of þ."""
    wanted = Counter({form.lower().replace("ð", "þ"): each for form in forms})
    for sentence in sentences:
        own = {word.lower().replace("ð", "þ") for word in sentence.words}
        if len(sentence.words) <= _LONGEST and any(wanted[form] > 0 for form in own):
            wanted.subtract(own)
            yield sentence


def is_readable(words: Sequence[Tagged]) -> bool:
    """Tell whether a sentence is Old English, and short enough to read."""
    known = sum(word.source in ("lexicon", "variant") or word.upos == "PROPN" for word in words)
    return 0 < len(words) <= _LONGEST and known >= _LEAST_KNOWN * len(words)


def most_useful(
    tagged: Mapping[SourceSentence, Sequence[Tagged]],
    labelled: Iterable[SourceSentence],
    words: int,
) -> Iterator[SourceSentence]:
    """Yield about so many words, in the sentences with the most doubt and the most new forms.

    A work counts for less each time that it is chosen, so that all genres are read.
    """
    seen, works = Counter(x.lower() for own in labelled for x in own.words), Counter[str]()
    sentences = list(tagged)

    def usefulness(sentence: SourceSentence) -> float:
        doubt = sum(min(1 - word.confidence, _MOST_DOUBT) for word in tagged[sentence])
        novelty = sum(1 / (2 + seen[word.lower()]) for word in sentence.words)
        rate = (doubt + _NOVELTY * novelty) / (len(sentence.words) + _SHORTNESS)
        return rate / (1 + works[sentence.work] / size)

    size = words / 2
    queue = [(-usefulness(sentence), at) for at, sentence in enumerate(sentences)]
    heapq.heapify(queue)
    while queue and words > 0:
        at = heapq.heappop(queue)[1]
        # Usefulness only falls, so one that still leads when it is worked out again is the best.
        if queue and (fresh := (-usefulness(sentences[at]), at)) > queue[0]:
            heapq.heappush(queue, fresh)
            continue
        yield (chosen := sentences[at])
        seen.update(word.lower() for word in chosen.words)
        works[chosen.work] += len(chosen.words)
        words -= len(chosen.words)
