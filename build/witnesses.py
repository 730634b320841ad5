"""Setting Clark Hall beside Bosworth-Toller: finding which of their words are the same."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from build.citation import is_quoted
from build.clark_hall import Article
from build.lemmas import Lemma, conjugations, content_words
from build.spelling import akin_key, are_akin, ending_of, joined, near_key, same_key, unmarked_key

_OPEN = ("N", "A", "Adv", "V")  # what a word that he does not label may be
_LONG_WORD = 8  # two words as long as this are hardly alike by chance
_FEW_CITATIONS = 5
_MOST_REDIRECTIONS = 3
_MISREAD = 0.8  # how like the right word one that the scan has wrong still is


class Pair(NamedTuple):
    lemma: Lemma
    article: Article
    distance: int
    """0 if they are spelt alike, 1 if a dictionary says they are one, and more for a likeness."""
    sense: int
    """2 if their glosses share a word, and 1 if the rest of the entry does."""


def _fits(lemma: Lemma, article: Article) -> bool:
    own = "N" if lemma.word_class == "Prop" else lemma.word_class
    is_open = not article.is_labelled and article.word_class != "V" and own in _OPEN
    same_kind = lemma.headword[0].isupper() == article.headword[0].isupper() or own == "A"
    return (own == article.word_class or is_open) and (same_kind or lemma.word_class == "N")


def _clash(lemma: Lemma, article: Article) -> bool:
    """Does the entry give a strong verb's parts where he has a weak verb, or the reverse?"""
    kind = "strong" if article.strong_class else "weak"
    return lemma.word_class == "V" and "past" in lemma.parts and kind not in conjugations(lemma)


class Concordance:
    """His articles, by the ways in which a headword of Bosworth-Toller may lead to one."""

    def __init__(self, articles: list[Article]) -> None:
        self.articles = [article for article in articles if article.word_class]
        self._by: dict[Callable[[str], str], dict[str, list[Article]]] = {}
        for key in (unmarked_key, near_key, akin_key):
            self._by[key] = defaultdict(list)
            for article in self.articles:
                self._by[key][key(article.headword)].append(article)
        self._by_sense: dict[str, list[Article]] = defaultdict(list)
        for article in self.articles:
            for word in article.vocabulary:
                self._by_sense[word].append(article)
        self._spelt_as: dict[str, list[Article]] = defaultdict(list)
        self.references: dict[Article, list[str]] = defaultdict(list)
        """The other spellings that he sends to each article."""
        sent = {same_key(article.headword): article.see for article in articles if article.see}
        for article in articles:
            spellings = [*article.variants, *[article.headword] * bool(article.see)]
            for target in self._targets(article.see, sent) if article.see else [article]:
                self.references[target] += spellings
                for spelling in spellings:
                    self._spelt_as[unmarked_key(spelling)].append(target)

    def _targets(self, word: str, sent: dict[str, str]) -> list[Article]:
        for _ in range(_MOST_REDIRECTIONS):
            if alike := self._by[unmarked_key].get(unmarked_key(word)):
                return [x for x in alike if same_key(x.headword) == same_key(word)] or alike[:1]
            word = sent.get(same_key(word), word)
        return []

    def _near(self, lemma: Lemma) -> Iterator[tuple[int, list[Article]]]:
        word = lemma.headword
        yield 0, self._by[unmarked_key].get(unmarked_key(word), [])
        yield 1, self._spelt_as.get(unmarked_key(word), [])
        if word.startswith("ge-"):  # he gives a cross-reference without the prefix
            for target in self._spelt_as.get(unmarked_key(word[3:]), []):
                yield 1, self._by[unmarked_key].get(unmarked_key("ge" + target.headword), [])
        yield 2, self._by[near_key].get(near_key(word), [])
        for variant in lemma.variants:
            yield 2, self._by[unmarked_key].get(unmarked_key(variant), [])
        yield 3, self._by[akin_key].get(akin_key(word), [])
        if not lemma.id and not is_quoted(
            lemma
        ):  # the word list lacks it, so the scan may have misread it
            likeness = SequenceMatcher(None, "", unmarked_key(word))
            for own in sorted(content_words(lemma.gloss)):
                for article in self._by_sense.get(own, []):
                    likeness.set_seq1(unmarked_key(article.headword))
                    if likeness.quick_ratio() >= _MISREAD and likeness.ratio() >= _MISREAD:
                        yield 4, [article]

    def pairs(self, lemma: Lemma) -> Iterator[Pair]:
        seen = set()
        for distance, articles in self._near(lemma):
            for article in articles:
                if article not in seen and _fits(lemma, article):
                    seen.add(article)
                    his = article.vocabulary
                    sense = 2 if his & content_words(lemma.gloss) else bool(his & lemma.english)
                    yield Pair(lemma, article, distance, sense)


