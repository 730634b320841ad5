"""This module finds the words that a lemma of an earlier release stands for today."""

from collections.abc import Iterator

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import homograph_number
from oefst.lookup.tagset import tags_in
from oefst.morphology.queries import Query


def formerly_named(query: Query, morphology: Morphology) -> Iterator[tuple[Lexeme, list[str]]]:
    """Yield each lexeme that the query once named, with the tags that it had under that name."""
    category = morphology.tagset.category
    asked = {category(tag): tag for tag in query.tags}
    for name, lexeme in morphology.lexemes.formerly(query.lemma):
        old = tags_in(name)
        number = max(map(homograph_number, old), default=0)
        if query.homograph in (0, number) and all(asked.get(category(x), x) == x for x in old):
            yield lexeme, old
