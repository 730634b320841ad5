"""Finding the members of a headword, where the dictionary prints too few hyphens."""

import re
from collections.abc import Collection

from build.lemmas import Lemma
from build.spelling import PARTICLES, PREFIXES, SUFFIXES, same_key

_PARTICLE = re.compile(f"^({'|'.join(PARTICLES)})-")
_SUFFIX = re.compile(f"(?<=..)-(?=({'|'.join(SUFFIXES)})$)")
_SHORTEST_MEMBER = 3


def last_member(headword: str) -> str:
    return re.split("[-=]", headword)[-1]


def with_last_member(headword: str, member: str) -> str:
    return headword.removesuffix(last_member(headword)) + member


def _split(member: str, last: Collection[str], first: Collection[str], is_bare: bool) -> str:
    """`is_bare` says that no other headword has the whole as a member, which speaks for a cut."""
    for cut in range(1, len(member) - _SHORTEST_MEMBER + 1):
        head, rest = member[:cut], member[cut:]
        is_prefix = head in PREFIXES or head in PARTICLES
        is_word = is_bare and cut >= _SHORTEST_MEMBER and same_key(head.lower()) in first
        if same_key(rest) in last and (is_prefix or is_word) and rest not in SUFFIXES:
            return f"{head}-{rest}"
    return member


def segment(lemmas: list[Lemma]) -> None:
    """Put a hyphen before each last member that is a word of the same class."""
    for lemma in lemmas:
        lemma.headword = _SUFFIX.sub("", lemma.headword)
        lemma.variants = [_SUFFIX.sub("", variant) for variant in lemma.variants]
    first = {same_key(m.lower()) for lemma in lemmas for m in lemma.headword.split("-")[:-1]}
    last: dict[str, set[str]] = {}
    for lemma in lemmas:
        if lemma.id and lemma.headword[0].islower():
            last.setdefault(lemma.word_class, set()).add(same_key(last_member(lemma.headword)))
    bound = {same_key(last_member(x.headword)) for x in lemmas if "-" in x.headword}
    for lemma in lemmas:
        member = last_member(lemma.headword)
        if lemma.word_class in ("N", "A", "V") and not _is_simplex(lemma):
            is_bare = "-" in lemma.headword or same_key(member) not in bound or len(member) > 7
            split = _split(
                member, last.get(lemma.word_class, ()), first, is_bare and lemma.word_class != "V"
            )
            lemma.headword = with_last_member(lemma.headword, split)
        if lemma.word_class == "V":
            lemma.headword = _PARTICLE.sub(r"\1=", lemma.headword)


def _is_simplex(lemma: Lemma) -> bool:
    """The dictionary hyphenates most prefixes, so a short word without a hyphen has none."""
    return "-" not in lemma.headword and len(lemma.headword) < 8
