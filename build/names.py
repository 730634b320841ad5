"""Names: those made of the elements in `lexc/ang/names.toml`, and the dictionary's own."""

import re
import tomllib
from itertools import product

from build.lemmas import Inflection, Lemma
from build.source import PROJECT
from build.spelling import joined, near_key

GLOSS = "personal name"
_SETTINGS = tomllib.loads((PROJECT / "lexc/ang/names.toml").read_text(encoding="utf-8"))


def settle_names(lemmas: list[Lemma]) -> None:
    """Tell persons and peoples by their glosses. A people's name is a plural."""
    persons, peoples = (re.compile(_SETTINGS[kind]) for kind in ("person", "people"))
    for lemma in lemmas:
        if lemma.word_class != "Prop" or "gloss" in lemma.fixed:
            continue
        if persons.search(lemma.gloss) and "plural" not in lemma.flags:
            lemma.gloss = GLOSS
        elif peoples.search(lemma.gloss) and re.search("(?:as|an|[^i]e|ie)$", lemma.headword):
            lemma.flags |= {"plural"}
            lemma.genders = ["Masc"]


def with_personal_names(lemmas: list[Lemma]) -> list[Lemma]:
    """Every pair of elements. A name that the dictionary has keeps its number and its count."""
    known: dict[str, list[Lemma]] = {}
    for lemma in lemmas:
        if lemma.word_class == "Prop":
            known.setdefault(near_key(lemma.headword), []).append(lemma)
    seconds = [(word, kind) for kind in _SETTINGS["second"] for word in kind["elements"].split()]
    new, merged = [], set()
    for first, (second, kind) in product(_SETTINGS["first"].split(), seconds):
        if near_key(first) == near_key(second):
            continue
        spellings = [
            f"{one}-{other}"
            for one in (first, *_SETTINGS["spellings"].get(first, "").split())
            for other in (second, *_SETTINGS["spellings"].get(second, "").split())
        ]
        own = list(dict.fromkeys(x for word in spellings for x in known.pop(near_key(word), [])))
        if any("class" in x.fixed for x in own):
            continue
        lemma, *others = own or [Lemma(spellings[0], "Prop")]
        new += [] if own else [lemma]
        for other in others:
            lemma.absorb(other)
            merged.add(other)
        lemma.respell(spellings[0])
        lemma.gloss, lemma.genders = GLOSS, [kind["gender"]]
        lemma.inflections = [Inflection(kind["gender"], kind["class"], "elements")]
        lemma.variants = [word for word in spellings[1:] if joined(word) != joined(lemma.headword)]
    return [lemma for lemma in (*lemmas, *new) if lemma not in merged]
