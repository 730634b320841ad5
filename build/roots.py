"""One spelling for each root, carried through the words that are made from it.

The simple words that Clark Hall has are the models. A member of a compound is spelt as the model
that it is, and a derivative has the vowel of the model whose root it has.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from build import shapes
from build.lemmas import Lemma, content_words
from build.segments import last_member
from build.spelling import (
    PARTICLES,
    PLURAL_MEMBERS,
    PREFIXES,
    are_akin,
    bare,
    ending_of,
    near_key,
    rereadings,
    root_of,
    same_key,
    unmarked_key,
    with_standard_root,
)

_NUCLEUS = re.compile("[aæeiouyāǣēīōūȳ]+")
_SUFFIX_WORDS = ("full", "lēas", "līc", "sum")
_SHORTEST = 3
_WELL_KNOWN = 10  # citations
_TELLING = 4  # a word of so many letters is seldom like another by chance


def _vowel(member: str) -> str:
    found = _NUCLEUS.search(member)
    return found[0] if found else ""


def _is_long(member: str) -> bool:
    return bare(_vowel(member)) != _vowel(member)


def _sense(lemma: Lemma) -> set[str]:
    return lemma.senses | content_words(lemma.gloss)


def _is_simple(lemma: Lemma) -> bool:
    return "-" not in lemma.headword.removeprefix("ge-") and lemma.headword.islower()


def _is_model(lemma: Lemma) -> bool:
    return _is_simple(lemma) and bool(lemma.flags & {"witnessed", "corrected"})


def _index(models: Iterable[Lemma], key: Callable[[str], str]) -> dict[str, list[Lemma]]:
    found = defaultdict(list)
    for model in sorted(models, key=lambda model: -model.citations):
        found[key(last_member(model.headword))].append(model)
    return found


class _Standard:
    def __init__(self, lemmas: list[Lemma]) -> None:
        models = list(filter(_is_model, lemmas))
        self._words = _index(models, near_key)
        self._own_words = {unmarked_key(last_member(model.headword)) for model in models}
        self._roots = _index(models, lambda member: unmarked_key(root_of(member)))
        sure = [x for x in lemmas if "witnessed" in x.flags]
        self._members = Counter(m for x in sure for m in re.split("[-=]", x.headword))
        self._spelt: dict[str, list[Lemma]] = defaultdict(list)
        for model in models:
            if model.citations >= _WELL_KNOWN and "-" not in model.headword:
                for variant in {*model.variants, re.sub("a(?=[mn])", "o", model.headword)}:
                    if are_akin(variant, model.headword) and variant != model.headword:
                        self._spelt[variant].append(model)

    def _as_known(self, lemma: Lemma, member: str, is_last: bool) -> str:
        """A member that is no word itself, but a spelling of one, or one that the scan misread."""
        if (
            unmarked_key(member) in self._own_words
            or len(member) < _SHORTEST
            or "plural" in lemma.flags
        ):
            return member
        models = [
            x
            for x in self._spelt.get(member, [])
            if not is_last
            or (x.word_class, ending_of(x.headword)) == (lemma.word_class, ending_of(member))
            if near_key(x.headword) == near_key(member) or _sense(x) & _sense(lemma)
        ]
        spellings = {model.headword for model in models}
        if len(spellings) == 1 and self._members[member] <= self._members[models[0].headword]:
            return spellings.pop()
        if "witnessed" in lemma.flags or self._members[member] or lemma.id:
            return member
        meant = [word for word in rereadings(member) if self._members[word]]
        return max(meant, key=self._members.__getitem__, default=member)

    def _as_word(self, lemma: Lemma, member: str) -> str:
        """The last member, if it is a word of the lemma's class."""
        words = [
            x
            for x in self._words.get(near_key(member), [])
            if x.word_class == lemma.word_class and ending_of(x.headword) == ending_of(member)
            if "-" not in x.headword or x.headword == "ge-" + member or lemma.word_class == "V"
        ]
        akin = [x for x in words if x is not lemma and _sense(x) & _sense(lemma)]
        alike = [x for x in words if unmarked_key(last_member(x.headword)) == unmarked_key(member)]
        spellings = [last_member(x.headword) for x in akin or alike if x is not lemma]
        if not spellings or member in spellings:
            return member if spellings else ""
        best = max(spellings, key=lambda own: _is_long(own) == _is_long(member))
        if member == best + best[-1]:  # he does not always keep a double consonant
            return member
        if "witnessed" not in lemma.flags:
            return best if akin or len(member) >= _TELLING else member
        # A prefix may part two words of one root, as with ge-bed and bēd.
        is_compound = lemma.headword.rpartition("-")[0].rpartition("-")[2] not in PREFIXES
        if same_key(best) == same_key(member):
            return best if akin or (is_compound and len(member) >= _TELLING) else member
        is_lengthened = _is_long(best) and unmarked_key(best) == unmarked_key(member)
        is_sure = (
            akin and lemma.word_class == "V" if not is_compound else akin or len(member) > _TELLING
        )
        return best if is_lengthened and is_sure else member

    def _by_root(self, lemma: Lemma, member: str, is_first: bool) -> str:
        models = [x for x in self._roots.get(unmarked_key(root_of(member)), []) if x is not lemma]
        akin = [x for x in models if _sense(x) & _sense(lemma)]
        is_witnessed = "witnessed" in lemma.flags
        pool = models if is_witnessed or not akin else akin
        own = [last_member(x.headword) for x in pool]
        if not own or _vowel(member) in map(_vowel, own):
            return member
        own = [last_member(x.headword) for x in akin] or own
        as_long = {_vowel(word) for word in own if _is_long(word) == _is_long(member)}
        vowels = as_long or set(map(_vowel, own))
        is_word = is_first and any(bare(word) == bare(member) for word in own)
        is_sure = akin or (
            len(root_of(member)) >= _TELLING and (is_word or (as_long and not is_witnessed))
        )
        if not as_long and is_witnessed and (_is_long(member) or not (is_word and akin)):
            return member
        return (
            _NUCLEUS.sub(vowels.pop(), member, count=1) if is_sure and len(vowels) == 1 else member
        )

    def member(self, lemma: Lemma, member: str, is_last: bool) -> str:
        if (
            member in _SUFFIX_WORDS
            or not member.islower()
            or (not is_last and member in (*PREFIXES, *PARTICLES))
        ):
            return member
        new = member
        if member != lemma.headword:
            member = self._as_known(lemma, member, is_last)
            new = (is_last and self._as_word(lemma, member)) or self._by_root(
                lemma, member, not is_last
            )
        elif not _is_model(lemma) and len(member) > len(root_of(member)) + 1:
            new = self._by_root(lemma, member, False)
        # y and i are later spellings of ie, so ie never gives way to them.
        is_later = "ie" in bare(_vowel(member)) and bare(_vowel(new)) in ("i", "y")
        return with_standard_root(member if is_later else new)


