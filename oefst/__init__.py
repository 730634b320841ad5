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
    from oefst.tagger.tagger import Tagged, Tagger
    from oefst.tools import Attestation, Glossary, LemmaList
    from oefst.tools.passages import Text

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
    "attest",
    "generate",
    "gloss",
    "lemmas",
    "load",
    "normalise",
    "paradigm",
    "pattern",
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


# In the functions below, a string is the text itself and a `Path` names a file or a folder. A
# `tagger`, from `Analyser.tagger`, picks another grammar, model or dialect.


def gloss(
    text: "Text", *, title: str = "Glossary", omit_common: int = 0, tagger: "Tagger | None" = None
) -> "Glossary":
    """A glossary of a text, to write as `markdown()`, `tsv()` or `html()`."""
    from oefst import tools

    return tools.gloss(text, tagger or load().tagger(), title, omit_common)


def lemmas(text: "Text", *, ratio: float = 0.3, tagger: "Tagger | None" = None) -> "LemmaList":
    """The lemma list of a corpus or of an AntConc word list."""
    from oefst import tools

    return tools.lemmas(text, tagger or load().tagger(), ratio)


def attest(
    text: "Text",
    lemmas: Iterable[str] = (),
    classes: Iterable[str] = (),
    *,
    derived: bool = True,
    lines: int = 2,
    tagger: "Tagger | None" = None,
) -> "Attestation":
    """The forms that a corpus has of some lemmas, or of classes such as "strong III"."""
    from oefst import tools

    return tools.attest(text, tagger or load().tagger(), lemmas, classes, derived, lines)


def normalise(text: "Text", *, macrons_only: bool = False, tagger: "Tagger | None" = None) -> str:
    """A text in standard spelling with macrons."""
    from oefst import tools

    return tools.normalise(text, tagger or load().tagger(), macrons_only)


def pattern(
    lemma: str,
    *,
    cql: bool = False,
    cost: float = 4.0,
    marks: bool = True,
    analyser: Analyser | None = None,
) -> str:
    """A regular expression, or a CQL query, for a lemma's forms and likely spellings."""
    from oefst import tools

    return tools.pattern(lemma, analyser or load(), cql, cost, marks)
