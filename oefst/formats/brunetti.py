"""This module reads Giuseppe Brunetti's analysis of Beowulf: a word a line, in fields with bars."""

import re
from collections.abc import Iterable, Iterator

from oefst.errors import FileError
from oefst.files.decoding import numbered_lines
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Token

START = re.compile(r"\s*(?:\d+\|){5}[ab]\|")

_FIELDS = 18
_LINE, _BEFORE, _FORM, _AFTER, _PARSE, _LEMMA, _CLASS = 4, 8, 9, 10, 12, 13, 14
_UPOS = {
    **dict.fromkeys("mfn", "NOUN"),
    **{"np": "PROPN", "a": "ADJ", "av": "ADV", "v": "VERB", "p": "PRON", "d": "PRON"},
    **{"r": "PRON", "pp": "ADP", "c": "SCONJ", "nu": "NUM", "e": "INTJ"},
}
_AFTER_ARTICLE = ("NOUN", "PROPN", "ADJ", "NUM")
_CASES = {"n": "Nom", "a": "Acc", "g": "Gen", "d": "Dat", "i": "Ins"}
_NUMBERS = {"s": "Sing", "p": "Plur", "d": "Dual"}
_GENDERS = {"m": "Masc", "f": "Fem", "n": "Neut"}
_DEGREES = {"c": "Cmp", "s": "Sup"}
_NOMINAL = re.compile("([nagdi])([spd])([mfn])?([cs])?")
_FINITE = re.compile("(pr|p|im)(c)?([123])([sp])")
_PARTICIPLE = re.compile("pp(r)?(.*)")


def _nominal_features(parse: str) -> dict[str, str]:
    match = _NOMINAL.fullmatch(parse)
    tables = {"Case": _CASES, "Number": _NUMBERS, "Gender": _GENDERS, "Degree": _DEGREES}
    letters = zip(tables.items(), match.groups() if match else (), strict=False)
    return {name: table[letter] for (name, table), letter in letters if letter}


def _features(word_class: str, parse: str) -> dict[str, str]:
    """Translate Brunetti's code for a parse into the features of Universal Dependencies."""
    if word_class == "av":
        return {"Degree": _DEGREES[parse]} if parse in _DEGREES else {}
    if word_class != "v":
        return _nominal_features(parse)
    if finite := _FINITE.fullmatch(parse):
        tense, subjunctive, person, number = finite.groups()
        if tense == "im":
            return {"Mood": "Imp", "Number": _NUMBERS[number], "VerbForm": "Fin"}
        return {
            "Mood": "Sub" if subjunctive else "Ind",
            "Number": _NUMBERS[number],
            "Person": person,
            "Tense": "Pres" if tense == "pr" else "Past",
            "VerbForm": "Fin",
        }
    if participle := _PARTICIPLE.fullmatch(parse):
        tense = "Pres" if participle[1] else "Past"
        return _nominal_features(participle[2]) | {"Tense": tense, "VerbForm": "Part"}
    return {"VerbForm": "Inf"} if parse in ("i", "if") else {}


def _punctuation(marks: str) -> list[tuple[str, str, str, str]]:
    return [(mark, mark, "PUNCT", "") for mark in marks if mark.strip()]


def read_brunetti(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Yield sentences with rows of CoNLL-U. Each has for its id the verse in which it starts."""
    sentence, is_after_demonstrative = Sentence([]), False
    for number, offset, line in numbered_lines(lines):
        if not line.strip():
            continue
        fields = [" ".join(field.split()) for field in line.split("|")]
        if len(fields) < _FIELDS or not fields[_LINE].isdigit() or not fields[_FORM]:
            raise FileError(
                f"{name}:{number}: a line of Brunetti's analysis has {_FIELDS} fields parted by |, "
                "with the line's number in the fifth and the word in the tenth"
            )
        feats = sorted(_features(fields[_CLASS], fields[_PARSE]).items())
        word = (fields[_LEMMA], _UPOS.get(fields[_CLASS], "_"), "|".join(map("=".join, feats)))
        before, after = _punctuation(fields[_BEFORE]), _punctuation(fields[_AFTER])
        if word[1] in _AFTER_ARTICLE and sentence.rows and is_after_demonstrative:
            sentence.rows[-1] = sentence.rows[-1].replace("\tPRON\t", "\tDET\t")
        is_after_demonstrative = fields[_CLASS] == "d"
        ref = str(int(fields[_LINE]))
        sentence.id = sentence.id or ref
        for form, lemma, upos, features in (*before, (fields[_FORM], *word), *after):
            sentence.tokens.append(Token(form, offset, offset + len(line), number, ref=ref))
            columns = (form, lemma or "_", upos, "_", features or "_", *"____")
            sentence.rows.append("\t".join((str(len(sentence.tokens)), *columns)))
        if re.search("[.;?!]", fields[_AFTER]) or len(sentence.tokens) >= LONGEST_SENTENCE:
            yield sentence
            sentence = Sentence([])
    if sentence.tokens:
        yield sentence
