"""A guess from the ending. The lexicon has a stand-in stem in each class that takes new words."""

from collections.abc import Iterator
from dataclasses import replace

from oefst.lookup.symbols import ANY_STEM, GUESS
from oefst.morphology.readings import Member, Reading
from oefst.morphology.recogniser import PLAIN_SPELLING, Recogniser, spelling_cost

_NAME = "PROPN"
# What a word costs if nothing is known of it, and what each letter of a known ending saves.
_UNKNOWN_WORD = 21.0
_UNKNOWN_NAME = 12.0
_LETTER_EXPLAINED = 1.2
_LONGEST_LEAD = 12
_LONGEST_ENDING = 12
_SHORTEST_STEM = 2
# A word with a capital may be a name unless it has a reading as likely as this.
_UNLIKE_A_NAME = 10.0


def _cuts(recogniser: Recogniser, letters: str) -> Iterator[tuple[str, str, str]]:
    """Each way to part a word into what may stand before a stem, a stem, and an ending."""
    alphabet, starts = recogniser.alphabet, recogniser.search.starts
    for start in range(min(_LONGEST_LEAD, len(letters)) or 1):
        lead, rest = letters[:start], letters[start:]
        if not starts(alphabet.key(lead)):
            return
        if lead and not (rest[0].isalpha() and starts(alphabet.key(lead) + ANY_STEM)):
            continue
        for cut in range(
            max(min(_SHORTEST_STEM, len(rest)), len(rest) - _LONGEST_ENDING), len(rest) + 1
        ):
            stem, ending = rest[:cut], rest[cut:]
            # A stem has a vowel, and ends in a consonant.
            is_stem = alphabet.nuclei(stem) and stem[-1].isalpha() and not alphabet.nuclei(stem[-1])
            if is_stem or not (lead or ending) or not alphabet.vowels:
                yield lead, stem, ending


def guesses(recogniser: Recogniser, word: str, is_name: bool) -> Iterator[Reading]:
    key = recogniser.alphabet.key
    for lead, stem, ending in _cuts(recogniser, recogniser.alphabet.plain(word)):
        for path in recogniser.search.whole(key(lead) + ANY_STEM + key(ending)):
            model, sequence = recogniser.upper_sides.read(path.upper)
            if (
                path.weight <= PLAIN_SPELLING
                and sequence.member_mark == GUESS
                and (sequence.upos == _NAME) == is_name
            ):
                written = stem.capitalize() if is_name else stem
                lexeme = replace(
                    model, lemma=model.lemma.replace(ANY_STEM, written), basis="ending"
                )
                weight = _UNKNOWN_NAME if is_name else _UNKNOWN_WORD
                weight += path.weight + model.prior + sequence.cost
                weight -= _LETTER_EXPLAINED * len(lead + ending)
                yield recogniser.reading(
                    lexeme, sequence, weight, "guess", (Member(lexeme, path, written),)
                )


def read(recogniser: Recogniser, word: str, found: list[Reading]) -> list[Reading]:
    key, letters = recogniser.alphabet.key(word), recogniser.alphabet.order
    if not key.isalpha() or (letters and set(key).isdisjoint(letters)):  # it is in another script
        return []
    if word[0].isupper():
        is_known = any(
            (a.weight <= _UNLIKE_A_NAME and a.source != "compound")
            or (a.upos == _NAME and a.source != "edit" and spelling_cost(a) <= PLAIN_SPELLING)
            for a in found
        )
        if names := [] if is_known else list(guesses(recogniser, word, is_name=True)):
            return names
    if any(reading.source != "edit" for reading in found):
        return []
    return list(guesses(recogniser, word, is_name=False))
