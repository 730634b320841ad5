"""This module finds the lexemes that Bosworth-Toller's articles are about."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from build.sources.bosworth_toller import Article
from oefst import Analyser, Lexeme
from oefst.lookup.tagset import tags_in

_Word = TypeVar("_Word", bound=Hashable)
_STEM_LETTERS = 5  # English words that start with the same letters are taken for one
_MAX_HEADWORD_WEIGHT = 4.5  # a costlier path is not a plausible spelling of a headword


def _english_stems(text: str) -> set[str]:
    words = set(re.findall("[a-z]{3,}", text.lower())) - {"the", "and", "for", "one", "with"}
    return {word[:_STEM_LETTERS] for word in words}


def lexemes_of_article(article: Article, analyser: Analyser) -> list[Lexeme]:
    """Return the lexemes that best fit an article's headword, word class and senses."""
    alphabet, english = analyser.morphology.alphabet, _english_stems(article.english)
    candidates: set[Lexeme] = set()
    for reading in analyser.analyse(article.headword, guess=False):
        path = reading.members[0].path
        if path.weight <= _MAX_HEADWORD_WEIGHT and (
            alphabet.without_boundaries(path.standard) == reading.lemma
            or (reading.source == "variant" and {"+Nom", "+Inf"} & {*tags_in(reading.tags)})
        ):
            candidates.add(reading.lexeme)

    def fit(lexeme: Lexeme) -> float:
        word_class = tags_in(lexeme.tags)[0].replace("+Prop", "+N") if lexeme.tags else ""
        has_same_key = alphabet.key(lexeme.lemma) == alphabet.key(article.headword)
        return (
            2 * (word_class in article.word_classes)
            + 2 * bool(english & _english_stems(lexeme.gloss))
            + 1.5 * has_same_key
            + (lexeme.lemma == alphabet.plain(article.headword).replace("-", ""))
        )

    best = max(map(fit, candidates), default=0)
    return sorted((x for x in candidates if fit(x) == best), key=lambda x: x.name)


def citations_of(
    articles: Iterable[Article], analyser: Analyser, word_of: Callable[[Lexeme], _Word]
) -> dict[_Word, float]:
    """Count each word's citations.

    Those of an article that fits several words go to them in proportion to their other citations.
    """
    cited: list[tuple[int, list[_Word]]] = []
    certain: dict[_Word, float] = defaultdict(float)
    for article in articles:
        if count := article.citations:
            words = list(dict.fromkeys(map(word_of, lexemes_of_article(article, analyser))))
            cited.append((count, words))
            if len(words) == 1:
                certain[words[0]] += count
    citations: dict[_Word, float] = defaultdict(float)
    for count, words in cited:
        total = sum(certain[word] + 1 for word in words)
        for word in words:
            citations[word] += count * (certain[word] + 1) / total
    return citations
