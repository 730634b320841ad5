"""This module inflects the Modern English of a gloss, and finds the word behind an inflection."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

_SHORT_SYLLABLE = re.compile(r"(?:[^aeiou]|qu)*[aeiou][^aeiouwxy]")
_ONE_SYLLABLE = re.compile(r"[^aeiouy]*[aeiouy]+[^aeiouy]*e?")
# Each ending, with what may stand in its place in the plain word
_ENDINGS = {
    "ies": ("y",),
    "s": ("",),
    "es": ("",),
    "ied": ("y",),
    "ed": ("", "e"),
    "ying": ("ie",),
    "ing": ("", "e"),
    "ier": ("y",),
    "iest": ("y",),
    "er": ("", "e"),
    "est": ("", "e"),
}


@cache
def _facts() -> dict[str, Any]:
    """Return the irregular forms and the spellings that `modern_english.toml` lists."""
    import tomllib  # these would slow the start of every command
    from importlib.resources import files

    return tomllib.loads(files(__package__).joinpath("modern_english.toml").read_text("utf-8"))


def _with_ending(word: str, ending: str) -> str:
    """Add an ending that starts with a vowel."""
    if ending == "ing" and word.endswith("ie"):
        return word[:-2] + "ying"
    if word.endswith("e"):
        keeps_e = ending == "ing" and (word == "be" or word.endswith(("ee", "oe", "ye")))
        return (word if keeps_e else word[:-1]) + ending
    if ending != "ing" and re.search("[^aeiou]y$", word):
        return f"{word[:-1]}i{ending}"
    stems = [word, *(word.removeprefix(prefix) for prefix in ("be", "for", "over", "un"))]
    doubles = (
        any(map(_SHORT_SYLLABLE.fullmatch, stems))
        or re.search("(?:[^aeiou]|qu)[aeiou]l$", word)
        or word in _facts()["doubling"]
    )
    return word + (word[-1] if doubles else "") + ending


def with_s(word: str) -> str:
    """Return a regular plural, or a verb's third person singular."""
    if re.search("[^aeiou]y$", word):
        return word[:-1] + "ies"
    return word + ("es" if re.search("(?:[sxz]|[cs]h|[dg]o)$", word) else "s")


def plural(noun: str) -> str:
    """Return a noun's plural. A noun that already looks like one stays as it is."""
    facts = _facts()
    looks_plural = re.search("[^su]s$", noun) or noun in facts["plurals"].values()
    if looks_plural or noun in facts["unchanged"]:
        return noun
    for singular, form in facts["plurals"].items():
        is_last_part = singular in ("man", "wife", "wolf", "knife") and noun != "human"
        if noun == singular or (is_last_part and noun.endswith(singular)):
            return noun.removesuffix(singular) + str(form)
    return with_s(noun)


def past_forms(verb: str) -> tuple[str, str]:
    """Return a verb's past tense and its past participle."""
    facts = _facts()
    prefixes = [] if verb in facts["regular"] else ["", *facts["prefixes"]]
    for prefix in prefixes:
        if verb.startswith(prefix) and (forms := facts["verbs"].get(verb.removeprefix(prefix))):
            return prefix + forms.split()[0], prefix + forms.split()[-1]
    return _with_ending(verb, "ed"), _with_ending(verb, "ed")


def present_participle(verb: str) -> str:
    return _with_ending(verb, "ing")


def compared(word: str) -> tuple[str, str]:
    """Return the comparative and the superlative of an adjective or an adverb."""
    if forms := _facts()["compared"].get(word):
        return forms.split()[0], forms.split()[1]
    if _ONE_SYLLABLE.fullmatch(word) or re.fullmatch(r"[a-z]{3,5}(?<!l)y|holy|early", word):
        return _with_ending(word, "er"), _with_ending(word, "est")
    return f"more {word}", f"most {word}"


def irregular_sources(word: str) -> Iterator[str]:
    """Yield each word of which this is an irregular form: go for went, foot for feet."""
    facts = _facts()
    if word in facts["forms"]:
        yield facts["forms"][word]
    for kind in ("plurals", "compared", "verbs"):
        yield from (plain for plain, forms in facts[kind].items() if word in forms.split())
    for prefix in facts["prefixes"]:
        rest = word.removeprefix(prefix)
        verbs = facts["verbs"].items() if rest != word else ()
        yield from (prefix + plain for plain, forms in verbs if rest in forms.split())


def regular_sources(word: str) -> Iterator[str]:
    """Yield each string of which this word could be a regular form, the likeliest first."""
    for ending, replacements in _ENDINGS.items():
        stem = word.removesuffix(ending)
        if stem != word and len(stem) >= (1 if ending == "ying" else 2):  # dying has only d
            # A short syllable would have doubled its consonant, so hoped is from hope.
            order = replacements[::-1] if _SHORT_SYLLABLE.fullmatch(stem) else replacements
            yield from (stem + replacement for replacement in order)
            if stem[-2:] == stem[-1] * 2:
                yield stem[:-1]


def other_spellings(word: str) -> Iterator[str]:
    """Yield the spellings that a word may have on the other side of the Atlantic."""
    for pattern, replacement in _facts()["spellings"].items():
        if (spelling := re.sub(pattern, replacement, word)) != word:
            yield spelling
