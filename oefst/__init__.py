"""A finite-state morphological analyser and generator for Old English.

>>> import oefst
>>> oefst.generate("stān+N+Pl+Dat")
['stānum']
"""

import os
from functools import cache
from pathlib import Path

from oefst import shipped
from oefst.analyser import DEFAULT_LIMIT, Analyser
from oefst.errors import (
    FileError,
    GrammarError,
    OefstError,
    OptionError,
    QueryError,
    TransducerError,
    WordError,
)
from oefst.lookup import storage
from oefst.lookup.lexemes import Lexeme
from oefst.paradigms import Paradigm
from oefst.readings import Analysis, Explanation, Form

__version__ = "0.1.0"

__all__ = [
    "Analyser",
    "Analysis",
    "Explanation",
    "FileError",
    "Form",
    "GrammarError",
    "Lexeme",
    "OefstError",
    "OptionError",
    "Paradigm",
    "QueryError",
    "TransducerError",
    "WordError",
    "analyse",
    "analyze",
    "generate",
    "load",
    "paradigm",
]


@cache
def _load_shipped(language: str) -> Analyser:
    return Analyser(storage.read(shipped.transducers()[language]))


def load(source: str | os.PathLike[str] = shipped.DEFAULT_LANGUAGE) -> Analyser:
    """Open a shipped language by its code, or a transducer file by its path."""
    languages = shipped.transducers()
    if isinstance(source, str) and source in languages:
        return _load_shipped(source)
    if isinstance(source, str) and source.isalpha() and not os.path.exists(source):
        raise TransducerError(f"no language or file {source}; oefst has {', '.join(languages)}")
    return Analyser(storage.read(Path(source)))


def analyse(
    word: str, *, strict: bool = False, dialect: str | None = None, guess: bool = True
) -> list[Analysis]:
    """The readings of an Old English word, best first. See `Analyser.analyse`."""
    return load().analyse(word, strict=strict, dialect=dialect, guess=guess)


analyze = analyse


def generate(
    query: str,
    *,
    variants: bool = False,
    limit: int = DEFAULT_LIMIT,
    dialect: str | None = None,
    guess: bool = True,
) -> list[str]:
    """The forms that fit a query such as `stān+N+Pl+Dat`. See `Analyser.generate`."""
    return load().generate(query, variants=variants, limit=limit, dialect=dialect, guess=guess)


def paradigm(lemma: str, *, guess: bool = True) -> list[Paradigm]:
    """The paradigm of each Old English word that has this lemma. Tags may narrow it."""
    return load().paradigm(lemma, guess=guess)
