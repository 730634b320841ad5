"""This package compiles a user's lexicon into a small transducer beside the grammar's."""

import warnings
from contextlib import suppress
from pathlib import Path

from oefst.errors import ReadingWarning, TransducerError
from oefst.files import cache
from oefst.lookup import storage
from oefst.lookup.storage import Morphology
from oefst.lookup.union import union
from oefst.user_lexicon.table import read_table

_REVISION = 1  # of how a row becomes entries, so that what an older oefst kept is not used


def with_user_lexicon(morphology: Morphology, fst: Path, table: Path) -> Morphology:
    """Return `morphology`, which was read from `fst`, with the words of a user's table added.

    Raises FileError, or a GrammarError that names each bad row.
    """
    rows = read_table(table)
    if not rows:
        warnings.warn(f"{table}: warning: the table has no words", ReadingWarning, stacklevel=3)
        return morphology
    key = f"own words {_REVISION} {morphology.source_digest} {[row[1:] for row in rows]}"
    with suppress(TransducerError):
        return union(morphology, storage.from_bytes(cache.fetch(key) or b"", ""))
    from oefst.user_lexicon.building import compile_rows  # lookup never imports pyfoma

    user_morphology = compile_rows(rows, morphology, fst)
    cache.keep(key, storage.to_bytes(user_morphology))
    return union(morphology, user_morphology)
