"""This module reads Adrian Doyle's lexicon of the Würzburg glosses."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from oefst.errors import FileError
from oefst.files.decoding import read_source


class Lemma(NamedTuple):
    """A lemma of the glosses has a part of speech and a count of each of its forms."""

    headword: str
    upos: str
    forms: Counter[str]
    """The forms' counts. They omit a compound verb's first preverb, which is a separate word."""


def read_lemmas(folder: Path) -> Iterator[Lemma]:
    """Yield the lemmas of the glosses. Raises FileError if the file is not their lexicon."""
    path = folder / "wurzburg-lookup.json"
    try:
        for headword, _, upos, _, forms in json.loads(read_source(path)):
            counts = Counter({form: len(places) for form, places in forms})
            yield Lemma(headword.partition("_")[0], upos, counts)
    except (ValueError, TypeError) as error:
        raise FileError(f"{path}: this is not the lexicon of the glosses: {error}") from None
