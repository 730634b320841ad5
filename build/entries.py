"""Reading the entries of Bosworth-Toller: the grammar and sense of each, and its quotations."""

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from build import spelling
from build.glosses import make_gloss

_LETTERS = r"[^\W\d_]"
_TOKEN = re.compile(rf"</?[BI]>|&c\.|-?{_LETTERS}(?:[-'\u0301]?{_LETTERS})*-?\.?|\d+|[,;:.=?]")
_BRACKETS = re.compile(r"\[[^\[\]]*\]|\([^()]*\)")
_OPTIONAL_LETTER = re.compile(rf"(?<={_LETTERS})[(\[]({_LETTERS}{{1,2}})[)\]]")
_TAG = re.compile("</?[BI]>")
_QUOTATIONS_START = re.compile(r":\s*(?:</I>)?\s*(?:--|—|\?-|-\s)|(?<=[>\s])--")
# The Supplement runs short entries together: "... v. fæs: <B>fǣsceaft-ness.</B> v. ..."
_RUN_ON = re.compile(r"(?<=[:.])(?<!v\.)(?:</I>)? (?=<B>-?[a-zæþðāǣēīōūȳ][^ <]{2,}[.,;]?</B>)")
_CITATION = re.compile(r"\d ?[.:](?: |$)")
_SEE = re.compile(r"(?:(?<![\w.])v\.|=) *(?:<B>)?([^\W\d_][-\w]+)")
_CORRECTED = re.compile(
    r"^<B>[^<]*</B>[\s.;,]*(?:<I>)?[l1]\.\s*(?:</I>)?\s*(?:<B>)?(-?[^\W\d_][-\w]*)"
)
_INFLECTED_FORM = re.compile(
    r"(?<!with )\b(?:p|pp|pl|part|pres|subj|impert|imp|sing|acc|dat|gen|nom|"
    r"comp|sup|superl|indic|def|s|[mfn])"
    r"\.\s*(?:</I>\s*<I>)?\s*of\b"
)
_SUPPLEMENT = re.compile(r"\b(?:[Aa]dd|Dele|dele|[Ss]ubstitute|Take|read)\b|<I>l\.")

_SENSES_REACH = 400

_GENDERS = {"m.": "Masc", "f.": "Fem", "n.": "Neut"}
_WORD_CLASSES = {
    "adj.": "A",
    "adv.": "Adv",
    **dict.fromkeys(["interj.", "interjec.", "interject."], "Interj"),
    **dict.fromkeys(["trans.", "intrans.", "impers."], "V"),
    "prep.": "Prep",
    "conj.": "Conj",
    "pron.": "Pron",
    "num.": "Num",
}
# The label before a form says which cell it fills.
_CELLS = {
    **dict.fromkeys(["p.", "pret."], "past"),
    **dict.fromkeys(["gen.", "g."], "genitive"),
    **dict.fromkeys(["dat.", "d."], "dative"),
    **dict.fromkeys(["comp.", "cpve."], "comparative"),
    **dict.fromkeys(["sup.", "superl.", "spve."], "superlative"),
    "pp.": "participle",
    "pl.": "plural",
}
_OTHER_LABELS = set(
    "nom. acc. inst. instr. abl. part. pres. impert. imp. subj. def. indef. indecl. sing. s. "
    "sg. v. a. wk. str. reflex. cl. indic. prs. ptcpl. pr. st. w.".split()
)
_PRONOUNS = {"ic", "ðū", "þū", "ðu", "he", "hē", "hit", "we", "hī", "to", "tō", "se", "seō", "ðæt"}
_GENITIVE_ENDINGS = {"es", "e", "an", "a", "ena", "wes", "we", "ys"}
_LINKS = {"and", "or", "also", "but", "with", "sometimes", "generally"}


class Word(NamedTuple):
    text: str
    italic: bool
    bold: bool


