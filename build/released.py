"""What has become of each lemma of the earlier releases, so that its name still leads to it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from build.lemmas import Lemma
from build.source import PROJECT
from build.spelling import joined, unmarked_key
from oefst.errors import GrammarError, Place, Problem
from oefst.files.decoding import read_source

LIST = PROJECT / "lexc/ang/released-lemmas.txt"
_LINE = re.compile(r"(([^+]+)(?:\+Hom(\d))?\+(\w+)(?:\+(\w+))?)(?: (\d+))?")


class Released(NamedTuple):
    name: str
    """As a query gives it: the lemma, any homograph's number, the word class and any gender."""
    lemma: str
    homograph: int
    word_class: str
    gender: str
    id: int | None
    place: Place


def read_released(path: Path = LIST) -> Iterator[Released]:
    """But for those that a word of the closed classes has taken over."""
    closed = " ".join(map(read_source, sorted((PROJECT / "lexc/ang/closed").glob("*.lexc"))))
    placed = {name for names in re.findall(r'was: ([^|"]*)', closed) for name in names.split()}
    for number, line in enumerate(read_source(path).split("\n"), 1):
        if (found := _LINE.fullmatch(line)) and found[1] not in placed:
            name, lemma, homograph, word_class, gender, id_ = found.groups("")
            facts = (int(homograph or 0), word_class, gender, int(id_ or 0) or None)
            yield Released(name, lemma, *facts, Place(str(path), number))


def _key(headword: str) -> str:
    return unmarked_key(headword).removesuffix("w")  # which a class may have added


def heirs(lemmas: list[Lemma], released: list[Released]) -> dict[Released, Lemma]:
    """Raises GrammarError for a word that is gone, since none may be."""
    by_key, by_id = defaultdict(list), defaultdict(list)
    for lemma in lemmas:
        for headword, number in sorted({(lemma.headword, lemma.id), *lemma.history}, key=str):
            by_key[_key(headword)].append(lemma)
            by_id[number].append(lemma)
    found, gone = {}, []
    for old in released:

        def fit(lemma: Lemma, old: Released = old) -> tuple[object, ...]:
            spellings = {joined(lemma.headword), *(joined(word) for word, _ in lemma.history)}
            return (
                old.id is not None and lemma in by_id[old.id],
                lemma.word_class == old.word_class,
                old.lemma in spellings,
                bool(old.homograph) and old.id is None and lemma.id is None,
                joined(lemma.headword) == old.lemma,
                old.gender in lemma.genders,
                lemma.citations,
            )

        if fitting := by_key[_key(old.lemma)] + (by_id[old.id] if old.id else []):
            found[old] = max(fitting, key=fit)
        else:
            gone.append(Problem(old.place, f"{old.name} is gone; use `into`, and not `drop`"))
    if gone:
        raise GrammarError(gone)
    return found


def number_homographs(lemmas: list[Lemma], heir: dict[Released, Lemma]) -> None:
    """Number the lemmas that share a spelling, word class and gender.

    A released number stays with its word, and is never given to another. A word that had none
    gets none, since the closed classes may hold some of its forms.
    """
    groups: dict[tuple[str, str], list[Lemma]] = defaultdict(list)
    for lemma in sorted(lemmas, key=lambda lemma: (lemma.id is None, lemma.id, lemma.gloss)):
        groups[joined(lemma.headword), lemma.word_class].append(lemma)
        lemma.homograph = 0
    given: dict[tuple[str, str], dict[int, Lemma]] = defaultdict(dict)
    for old, lemma in heir.items():
        given[old.lemma, old.word_class][old.homograph] = lemma
    for name, group in groups.items():
        genders = [inflection.gender for lemma in group for inflection in lemma.inflections]
        if len(group) > 1 and (len(set(genders)) < len(genders) or "" in genders):
            first = 2 if 0 in given[name] else 1
            free = (number for number in range(first, 10) if number not in given[name])
            for lemma in group:
                own = [number for number, other in given[name].items() if other is lemma]
                lemma.homograph = min(own) if own else next(free)


def note_former_names(heir: dict[Released, Lemma]) -> None:
    for old, lemma in heir.items():
        is_same = (old.lemma, old.word_class) == (joined(lemma.headword), lemma.word_class)
        genders = [inflection.gender for inflection in lemma.inflections]
        if not (is_same and old.gender in genders and old.homograph in (0, lemma.homograph)):
            lemma.former.append(old.name)
