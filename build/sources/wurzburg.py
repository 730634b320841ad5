"""Adrian Doyle's lexicon of the Würzburg glosses: their lemmas, with each form's count."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from oefst.errors import FileError
from oefst.files.decoding import read_source


class Lemma(NamedTuple):
    headword: str
    upos: str
    forms: Counter[str]
    """A compound verb's first preverb is a word of its own, and is not in these."""


def read_lemmas(folder: Path) -> Iterator[Lemma]:
    """Raises FileError."""
    path = folder / "wurzburg-lookup.json"
    try:
        for headword, _, upos, _, forms in json.loads(read_source(path)):
            counts = Counter({form: len(places) for form, places in forms})
            yield Lemma(headword.partition("_")[0], upos, counts)
    except (ValueError, TypeError) as error:
        raise FileError(f"{path}: this is not the lexicon of the glosses: {error}") from None