@dataclass
class Entry:
    headword: str
    variants: list[str] = field(default_factory=list)
    word_class: str = ""
    genders: list[str] = field(default_factory=list)
    parts: dict[str, list[str]] = field(default_factory=dict)
    """The forms or endings that it gives for each cell."""
    gloss: str = ""
    english: str = ""
    """What it starts with in italics, which is mostly its senses."""
    see: str = ""
    """The headword to which it refers the reader."""
    corrected: str = ""
    """The Supplement's correction of the headword."""
    is_addition: bool = False
    """Does it only add to an earlier entry, or correct one?"""
    is_deleted: bool = False
    is_form: bool = False
    """Is the headword an inflected form of another word?"""
    is_participle: bool = False
    is_plural: bool = False
    citations: int = 0
    quoted: list[str] = field(default_factory=list)
    """The words of its quotations."""


def _words(markup: str) -> Iterator[Word]:
    italic = bold = False
    for token in _TOKEN.findall(markup):
        if token[0] != "<":
            yield Word(token, italic, bold)
        elif "I" in token:
            italic = token == "<I>"
        else:
            bold = token == "<B>"


def _without_brackets(markup: str) -> str:
    """Drop etymologies and asides, but keep the tags in them, which may not be balanced."""
    for _ in range(2):
        markup = _BRACKETS.sub(lambda match: "".join(_TAG.findall(match[0])) + " ", markup)
    return markup


def _label(word: Word, following: Word) -> str:
    """The grammatical abbreviation that a word is, allowing for the scan's faults."""
    lost_point = word.italic and following.text in ":;,?."
    text = word.text.rstrip(".") + "." if lost_point else word.text
    if text in _GENDERS or text in _WORD_CLASSES or text in _CELLS or text in _OTHER_LABELS:
        return text if word.italic or text not in ("v.", "a.") else ""
    before_form = following.text[0].islower() and not following.italic and following.text != "v."
    return text if word.italic and text.endswith(".") and len(text) < 7 and before_form else ""


class _Grammar:
    """Reads the forms and labels between a headword and its sense."""

    def __init__(self, entry: Entry) -> None:
        self._entry = entry
        self._cell = "headword"  # what the next form fills
        self._series = "headword"  # what a following "pl." or "ðū" continues

    def _read_label(self, label: str, following: str, is_first: bool) -> None:
        entry = self._entry
        if label in _GENDERS and not (label == "n." and following in ("pl.", "acc.")):
            entry.genders.append(_GENDERS[label])
            self._cell = "headword"
        elif label in _WORD_CLASSES:
            entry.word_class = entry.word_class or _WORD_CLASSES[label]
            self._cell = "other"
        elif label == "pl." and self._series == "past":
            self._cell = "past plural"
        elif label == "pl.":
            entry.is_plural |= is_first
            self._cell = self._series = "plural"
        elif self._series == "plural" and label not in ("p.", "pp."):
            self._cell = "plural" if label in ("nom.", "acc.", "n.") else "other"
        else:
            is_bare = not following.strip("-")[:1].islower() or following in ("p.", "pres.")
            entry.is_participle |= label in ("part.", "pp.") and is_first and is_bare
            self._cell = self._series = _CELLS.get(label, "other")

    def _read_form(self, text: str) -> None:
        entry = self._entry
        if text in _PRONOUNS:
            # "p. ic, he cwæþ, ðū cwǣde" is still the past; "ic cweðe" alone is the present.
            if self._series == "past":
                self._cell = "past plural" if text[0] in "ðþ" else "past"
            else:
                self._cell = self._series = "other"
        elif self._cell == "headword":
            if text in _GENITIVE_ENDINGS:
                entry.parts.setdefault("genitive", []).append(text)
            elif not entry.genders:
                entry.variants.append(text)
        elif self._cell != "other":
            entry.parts.setdefault(self._cell, []).append(spelling.standard(text))

    def read(self, words: list[Word]) -> int:
        """Returns the index at which the sense starts."""
        labels = 0
        for index, (word, following) in enumerate(pairwise([*words, Word(".", False, False)])):
            text = word.text.rstrip(".")
            if label := _label(word, following):
                self._read_label(
                    label, following.text, is_first=not labels and not self._entry.parts
                )
                labels += label not in ("nom.", "acc.")
            elif word.text == "=" or text.isdigit():
                return index
            elif not text.strip("-")[:1].isalpha() or text in _LINKS:
                continue
            elif word.italic or word.text == "v." or (text.isupper() and text.strip("IVX")):
                return index
            elif not text.isupper():
                self._read_form(text)
        return len(words)


