"""A finite-state morphological analyser and generator for Old English.

>>> import oefst
>>> oefst.generate("stān+N+Pl+Dat")
['stānum']
"""

import os
from functools import cache
from pathlib import Path

from oefst import shipped
from oefst.analyser import Analyser
from oefst.errors import (
    FileError,
    GrammarError,
    OefstError,
    QueryError,
    TransducerError,
    WordError,
)
from oefst.lookup import storage
from oefst.lookup.lexemes import Lexeme
from oefst.paradigms import Paradigm
from oefst.readings import Analysis, Form

__version__ = "0.1.0"

__all__ = [
    "Analyser",
    "Analysis",
    "FileError",
    "Form",
    "GrammarError",
    "Lexeme",
    "OefstError",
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


def analyse(word: str) -> list[Analysis]:
    """The readings of an Old English word, best first."""
    return _load_shipped(shipped.DEFAULT_LANGUAGE).analyse(word)


analyze = analyse


def generate(query: str) -> list[str]:
    """The standard forms that fit a query such as `stān+N+Pl+Dat`, plainest first."""
    return _load_shipped(shipped.DEFAULT_LANGUAGE).generate(query)


def paradigm(lemma: str) -> list[Paradigm]:
    """The paradigm of each Old English word that has this lemma. Tags may narrow it."""
    return _load_shipped(shipped.DEFAULT_LANGUAGE).paradigm(lemma)
