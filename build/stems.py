"""Writing lemmas as the lexc entries of `lexc/ang/stems/`."""

import math
import re
from collections.abc import Callable, Iterator
from functools import cache

from build import shapes
from build.lemmas import Inflection, Lemma
from build.segments import last_member, with_last_member
from build.source import PROJECT
from build.spelling import joined, unmarked_key
from oefst import Lexeme
from oefst.compiler.settings import read_alphabet
from oefst.compiler.sources import Source

_FILES = {
    "N": ("nouns", "Nouns"),
    "Prop": ("names", "Names"),
    "A": ("adjectives", "Adjectives"),
    "V": ("verbs", "Verbs"),
    "Adv": ("adverbs", "Adverbs"),
}
_MINOR = ("minor-words", "MinorWords")
_HEADER = """\
! Written by `make lexicon` from Bosworth-Toller, Tichý's list and Clark Hall (see docs/data.md).
! In oefst's own source, change an entry by a line in ../corrections/. A copy of the grammar has no
! such folder: edit this file, or add to its LEXICON from a .lexc file of your own.
"""
_VARIANT_WEIGHT = 1.5
_SECOND_GENDER_PRIOR = 1.0
_RAREST = 11.5

_key = cache(read_alphabet(Source.read(PROJECT / "rules/ang/alphabet.toml")).key)


def _levelled(headword: str) -> str:
    """Without the differences that the class's own forms cover: cyn for cynn, bēah for bēag."""
    return re.sub(r"(.)\1$", r"\1", _key(headword)).removesuffix("h").removesuffix("g")


def _variant_stems(lemma: Lemma, inflection: Inflection) -> Iterator[tuple[str, str]]:
    """The stem and class of each other spelling, in the lemma's own class if that can take it."""
    start = with_last_member(lemma.headword, "")
    for variant in lemma.variants:
        if "-" not in variant and start and _key(variant).startswith(_key(joined(start))):
            variant = start + variant[len(joined(start)) :]
        if _key(variant) == _key(lemma.headword) or _levelled(variant) == _levelled(lemma.headword):
            continue
        if len(variant) < 2:  # a stray letter of the scan
            continue
        table = "N" if lemma.word_class == "Prop" else lemma.word_class
        own = shapes.Candidate(last_member(variant), inflection.continuation)
        others = shapes.candidates(own.member, table, inflection.gender)
        # A verb in another class is as likely another verb, or a form of this one.
        is_weak = (
            inflection.continuation in (c.continuation for c in others[:1]) or "weak" in lemma.flags
        )
        for member, continuation in (own, *(others[:1] if table != "V" or is_weak else ())):
            stem = shapes.stem_of(with_last_member(variant, member), continuation)
            if stem is not None:
                yield stem, continuation
                break


def _info(lemma: Lemma, inflection: Inflection, is_second: bool) -> str:
    # Until the quotations are counted, the number of citations stands in.
    estimate = _RAREST - 1.5 * math.log1p(lemma.citations) if lemma.prior is None else lemma.prior
    prior = max(estimate, 0) + is_second * _SECOND_GENDER_PRIOR
    # A former name goes with the gender that it had, or else with the first.
    genders = [own.gender for own in lemma.inflections]
    former = [
        name
        for name in lemma.former
        if inflection.gender
        == (last if (last := name.rpartition("+")[2]) in genders else genders[0])
    ]
    fields = {
        "gloss": lemma.gloss.replace('"', "'").replace("|", "/"),
        "id": lemma.id,
        "wright": " ".join(map(str, lemma.wright)),
        "prior": f"{prior:.1f}",
        "basis": inflection.basis if inflection.continuation != "#" else "",
        "usual": " ".join(lemma.usual),
        "was": " ".join(former),
    }
    return " | ".join(f"{name}: {value}" for name, value in fields.items() if value)


def tags_of(lemma: Lemma, inflection: Inflection) -> str:
    return "".join(f"+{name}" for name in (lemma.word_class, inflection.gender) if name)


def entries_of(lemma: Lemma) -> Iterator[str]:
    for number, inflection in enumerate(lemma.inflections):
        mark = f"+Hom{lemma.homograph}" if lemma.homograph else ""
        upper = f"{joined(lemma.headword)}{mark}{tags_of(lemma, inflection)}"
        stem = shapes.stem_of(lemma.headword, inflection.continuation)
        info = _info(lemma, inflection, number > 0)
        yield f'{upper}:{stem or 0} {inflection.continuation} "{info}" ;'
        variants = {(_key(s), c): (s, c) for s, c in _variant_stems(lemma, inflection)}
        for other, continuation in variants.values():
            yield f'{upper}+Var:{other or 0} {continuation} "weight: {_VARIANT_WEIGHT}" ;'


def owners(lemmas: list[Lemma]) -> Callable[[Lexeme], Lemma | None]:
    """A function from a lexeme, compiled from the entries of these lemmas, back to its lemma."""
    named = {
        (joined(lemma.headword), tags_of(lemma, inflection), lemma.homograph): lemma
        for lemma in lemmas
        for inflection in lemma.inflections
    }
    return lambda lexeme: named.get((lexeme.lemma, lexeme.tags, lexeme.homograph))


def stem_files(lemmas: list[Lemma]) -> dict[str, str]:
    """The text of each file, by its name."""
    lines = {name: [_HEADER, f"LEXICON {title}"] for name, title in (*_FILES.values(), _MINOR)}
    for lemma in sorted(
        lemmas, key=lambda x: (unmarked_key(x.headword), x.headword, x.homograph, x.genders)
    ):
        lines[_FILES.get(lemma.word_class, _MINOR)[0]] += entries_of(lemma)
    return {f"{name}.lexc": "\n".join(entries) + "\n" for name, entries in lines.items()}
