"""Which of a lemma's other spellings need listing, and which form of a cell is the usual one."""

from collections import Counter

from build.lemmas import Lemma
from build.spelling import joined
from build.stems import owners
from oefst import Analyser

_LIKELY_SPELLING = 4.5  # a filter that costs more would leave no allowance for a second
_PARTICIPLE = "+V+PstPtc"
_PREFIX = "ge"
_AMBIGUOUS_SHARE = 0.3
_BOUNDARIES = str.maketrans("", "", "^-=")


def drop_filtered_variants(lemmas: list[Lemma], analyser: Analyser) -> None:
    """`analyser` has these lemmas without their variants."""
    owner = owners(lemmas)

    def is_given(lemma: Lemma, variant: str) -> bool:
        return any(
            owner(reading.lexeme) is lemma and path.weight <= _LIKELY_SPELLING
            for reading in analyser.analyse(joined(variant), guess=False)
            if (path := reading.members[0].path).standard.translate(_BOUNDARIES) == reading.lemma
        )

    for lemma in lemmas:
        lemma.variants = [x for x in dict.fromkeys(lemma.variants) if not is_given(lemma, x)]


def settle_participles(lemmas: list[Lemma], analyser: Analyser, words: Counter[str]) -> None:
    """A past participle has ge- first if texts mostly write it so, or if no text has the
    participle and the verb is found with ge-."""
    key, owner = analyser.morphology.alphabet.key, owners(lemmas)
    counts: Counter[str] = Counter()
    for word, count in words.items():
        counts[key(word)] += count
    verbs = {joined(lemma.headword) for lemma in lemmas if lemma.word_class == "V"}
    for lemma in lemmas:
        name = joined(lemma.headword)
        if lemma.word_class != "V" or "-" in lemma.headword or "=" in lemma.headword:
            continue
        forms = [
            form.form
            for form in analyser.forms(name + _PARTICIPLE, guess=False)
            if form.tags == _PARTICIPLE and owner(form.lexeme) is lemma
        ]
        bare = [form for form in forms if _PREFIX + form in forms]
        # The bare form is often an infinitive or a subjunctive too, unless it has its own stem.
        others = {key(x) for x in analyser.generate(f"{name}+V+Sbjv+Pl", guess=False)}
        share = _AMBIGUOUS_SHARE if bare and key(bare[0]) in others else 1
        with_prefix = sum(counts[key(_PREFIX + form)] for form in bare)
        without = share * sum(counts[key(form)] for form in bare)
        takes_prefix = (
            with_prefix >= without if with_prefix + without >= 1 else _PREFIX + name in verbs
        )
        lemma.usual = [] if takes_prefix else bare[:1]
