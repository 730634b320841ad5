"""Carrying a model's weights over from the lemmas of an earlier release to today's."""

from collections.abc import Mapping
from dataclasses import replace

from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import homograph_number
from oefst.lookup.tagset import tags_in
from oefst.tagger.adaptation import Adaptation
from oefst.tagger.model import Model

_Names = Mapping[tuple[str, str], str]


def _todays_lemmas(morphology: Morphology) -> dict[tuple[str, str], str]:
    """Map each former lemma and its part of speech to today's spelling of that lemma."""
    names: dict[tuple[str, str], str] = {}
    for name, lexeme in sorted(morphology.lexemes.renamed(), key=lambda pair: pair[1].prior):
        lemma, upos = name.partition("+")[0], morphology.tagset.upos(tags_in(name))
        if lemma != lexeme.lemma:
            names.setdefault((lemma, upos), lexeme.lemma)
    return names


def _renamed(text: str, names: _Names) -> str:
    """Respell the lemma in a feature, which names it beside its part of speech, with colons."""
    parts = text.split(":")
    for at, part in enumerate(parts):
        for upos in (*parts[at - 1 : at], *parts[at + 1 : at + 2]):
            parts[at] = names.get((part, upos), parts[at])
    return ":".join(parts)


def _renamed_weights(model: Model, names: _Names) -> dict[str, dict[str, float]]:
    weights = {clue: dict(own) for clue, own in model.weights.items()}
    for clue, own in model.weights.items():
        new_clue = _renamed(clue, names)
        for aspect, weight in own.items():
            if clue.startswith("l:"):  # here the part of speech is the aspect
                new_clue = f"l:{names.get((clue[2:], aspect), clue[2:])}"
            new_aspect = _renamed(aspect, names) if ":" in aspect else aspect
            weights.setdefault(new_clue, {}).setdefault(new_aspect, weight)
    return weights


def _renamed_lessons(lessons: Adaptation, morphology: Morphology) -> Adaptation:
    """Move each weight of a former lexeme to today's. Where two words merged, theirs add up."""
    names = {}
    for name, lexeme in morphology.lexemes.renamed():
        tags = "".join(tag for tag in tags_in(name) if not homograph_number(tag))
        number = max(map(homograph_number, tags_in(name)), default=0)
        former = f"{name.partition('+')[0]}{tags}{number or ''}"
        names[former] = f"{lexeme.lemma}{lexeme.tags}{lexeme.homograph or ''}"
    weights: dict[str, float] = {}
    for feature, weight in lessons.weights.items():
        start, _, last = feature.rpartition(" ")
        current = f"{start} {names[last]}" if last in names else feature
        weights[current] = weights.get(current, 0.0) + weight
    return replace(lessons, weights=weights)


def with_todays_lemmas(model: Model, morphology: Morphology) -> Model:
    """Return the model with what it learnt of former lemmas known under today's names too."""
    if model.weights:
        model = replace(model, weights=_renamed_weights(model, _todays_lemmas(morphology)))
    if model.lessons.weights:
        model = replace(model, lessons=_renamed_lessons(model.lessons, morphology))
    return model
