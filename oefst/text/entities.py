"""This module reads the names that HTML, the ISO entity sets and medievalists have for letters."""

import html
import re
import unicodedata
from html.entities import html5

REFERENCE = r"&(?:[A-Za-z][A-Za-z0-9]{0,30}|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});"

# After the Medieval Unicode Font Initiative and the Dictionary of Old English Corpus
_MEDIEVAL = {
    **dict.fromkeys(["et", "ET", "and", "ond", "tironian", "nota", "tironianet"], "⁊"),
    **dict.fromkeys(["thornbar", "thbar", "thornstrok", "that", "thaet"], "ꝥ"),
    **dict.fromkeys(["punctus", "punct", "punctelev"], "·"),
    **dict.fromkeys(["ae", "ash", "aesc"], "æ"),
    **dict.fromkeys(["slong", "longs"], "ſ"),
    **dict.fromkeys(["wynn", "wyn"], "ƿ"),
    "AE": "Æ",
    "t": "þ",
    "d": "ð",
    "e": "ę",
    "oe": "œ",
    "tbar": "ꝥ",
    "dbar": "ð",
    "bbar": "ƀ",
    "yogh": "ȝ",
    "ecaudata": "ę",
    "vel": "ꝉ",
    "lbar": "ł",
    "bstrok": "ƀ",
    "rrot": "ꝛ",
    "gins": "ᵹ",
    "punctvers": ";",
}
_MARKS = {
    "macr": "\u0304",
    "macron": "\u0304",
    "acute": "\u0301",
    "grave": "\u0300",
    "circ": "\u0302",
    "tilde": "\u0303",
    "breve": "\u0306",
    "dot": "\u0307",
    "uml": "\u0308",
    "ogon": "\u0328",
    "cedil": "\u0328",  # editors use it for the hook of ę
    "hook": "\u0328",
    "caron": "\u030c",
    "bar": "\u0304",
}
_MARKED = re.compile(f"(.+?)({'|'.join(_MARKS)})")


def named(name: str) -> str | None:
    """Return what a name such as `thorn`, `wynn` or `aeligmacr` stands for, or None."""
    if letters := _MEDIEVAL.get(name) or html5.get(f"{name};"):
        return letters
    if marked := _MARKED.fullmatch(name[:40]):
        letter = marked[1] if len(marked[1]) == 1 else named(marked[1])
        return letter and unicodedata.normalize("NFC", letter + _MARKS[marked[2]])
    small = named(name.lower()) if name != name.lower() else None
    return small and (small.upper() if name[0].isupper() else small)


def referred_to(reference: str) -> str | None:
    """Return what `&thorn;` or `&#254;` stands for, or None."""
    return (html.unescape(reference) or None) if reference[1] == "#" else named(reference[1:-1])
