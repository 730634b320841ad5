"""What a conditional random field sees. Each weight belongs to a clue and an aspect of a reading.

A clue is a fact about the word, about its sentence, or about the reading before. Nothing here
knows a language: it goes by the Universal Dependencies values that the grammar gives its tags.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from oefst.text.tagged import Candidate, Cohort, read_features

_CLOSED = frozenset({"ADP", "DET", "PRON", "CCONJ", "SCONJ", "PART", "AUX", "PUNCT"})
_NOMINAL = frozenset({"NOUN", "PROPN", "ADJ", "DET", "PRON", "NUM"})
_CLAUSE_BREAKS = frozenset({"PUNCT", "CCONJ", "SCONJ"})
_COMMON_PRIOR = 3.6  # a word this common has its own habits, as a function word has
_REACH = 5

Feature = tuple[str, str]
"""A clue and an aspect."""


class State(NamedTuple):
    """As much of a reading as its neighbours can see."""

    name: str
    """Its part of speech, with its lemma if it is a function word."""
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
    feats = read_features(state.features)
    form = feats.get("Mood") or feats.get("VerbForm", "") + feats.get("Tense", "")
    kind = "nominal" if state.upos in _NOMINAL else state.upos
    return (
        dict.fromkeys(("Case", "Number", "Gender", "Person", "Tense"), "")
        | feats
        | {"form": form, "kind": kind}
    )


@lru_cache(2**14)
def aspects(state: State) -> tuple[str, ...]:
    """What a clue from the sentence can bear on."""
    v = _values(state)
    found = [state.upos]
    if v["Case"]:
        found += [f"c:{v['Case']}", f"c:{v['kind']}:{v['Case']}:{v['Number']}"]
    if v["form"]:
        found += [f"v:{v['form']}", f"v:{v['form']}:{v['Person']}:{v['Number']}"]
    if v["form"] and v["Person"]:
        found.append(f"p:{v['Person']}")
    return tuple(found)


@lru_cache(2**14)
def fine_aspects(state: State) -> tuple[str, ...]:
    """What the word itself, or the reading before it, can bear on."""
    v = _values(state)
    single_tags = (f"t:{state.upos}+{tag}" for tag in state.tags.split("+")[2:])
    return (*aspects(state), f"n:{state.name}", f"u:{state.upos}:{v['Case']}", *single_tags)


@lru_cache(2**14)
def outlook(state: State) -> State:
    """As much of a state as agreement turns on."""
    v = _values(state)
    person = v["Person"] or ("3" if v["Case"] else "")
    features = f"Case={v['Case']}|Number={v['Number']}|Gender={v['Gender']}|Person={person}"
    return State("", state.upos, "", features)


def clues_before(state: State) -> tuple[str, ...]:
    """What a reading says about the fine aspects of the next."""
    v = _values(state)
    return f"<{state.upos}", f"<n:{state.name}", f"<{state.upos}:{v['Case']}:{v['form']}"


def clue_after(state: State) -> str:
    """What a reading says about the inflection of the one before."""
    return f">n:{state.name}"


def agreement_features(before: State, after: State) -> list[Feature]:
    """Of two outlooks."""
    a, b = _values(before), _values(after)
    case, number, gender, person = (
        "?" if not (a[name] and b[name]) else "=" if a[name] == b[name] else "≠"
        for name in ("Case", "Number", "Gender", "Person")
    )
    if case != "?":
        found = [case + number + gender, f"case{case}"]
    else:
        found = [f"{a['Case']}{b['Case']}{number}{person}"] * (number != "?")
    kinds = ("", f":{before.upos}", f">{after.upos}", f":{before.upos}:{after.upos}")
    return [(f"agree{kind}", aspect) for kind in kinds for aspect in found]


def reading_features(state: State, source: str, is_capital: bool) -> list[Feature]:
    return [
        *product([""], (*fine_aspects(state), state.tags)),
        (f"s:{source}", state.upos),
        (f"s:{source}", "capital" if is_capital else "small"),
    ]


def form_features(plain: str, lemma: str, state: State) -> list[Feature]:
    """`plain` is the word without its case and marks."""
    return [
        (f"w:{plain}", f"{lemma}:{state.upos}"),
        *product((f"w:{plain}", f"e:{plain[-2:]}"), aspects(state)),
        (f"l:{lemma}", state.upos),
    ]


class Outline(NamedTuple):
    """What the other words of a sentence see of a word, before any reading is chosen."""

    plain: str
    upos: str
    """Of its likeliest reading, as are the next two."""
    name: str
    verb: str
    """Its mood, number and person, if it is a finite verb."""
    cases: str
    """The cases that it may well have."""
    subject: str
    """Its person and number, if it may well be nominative."""
    is_capital: bool


def outline(cohort: Cohort, plain: str) -> Outline:
    best = cohort.readings[0]
    state = state_of(best)
    likely = [_values(state_of(r)) for r in cohort.readings if r.weight <= best.weight + 2.5]
    v = likely[0]
    cases = "".join(sorted({values["Case"][:1] for values in likely}))
    is_finite = v.get("VerbForm") == "Fin"
    is_subject = v["Case"] == "Nom" and (cases == "N" or best.upos == "PRON")
    return Outline(
        plain,
        best.upos,
        state.name,
        f"{v['Number']}" if is_finite else "",
        cases,
        f"{v['Person'] or 3}{v['Number']}" if is_subject else "",
        cohort.word[:1].isupper(),
    )


_OUTSIDE = Outline("#", "#", "#", "", "", "", False)


def sentence_features(words: Sequence[Outline]) -> list[list[str]]:
    """The clues that the sentence gives about each of its words."""
    padded = [_OUTSIDE, _OUTSIDE, *words, _OUTSIDE, _OUTSIDE]
    clues: list[list[str]] = []
    opener = verb = subject = preposition = ""
    earlier: list[tuple[str, str]] = []
    distance = 0
    for at, word in enumerate(words, 2):
        last, following = padded[at - 1], padded[at + 1]
        clues.append(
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
    for word, own in zip(reversed(words), reversed(clues), strict=True):
        earlier_verb, earlier_subject = earlier.pop()
        # A clause with a verb and no other subject wants one.
        need = f"need:{earlier_verb or verb}:{bool(earlier_subject or subject)}"
        own += [f"verb after:{verb}", f"subject after:{subject}", need]
        if word.upos in _CLAUSE_BREAKS:
            verb = subject = ""
        verb = f"{word.name}:{word.verb}" if word.verb else verb
        subject = word.subject or subject
    return clues
