"""Choosing the spelling under which a lemma is cited, where the dictionary's is faulty or odd."""

import re
from collections import Counter

from build.lemmas import Lemma
from build.spelling import (
    bare,
    joined,
    standard,
    unmarked_key,
    with_length_marks,
    with_usual_members,
)


def _quoted_stem(lemma: Lemma) -> str:
    """The start of the headword as most of its quotations mark it, if they agree."""
    word = joined(lemma.headword).lower()
    stem = word if lemma.word_class == "V" else re.sub("(?<=...)[aeou]$", "", word)
    starts = (
        standard(text[: len(stem)].lower()) for text in lemma.quoted if len(text) <= len(stem) + 2
    )
    spellings = Counter(start for start in starts if bare(start) == bare(stem))
    agreed = (own for own, count in spellings.items() if count >= max(3, 0.7 * spellings.total()))
    return next(agreed, "")


def is_quoted(lemma: Lemma) -> bool:
    """Does some quotation start a word as the headword does? If not, the scan may have it wrong."""
    stem = unmarked_key(lemma.headword)
    stem = stem[: max(3, len(stem) - 3)]
    return any(unmarked_key(standard(word.lower())).startswith(stem) for word in lemma.quoted)


def is_quoted_so(lemma: Lemma) -> bool:
    stem = _quoted_stem(lemma)
    return bool(stem) and joined(lemma.headword).lower().startswith(stem)


def _marked_as_quoted(lemma: Lemma) -> str:
    """The headword with a length mark that the scan lost, if most of its quotations have it."""
    word, stem = joined(lemma.headword).lower(), _quoted_stem(lemma)
    marked = "".join(map(max, word, stem))  # ā sorts after a
    return with_length_marks(lemma.headword, marked + word[len(stem) :]) if stem else lemma.headword


def _is_name(lemma: Lemma) -> bool:
    """The dictionary gives some common nouns a capital, but then its quotations mostly do not."""
    start = bare(joined(lemma.headword))[:4].lower()
    cases = Counter(
        word[0].isupper() for word in lemma.quoted if bare(word.lower()).startswith(start)
    )
    return lemma.headword[0].isupper() and cases[False] <= max(2, cases[True])


def settle_citation_forms(lemmas: list[Lemma]) -> None:
    """Also tells names from nouns."""
    for lemma in lemmas:
        if lemma.word_class == "N" and _is_name(lemma):
            lemma.word_class = "Prop"
        elif lemma.word_class != "A":
            lemma.headword = lemma.headword.lower()
        if lemma.word_class in ("N", "A"):
            lemma.headword = re.sub("(?<=..[^aæeiouyāǣēīōūȳ])o$", "u", lemma.headword)
        lemma.headword = re.sub("-.", lambda start: start[0].lower(), _marked_as_quoted(lemma))
        lemma.respell(with_usual_members(lemma.headword, lemma.variants, lemma.word_class == "V"))
