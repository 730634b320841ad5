"""This module tells a student why a word is not spelt as the grammar books have it."""

from collections.abc import Sequence

from oefst.morphology.readings import Change, Reading


def _either(names: Sequence[str]) -> str:
    """Join names as alternatives: "a, b or c"."""
    return " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _change(change: Change) -> str:
    _, standard, written = change
    if not written:
        return f"‘{standard}’ is left out"
    return f"‘{written}’ is written for ‘{standard}’"


def _kind_of_spelling(changes: Sequence[Change]) -> str:
    """Return a phrase such as "a late or Kentish spelling"."""
    filters = [change.filter for change in changes]
    dialects = dict.fromkeys(name for filter_ in filters for name in filter_.dialects)
    shared = [name for name in dialects if all(name in filter_.dialects for filter_ in filters)]
    if not shared:
        return "another spelling"
    return f"{'an' if shared[0][0].lower() in 'aeiou' else 'a'} {_either(shared)} spelling"


def spelling_note(reading: Reading) -> str:
    """Return how a reading's standard form becomes the word, or nothing if it is that form."""
    explanation = reading.explain()
    if reading.source != "variant" and not explanation.changes:
        return ""
    changes = ", and ".join(dict.fromkeys(map(_change, explanation.changes)))
    kind = _kind_of_spelling(explanation.changes)
    note = f"{kind} of {explanation.standard}"
    return f"{note}: {changes}" if changes else note


def formation_note(reading: Reading) -> str:
    """Return what a word that the dictionary lacks is made of, or nothing if it has one member."""
    members = [x for x in reading.explain().members if x.lemma]
    parts = (f"{x.lemma} ‘{x.short_gloss}’" if x.gloss else x.lemma for x in members)
    return f"Not in the dictionary, but made of {' and '.join(parts)}." if len(members) > 1 else ""
