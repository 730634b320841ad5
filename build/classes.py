"""Settling each lemma's continuation class.

The forms that its entry gives decide first, then its base word, then its quotations, and last its
shape and gender.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from build import shapes
from build.lemmas import Inflection, Lemma, share_sense
from build.segments import last_member, with_last_member
from build.shapes import Candidate
from build.source import PROJECT
from build.spelling import same_key, unmarked_key, with_length_marks
from build.trial import Trial, continuation_classes
from oefst.compiler import find_sources
from oefst.compiler.settings import read_tagset

# A class that the shape makes less likely must explain this many more quoted words.
_QUOTATION_LEAD = 2


@cache
def _strong_class(continuation: str) -> int:
    classes = read_tagset(find_sources(PROJECT, "ang").tags).settings["classes"]
    model = continuation.removeprefix("V_").lower()
    numbered = enumerate(("I", "II", "III", "IV", "V", "VI", "VII"), 1)
    return next((number for number, name in numbered if model in classes[f"strong {name}"]), 0)


def _by_shape(lemma: Lemma, gender: str) -> tuple[Candidate, ...]:
    member = last_member(lemma.headword)
    if "plural" in lemma.flags and (plural := shapes.candidates(member, "plural")):
        return plural
    if lemma.word_class == "Prop":
        foreign = shapes.candidates(member, "Prop") if "-" not in lemma.headword else ()
        return foreign or shapes.candidates(member, "N", gender)
    return shapes.candidates(member, lemma.word_class, gender)


def _family(lemma: Lemma) -> tuple[str, str]:
    word_class = "N" if lemma.word_class == "Prop" else lemma.word_class
    return word_class, unmarked_key(last_member(lemma.headword))


def _rank(lemma: Lemma) -> tuple[bool, bool, int]:
    """A base word is settled before the words made from it."""
    is_derived = last_member(lemma.headword) != lemma.headword
    return not lemma.stated_class, is_derived or lemma.word_class == "Prop", -lemma.citations


def _bases(lemma: Lemma, settled: list[Lemma]) -> list[Lemma]:
    """The words that have this one's last member, likeliest first."""
    member = last_member(lemma.headword)
    if member == lemma.headword:  # a simplex has no base, unless it is only spelt like one
        return []
    return sorted(
        (base for base in settled if base.word_class != "Prop" or lemma.word_class == "Prop"),
        key=lambda base: (
            same_key(last_member(base.headword)) != same_key(member),
            not share_sense(base.gloss, lemma.gloss),
        ),
    )


def _inherited(lemma: Lemma, base: Lemma, gender: str) -> Iterator[Candidate]:
    """The base's classes, with the lemma's own letters where they serve as well."""
    own, model = last_member(lemma.headword), last_member(base.headword)
    if ("plural" in lemma.flags) != ("plural" in base.flags):
        return
    # wēsan is not made from wesan, unless its sense or its parts say that a mark is wrong.
    is_weak = "weak" in lemma.flags or ("strong" not in lemma.flags and not lemma.parts)
    is_unlike = same_key(own) != same_key(model) and not share_sense(lemma.gloss, base.gloss)
    if lemma.word_class == "V" and is_unlike and is_weak:
        return
    if "witnessed" in lemma.flags and with_length_marks(own, model) != own:
        return  # the spelling is settled, so this is another word
    member = model if model[0].islower() else with_length_marks(own, model)
    for inflection in base.inflections:
        if (
            inflection.gender == gender
            and shapes.stem_of(member, inflection.continuation) is not None
        ):
            yield Candidate(member, inflection.continuation)


