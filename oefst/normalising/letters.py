"""Carrying a model's letters or length marks into a word as an edition prints it."""

from difflib import SequenceMatcher

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.dots import letters_of


def with_marks(form: str, model: str, alphabet: Alphabet) -> str:
    """`form` with the length marks of `model`, which lookup reads as the same word."""
    marks = alphabet.length_marks
    own, models = letters_of(form), letters_of(model)
    places = [at for at, letter in enumerate(own) if alphabet.key(letter)]
    if [alphabet.letter_keys(own[at]) for at in places] == list(map(alphabet.letter_keys, models)):
        # Letter by letter, since two vowels side by side may belong to two syllables
        for at, letter in zip(places, models, strict=True):
            own[at] = "".join(char for char in own[at] if char not in marks)
            own[at] += marks[:1] * any(char in marks for char in letter)
        return "".join(own)
    nuclei = alphabet.nuclei(model)
    if len(nuclei) != len(alphabet.nuclei(form)):
        return form
    letters, long, in_nucleus = [], iter(nuclei), False
    for letter in letters_of(form):
        is_vowel = bool(alphabet.nuclei(letter))
        if is_vowel:
            letter = "".join(char for char in letter if char not in marks)
            letter += marks[:1] if not in_nucleus and next(long).is_long else ""
        in_nucleus = is_vowel or (in_nucleus and not alphabet.key(letter))
        letters.append(letter)
    return "".join(letters)


def respelt(form: str, standard: str, alphabet: Alphabet) -> str:
    """`standard` with the capitals, brackets and hyphens of `form`."""
    old, new = letters_of(form), letters_of(standard.lower())
    places = [n for n, letter in enumerate(old) if alphabet.plain(letter)[:1].isalpha()]
    key = alphabet.letter_keys
    matcher = SequenceMatcher(None, [key(old[n]) for n in places], list(map(key, new)), False)
    pieces = ["" if n in places else letter for n, letter in enumerate(old)]
    for _, start, end, new_start, new_end in matcher.get_opcodes():
        own = new[new_start:new_end]
        for offset, letter in enumerate(own):
            at = places[max(min(start + offset, end - 1), 0)]
            pieces[at] = pieces[at] + letter
    text = "".join(pieces)
    if form.isupper() and len(places) > 1:
        return text.upper()
    first = next((n for n, char in enumerate(text) if char.isalpha()), 0)
    return text[:first] + text[first:].capitalize() if old[places[0]].isupper() else text
