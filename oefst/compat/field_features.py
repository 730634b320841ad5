"""This module makes a conditional random field's features and labels. Each pair has a weight.

A feature is a fact about the word, about its sentence, or about the reading before. A label is a
fact about the reading. Nothing here knows a language: it goes by the Universal Dependencies values
that the grammar gives its tags.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from operator import itemgetter
from typing import NamedTuple

from oefst.text.tagged import Candidate, Cohort, read_features

_CLOSED = frozenset({"ADP", "DET", "PRON", "CCONJ", "SCONJ", "PART", "AUX", "PUNCT"})
_NOMINAL = frozenset({"NOUN", "PROPN", "ADJ", "DET", "PRON", "NUM"})
_CLAUSE_BREAKS = frozenset({"PUNCT", "CCONJ", "SCONJ"})
_COMMON_PRIOR = 3.6  # a word this common gets weights of its own, as a function word does
_REACH = 5  # how many words a preposition bears on
_PLAUSIBLE = 2.5  # a reading shows in an outline if it weighs no more than this above the best

WeightKey = tuple[str, str]
"""A feature and a label."""


class State(NamedTuple):
    """A state is as much of a reading as its neighbours can see."""

    name: str
    """The reading's part of speech, with its lemma if it is a function word."""
    upos: str
    tags: str
    features: str


EDGE = State("#", "#", "", "")


def state_of(reading: Candidate) -> State:
    is_common = reading.lexeme.prior < _COMMON_PRIOR and reading.source in ("lexicon", "variant")
    name = (
        f"{reading.upos}:{reading.lemma}" if reading.upos in _CLOSED or is_common else reading.upos
    )
    return State(name, reading.upos, reading.tags, reading.features)


@lru_cache(2**14)
def _values(state: State) -> dict[str, str]:
    """Return a state's UD features, with blanks for those missing, and its `form` and `kind`."""
    feats = read_features(state.features)
    form = feats.get("Mood") or feats.get("VerbForm", "") + feats.get("Tense", "")
    kind = "nominal" if state.upos in _NOMINAL else state.upos
    return (
        dict.fromkeys(("Case", "Number", "Gender", "Person", "Tense"), "")
        | feats
        | {"form": form, "kind": kind}
    )


@lru_cache(2**14)
def labels(state: State) -> tuple[str, ...]:
    """Return the labels that a feature of the sentence can bear on."""
    values = _values(state)
    names = [state.upos]
    if values["Case"]:
        names += [f"c:{values['Case']}", f"c:{values['kind']}:{values['Case']}:{values['Number']}"]
    if values["form"]:
        names += [
            f"v:{values['form']}",
            f"v:{values['form']}:{values['Person']}:{values['Number']}",
        ]
    if values["form"] and values["Person"]:
        names.append(f"p:{values['Person']}")
    return tuple(names)


@lru_cache(2**14)
def fine_labels(state: State) -> tuple[str, ...]:
    """Return the labels that the word itself, or the reading before it, can bear on."""
    values = _values(state)
    single_tags = (f"t:{state.upos}+{tag}" for tag in state.tags.split("+")[2:])
    return (*labels(state), f"n:{state.name}", f"u:{state.upos}:{values['Case']}", *single_tags)


@lru_cache(2**14)
def agreement_state(state: State) -> State:
    """Return as much of a state as agreement turns on."""
    case, number, gender, person = itemgetter("Case", "Number", "Gender", "Person")(_values(state))
    person = person or ("3" if case else "")
    features = f"Case={case}|Number={number}|Gender={gender}|Person={person}"
    return State("", state.upos, "", features)


def features_before(state: State) -> tuple[str, ...]:
    """Return the features by which a reading bears on the fine labels of the next."""
    values = _values(state)
    return f"<{state.upos}", f"<n:{state.name}", f"<{state.upos}:{values['Case']}:{values['form']}"


def feature_after(state: State) -> str:
    """Return the feature by which a reading bears on the inflection of the one before."""
    return f">n:{state.name}"


def agreement_keys(before: State, after: State) -> list[WeightKey]:
    """Return the keys of the weights for how two neighbouring agreement states agree."""
    a, b = _values(before), _values(after)
    case, number, gender, person = (
        "?" if not (a[name] and b[name]) else "=" if a[name] == b[name] else "≠"
        for name in ("Case", "Number", "Gender", "Person")
    )
    if case != "?":
        names = [case + number + gender, f"case{case}"]
    else:
        names = [f"{a['Case']}{b['Case']}{number}{person}"] if number != "?" else []
    kinds = ("", f":{before.upos}", f">{after.upos}", f":{before.upos}:{after.upos}")
    return [(f"agree{kind}", label) for kind in kinds for label in names]


