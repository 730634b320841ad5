"""Applying the files in `lexc/ang/corrections/`. docs/lexicon.md gives their format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from build import shapes
from build.lemmas import Lemma
from build.source import PROJECT
from build.spelling import is_word, joined, same_key
from oefst.errors import GrammarError, Place, Problem, did_you_mean
from oefst.files.decoding import read_source

FOLDER = PROJECT / "lexc/ang/corrections"

_WORD_CLASSES = ("N", "Prop", "A", "V", "Adv", "Prep", "Conj", "Interj")
_GENDERS = ("Masc", "Fem", "Neut")
_SELECTOR = re.compile(
    rf"([^+#\s]+)\+({'|'.join(_WORD_CLASSES)})(?:\+({'|'.join(_GENDERS)}))?(?:#(\d+))?"
)
_FIELDS = (
    "new",
    "drop",
    "into",
    "lemma",
    "is",
    "gender",
    "class",
    "gloss",
    "variants",
    "plural",
    "id",
    "prior",
)


@dataclass(frozen=True)
class Correction:
    selectors: tuple[str, ...]
    changes: dict[str, str]
    place: Place


def _read(path: Path) -> Iterator[Correction | Problem]:
    # A line that starts with a space continues the one before.
    statements: list[tuple[int, str]] = []
    for number, line in enumerate(read_source(path).split("\n"), 1):
        text = line.partition("!")[0]
        if text[:1].isspace() and statements:
            statements[-1] = (statements[-1][0], f"{statements[-1][1]} {text}")
        elif text.strip():
            statements.append((number, text))
    for number, text in statements:
        place = Place(str(path), number)
        words, arrow, fields = text.partition("->")
        pairs = (field.partition(":") for field in fields.split("|"))
        changes = {name.strip(): " ".join(value.split()) for name, _, value in pairs}
        if not arrow or not words.split():
            yield Problem(
                place, "a correction reads: lemma+N lemma+N -> field: value | field: value"
            )
        elif unknown := sorted(changes.keys() - set(_FIELDS)):
            yield Problem(place, f"unknown field {unknown[0]}{did_you_mean(unknown[0], _FIELDS)}")
        else:
            yield Correction(tuple(words.split()), changes, place)


class _Corrector:
    def __init__(self, lemmas: list[Lemma], classes: list[str]) -> None:
        self.lemmas = dict.fromkeys(lemmas)
        self._classes = classes
        self._named: dict[str, list[Lemma]] = {}
        for lemma in lemmas:
            self._enter(lemma)

    def _enter(self, lemma: Lemma) -> None:
        self._named.setdefault(same_key(lemma.headword), []).append(lemma)

    def _select(self, selector: str, is_new: bool = False) -> Lemma:
        """The lemma that fits, by its spelling first and then by its citations."""
        match = _SELECTOR.fullmatch(selector)
        if not match:
            raise ValueError(f"{selector} should read like stān+N, stān+N+Masc or stān+N#28757")
        headword, word_class, gender, number = match.groups()
        if is_new:
            lemma = Lemma(
                headword, word_class, [gender] if gender else [], id=int(number or 0) or None
            )
            self.lemmas[lemma] = None
            self._enter(lemma)
            return lemma
        fitting = [
            lemma
            for lemma in self._named.get(same_key(headword), ())
            if lemma in self.lemmas
            and same_key(lemma.headword) == same_key(headword)
            and lemma.word_class == word_class
            and (not gender or gender in lemma.genders)
            and (not number or (lemma.id or 0) == int(number))
        ]
        if not fitting:
            others = {joined(x.headword) for x in self.lemmas if x.word_class == word_class}
            hint = did_you_mean(headword, others)
            raise ValueError(f"the dictionary has no {selector}{hint}")
        return max(fitting, key=lambda x: (joined(x.headword) == joined(headword), x.citations))

    def _change(self, lemma: Lemma, name: str, value: str) -> None:
        allowed = {"is": _WORD_CLASSES, "gender": _GENDERS, "class": self._classes}.get(name)
        for word in value.split() if allowed else ():
            if allowed and word not in allowed:
                raise ValueError(f"{name} cannot be {word}{did_you_mean(word, allowed)}")
        if name in ("lemma", "variants") and not all(map(is_word, value.replace("=", "-").split())):
            raise ValueError(f"{value} has a letter that no headword may have")
        if name in ("drop", "into"):
            if name == "into":
                self._select(value).absorb(lemma)
            del self.lemmas[lemma]
        elif name == "lemma":
            lemma.respell(value)
            self._enter(lemma)
        elif name == "is":
            lemma.word_class = value
        elif name == "gender":
            lemma.genders = value.split()
        elif name == "class":
            if shapes.stem_of(lemma.headword, value) is None:
                raise ValueError(
                    f"{value} cannot inflect {lemma.headword}; see [stems] in shapes.toml"
                )
            lemma.stated_class = value
        elif name == "plural":
            lemma.flags |= {"plural"}
        elif name == "gloss":
            lemma.gloss = value
        elif name == "variants":
            lemma.variants = value.split()
        elif name in ("id", "prior"):
            if not re.fullmatch(r"\d+" if name == "id" else r"\d+(\.\d+)?", value):
                raise ValueError(f"{name} must be a number, not {value!r}")
            setattr(lemma, name, int(value) if name == "id" else float(value))

    def apply(self, correction: Correction) -> Iterator[Problem]:
        for selector in correction.selectors:
            try:
                lemma = self._select(selector, is_new="new" in correction.changes)
                lemma.flags |= {"corrected"}
                lemma.fixed |= correction.changes.keys()
                if "new" in correction.changes:
                    lemma.fixed |= {"lemma", "gender"}
                for name, value in correction.changes.items():
                    self._change(lemma, name, value)
            except ValueError as error:
                yield Problem(correction.place, str(error))


def correct(
    lemmas: list[Lemma], classes: list[str], folder: Path = FOLDER, names: str = "*"
) -> list[Lemma]:
    """Apply the files that have those names, in order. Raises GrammarError with every bad line."""
    corrector = _Corrector(lemmas, classes)
    problems: list[Problem] = []
    for path in sorted(folder.glob(f"{names}.txt")):
        for item in _read(path):
            problems += [item] if isinstance(item, Problem) else corrector.apply(item)
    if problems:
        raise GrammarError(problems)
    return list(corrector.lemmas)
