"""Carrying a model's weights over from the lemmas of an earlier release to today's."""

from dataclasses import replace

from oefst.lookup.storage import Morphology
from oefst.lookup.tagset import tags_in
from oefst.tagger.model import Model


def _renamed(text: str, names: dict[tuple[str, str], str]) -> str:
    """A clue or an aspect names a lemma beside its part of speech, parted by colons."""
    parts = text.split(":")
    for at, part in enumerate(parts):
        for upos in (*parts[at - 1 : at], *parts[at + 1 : at + 2]):
            parts[at] = names.get((part, upos), parts[at])
    return ":".join(parts)


def with_todays_lemmas(model: Model, morphology: Morphology) -> Model:
    """What the model knows under a former name it also knows under today's, unless it has both."""
    if not model.weights:
        return model
    names: dict[tuple[str, str], str] = {}
    for name, lexeme in sorted(morphology.lexemes.renamed(), key=lambda pair: pair[1].prior):
        lemma, upos = name.partition("+")[0], morphology.tagset.upos(tags_in(name))
        if lemma != lexeme.lemma:
            names.setdefault((lemma, upos), lexeme.lemma)
    if not names:
        return model
    weights = {clue: dict(own) for clue, own in model.weights.items()}
    for clue, own in model.weights.items():
        new_clue = _renamed(clue, names)
        for aspect, weight in own.items():
            if clue.startswith("l:"):  # here the part of speech is the aspect
                new_clue = f"l:{names.get((clue[2:], aspect), clue[2:])}"
            new_aspect = _renamed(aspect, names) if ":" in aspect else aspect
            weights.setdefault(new_clue, {}).setdefault(new_aspect, weight)
    return replace(model, weights=weights)
