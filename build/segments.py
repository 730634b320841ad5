"""Finding the members of a headword, where the dictionary prints too few hyphens."""

import re
from collections.abc import Collection
from functools import cache

from build.lemmas import Lemma
from build.spelling import PARTICLES, PREFIXES, SUFFIXES, joined, root_of, same_key

_PARTICLE = re.compile(f"^({'|'.join(PARTICLES)})-")
_SUFFIX = re.compile(f"(?<=..)-(?=({'|'.join(SUFFIXES)})$)")
_SHORTEST_MEMBER = 3
_UNKNOWN_MEMBER = 3.7  # worse than three that are known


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


def _parted(
    lemma: Lemma, first: Collection[str], last: dict[str, set[str]], roots: Collection[str]
) -> str:
    """A headword that has no hyphens, in the fewest known members."""
    word, heads = joined(lemma.headword), last.get(lemma.word_class, set())
    start = "ge-" if lemma.headword.startswith("ge-") else ""

    @cache
    def best(at: int) -> tuple[float, str]:
        """The cost and the members of the word from a letter on."""
        rest = word[at:]
        is_derived = len(rest) > len(root_of(rest)) + 1 and same_key(root_of(rest)) in roots
        is_head = at > 0 and same_key(rest) in heads and rest not in SUFFIXES
        options = [(1.0 if is_head else 1.3 if is_derived else _UNKNOWN_MEMBER, rest)]
        for cut in range(at + 1, len(word) - _SHORTEST_MEMBER + 1):
            head = word[at:cut]
            is_prefix = head in PREFIXES or head in PARTICLES
            is_word = len(head) >= _SHORTEST_MEMBER and same_key(head.lower()) in first
            if (is_prefix or is_word) and word[cut:] not in SUFFIXES:
                cost, members = best(cut)
                own = 0.8 if is_prefix else 2.0 if lemma.word_class == "V" else 1.0
                options.append((own + cost, f"{head}-{members}"))
        return min(options)

    return start + best(len(joined(start)))[1]


def segment(lemmas: list[Lemma]) -> None:
    """Put a hyphen before each last member that is a word of the same class."""
    for lemma in lemmas:
        lemma.headword = _SUFFIX.sub("", lemma.headword)
        lemma.variants = [_SUFFIX.sub("", variant) for variant in lemma.variants]
    first = {same_key(m.lower()) for lemma in lemmas for m in lemma.headword.split("-")[:-1]}
    last: dict[str, set[str]] = {}
    for lemma in lemmas:
        if (lemma.id or "witnessed" in lemma.flags) and lemma.headword[0].islower():
            last.setdefault(lemma.word_class, set()).add(same_key(last_member(lemma.headword)))
    parted = [lemma for lemma in lemmas if "unparted" not in lemma.flags and lemma.id]
    roots = {same_key(root_of(last_member(lemma.headword))) for lemma in parted}
    first |= {
        same_key(x.headword) for x in parted if x.word_class in ("N", "A") and x.citations > 3
    }
    simple = {(x.headword, x.word_class) for x in parted if _is_simplex(x) and x.citations > 3}
    bound = {same_key(last_member(x.headword)) for x in lemmas if "-" in x.headword}
    for lemma in lemmas:
        member = last_member(lemma.headword)
        if "unparted" in lemma.flags:
            lemma.headword = _parted(lemma, first, last, roots)
        elif (
            lemma.word_class in ("N", "A", "V")
            and not _is_simplex(lemma)
            and (member, lemma.word_class) not in simple
        ):
            is_bare = "-" in lemma.headword or same_key(member) not in bound or len(member) > 7
            split = _split(
                member, last.get(lemma.word_class, ()), first, is_bare and lemma.word_class != "V"
            )
            lemma.headword = with_last_member(lemma.headword, split)
        if lemma.word_class == "V":
            lemma.headword = _PARTICLE.sub(r"\1=", lemma.headword)
    # A last member may be a prefixed verb itself, as in ūt=ābrecan.
    verbs = [lemma for lemma in lemmas if lemma.word_class == "V"]
    parted_verbs = {joined(x.headword): x.headword for x in verbs if "=" not in x.headword}
    for lemma in verbs:
        if (member := last_member(lemma.headword)) != lemma.headword:
            inner = parted_verbs.get(member, member)
            if inner.partition("-")[0] in PREFIXES and inner.count("-") == 1:
                lemma.headword = with_last_member(lemma.headword, inner)


def _is_simplex(lemma: Lemma) -> bool:
    """The dictionary hyphenates most prefixes, so a short word without a hyphen has none."""
    return "-" not in lemma.headword and len(lemma.headword) < 8
