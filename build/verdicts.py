"""What a lemma takes from Clark Hall, and what is settled where the dictionaries differ.

docs/lexicon.md states these rules. A fact that a correction has set is never changed.
"""

import re
from collections import Counter
from collections.abc import Collection
from difflib import SequenceMatcher
from itertools import pairwise

from build import shapes
from build.citation import is_quoted, is_quoted_so
from build.clark_hall import Article
from build.lemmas import Lemma, content_words
from build.senses import gloss_of
from build.spelling import (
    GENDER_SIGNS,
    are_akin,
    bare,
    ending_of,
    joined,
    root_of,
    unmarked_key,
    with_length_marks,
    with_usual_members,
)
from build.witnesses import Concordance, match

_QUOTATION_LEAD = 2
_WELL_KNOWN = 10  # citations
_ALIKE = 0.75  # how like its headword a cross-reference must be, to be a spelling of it
_PARTICIPLE = re.compile(".*[aæeiouyāǣēīōūȳ].*(?:ende|[eo]d|en)")


def with_hyphens(word: str, model: str) -> str:
    """`word` parted where `model`, another spelling of it, is."""
    word, own = joined(word), joined(model)
    cuts = [len(joined(model[: hyphen.start()])) for hyphen in re.finditer("[-=]", model)]
    blocks = SequenceMatcher(
        None, bare(own).lower(), bare(word).lower(), False
    ).get_matching_blocks()
    for cut in reversed(cuts):
        # The start of a member varies less than the end of the one before.
        places = [b + cut - a for a, b, size in blocks if a <= cut < a + size]
        places += [b + size for a, b, size in blocks if size and a + size == cut]
        if (
            places
            and 0 < places[0] < len(word) - 1
            and "-" not in word[places[0] - 1 : places[0] + 1]
        ):
            word = f"{word[: places[0]]}-{word[places[0] :]}"
    return word


def quoted_genders(lemma: Lemma) -> Counter[str]:
    """How often its quotations have the headword after a demonstrative of each gender."""
    key = unmarked_key(lemma.headword)
    return Counter(
        gender
        for before, word in pairwise(lemma.quoted)
        if (gender := GENDER_SIGNS.get(bare(before.lower()).replace("ð", "þ")))
        and unmarked_key(word.lower().replace("ð", "þ").replace("eā", "ēa")) == key
    )


