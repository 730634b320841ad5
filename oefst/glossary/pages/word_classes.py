"""This module lists the word classes and parses that a teacher can pick for a typed-in word."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from oefst.glossary.pages.paradigms import cell_record, is_plausible_cell
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.symbols import ANY_STEM
from oefst.lookup.tagset import tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.parses import word_class

_MODELS = 3  # how many of a class's commonest model words are sampled
_SAMPLE = 9  # how many lexemes are inflected, shared among those models
_MIN_SHARE = 0.4  # a cell is usual if this share of a model's sample has it


def _usual_cells(members: Sequence[Lexeme], analyser: WordAnalyser) -> list[str]:
    """Return the cells that are usual in the commonest paradigms of a class, the plainest first."""
    tagset, cells = analyser.morphology.tagset, set[str]()
    models = Counter(lexeme.model for lexeme in members).most_common(_MODELS)
    for model, _ in models:
        sample = [lexeme for lexeme in members if lexeme.model == model][: _SAMPLE // len(models)]
        paradigms = (analyser.forms(lexeme.name, guess=False) for lexeme in sample)
        counts = Counter(cell for forms in paradigms for cell in {form.tags for form in forms})
        cells |= {cell for cell, count in counts.items() if count >= _MIN_SHARE * len(sample)}
    offered = (x for x in cells if x.startswith(members[0].tags) and is_plausible_cell(x, tagset))
    return sorted(offered, key=lambda cell: tagset.order(tags_in(cell)))


@lru_cache(2)
def word_classes(analyser: WordAnalyser) -> list[dict[str, Any]]:
    """Return each kind of word that the lexicon has, with its name and its cells."""
    tagset, members = analyser.morphology.tagset, defaultdict[str, list[Lexeme]](list)
    for lexeme in sorted(analyser.morphology.lexemes, key=lambda lexeme: lexeme.prior):
        if lexeme.tags and ANY_STEM not in lexeme.lemma:
            members[lexeme.tags].append(lexeme)
    known = [tags for tags in members if set(tags_in(tags)) <= tagset.tags.keys()]
    kinds = {tags: word_class(members[tags][0], tagset) for tags in known}
    # A class such as uton's goes by the name of a wider one, which the menu offers in its place.
    narrow = {
        x for x in known if any(x.startswith(f"{y}+") and kinds[x] == kinds[y] for y in known)
    }
    classes, kind_counts = [], Counter(kinds[tags] for tags in known if tags not in narrow)
    for tags in sorted(known, key=lambda tags: tagset.order(tags_in(tags))):
        kind, cells = kinds[tags], _usual_cells(members[tags], analyser)
        name = f"{kind}, {tagset.label(tags_in(tags)[-1])}" if kind_counts[kind] > 1 else kind
        record = {"tags": tags, "kind": kind, "name": name, "isHidden": tags in narrow}
        records = [cell_record(cell, members[tags][0], tagset) for cell in cells]
        if records:
            classes.append(record | {"cells": records})
    return classes
