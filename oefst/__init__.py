"""oefst is a finite-state morphological analyser and generator for Old English.

>>> import oefst
>>> oefst.generate("stān+N+Pl+Dat")
['stānum']
"""

from importlib import import_module
from typing import TYPE_CHECKING

from oefst.api import (
    Analyser,
    analyse,
    analyze,
    attest,
    english,
    generate,
    gloss,
    lemmas,
    load,
    normalise,
    paradigm,
    pattern,
    search,
    tag,
)
from oefst.compat import import_paths
from oefst.errors import (
    ArgumentError,
    FileError,
    GrammarError,
    GrammarWarning,
    ModelError,
    ModelWarning,
    OefstError,
    OptionError,
    QueryError,
    ReadingWarning,
    TransducerError,
    WordError,
)
from oefst.files.results import Results
from oefst.lookup.lexemes import Lexeme, Phrase
from oefst.lookup.transducer import Filter
from oefst.morphology.forms import Form
from oefst.morphology.paradigms import Paradigm, Table
from oefst.morphology.readings import Change, Explanation, Member, Reading

if TYPE_CHECKING:
    from oefst.concordance.attestation import Attestation, Attested
    from oefst.concordance.lemma_lists import LemmaList
    from oefst.concordance.searching import Hit
    from oefst.corpus.passages import Files, Passage
    from oefst.formats.documents import Document
    from oefst.glossary.entries import Entry, Use
    from oefst.glossary.glossary import Glossary
    from oefst.tagger.model import Model
    from oefst.tagger.tagger import Tagger
    from oefst.text.tagged import Candidate, Tagged
    from oefst.text.tokens import Sentence, Token

__version__ = "1.0.0"

__all__ = [
    "Analyser",
    "Analysis",
    "ArgumentError",
    "Attestation",
    "Attested",
    "Candidate",
    "Change",
    "Document",
    "Entry",
    "Explanation",
    "FileError",
    "Files",
    "Filter",
    "Form",
    "Glossary",
    "GrammarError",
    "GrammarWarning",
    "Hit",
    "LemmaList",
    "Lexeme",
    "Member",
    "Model",
    "ModelError",
    "ModelWarning",
    "OefstError",
    "OptionError",
    "Paradigm",
    "Passage",
    "Phrase",
    "QueryError",
    "Reading",
    "ReadingWarning",
    "Results",
    "Sentence",
    "Table",
    "Tagged",
    "Tagger",
    "Token",
    "TransducerError",
    "Use",
    "WordError",
    "analyse",
    "analyze",
    "attest",
    "english",
    "generate",
    "gloss",
    "lemmas",
    "load",
    "normalise",
    "paradigm",
    "pattern",
    "search",
    "tag",
]

Analysis = Reading

# These are imported when they are first asked for, since lookup has no need of them.
_BEYOND_LOOKUP = {
    "Attestation": "concordance.attestation",
    "Attested": "concordance.attestation",
    "Candidate": "text.tagged",
    "Document": "formats.documents",
    "Entry": "glossary.entries",
    "Files": "corpus.passages",
    "Glossary": "glossary.glossary",
    "Hit": "concordance.searching",
    "LemmaList": "concordance.lemma_lists",
    "Model": "tagger.model",
    "Passage": "corpus.passages",
    "Sentence": "text.tokens",
    "Tagged": "text.tagged",
    "Tagger": "tagger.tagger",
    "Token": "text.tokens",
    "Use": "glossary.entries",
}

import_paths.install()


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # a type checker would take any name for an attribute

    def __getattr__(name: str) -> object:
        if name in _BEYOND_LOOKUP:
            return getattr(import_module(f"oefst.{_BEYOND_LOOKUP[name]}"), name)
        if name in import_paths.MODULES:
            return import_module(f"oefst.{name}")
        raise AttributeError(f"module 'oefst' has no attribute {name!r}")
