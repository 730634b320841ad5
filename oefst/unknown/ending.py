"""A guess from the ending. The lexicon has a stand-in stem in each class that takes new words."""

from collections.abc import Iterator
from dataclasses import replace

from oefst.lookup.symbols import ANY_STEM, GUESS
from oefst.reader import Reader, spelling_cost
from oefst.readings import Analysis, Member

_NAME = "PROPN"
# What a word costs if nothing is known of it, and what each letter of a known ending saves.
_UNKNOWN_WORD = 21.0
_UNKNOWN_NAME = 12.0
_LETTER_EXPLAINED = 1.2
_LONGEST_ENDING = 8
_SHORTEST_STEM = 2
_DEAREST_SPELLING = 2.5
# A word with a capital may be a name unless it has a reading as likely as this.
_UNLIKE_A_NAME = 10.0


def guesses(reader: Reader, word: str, is_name: bool) -> Iterator[Analysis]:
    alphabet = reader.alphabet
    letters = alphabet.plain(word)
    for cut in range(
        max(min(_SHORTEST_STEM, len(letters)), len(letters) - _LONGEST_ENDING), len(letters) + 1
    ):
        stem, ending = letters[:cut], letters[cut:]
        if ending and (not alphabet.nuclei(stem) or alphabet.nuclei(stem[-1])) and alphabet.vowels:
            continue  # a stem has a vowel, and ends in a consonant
        for path in reader.search.whole(ANY_STEM + alphabet.key(ending), _DEAREST_SPELLING):
            model, tagging = reader.entries.read(path.upper)
            if tagging.member_mark == GUESS and (tagging.upos == _NAME) == is_name:
                written = stem.capitalize() if is_name else stem
                lexeme = replace(
                    model, lemma=model.lemma.replace(ANY_STEM, written), basis="ending"
                )
                weight = _UNKNOWN_NAME if is_name else _UNKNOWN_WORD
                weight += path.weight + model.prior + tagging.cost - _LETTER_EXPLAINED * len(ending)
                member = Member(lexeme, path, written)
                yield reader.reading(lexeme, tagging, weight, "guess", (member,))


def read(reader: Reader, word: str, found: list[Analysis]) -> list[Analysis]:
    if not reader.alphabet.key(word).isalpha():
        return []
    if word[0].isupper():
        is_known = any(
            (a.weight <= _UNLIKE_A_NAME and a.source != "compound")
            or (a.upos == _NAME and a.source != "edit" and spelling_cost(a) <= _DEAREST_SPELLING)
            for a in found
        )
        if names := [] if is_known else list(guesses(reader, word, is_name=True)):
            return names
    if any(analysis.source != "edit" for analysis in found):
        return []
    return list(guesses(reader, word, is_name=False))
