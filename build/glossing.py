"""A gloss for every lemma: Clark Hall's, a sound one of Bosworth-Toller's, or a like word's."""

import re
from collections import Counter
from collections.abc import Iterator

from build.clark_hall import Article
from build.glosses import is_gloss
from build.lemmas import Lemma, index
from build.segments import last_member
from build.spelling import PARTICLES, PREFIXES, akin_key, joined, near_key, unmarked_key
from oefst.errors import GrammarError, Place, Problem

_LONGEST = 60
_SEEN_OFTEN = 3  # a word that so many glosses have is no fault of the scan
_LATIN = re.compile("^[a-z]{3,}(?:um|(?<!o)us|ae|atim|tio|sio|tas|[ae]re|alis|itis|[aio])$")
_ENDINGS = re.compile("(?:s|es|ed|d|ing|ly|ness|er|r|ment|less|ful|able)$")


class _English:
    def __init__(self, lemmas: list[Lemma], articles: list[Article]) -> None:
        his = " ".join(text for x in articles for sense in x.senses for text in sense.equivalents)
        counts = Counter(
            word for x in lemmas for word in set(re.findall("[a-z]+", x.gloss.lower()))
        )
        self._usual = {word for word, count in counts.items() if count >= _SEEN_OFTEN}
        self._words = {
            *re.findall("[a-z]+", his.lower()),
            *self._usual,
        }

    def has(self, word: str) -> bool:
        stem = _ENDINGS.sub("", word.removeprefix("un"))
        return word[0].isupper() or not self._words.isdisjoint({word, stem, f"{stem}e", f"{word}s"})

    def without_latin(self, gloss: str) -> str:
        """Clark Hall often adds the Latin that a word translates."""
        prefix, items = ("to ", gloss[3:]) if gloss.startswith("to ") else ("", gloss)
        english = [
            item
            for item in items.split(", ")
            if not all(_LATIN.search(word) and word not in self._usual for word in item.split())
        ]
        return prefix + ", ".join(english) if english else gloss

    def sound_part(self, lemma: Lemma) -> str:
        """The equivalents in its gloss that are English, and no note."""
        items = [item.strip() for item in lemma.gloss.split(",")]
        is_name = lemma.word_class == "Prop"
        sound = [
            item
            for item in items[: 3 if is_name else 2]
            if is_gloss(item) and (is_name or all(map(self.has, re.findall("[A-Za-z]+", item))))
            if len(item) > 2 or item in ("go", "ox", "up")
        ]
        if is_name:  # the dictionary prints a modern name in small capitals
            sound = [
                " ".join(word if self.has(word) else word.capitalize() for word in item.split())
                for item in sound
            ]
        if lemma.word_class == "V":
            sound = [item.removeprefix("to ") for item in sound]
            return "to " * bool(sound) + ", ".join(sound)
        return ", ".join(sound)[:_LONGEST]


def _kin(lemma: Lemma, by: list[dict[str, list[Lemma]]]) -> Iterator[Lemma]:
    """Words that may lend it their gloss, the nearest first."""
    word, (alike, near, akin) = lemma.headword, by
    twin = word.removeprefix("ge-") if word.startswith("ge-") else f"ge-{word}"
    for other in (*lemma.see, twin, *lemma.variants):
        yield from alike.get(unmarked_key(other), [])
    yield from near.get(near_key(word), [])
    yield from near.get(near_key(twin), [])
    if len(joined(word)) >= 6:
        yield from akin.get(akin_key(word), [])
    members = re.split("[-=]", word)
    for start in range(1, len(members)):
        if all(member in (*PREFIXES, *PARTICLES) and member != "un" for member in members[:start]):
            yield from near.get(near_key("".join(members[start:])), [])


def _borrowed(lemma: Lemma, by: list[dict[str, list[Lemma]]]) -> str:
    own = (x for x in _kin(lemma, by) if x.gloss and x.word_class == lemma.word_class)
    if kinsman := next(own, None):
        return kinsman.gloss
    adjectives = by[1].get(near_key(lemma.headword[:-1]), []) + by[1].get(
        near_key(lemma.headword[:-4]), []
    )
    for adjective in adjectives if lemma.headword.endswith("līce") else ():
        if re.fullmatch("[a-z]+[^y]", word := adjective.gloss.partition(",")[0]):
            return re.sub("(?<=[^l])le$", "", word) + "ly" if adjective.word_class == "A" else ""
    heads = by[1].get(near_key(last_member(lemma.headword)), [])
    heads = [x for x in heads if x.gloss and x.word_class == lemma.word_class == "N"]
    if heads and "-" in lemma.headword:
        return "kind of " + max(heads, key=lambda x: x.citations).gloss.partition(",")[0]
    return ""


def settle_glosses(lemmas: list[Lemma], articles: list[Article]) -> None:
    english = _English(lemmas, articles)
    for lemma in lemmas:
        if "gloss" not in lemma.fixed and "his gloss" not in lemma.flags:
            lemma.gloss = english.sound_part(lemma)
        elif "gloss" not in lemma.fixed:
            lemma.gloss = english.without_latin(lemma.gloss)
    by = [
        index(sorted(lemmas, key=lambda x: -x.citations), key)
        for key in (unmarked_key, near_key, akin_key)
    ]
    borrowed = {lemma: _borrowed(lemma, by) for lemma in lemmas if not lemma.gloss}
    for lemma, gloss in borrowed.items():
        lemma.gloss = "name" if lemma.word_class == "Prop" and not gloss else gloss


def check_glosses(lemmas: list[Lemma]) -> None:
    """Raises GrammarError for each lemma that has no gloss, or has a label or a note for one."""
    place = Place("lexc/ang/corrections/3-glosses.txt", 0)
    faults = [
        Problem(
            place,
            f"{x.headword}+{x.word_class} needs a gloss" + f" for {x.gloss!r}" * bool(x.gloss),
        )
        for x in lemmas
        if not is_gloss(x.gloss)
    ]
    if faults:
        raise GrammarError(faults)
