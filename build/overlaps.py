"""Dropping the headwords that the grammar has already: closed-class words, participles, comparatives."""

from build.lemmas import Lemma
from build.spelling import joined, unmarked_key
from oefst import Analyser, Analysis

# The word classes under which the dictionary may enter a closed-class word
_ENTERED_AS = {
    "+Det": ("A", "Pron", "Num"),
    "+Pron": ("A", "Pron"),
    "+Num": ("A", "Num"),
    "+Pcle": ("Adv", "Conj"),
}


def _repeats(lemma: Lemma, reading: Analysis) -> bool:
    word_class = "+" + reading.tags.split("+")[1]
    if lemma.word_class in (
        "N",
        "Prop",
    ):  # "hē, m." looks like a noun, but has no number of its own
        return word_class in _ENTERED_AS and not lemma.id and reading.lemma == lemma.headword
    return lemma.word_class in _ENTERED_AS.get(word_class, (word_class[1:],))


def without_closed(lemmas: list[Lemma], closed: Analyser) -> list[Lemma]:
    """`closed` is the grammar with no stems."""
    return [
        lemma
        for lemma in lemmas
        if "corrected" in lemma.flags
        or (
            lemma.word_class not in ("Pron", "Num")
            and not any(
                _repeats(lemma, reading) and reading.weight < reading.lexeme.prior + 8
                for reading in closed.analyse(joined(lemma.headword), guess=False)
            )
        )
    ]


def _is_inflected(lemma: Lemma, reading: Analysis) -> bool:
    if unmarked_key(reading.lemma) == unmarked_key(lemma.headword):
        return False
    if reading.tags.endswith(("+PstPtc", "+PrsPtc")):
        return lemma.word_class == "A" and ("participle" in lemma.flags or not lemma.gloss)
    is_compared = "+Cmp" in reading.tags or "+Sup" in reading.tags
    is_standard = reading.source == "lexicon"
    return is_compared and is_standard and reading.tags.startswith(f"+{lemma.word_class}+")


def without_inflected(lemmas: list[Lemma], analyser: Analyser) -> list[Lemma]:
    """`analyser` is the grammar with all of `lemmas`."""
    return [
        lemma
        for lemma in lemmas
        if lemma.word_class not in ("A", "Adv")
        or "corrected" in lemma.flags
        or not any(
            _is_inflected(lemma, r) for r in analyser.analyse(joined(lemma.headword), guess=False)
        )
    ]