def _quoted(markup: str) -> list[str]:
    """The Old English words: those in roman type that are not a reference, English or Latin."""
    text = re.sub(r"<I>.*?</I>|<B>.*?</B>|\[[^\]]*\]|\bv\. [^.]*\.", " ", markup)
    text = re.sub(
        rf"\b[A-ZÆ]{_LETTERS}{{0,5}}(?:\.|,? \d)|\b[ivxlc]+\.|\b[A-Z]+\b|\d+ ?[ab]\b", " ", text
    )
    phrases = (re.findall(f"{_LETTERS}+", phrase) for phrase in re.split("[.,:;()]", text))
    return [word for words in phrases if spelling.FOREIGN.isdisjoint(words) for word in words]


def _infer_word_class(entry: Entry) -> str:
    if entry.word_class:
        return entry.word_class
    is_infinitive = entry.headword.endswith(spelling.INFINITIVE_ENDINGS)
    if is_infinitive and ("past" in entry.parts or entry.gloss.startswith("to ")):
        return "V"
    if entry.genders or "genitive" in entry.parts:
        return "N"
    return "A" if entry.is_participle else ""


def _continues(headword: str, word: Word) -> bool:
    """Is `word` the second half of a headword of two words?"""
    is_word = word.text[0].isalpha() and not word.text.isupper() and not word.italic
    in_phrase = headword[0].isupper() or (word.bold and headword.endswith(("es", "an", "e", "a")))
    return is_word and in_phrase and word.text.rstrip(".") not in _GENITIVE_ENDINGS | {"v"}


def _read_entry(markup: str) -> Entry | None:
    start = _QUOTATIONS_START.search(markup)
    head, body = (markup[: start.start()], markup[start.end() :]) if start else (markup, "")
    words = list(_words(_without_brackets(_OPTIONAL_LETTER.sub(r"\1", head))))
    if not words or not words[0].bold:
        return None
    headword = words.pop(0).text
    if words and headword[-1].isalpha() and _continues(headword, words[0]):
        headword += "-" + words.pop(0).text.lower()  # Abban dūn, foxes glōfa
    headword = headword.rstrip(".")
    entry = Entry(headword)
    sense = words[_Grammar(entry).read(words) :]
    if headword.endswith("-"):  # "hearste-, hierste-panne": the last member comes later
        whole = next((variant for variant in entry.variants if "-" in variant.strip("-")), "")
        headword += whole.strip("-").partition("-")[2]
    entry.headword = spelling.standard(headword)
    if not spelling.is_word(entry.headword):
        return None
    variants = (spelling.standard(spelling.expand(v, entry.headword)) for v in entry.variants)
    entry.variants = [variant for variant in variants if spelling.is_word(variant)]
    entry.genders = list(dict.fromkeys(entry.genders))
    entry.gloss = make_gloss(((w.text, w.italic) for w in sense), entry.headword[0].isupper())
    entry.english = " ".join(re.findall("<I>(.*?)</I>", markup[:_SENSES_REACH]))
    entry.word_class = _infer_word_class(entry)
    plain = _without_brackets(head)
    entry.is_addition = bool(_SUPPLEMENT.search(plain[:200]))
    entry.is_deleted = bool(re.fullmatch(r"\S+ [Dd]ele\W*", _TAG.sub("", markup)))
    is_lemma = entry.is_addition or (
        entry.word_class == "V" and "past" in entry.parts and entry.gloss.startswith("to ")
    )
    entry.is_form = not is_lemma and bool(_INFLECTED_FORM.search(plain if start else markup))
    if corrected := _CORRECTED.match(head):
        entry.corrected = spelling.standard(spelling.expand(corrected[1], entry.headword))
    if see := _SEE.search(re.sub("<I>.*?</I>", "", _without_brackets(markup))):
        entry.see = spelling.standard(see[1])
    entry.citations = len(_CITATION.findall(markup))
    entry.quoted = _quoted(body)
    return entry


def markups(lines: Iterable[str]) -> Iterator[str]:
    """The entries in lines of `key@entry@headword`."""
    return (html.unescape(line.partition("@")[2].rpartition("@")[0]) for line in lines)


def read_entries(lines: Iterable[str]) -> Iterator[Entry]:
    for markup in markups(lines):
        for part in _RUN_ON.split(markup):
            if entry := _read_entry(part):
                yield entry
