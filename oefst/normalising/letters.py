"""This module carries a standard form's letters or length marks into a word as printed."""

from difflib import SequenceMatcher

from oefst.lookup.alphabet import Alphabet
from oefst.lookup.dots import letters_of


def with_marks(form: str, model: str, alphabet: Alphabet) -> str:
    """Return `form` with the length marks of `model`, which lookup reads as the same word."""
    marks, key = alphabet.length_marks, alphabet.letter_keys

    def marked(letter: str, is_long: bool) -> str:
        bare = "".join(char for char in letter if char not in marks)
        return bare + marks[:1] if is_long else bare

    letters, model_letters = letters_of(form), letters_of(model)
    places = [at for at, letter in enumerate(letters) if alphabet.key(letter)]
    if [key(letters[at]) for at in places] == list(map(key, model_letters)):
        # Letter by letter, since two vowels side by side may belong to two syllables
        for at, letter in zip(places, model_letters, strict=True):
            letters[at] = marked(letters[at], any(char in marks for char in letter))
        return "".join(letters)
    nuclei = alphabet.nuclei(model)
    if len(nuclei) != len(alphabet.nuclei(form)):
        return form
    # Syllable by syllable, with the mark on the first vowel of each long nucleus
    remaining, in_nucleus = iter(nuclei), False
    for at, letter in enumerate(letters):
        is_vowel = bool(alphabet.nuclei(letter))
        if is_vowel:
            letters[at] = marked(letter, not in_nucleus and next(remaining).is_long)
        in_nucleus = is_vowel or (in_nucleus and not alphabet.key(letters[at]))
    return "".join(letters)


def respelt(form: str, standard: str, alphabet: Alphabet) -> str:
    """Return `standard` with the capitals, brackets and hyphens of `form`."""
    old, new = letters_of(form), letters_of(standard.lower())
    places = [n for n, letter in enumerate(old) if alphabet.plain(letter)[:1].isalpha()]
    key = alphabet.letter_keys
    matcher = SequenceMatcher(None, [key(old[n]) for n in places], list(map(key, new)), False)
    pieces = ["" if n in places else letter for n, letter in enumerate(old)]
    for _, start, end, new_start, new_end in matcher.get_opcodes():
        for offset, letter in enumerate(new[new_start:new_end]):
            at = places[max(min(start + offset, end - 1), 0)]
            pieces[at] += letter
    text = "".join(pieces)
    if form.isupper() and len(places) > 1:
        return text.upper()
    first = next((n for n, char in enumerate(text) if char.isalpha()), 0)
    return text[:first] + text[first:].capitalize() if old[places[0]].isupper() else text