def standardise(lemmas: list[Lemma]) -> None:
    """The models first, so that the others find them as they will stay."""
    for group in (list(filter(_is_model, lemmas)), [x for x in lemmas if not _is_model(x)]):
        standard = _Standard(lemmas)
        for lemma in group:
            pieces = re.split("([-=])", lemma.headword)
            for at in range(0, len(pieces), 2) if "lemma" not in lemma.fixed else ():
                pieces[at] = standard.member(lemma, pieces[at], at == len(pieces) - 1)
            lemma.respell("".join(pieces))


def settle_genders(lemmas: list[Lemma]) -> None:
    """A suffix fixes a noun's gender, and a compound has that of its last member.

    Neither is set against both dictionaries.
    """
    nouns = [lemma for lemma in lemmas if lemma.word_class == "N"]
    heads = defaultdict(list)
    for lemma in nouns:
        if lemma.genders and _is_model(lemma):
            heads[unmarked_key(lemma.headword)].append(lemma)
    for lemma in (*nouns, *(lemma for lemma in lemmas if lemma.word_class == "Prop")):
        if lemma.headword.endswith(PLURAL_MEMBERS) and "Fem" not in lemma.genders:
            lemma.flags, lemma.genders = lemma.flags | {"plural"}, ["Masc"]
    for lemma in nouns:
        if lemma.fixed & {"gender", "agreed gender"}:
            continue
        first, _, rest = lemma.headword.rpartition("-")
        first, _, prefix = first.rpartition("-")
        # ge-feoht and be-bod are made from verbs, and not from nouns.
        head = prefix + rest if prefix in PREFIXES else rest
        models = (
            heads.get(unmarked_key(head), []) if head != lemma.headword.replace("-", "") else []
        )
        allowed = [gender for model in models for gender in model.genders]
        models = [model for model in models if _sense(model) & _sense(lemma) or not lemma.genders]
        if suffixed := shapes.gender_by_suffix(rest):
            lemma.genders = [suffixed]
        elif models and "plural" not in lemma.flags:
            own = [gender for gender in lemma.genders if gender in allowed]
            lemma.genders = own or max(models, key=lambda model: model.citations).genders[:1]
