"""This module holds the public functions, and the analyser that joins lookup to the tagger.

Whatever goes beyond lookup is imported when it is first used, so that one word costs little.
"""

import os
import warnings
from collections.abc import Iterable
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from oefst.errors import ArgumentError, ModelWarning, TransducerError
from oefst.files import shipped
from oefst.files.results import Results
from oefst.lookup import storage
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.storage import Morphology
from oefst.morphology.analyser import DEFAULT_LIMIT, WordAnalyser
from oefst.morphology.paradigms import Paradigm
from oefst.morphology.readings import Reading

if TYPE_CHECKING:
    from oefst.concordance.attestation import Attestation
    from oefst.concordance.lemma_lists import LemmaList
    from oefst.concordance.searching import Hit
    from oefst.corpus.passages import Text
    from oefst.glossary.glossary import Glossary
    from oefst.tagger.tagger import Tagger
    from oefst.text.tagged import Tagged


class Analyser(WordAnalyser):
    """An analyser is a compiled grammar with its tagger.

    `oefst.load` returns one. Threads may share it.

    >>> oefst.load().analyse("cyninges")[0].lemma
    'cyning'
    """

    def __init__(self, morphology: Morphology, model_path: Path | None = None) -> None:
        super().__init__(morphology)
        self.model_path = model_path
        """The tagger's model that goes with the grammar, if there is one."""
        self._taggers: dict[tuple[object, ...], Tagger] = {}

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Analyser, (self.morphology, self.model_path)

    def __repr__(self) -> str:
        return f"<Analyser of {self.morphology.transducer.state_count:,} states>"

    def tagger(
        self,
        *,
        model: str | os.PathLike[str] | None = None,
        context: bool = True,
        strict: bool = False,
        dialect: str | None = None,
        latin: bool = True,
        decode: bool = True,
        keep: bool = False,
    ) -> "Tagger":
        """Return a tagger with the grammar's model, another `model`, or no `context` at all."""
        from oefst.tagger.tagger import Tagger

        make_tagger = partial(
            Tagger, self, strict=strict, dialect=dialect, latin=latin, decode=decode, keep=keep
        )
        if model:
            return make_tagger(model)
        key = (context, strict, dialect, latin, decode, keep)
        if key not in self._taggers:
            if context and not self.model_path:
                cause = "no model stands beside this transducer, so each word is tagged by itself"
                warnings.warn(cause, ModelWarning, stacklevel=2)
            self._taggers.setdefault(key, make_tagger(self.model_path if context else None))
        return self._taggers[key]

    def tag(
        self,
        text: str | os.PathLike[str] | Iterable[str] | Iterable[os.PathLike[str]],
        *,
        context: bool = True,
        strict: bool = False,
        dialect: str | None = None,
        latin: bool = True,
        decode: bool = True,
    ) -> Results["Tagged"]:
        """Return each token of a text, a file or a list, with its likeliest reading in context."""
        return self.tagger(
            context=context, strict=strict, dialect=dialect, latin=latin, decode=decode
        ).tag(text)


def _open(path: Path) -> Analyser:
    """Load a transducer file, and note the tagger's model if one stands beside it."""
    morphology, model = storage.read(path), path.with_suffix(".model").absolute()
    return Analyser(morphology, model if model.is_file() else None)


@cache
def _load_shipped(language: str) -> Analyser:
    return _open(shipped.transducers()[language])


def load(
    source: str | os.PathLike[str] = shipped.DEFAULT_LANGUAGE,
    *,
    lexicon: str | os.PathLike[str] | None = None,
) -> Analyser:
    """Open a shipped language by its code, or a transducer file by its path.

    `lexicon` names a user lexicon: a table with the columns lemma, like and gloss.

    >>> oefst.load("ang").generate("stān+N+Pl+Dat")
    ['stānum']
    """
    if not isinstance(source, str | os.PathLike):
        raise ArgumentError(f"expected a language's code or a path, not {type(source).__name__}")
    languages = shipped.transducers()
    if isinstance(source, str) and source in languages:
        analyser, path = _load_shipped(source), languages[source]
    elif isinstance(source, str) and source.isalpha() and not os.path.exists(source):
        raise TransducerError(f"no language or file {source}; oefst has {', '.join(languages)}")
    else:
        analyser, path = _open(Path(source)), Path(source)
    if lexicon is None:
        return analyser
    from oefst.user_lexicon import with_user_lexicon

    return Analyser(
        with_user_lexicon(analyser.morphology, path, Path(lexicon)), analyser.model_path
    )


def analyse(
    word: str,
    *,
    strict: bool = False,
    dialect: str | None = None,
    guess: bool = True,
    dots: bool = False,
) -> Results[Reading]:
    """Return the readings of an Old English word, best first. See `Analyser.analyse`.

    >>> oefst.analyse("cyninges")[0].tags
    '+N+Masc+Sg+Gen'
    """
    return load().analyse(word, strict=strict, dialect=dialect, guess=guess, dots=dots)


analyze = analyse


