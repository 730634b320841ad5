"""A gloss of a few words from the start of an entry's sense."""

import re
import tomllib
from collections.abc import Iterable

from oefst.files import shipped

_MISREAD = tomllib.loads((shipped.ROOT / "lexc/ang/gloss-misreadings.toml").read_text("utf-8"))

_MAX_LETTERS = 42
_MAX_EQUIVALENTS = 3

_EDITORIAL = re.compile(
    r"(?i)(add|dele|substitute|take|for$|after$|before$|in l|in the passage|see|read|cf|l|q|trans|"
    r"followed by|often followed|generally|sometimes used|used as|forms? |as subst|intrans|"
    r"reflex|the word|this word|glosses|and add|with (gen|dat|acc|inst))\b"
)
_LEAD_IN = re.compile(r"(?i)(?:(?:and )?(?:add|substitute(?: the following)?|trans|intrans)\b\W*)+")
_ARTICLE = re.compile(r"(?i)^(?:an?|the) (?=\S)")
_LABELS = re.compile(
    r"(?i)(?:(?:acc|ad[jv]?|an|and|as|dat|dative|dict|dot|es?|gen|in|inst|lat|[fmn]|nom|noun|only|or|"
    r"neut(?:er)?|fem(?:inine)?|masc(?:uline)?|clause|rarely|wk|weak|strong|forms?|also|"
    r"ord|p?p|part|pl|prep|sing|used|v|with|cum|an?)\b\W*)+|.*\b(?:in Dict|examples|passages?|"
    r"(?:preceding|next) words?|under \W*)$"
)
_ENGLISH = re.compile(r"[A-Za-z(][-A-Za-z0-9 ,;()'.]*[A-Za-z0-9)']|[IO]")
_NOTE = re.compile(
    r"\b(?:acc|adj|adv|cf|conj|dat|dele|Dict|fem|gen|impers|indecl|inst|interj|intrans|l|masc|neut|"
    r"nom|pl|pp|prep|pron|q|reflex|subst|trans|v|wk|glosses|glossed|glossing|lemma|ibid|"
    r"meaning (?:doubtful|uncertain|unknown)|(?:next|preceding|following) (?:word|passage)|"
    r"(?:the|this) (?:word|passage|form) (?:is|occurs|seems|has)|error for|miswritten|misreading)\b"
    r"|^(?:[b-z]|es|e|an|see|add|substitute|take|weak|strong|part|used|as|with) (?:[A-Z]|as\b|dat)"
    r"|^(?:[b-z]|es)\b(?!-)| (?:the|an?|his|which)(?:,|$)"
)
_NUMERAL = re.compile(r"[IVX]+|[A-D]\.")
_CAPITALISED = re.compile(
    r"(English|Latin|Greek|Roman|Danish|British|French|Welsh|Jewish|Hebrew|Christ|God\b|Easter|Lent|"
    r"Sunday|Monday|Tuesday|Wednesday|Thursday|Friday|Saturday)"
)


def _senses(words: Iterable[tuple[str, bool]]) -> list[str]:
    """The stretches of English equivalents: words in italics or in small capitals."""
    senses = [""]
    for text, italic in words:
        small_capitals = text.rstrip(".").isupper() and not _NUMERAL.fullmatch(text.rstrip("."))
        if text in (";", ":", ".") or text.isdigit():
            senses.append("")
        elif text == ",":
            senses[-1] += ","
        elif italic or (small_capitals and len(text.rstrip(".")) > 1):
            senses[-1] += " " + (text.lower() if small_capitals and len(text) > 1 else text).rstrip(
                "."
            )
            senses += [""] if text.endswith(".") else []
        elif text == "or" and senses[-1]:
            senses[-1] += " or"
        else:
            senses.append("")
    return [re.sub(r"( or| \?|,)+$", "", sense).strip(" ,?=") for sense in senses]


def _shorten(sense: str) -> str:
    equivalents: list[str] = []
    for item in sense.replace(" ?", "").replace("&c", "").split(","):
        item = _ARTICLE.sub("", item.strip())
        too_long = len(", ".join([*equivalents, item])) > _MAX_LETTERS
        if len(equivalents) == _MAX_EQUIVALENTS or (equivalents and too_long):
            break
        if item and item not in equivalents:
            equivalents.append(item)
    gloss = ", ".join(equivalents)
    return (
        gloss
        if len(gloss) <= _MAX_LETTERS + 20
        else gloss[: _MAX_LETTERS + 10].rpartition(" ")[0] + " …"
    )


def make_gloss(words: Iterable[tuple[str, bool]], is_name: bool) -> str:
    """`words` are the entry's words after its grammar, each with whether it is in italics."""
    for sense in _senses(words):
        sense = sense[lead_in.end() :] if (lead_in := _LEAD_IN.match(sense)) else sense
        if len(sense) > 1 and not _EDITORIAL.match(sense) and not _LABELS.fullmatch(sense):
            sense = modern(sense)
            keeps_capital = _CAPITALISED.match(sense) or (is_name and not _ARTICLE.match(sense))
            return _shorten(sense if keeps_capital else sense[0].lower() + sense[1:])
    return ""


def modern(text: str) -> str:
    return re.sub(r"[A-Za-z]+", lambda word: _MISREAD.get(word[0].lower(), word[0]), text)


def is_gloss(text: str) -> bool:
    """Is it English, and neither a grammatical label nor an editor's note?"""
    return (
        bool(_ENGLISH.fullmatch(text))
        and not _NOTE.search(text)
        and text.count("(") == text.count(")")
    )
