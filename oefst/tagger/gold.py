"""Gold files, and comparing a reading with what they say."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from os import PathLike
from typing import NamedTuple

from oefst.errors import FileError
from oefst.formats.conllu import is_word_row
from oefst.formats.documents import DocumentReader, find_documents
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.queries import MAX_LETTERS
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Candidate, read_features
from oefst.text.tokens import Token

# Treebanks and grammars draw these lines differently.
_BROAD_CLASS = {
    "PROPN": "NOUN",
    "AUX": "VERB",
    "DET": "PRON",
    "NUM": "PRON",
    "SCONJ": "CCONJ",
    "PART": "ADV",
}
COMPARED_FEATURES = ("Case", "Number", "Person", "Tense", "Mood", "VerbForm", "Degree")


class Gold(NamedTuple):
    token: Token
    lemma: str
    upos: str
    feats: dict[str, str]

    @property
    def is_scored(self) -> bool:
        return self.lemma != "_" and self.upos not in ("PUNCT", "X")


def read_gold(
    paths: Iterable[str | PathLike[str]], tagger: Tagger, encoding: str | None
) -> list[list[Gold]]:
    """The sentences of CoNLL-U files. Raises FileError if they have no annotation."""
    reader = DocumentReader(tagger.tokeniser, "conllu", encoding)
    sentences: list[list[Gold]] = []
    for document in find_documents(paths):
        own = [
            list(_annotated(sentence.tokens, sentence.rows)) for sentence in reader.read(document)
        ]
        if not any(gold.is_scored for sentence in own for gold in sentence):
            raise FileError(
                f"{document.name}: no word here has a lemma to learn from or compare with"
            )
        sentences += filter(None, own)
    return sentences


def _annotated(tokens: list[Token], rows: list[str]) -> Iterator[Gold]:
    for token, row in zip(tokens, filter(is_word_row, rows), strict=True):
        columns = row.split("\t")
        yield Gold(token, columns[2], columns[3], read_features(columns[5]))


def _broad(upos: str) -> str:
    return _BROAD_CLASS.get(upos, upos)


class LemmaMatcher:
    """Tells whether a gold lemma, in its treebank's conventions, is a reading's lemma.

    They are compared as lookup levels them. If the grammar has no lemma of that spelling and word
    class, the gold lemma stands for the word of which it is a form: wē for ic, bisceop for biscop.
    """

    def __init__(self, analyser: WordAnalyser) -> None:
        self._analyser = analyser
        self._meant = cache(self._lemmas_meant)

    def _key(self, lemma: str) -> str:
        alphabet = self._analyser.morphology.alphabet
        return re.sub(r"(.)\1", r"\1", alphabet.key(alphabet.abbreviations.get(lemma, lemma)))

    def _lemmas_meant(self, lemma: str, upos: str) -> set[str]:
        bare = lemma if lemma.isdigit() else re.sub(r"#?\d+$", "", lemma)  # a homograph's number
        readings = self._analyser.analyse(bare[:MAX_LETTERS], guess=False)
        found = [self._key(a.lemma) for a in readings if _broad(a.upos) == _broad(upos)]
        return {self._key(bare), *(() if self._key(bare) in found else found[:1])}

    def __call__(self, gold: Gold, reading: Candidate) -> bool:
        return self._key(reading.lemma) in self._meant(gold.lemma, gold.upos)


def same_class(gold: Gold, reading: Candidate) -> bool:
    return _broad(gold.upos) == _broad(reading.upos)


def wrong_features(gold: Gold, reading: Candidate, names: Iterable[str] = COMPARED_FEATURES) -> int:
    """A person or a degree that the reading leaves unmarked is not wrong."""
    feats = reading.feats
    return sum(
        feats.get(name) != gold.feats[name]
        and (name in feats or name not in ("Person", "Degree", "Gender"))
        for name in names
        if name in gold.feats
    )
