"""This fallback guesses from the ending. The lexicon has a stand-in stem in each open class."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from oefst.lookup.kernel.matches import Match
from oefst.lookup.kernel.upper_sides import Headword
from oefst.lookup.symbols import ANY_STEM, FIRST, GUESS
from oefst.lookup.tuning import Guesses
from oefst.morphology.recogniser import Recogniser

_NAME = "PROPN"


def _segmentations(recogniser: Recogniser, letters: str) -> Iterator[tuple[str, str, str]]:
    """Yield each way to cut a word into a prefix, a stem and an ending. Affixes may be empty."""
    alphabet, starts = recogniser.alphabet, partial(recogniser.search.starts, recogniser.usual)
    settings = recogniser.settings.guesses
    for start in range(min(settings.max_prefix_letters, len(letters)) or 1):
        prefix, rest = letters[:start], letters[start:]
        if not starts(alphabet.key(prefix)):
            return
        if prefix and not (rest[0].isalpha() and starts(alphabet.key(prefix) + ANY_STEM)):
            continue
        shortest = min(settings.min_stem_letters or 1, len(rest))
        for cut in range(max(shortest, len(rest) - settings.max_ending_letters), len(rest) + 1):
            stem, ending = rest[:cut], rest[cut:]
            # A stem has a vowel, and ends in a consonant.
            is_stem = alphabet.nuclei(stem) and stem[-1].isalpha() and not alphabet.nuclei(stem[-1])
            if is_stem or not (prefix or ending) or not alphabet.vowels:
                yield prefix, stem, ending


def _is_first_member(recogniser: Recogniser, match: Match) -> bool:
    return any(label.upper.startswith(FIRST) for label in recogniser.search.path(match).labels)


def _has_evidence(
    recogniser: Recogniser, prefix: str, stem: str, ending: str, min_letters: float
) -> bool:
    """Tell whether a guess has a native stem and `min_letters` of affixes, half in the ending.

    Where a grammar has one word class alone, most words that it lacks are of another, so a guess
    needs such evidence. If `min_letters` is 0, it needs none.
    """
    alphabet = recogniser.alphabet
    is_native = not alphabet.order or set(alphabet.key(stem)) <= set(alphabet.order)
    has_affixes = len(prefix + ending) >= min_letters and len(ending) >= min_letters / 2
    return not min_letters or (is_native and has_affixes)


def guesses(recogniser: Recogniser, word: str, is_name: bool) -> Iterator[Match]:
    """Yield a weighed guess for each way to cut a word into an unknown stem and known affixes."""
    key = recogniser.alphabet.key
    settings, readings = recogniser.settings.guesses, recogniser.settings.readings
    base_cost = settings.name_cost if is_name else settings.word_cost
    is_cautious, evidence = readings.cautious_guesses, readings.guess_evidence
    max_spelling = settings.evident_spelling if evidence else readings.plain_spelling
    for prefix, stem, ending in _segmentations(recogniser, recogniser.alphabet.plain(word)):
        if not _has_evidence(recogniser, prefix, stem, ending, evidence):
            continue
        written = stem.capitalize() if is_name else stem
        saved = settings.letter_saving * len(prefix + ending)
        headwords: dict[Headword, Headword] = {}
        pattern = key(prefix + ANY_STEM + ending)
        for match in recogniser.search.marked(recogniser.usual, pattern, GUESS):
            model, sequence = match.headword, match.sequence
            # A word with no ending to show for its class is its own lemma.
            is_made_up = is_cautious and (
                (not (prefix or ending) and model.lemma != ANY_STEM)
                or ("Number" not in sequence.feats and _is_first_member(recogniser, match))
            )
            is_right_class = (sequence.upos == _NAME) == is_name
            if is_right_class and match.spelling <= max_spelling and not is_made_up:
                if model not in headwords:
                    lemma = model.lemma.replace(ANY_STEM, written)
                    headwords[model] = Headword(replace(model.lexeme, lemma=lemma, basis="ending"))
                match.set_weight(base_cost + (match.spelling + model.prior + sequence.cost) - saved)
                match.headword, match.source, match.stem = headwords[model], "guess", written
                yield match


def _is_name(match: Match) -> bool:
    return (match.headword.upos or match.sequence.upos) == _NAME


def _rank_after_known_word(
    names: list[Match], key: str, so_far: list[Match], settings: Guesses
) -> None:
    """Make guessed names less likely than a known word, unless that could fit by chance."""
    known = [
        x.weight for x in so_far if x.source == "variant" and x.spelling <= settings.known_spelling
    ]
    if known and len(key) >= settings.known_letters:
        penalty = min(known) + settings.name_margin - min(name.weight for name in names)
        if penalty > 0:
            for name in names:
                name.set_weight(name.weight + penalty)


def read(recogniser: Recogniser, word: str, key: str, so_far: list[Match]) -> list[Match]:
    """Guess that a word with a capital is a name, or guess at one with no match but edits."""
    letters = recogniser.alphabet.order
    if not key.isalpha() or (letters and set(key).isdisjoint(letters)):  # it is in another script
        return []
    if word[0].isupper():
        settings, plain = recogniser.settings.guesses, recogniser.settings.readings.plain_spelling
        is_known = any(
            (x.weight <= settings.unlike_a_name and x.source != "compound")
            or (_is_name(x) and x.source != "edit" and x.spelling <= plain)
            for x in so_far
        )
        if not is_known and (names := list(guesses(recogniser, word, is_name=True))):
            _rank_after_known_word(names, key, so_far, settings)
            return names
    if any(match.source != "edit" for match in so_far):
        return []
    return list(guesses(recogniser, word, is_name=False))