def _genders(lemma: Lemma, article: Article) -> list[str]:
    ours, his, quoted = lemma.genders, article.genders, quoted_genders(lemma)
    if not ours or not his:
        return (ours or his)[:2]
    if shared := [gender for gender in his if gender in ours]:
        lemma.fixed |= {"agreed gender"}
        shown = [g for g in his if g not in shared and quoted[g] >= _QUOTATION_LEAD]
        return sorted([*shared, *shown], key=lambda g: -(quoted[g] // _QUOTATION_LEAD))[:2]
    is_shown = quoted[ours[0]] >= quoted[his[0]] + _QUOTATION_LEAD
    return ours[:1] if is_shown else his[:2]


class _Marks:
    """Other witnesses to length: an edition that marks it, and the rest of his own headwords."""

    def __init__(self, edition: Collection[str], articles: list[Article]) -> None:
        self._edition = edition
        self._text = " ".join(joined(article.headword).lower() for article in articles)

    def favour_ours(self, lemma: Lemma, his: str) -> bool:
        ours, his = lemma.headword.lower(), his.lower()
        if joined(ours) in self._edition and joined(his) not in self._edition:
            return True
        pairs = zip(ours.split("-"), his.split("-"), strict=False)
        roots = [(root_of(a), root_of(b)) for a, b in pairs if a != b and bare(a) == bare(b)]
        counts = [(len(a), self._text.count(a), self._text.count(b) - 1) for a, b in roots]
        # The quotations make a smaller lead enough.
        lead = 1.5 if is_quoted_so(lemma) else 6
        return bool(counts) and all(size >= 4 and a > lead * b + 1 for size, a, b in counts)


def _respell(lemma: Lemma, article: Article, marks: _Marks) -> None:
    ours, his = lemma.headword, with_hyphens(article.headword, lemma.headword)
    his = his.lower() if ours[0].islower() else his.capitalize()
    if lemma.word_class in ("N", "A"):
        his = re.sub("(?<=..[^aæeiouyāǣēīōūȳ])o$", "u", his)
    is_known = lemma.citations >= _WELL_KNOWN and (lemma.id or is_quoted(lemma))
    is_standard = "ie" in bare(his) and "ie" not in bare(ours) and ending_of(ours) == ending_of(his)
    # Where both spellings are in use, the better attested stays, unless his is the standard one.
    if unmarked_key(ours) != unmarked_key(his) and is_known and not is_standard:
        lemma.variants.append(his)
        return
    if marks.favour_ours(lemma, his):
        his = with_length_marks(his, ours)
    lemma.respell(with_usual_members(his, [], lemma.word_class == "V"))


def _spellings(lemma: Lemma, references: list[str]) -> list[str]:
    def is_alike(word: str) -> bool:
        keys = (unmarked_key(word), unmarked_key(lemma.headword))
        return SequenceMatcher(None, *keys).ratio() >= _ALIKE

    return [
        with_hyphens(word, lemma.headword)
        for word in references
        if ending_of(word) == ending_of(lemma.headword)
        and word[0].isupper() == lemma.headword[0].isupper()
        and (are_akin(word, lemma.headword) or is_alike(word))
    ]


def _settle(lemma: Lemma, article: Article, marks: _Marks) -> None:
    lemma.flags |= {"witnessed"}
    lemma.senses = article.vocabulary
    if "lemma" not in lemma.fixed and (lemma.word_class != "Prop" or "unparted" in lemma.flags):
        _respell(lemma, article, marks)
    if "gloss" not in lemma.fixed:
        his = gloss_of(
            article.senses, lemma.word_class == "V", lemma.english | content_words(lemma.gloss)
        )
        lemma.gloss, lemma.flags = (
            his or lemma.gloss,
            lemma.flags | ({"his gloss"} if his else set()),
        )
    if lemma.word_class in ("N", "Prop") and "gender" not in lemma.fixed:
        lemma.genders = _genders(lemma, article)
    if article.is_plural:
        lemma.flags |= {"plural"}
    elif article.genders:
        lemma.flags -= {"plural"}
    if lemma.word_class == "V":
        lemma.strong_class = article.strong_class
        # He often leaves the class off a prefixed verb, so only a simple one is surely weak.
        if article.strong_class or not re.search("-", lemma.headword.removeprefix("ge-")):
            kind = "strong" if article.strong_class else "weak"
            lemma.flags = lemma.flags - {"strong", "weak"} | {kind}


def _may_have_gender(article: Article) -> bool:
    """A noun whose gender could only be guessed is left to the fallbacks."""
    return bool(article.genders or shapes.gender_by_shape(article.headword))


def _new_lemma(article: Article) -> Lemma:
    word, word_class = article.headword, article.word_class
    is_name = word_class == "N" and word[0].isupper()
    lemma = Lemma(word, "Prop" if is_name else word_class, citations=article.sources)
    lemma.flags |= {"unparted"}
    if word_class == "A" and _PARTICIPLE.fullmatch(word):
        lemma.flags |= {"participle"}
    return lemma


def consult(lemmas: list[Lemma], articles: list[Article], marked: Collection[str]) -> list[Lemma]:
    """The lemmas as both dictionaries have them: with his words added, and doublets merged.

    `marked` are the lemmas of an edition that marks length.
    """
    concordance = Concordance(articles)
    marks = _Marks(marked, concordance.articles)
    matched, merged, new = match(lemmas, concordance), set(), []
    for article in concordance.articles:
        if article not in matched:
            if article.word_class == "N" and not _may_have_gender(article):
                continue
            matched[article] = [_new_lemma(article)]
            new += matched[article]
        # Of doublets, the best attested stays, and so does any that a correction names.
        lemma, *others = sorted(
            matched[article], key=lambda x: ("new" not in x.fixed, -x.citations)
        )
        for other in others:
            if not other.fixed - {"variants"}:
                lemma.absorb(other)
                merged.add(other)
        _settle(lemma, article, marks)
        if "variants" not in lemma.fixed:
            lemma.variants += _spellings(lemma, concordance.references[article])
    return [lemma for lemma in (*lemmas, *new) if lemma not in merged]