def generate(
    query: str,
    *,
    variants: bool = False,
    limit: int = DEFAULT_LIMIT,
    dialect: str | None = None,
    guess: bool = True,
    dots: bool = False,
) -> list[str]:
    """Return the forms that fit a query, which is a lemma with tags. See `Analyser.generate`.

    >>> oefst.generate("stān+N+Pl+Dat")
    ['stānum']
    """
    return load().generate(
        query, variants=variants, limit=limit, dialect=dialect, guess=guess, dots=dots
    )


def paradigm(lemma: str, *, guess: bool = True, dots: bool = False) -> Results[Paradigm]:
    """Return the paradigm of each Old English word that has this lemma. Tags may narrow it.

    >>> oefst.paradigm("stān")[0].lexeme.gloss
    'stone, rock'
    """
    return load().paradigm(lemma, guess=guess, dots=dots)


def english(word: str, *, phrases: bool = False, dots: bool = False) -> Results[Lexeme]:
    """Return the Old English words for an English one, commonest first. See `Analyser.english`.

    >>> oefst.english("king")[0].lemma
    'cyning'
    """
    return load().english(word, phrases=phrases, dots=dots)


def tag(
    text: str | os.PathLike[str] | Iterable[str] | Iterable[os.PathLike[str]],
    *,
    context: bool = True,
    strict: bool = False,
    dialect: str | None = None,
    latin: bool = True,
    decode: bool = True,
) -> Results["Tagged"]:
    """Return the tokens of an Old English text, each with one reading. See `Analyser.tag`.

    >>> [word.lemma for word in oefst.tag("se cyning sang")]
    ['sē', 'cyning', 'singan']
    """
    return load().tag(
        text, context=context, strict=strict, dialect=dialect, latin=latin, decode=decode
    )


# In the functions below, a string is the text itself and a `Path` names a file or a folder. A
# `tagger`, from `Analyser.tagger`, picks another grammar, model or dialect.


def gloss(
    text: "Text",
    *,
    title: str = "Glossary",
    omit_common: int = 0,
    glosses: str | None = None,
    known: int | None = None,
    number_by: str | None = None,
    hide_doubts: bool | None = None,
    dots: bool | None = None,
    mark_text: bool | None = None,
    tagger: "Tagger | None" = None,
) -> "Glossary":
    """Return a glossary of a text, to write as `docx()`, `student()`, `markdown()` and so on.

    The options are those of `oefst gloss`. One that is not given is taken from the text, if that
    was saved from the teacher's page.

    >>> oefst.gloss("se cyning sang", title="Lesson 1")
    <Glossary 'Lesson 1' of 3 entries>
    """
    from oefst.glossary import glossary

    return glossary.gloss(
        text,
        tagger or load().tagger(),
        title,
        omit_common,
        glosses=glosses,
        known=known,
        number_by=number_by,
        hide_doubts=hide_doubts,
        dots=dots,
        mark_text=mark_text,
    )


def lemmas(text: "Text", *, ratio: float = 0.3, tagger: "Tagger | None" = None) -> "LemmaList":
    """Return the lemma list of a corpus or of an AntConc word list.

    >>> oefst.lemmas("cyning cyninges").to_dict()
    {'cyning': {'cyning': 1, 'cyninges': 1}}
    """
    from oefst.concordance import lemma_lists

    return lemma_lists.lemmas(text, tagger or load().tagger(), ratio)


def attest(
    text: "Text",
    lemmas: Iterable[str] = (),
    classes: Iterable[str] = (),
    *,
    derived: bool = True,
    lines: int = 2,
    tagger: "Tagger | None" = None,
) -> "Attestation":
    """Return the forms that a corpus has of some lemmas, or of classes such as "strong III".

    >>> oefst.attest("se cyning sang", classes=["strong III"]).forms
    (<Attested sang singan 1>,)
    """
    from oefst.concordance import attestation

    return attestation.attest(text, tagger or load().tagger(), lemmas, classes, derived, lines)


def search(
    text: "Text | Iterable[Tagged]", query: str, *, context: int = 5, tagger: "Tagger | None" = None
) -> Results["Hit"]:
    """Return the places that fit a query such as `mid +Acc` or `[lemma="mid"] [Case="Acc"]`.

    `text` may also be what `tag` has returned.

    >>> [hit.form for hit in oefst.search("he com mid his folce", "mid [] +Dat")]
    ['mid his folce']
    """
    from oefst.concordance import searching

    return Results(searching.search(text, query, tagger or load().tagger(), context))


def normalise(
    text: "Text", *, macrons_only: bool = False, dots: bool = False, tagger: "Tagger | None" = None
) -> str:
    """Return a text in standard spelling with macrons, and with `dots` on its palatals too.

    >>> oefst.normalise("Se kyning com ham")
    'Se cyning cōm hām'
    """
    from oefst.normalising import normaliser

    return normaliser.normalise(text, tagger or load().tagger(), macrons_only, dots)


def pattern(
    lemma: str,
    *,
    cql: bool = False,
    cost: float = 4.0,
    marks: bool = True,
    analyser: Analyser | None = None,
) -> str:
    """Return a regular expression, or a CQL query, for a lemma's forms and likely spellings.

    >>> oefst.pattern("stān+Pl+Dat", cql=True, cost=0)
    '[word="st[aā]num"%c]'
    """
    from oefst.concordance import patterns

    return patterns.pattern(lemma, analyser or load(), cql, cost, marks)
