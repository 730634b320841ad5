"""Giuseppe Brunetti's analysis of Beowulf: a word to a line, in fields that bars part."""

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


def _nominal(parse: str) -> dict[str, str]:
    found = _NOMINAL.fullmatch(parse)
    tables = {"Case": _CASES, "Number": _NUMBERS, "Gender": _GENDERS, "Degree": _DEGREES}
    letters = zip(tables.items(), found.groups() if found else (), strict=False)
    return {name: table[letter] for (name, table), letter in letters if letter}


def _features(word_class: str, parse: str) -> dict[str, str]:
    if word_class == "av":
        return {"Degree": _DEGREES[parse]} if parse in _DEGREES else {}
    if word_class != "v":
        return _nominal(parse)
    if found := _FINITE.fullmatch(parse):
        if found[1] == "im":
            return {"Mood": "Imp", "Number": _NUMBERS[found[4]], "VerbForm": "Fin"}
        return {
            "Mood": "Sub" if found[2] else "Ind",
            "Number": _NUMBERS[found[4]],
            "Person": found[3],
            "Tense": "Pres" if found[1] == "pr" else "Past",
            "VerbForm": "Fin",
        }
    if found := _PARTICIPLE.fullmatch(parse):
        return _nominal(found[2]) | {"Tense": "Pres" if found[1] else "Past", "VerbForm": "Part"}
    return {"VerbForm": "Inf"} if parse in ("i", "if") else {}


def read_brunetti(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Sentences with rows of CoNLL-U. Each has for its id the line on which it starts."""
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
        marks = [[(x, x, "PUNCT", "") for x in fields[at] if x.strip()] for at in (_BEFORE, _AFTER)]
        if word[1] in _AFTER_ARTICLE and sentence.rows and is_after_demonstrative:
            sentence.rows[-1] = sentence.rows[-1].replace("\tPRON\t", "\tDET\t")
        is_after_demonstrative = fields[_CLASS] == "d"
        ref = str(int(fields[_LINE]))
        sentence.id = sentence.id or ref
        for form, lemma, upos, features in (*marks[0], (fields[_FORM], *word), *marks[1]):
            sentence.tokens.append(Token(form, offset, offset + len(line), number, ref=ref))
            columns = (form, lemma or "_", upos, "_", features or "_", *"____")
            sentence.rows.append("\t".join((str(len(sentence.tokens)), *columns)))
        if re.search("[.;?!]", fields[_AFTER]) or len(sentence.tokens) >= LONGEST_SENTENCE:
            yield sentence
            sentence = Sentence([])
    if sentence.tokens:
        yield sentence
