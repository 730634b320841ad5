"""A finite-state morphological analyser and generator for Old English.

>>> import oefst
>>> oefst.generate("stān+N+Pl+Dat")
['stānum']
"""

import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from oefst import shipped
from oefst.analyser import DEFAULT_LIMIT, Analyser
from oefst.errors import (
    FileError,
    GrammarError,
    ModelError,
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

if TYPE_CHECKING:
    from oefst.tagger.tagger import Tagged

__version__ = "0.1.0"

__all__ = [
    "Analyser",
    "Analysis",
    "Explanation",
    "FileError",
    "Form",
    "GrammarError",
    "Lexeme",
    "ModelError",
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
    "tag",
]


def _open(path: Path) -> Analyser:
    morphology, model = storage.read(path), path.with_suffix(".model").absolute()
    return Analyser(morphology, model if model.is_file() else None)


@cache
def _load_shipped(language: str) -> Analyser:
    return _open(shipped.transducers()[language])


def load(source: str | os.PathLike[str] = shipped.DEFAULT_LANGUAGE) -> Analyser:
    """Open a shipped language by its code, or a transducer file by its path."""
    languages = shipped.transducers()
    if isinstance(source, str) and source in languages:
        return _load_shipped(source)
    if isinstance(source, str) and source.isalpha() and not os.path.exists(source):
        raise TransducerError(f"no language or file {source}; oefst has {', '.join(languages)}")
    return _open(Path(source))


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


def tag(
    text: str | Iterable[str],
    *,
    context: bool = True,
    strict: bool = False,
    dialect: str | None = None,
) -> list["Tagged"]:
    """The tokens of an Old English text, each with one reading. See `Analyser.tag`."""
    return load().tag(text, context=context, strict=strict, dialect=dialect)
