"""Dropping the headwords that the grammar has already.

They are closed-class words, participles, comparatives, and spellings that the filters give.
"""

from build.lemmas import Lemma, conflict, share_sense
from build.spelling import joined, unmarked_key
from build.stems import owners
from oefst import Analyser, Reading

_FEW_CITATIONS = 3
_PLAIN_VARIANT = 4.0
# The word classes under which the dictionary may enter a closed-class word
_ENTERED_AS = {
    "+Det": ("A", "Pron", "Num"),
    "+Pron": ("A", "Pron"),
    "+Num": ("A", "Num"),
    "+Pcle": ("Adv", "Conj"),
}


def _repeats(lemma: Lemma, reading: Reading) -> bool:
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


def _is_inflected(lemma: Lemma, reading: Reading) -> bool:
    if unmarked_key(reading.lemma) == unmarked_key(lemma.headword):
        return False
    if reading.tags.endswith(("+PstPtc", "+PrsPtc")):
        return (
            not reading.members[0].path.filters
            and lemma.word_class == "A"
            and ("participle" in lemma.flags or not lemma.gloss)
        )
    is_compared = "+Cmp" in reading.tags or "+Sup" in reading.tags
    is_standard = reading.source == "lexicon"
    return is_compared and is_standard and reading.tags.startswith(f"+{lemma.word_class}+")


def _is_spelling(lemma: Lemma, reading: Reading, other: Lemma) -> bool:
    """Is the headword a commoner word of the same sense, in a spelling that the filters give?"""
    path = reading.members[0].path
    if other.word_class != lemma.word_class or other.citations <= lemma.citations:
        return False
    if reading.tags.endswith("+Sg+Gen") and not path.weight and path.standard.endswith("^es"):
        return lemma.citations <= _FEW_CITATIONS  # half of a phrase, such as cyninges wyrt
    if joined(path.standard.replace("^", "")) != reading.lemma or not path.filters:
        return False
    refers = unmarked_key(other.headword) in map(unmarked_key, lemma.see)
    agree = share_sense(lemma.gloss, other.gloss) or (
        not lemma.gloss and path.weight <= _PLAIN_VARIANT
    )
    return (agree or refers) and (
        lemma.citations <= _FEW_CITATIONS or (agree and refers and not conflict(lemma, other))
    )


def repeated(lemmas: list[Lemma], analyser: Analyser) -> set[Lemma]:
    """The lemmas that are forms or spellings of others. `analyser` has all of `lemmas`."""
    owner = owners(lemmas)
    return {
        lemma
        for lemma in lemmas
        if "corrected" not in lemma.flags
        for reading in analyser.analyse(joined(lemma.headword), guess=False)
        if (lemma.word_class in ("A", "Adv") and _is_inflected(lemma, reading))
        or ((other := owner(reading.lexeme)) and _is_spelling(lemma, reading, other))
    }