def _merit(pair: Pair) -> tuple[float, int, int]:
    lemma, article, distance, sense = pair
    genders = set(lemma.genders) & set(article.genders)
    merit = (
        2.5 * sense
        - (0, 4.5, 4.5, 8, 9)[distance]
        + (same_key(lemma.headword) == same_key(article.headword))
        + 0.3 * (joined(lemma.headword) == joined(article.headword))
        + (0.8 if genders else -0.8 * bool(lemma.genders and article.genders))
        - 3 * _clash(lemma, article)
        - 3 * (article.word_class != lemma.word_class != "Prop")
        + min(lemma.citations, 40) / 25
        + min(article.sources, 10) / 25
    )
    return merit, lemma.citations, -(lemma.id or 0)


def _is_same_word(pair: Pair, is_taken: bool, is_sole: bool) -> bool:
    """An article that is taken needs more evidence, for then two lemmas become one.

    `is_sole` says that he has no other article of that spelling and word class.
    """
    lemma, article, distance, sense = pair
    is_long = len(joined(lemma.headword)) >= _LONG_WORD
    is_slight = lemma.citations <= _FEW_CITATIONS
    has_gender = bool(set(lemma.genders) & set(article.genders)) or not lemma.genders
    if article.word_class != lemma.word_class != "Prop":
        return sense == 2 and not distance and not is_taken
    if _clash(lemma, article) and (is_taken or distance or not sense):
        return False
    if distance and ending_of(lemma.headword) != ending_of(article.headword):
        return sense == 2 and is_slight and (distance == 1 or (is_long and not is_taken))
    if distance >= 3:
        is_akin = distance == 3 and is_long and (sense or not lemma.gloss)
        return bool(sense == 2 or is_akin) and (is_slight or (not lemma.id and has_gender))
    if (
        sense == 2
        or (not lemma.gloss and (is_slight or not is_taken))
        or (is_long and not distance)
    ):
        return True
    is_alike = same_key(lemma.headword) == same_key(article.headword)
    if is_taken:
        is_one_entry = is_sole and is_alike and has_gender and lemma.word_class != "V"
        return is_one_entry or (bool(sense) and has_gender and is_slight)
    return bool(sense) or is_long or (has_gender and not distance and (is_alike or is_slight))


def _is_spelling(pair: Pair) -> bool:
    """A cross-reference may also lead to a synonym, which is another word."""
    ours, his = pair.lemma.headword, pair.article.headword
    is_misread = pair.distance == 4 and len(joined(ours)) - len(joined(his)) in (-1, 0, 1)
    return is_misread or near_key(ours) == near_key(his) or are_akin(ours, his)


def match(lemmas: list[Lemma], concordance: Concordance) -> dict[Article, list[Lemma]]:
    """For each article that has any, the lemmas that are its word, the best fit first."""
    pairs = [pair for lemma in lemmas for pair in concordance.pairs(lemma)]
    matched: dict[Article, list[Lemma]] = {}
    placed, spelt = set(), Counter(pair.lemma for pair in pairs if not pair.distance)
    for pair in sorted(pairs, key=_merit, reverse=True):
        if pair.lemma not in placed and _is_same_word(
            pair, pair.article in matched, spelt[pair.lemma] == 1
        ):
            if _is_spelling(pair):
                matched.setdefault(pair.article, []).append(pair.lemma)
                placed.add(pair.lemma)
            else:
                pair.lemma.see.append(pair.article.headword)
    return matched
