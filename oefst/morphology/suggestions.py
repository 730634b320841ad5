"""This module suggests what a query may have meant, when the lexicon lacks its lemma."""

from collections.abc import Sequence

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.storage import Morphology
from oefst.lookup.tagset import WORD_CLASS, tags_in
from oefst.morphology.english import glossed_as
from oefst.morphology.queries import Query
from oefst.morphology.readings import Reading

_MAX_SUGGESTIONS = 3


def likely_lemmas(query: Query, readings: Sequence[Reading], morphology: Morphology) -> list[str]:
    """Return a few lemmas, of the word class that was asked for, that the query may have meant.

    The query's lemma is a form of each, or else its English, or else nearly a form. `readings`
    are those of that lemma as a word.
    """
    tagset = morphology.tagset
    classes = {tag for tag in query.tags if tagset.category(tag) == WORD_CLASS}

    def by_source(*sources: str) -> list[Lexeme]:
        return [reading.lexeme for reading in readings if reading.source in sources]

    meanings = glossed_as(query.lemma, morphology.lexemes, False)
    for lexemes in (by_source("lexicon"), meanings, by_source("variant", "edit")):
        fitting = (x.lemma for x in lexemes if classes <= set(tags_in(x.tags)))
        if lemmas := [lemma for lemma in dict.fromkeys(fitting) if lemma != query.lemma]:
            return lemmas[:_MAX_SUGGESTIONS]
    return []
