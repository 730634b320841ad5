"""This module explains how a reading came about."""

import re
from collections.abc import Iterator, Mapping, Sequence

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.paths import Path
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import ANY_STEM, is_variant_mark
from oefst.lookup.transducer import Filter
from oefst.morphology.readings import Change, Explanation, Member, Reading

_BASES = {
    "principal parts": "the principal parts in its dictionary entry",
    "genitive": "the genitive in its dictionary entry",
    "class number": "the class that Clark Hall gives it",
    "elements": "the second element of the name",
    "base word": "the word from which it is made",
    "quotations": "the forms in its entry's quotations",
    "shape": "its shape and gender",
    "correction": "the grammars",
    "own word": "your table of words",
    "last part": "its last part",
    "ending": "its ending alone",
}


def changes_of(path: Path, filters: Mapping[str, Filter], boundaries: str) -> Iterator[Change]:
    """Yield each use of a filter on a path, with the standard letters and the written ones.

    The arcs that follow a filter's arc and write nothing are letters that it swallowed.
    """
    letters = [x for x in path.labels if x.standard and x.standard not in boundaries]
    for start, label in enumerate(letters):
        if label.filter:
            rest = letters[start + 1 :]
            end = next((n for n, x in enumerate(rest) if x.lower or x.filter), len(rest))
            old = label.standard + "".join(x.standard for x in rest[:end])
            yield Change(filters[label.filter], old, label.lower)


def why_paradigm(lexeme: Lexeme) -> str:
    """Say after which model a lexeme inflects, and on what evidence."""
    if not lexeme.model and not lexeme.basis:
        return ""
    like = f"like {lexeme.model}" if lexeme.model not in ("", lexeme.lemma.lower()) else "its own"
    return f"{like}, from {_BASES.get(lexeme.basis, lexeme.basis)}" if lexeme.basis else like


def explain(
    reading: Reading,
    members: Sequence[Member],
    morphology: Morphology,
    standard_forms: Sequence[str],
    note: str,
) -> Explanation:
    """Return a reading's explanation. `standard_forms` are those of its last member's cell."""
    boundaries = morphology.alphabet.boundaries
    filters = {filter_.name: filter_ for filter_ in morphology.filters}
    paths = [member.path for member in members]
    cut = re.compile(f"[{re.escape(boundaries)}\0]")
    parts = tuple(filter(None, cut.split("\0".join(path.standard for path in paths))))
    parts = tuple(part.replace(ANY_STEM, members[0].stem or ANY_STEM) for part in parts)
    standard, spelling = "".join(parts), ""
    if any(is_variant_mark(label.upper) for label in paths[-1].labels) and standard_forms:
        spelling = f"the lexicon lists {standard} as a variant"
        start = "".join(morphology.alphabet.without_boundaries(x.standard) for x in paths[:-1])
        standard = start + standard_forms[0]
    if reading.source == "edit":
        spelling = f"no rule gives it; the nearest form is {paths[0].form}"
    return Explanation(
        standard,
        parts,
        tuple(member.lexeme for member in members),
        tuple(change for path in paths for change in changes_of(path, filters, boundaries)),
        "; ".join(filter(None, [note, spelling])),
        why_paradigm(reading.lexeme),
    )
