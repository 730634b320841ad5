"""This module carries a model's weights over from an earlier release's lemmas to today's."""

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
    """Return a random field's weights, with each also under its lemma's present spelling."""
    weights = {feature: dict(by_label) for feature, by_label in model.weights.items()}
    for feature, by_label in model.weights.items():
        new_feature = _renamed(feature, names)
        for label, weight in by_label.items():
            if feature.startswith("l:"):  # here the part of speech is the label
                new_feature = f"l:{names.get((feature[2:], label), feature[2:])}"
            new_label = _renamed(label, names) if ":" in label else label
            weights.setdefault(new_feature, {}).setdefault(new_label, weight)
    return weights


def _renamed_adaptation(adaptation: Adaptation, morphology: Morphology) -> Adaptation:
    """Move each weight of a former lexeme to today's. Where two words merged, theirs add up."""
    names = {}
    for name, lexeme in morphology.lexemes.renamed():
        tags = "".join(tag for tag in tags_in(name) if not homograph_number(tag))
        number = max(map(homograph_number, tags_in(name)), default=0)
        former = f"{name.partition('+')[0]}{tags}{number or ''}"
        names[former] = f"{lexeme.lemma}{lexeme.tags}{lexeme.homograph or ''}"
    weights: dict[str, float] = {}
    for feature, weight in adaptation.weights.items():
        start, _, last = feature.rpartition(" ")
        current = f"{start} {names[last]}" if last in names else feature
        weights[current] = weights.get(current, 0.0) + weight
    return replace(adaptation, weights=weights)


def with_todays_lemmas(model: Model, morphology: Morphology) -> Model:
    """Return the model with what it learnt of former lemmas known under today's names too."""
    if model.weights:
        model = replace(model, weights=_renamed_weights(model, _todays_lemmas(morphology)))
    if model.lessons.weights:
        model = replace(model, lessons=_renamed_adaptation(model.lessons, morphology))
    return model
