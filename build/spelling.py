"""The spelling of headwords: from the dictionary's conventions to ours, and when two are alike."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import cache

from build.source import PROJECT

_CONVENTIONS = tomllib.loads((PROJECT / "lexc/ang/headwords.toml").read_text(encoding="utf-8"))

PREFIXES: list[str] = _CONVENTIONS["prefixes"]
PARTICLES: list[str] = _CONVENTIONS["particles"]
SUFFIXES: list[str] = _CONVENTIONS["suffixes"]
PLURAL_MEMBERS = tuple(_CONVENTIONS["plural_members"])
FOREIGN = frozenset(_CONVENTIONS["foreign"].split())
GENDER_SIGNS: dict[str, str] = _CONVENTIONS["gender_signs"]
INFINITIVE_ENDINGS = tuple(_CONVENTIONS["infinitive_endings"])

_VOWELS = "aæeiouy"
_SHORTENED = str.maketrans("āǣēīōūȳĀǢĒĪŌŪȲ", "aæeiouyAÆEIOUY")
_WORD = re.compile(f"[{_CONVENTIONS['letters']}]+(-[{_CONVENTIONS['letters']}]+)*", re.IGNORECASE)
_ROOT = re.compile(
    rf"^(.*?[{_VOWELS}āǣēīōūȳ]+[^{_VOWELS}āǣēīōūȳ]+?)(?:{_CONVENTIONS['derivation']})$"
)
_REWRITES = {
    name: [(re.compile(pattern), replacement) for pattern, replacement in _CONVENTIONS[name]]
    for name in ("standard", "same", "near", "roots", "akin", "verb_prefixes")
}


def _rewrite(word: str, name: str) -> str:
    for pattern, replacement in _REWRITES[name]:
        word = pattern.sub(replacement, word)
    return word


def standard(headword: str) -> str:
    """The headword as we spell a lemma, with hyphens still between its parts."""
    is_root_word = (
        not re.search("[b-df-hj-np-tv-z]", headword) and sum(map(str.isupper, headword)) > 1
    )
    headword = headword.lower() if is_root_word else headword  # which it prints in capitals
    return _rewrite(unicodedata.normalize("NFC", headword), "standard")


def with_usual_members(headword: str, variants: list[str], is_verb: bool) -> str:
    """The headword spelt as the grammars cite it. They keep the ie for which Toller writes i."""
    older = (v for v in variants if re.sub("(?<=[iī])e(?=[^-])", "", v) == headword)
    headword = next(older, headword)
    if is_verb:
        headword = _rewrite(headword, "verb_prefixes")
    return "-".join(_CONVENTIONS["members"].get(member, member) for member in headword.split("-"))


def with_standard_root(member: str) -> str:
    return _rewrite(_CONVENTIONS["members"].get(member, member), "roots")


def is_word(text: str) -> bool:
    return bool(_WORD.fullmatch(text))


def joined(word: str) -> str:
    return word.replace("-", "").replace("=", "")


def bare(word: str) -> str:
    """The word without length marks."""
    return word.translate(_SHORTENED)


@cache
def same_key(word: str) -> str:
    """Equal for spellings that the dictionary uses for one another. Length marks still count."""
    return _rewrite(joined(word), "same")


@cache
def unmarked_key(word: str) -> str:
    """`same_key` without the length marks, which the dictionary often has wrong."""
    return bare(same_key(word).lower())


@cache
def near_key(word: str) -> str:
    """Equal also for spellings that differ only by the habits of the two dictionaries."""
    return _rewrite(unmarked_key(word), "near")


def ending_of(word: str) -> str:
    """The ending of a headword, which two spellings of one word have alike."""
    found = re.search("(?:i?an|[aeiou])$", bare(word))
    return found[0].replace("o", "u") if found else ""


@cache
def root_of(member: str) -> str:
    """A member of a headword, without its suffixes."""
    return _ROOT.sub(r"\1", member)


@cache
def akin_key(word: str) -> str:
    """Equal for words that could be forms of one another in different dialects."""
    return _rewrite(unmarked_key(word), "akin")


def rereadings(word: str) -> Iterator[str]:
    """What the page may have had, if the scan misread one letter of `word`."""
    for printed, meant in _CONVENTIONS["misread"]:
        for match in re.finditer(printed, word):
            yield word[: match.start()] + meant + word[match.end() :]


def with_length_marks(word: str, model: str) -> str:
    """`word` with its vowels as long or short as in `model`, a spelling of the same length."""
    if len(joined(model)) != len(joined(word)):
        return word
    marks = iter("\u0304" in unicodedata.normalize("NFD", char) for char in joined(model))
    marked = (
        c + "\u0304" * (c not in "-=" and next(marks) and c.lower() in _VOWELS) for c in bare(word)
    )
    return unicodedata.normalize("NFC", "".join(marked))


def are_akin(first: str, second: str) -> bool:
    return akin_key(first) == akin_key(second)


def expand(short: str, headword: str) -> str:
    """Write out a form given as `-gyfan` or `borg-` after `for-gifan`, `borh-bryce`."""
    if short.startswith("-") == short.endswith("-"):
        return short.strip("-")
    part = short.strip("-")

    def likeness(own: str) -> float:
        return SequenceMatcher(None, unmarked_key(own), unmarked_key(part)).ratio()

    cuts = range(1, len(headword))
    if not cuts:
        return part
    if short.startswith("-"):
        cut = max(cuts, key=lambda at: likeness(headword[at:]) + 0.15 * (headword[at - 1] == "-"))
        return headword[:cut] + part
    cut = max(cuts, key=lambda at: likeness(headword[:at]) + 0.15 * (headword[at] == "-"))
    return part + headword[cut:]