@dataclass
class _Judge:
    trial: Trial
    files: dict[str, str]

    def stated(self, lemma: Lemma, candidate: Candidate) -> int:
        """How many of the entry's forms, which may be bare endings, the candidate has."""
        forms = self.trial.forms(candidate)
        count = sum(
            any(form.endswith(key) or key.endswith(form) for form in forms.get(cell, ()))
            for cell, stated in lemma.parts.items()
            for key in {self.trial.key(text) for text in stated if text.strip("-")}
        )
        is_respelt = candidate.member != last_member(lemma.headword)
        return count + (is_respelt and candidate.member in map(last_member, lemma.variants))

    def flagged(self, lemma: Lemma, candidate: Candidate) -> bool:
        """Is it strong or weak as the word list says?"""
        kinds = lemma.flags & {"strong", "weak"}
        file = self.files[candidate.continuation]
        return len(kinds) != 1 or "irregular" in file or any(f"{k}-verbs" in file for k in kinds)

    def of_its_class(self, lemma: Lemma, options: list[Candidate]) -> list[Candidate]:
        """A verb that Clark Hall calls strong is so, and of his class if it can be."""
        if not lemma.strong_class:
            return options
        strong = [c for c in options if "strong" in self.files[c.continuation]]
        own = [c for c in strong if _strong_class(c.continuation) == lemma.strong_class]
        irregular = [c for c in options[:1] if "irregular" in self.files[c.continuation]]
        return irregular or own or strong or options

    def quoted(self, lemma: Lemma, candidate: Candidate) -> int:
        start = self.trial.key(with_last_member(lemma.headword, ""))
        forms = {start + form for form in self.trial.forms(candidate)[""]}
        words = Counter(map(self.trial.key, lemma.quoted))
        return sum(min(words[form], 3) for form in forms)

    def choose(
        self, lemma: Lemma, inherited: list[Candidate], shaped: tuple[Candidate, ...]
    ) -> tuple[Candidate, str]:
        options = self.of_its_class(lemma, list(dict.fromkeys([*inherited, *shaped])))
        stated = {c: self.stated(lemma, c) for c in options if lemma.parts or lemma.variants}
        # A base word's class is kept unless the entry contradicts it outright.
        most = max(stated.values(), default=0)
        options = [
            c
            for c in options
            if stated.get(c, 0) == most or (c in inherited and stated[c] * 2 > most)
        ]
        if lemma.word_class == "V":
            options = [c for c in options if self.flagged(lemma, c)] or options
        best, basis = options[0], "base word" if options[0] in inherited else "shape"
        # ge-bed "prayer" only looks like a compound of bedd.
        is_lengthened = (
            len(best.member) > len(last_member(lemma.headword)) and lemma.word_class != "V"
        )
        # ā-līefan "permit" only looks like a compound of līfan "remain".
        is_unstated = lemma.word_class == "V" and not lemma.parts
        if (basis == "shape" or is_lengthened or is_unstated) and len(options) > 1 and lemma.quoted:
            counts = {option: self.quoted(lemma, option) for option in options}
            rival = max(options, key=counts.__getitem__)
            if counts[rival] >= counts[best] + _QUOTATION_LEAD:
                best, basis = rival, "quotations"
        if lemma.strong_class and basis == "shape":
            basis = "class number"
        if most and lemma.parts and basis != "quotations":
            basis = "genitive" if "genitive" in lemma.parts else "principal parts"
        return best, basis


def _genders(lemma: Lemma, bases: list[Lemma]) -> list[str]:
    if lemma.word_class not in ("N", "Prop"):
        return [""]
    inherited = [inflection.gender for base in bases[:1] for inflection in base.inflections]
    return lemma.genders or inherited[:1] or [shapes.gender_by_shape(last_member(lemma.headword))]


def _all_candidates(lemmas: list[Lemma]) -> Iterator[Candidate]:
    for lemma in lemmas:
        if lemma.stated_class:
            yield Candidate(last_member(lemma.headword), lemma.stated_class)
        is_noun = lemma.word_class in ("N", "Prop")
        for gender in (lemma.genders or ["", "Masc", "Neut", "Fem"]) if is_noun else [""]:
            yield from _by_shape(lemma, gender)


def assign_classes(lemmas: list[Lemma]) -> None:
    """Fill in each lemma's inflections, and respell its last member as its class needs."""
    known = set(_all_candidates(lemmas))
    judge = _Judge(Trial(known), continuation_classes())
    families: dict[tuple[str, str], list[Lemma]] = defaultdict(list)
    for lemma in sorted(lemmas, key=_rank):
        family = families[_family(lemma)]
        bases = _bases(lemma, family)
        spelling = ""
        for gender in _genders(lemma, bases):
            if lemma.stated_class and not lemma.inflections:
                lemma.inflections.append(Inflection(gender, lemma.stated_class, "correction"))
                spelling = last_member(lemma.headword)
                continue
            inherited = [c for base in bases for c in _inherited(lemma, base, gender) if c in known]
            shaped = _by_shape(lemma, gender)
            if spelling:  # a second gender keeps the lemma's spelling
                inherited = [c for c in inherited if c.member == spelling]
                shaped = tuple(c for c in shaped if c.member == spelling)
            if inherited or shaped:
                best, basis = judge.choose(lemma, inherited, shaped)
                lemma.inflections.append(Inflection(gender, best.continuation, basis))
                spelling = best.member
        if spelling and spelling != last_member(lemma.headword):
            lemma.respell(with_last_member(lemma.headword, spelling))
        if lemma.inflections:
            family.append(lemma)