def reading_keys(state: State, source: str, is_capital: bool) -> list[WeightKey]:
    """Return the keys of the weights for a reading's state and source, whatever its word."""
    return [
        *product([""], (*fine_labels(state), state.tags)),
        (f"s:{source}", state.upos),
        (f"s:{source}", "capital" if is_capital else "small"),
    ]


def form_keys(plain: str, lemma: str, state: State) -> list[WeightKey]:
    """Return the keys of the weights for a lemma and `plain`, the word without case or marks."""
    return [
        (f"w:{plain}", f"{lemma}:{state.upos}"),
        *product((f"w:{plain}", f"e:{plain[-2:]}"), labels(state)),
        (f"l:{lemma}", state.upos),
    ]


class Outline(NamedTuple):
    """An outline is what the rest of a sentence sees of a word, before any reading is chosen."""

    plain: str
    upos: str
    """The part of speech of the likeliest reading, from which the next two fields come too."""
    name: str
    verb: str
    """The word's number, if it is a finite verb."""
    cases: str
    """The cases that the word may well have."""
    subject: str
    """The word's person and number, if it may well be nominative."""
    is_capital: bool


def outline(cohort: Cohort, plain: str) -> Outline:
    best = cohort.readings[0]
    state = state_of(best)
    likely = [_values(state_of(x)) for x in cohort.readings if x.weight <= best.weight + _PLAUSIBLE]
    best_values = likely[0]
    cases = "".join(sorted({values["Case"][:1] for values in likely}))
    is_finite = best_values.get("VerbForm") == "Fin"
    is_subject = best_values["Case"] == "Nom" and (cases == "N" or best.upos == "PRON")
    return Outline(
        plain,
        best.upos,
        state.name,
        f"{best_values['Number']}" if is_finite else "",
        cases,
        f"{best_values['Person'] or 3}{best_values['Number']}" if is_subject else "",
        cohort.word[:1].isupper(),
    )


_OUTSIDE = Outline("#", "#", "#", "", "", "", False)


def sentence_features(words: Sequence[Outline]) -> list[list[str]]:
    """Return the features that the sentence gives each of its words."""
    padded = [_OUTSIDE, _OUTSIDE, *words, _OUTSIDE, _OUTSIDE]
    features: list[list[str]] = []
    opener = verb = subject = preposition = ""
    earlier: list[tuple[str, str]] = []
    distance = 0
    for at, word in enumerate(words, 2):
        last, following = padded[at - 1], padded[at + 1]
        features.append(
            [
                f"-1:{last.plain}",
                f"+1:{following.plain}",
                f"-2:{padded[at - 2].name}:{last.upos}",
                f"+2:{following.upos}:{padded[at + 2].upos}",
                f"+c:{following.upos}:{following.cases}{following.verb}",
                f"prep:{preposition if distance < _REACH else ''}",
                f"opener:{opener}",
                f"verb:{verb}",
                f"subject:{subject}",
                f"clause:{bool(subject)}:{bool(verb)}",
                f"capital:{word.is_capital}:{last.upos in ('#', 'PUNCT')}",
                f"{word.plain}>{following.upos}{following.cases}",
                f"{word.plain}<{last.upos}",
            ]
        )
        earlier.append((verb, subject))
        if word.upos in _CLAUSE_BREAKS:
            opener, verb, subject = word.name, "", ""
        verb = f"{word.name}:{word.verb}" if word.verb else verb
        subject = word.subject or subject
        distance += 1
        if word.upos == "ADP":
            preposition, distance = word.name, 0
        elif word.upos not in _NOMINAL or (word.upos == "NOUN" and "G" not in word.cases):
            preposition = ""
    verb = subject = ""
    for word, row in zip(reversed(words), reversed(features), strict=True):
        earlier_verb, earlier_subject = earlier.pop()
        # A clause with a verb and no other subject wants one.
        need = f"need:{earlier_verb or verb}:{bool(earlier_subject or subject)}"
        row += [f"verb after:{verb}", f"subject after:{subject}", need]
        if word.upos in _CLAUSE_BREAKS:
            verb = subject = ""
        verb = f"{word.name}:{word.verb}" if word.verb else verb
        subject = word.subject or subject
    return features
