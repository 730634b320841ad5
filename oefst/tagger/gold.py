"""This module reads gold files, and compares a reading with what they say."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, islice
from os import PathLike
from typing import NamedTuple

from oefst.errors import FileError
from oefst.files.decoding import lines_of
from oefst.formats import brunetti
from oefst.formats.conllu import is_word_row, read_conllu
from oefst.formats.documents import Document, find_documents, read_document
from oefst.morphology.analyser import WordAnalyser
from oefst.morphology.queries import MAX_LETTERS
from oefst.tagger.conventions import lemmas_in, plain_class, plain_features
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Candidate
from oefst.text.tokens import Given, Sentence, Token

# Treebanks and grammars draw these lines differently.
_BROAD_CLASS = {
    "PROPN": "NOUN",
    "AUX": "VERB",
    "DET": "PRON",
    "NUM": "PRON",
    "SCONJ": "CCONJ",
    "PART": "ADV",
}
_CONFIDENCE = re.compile(r"\bConfidence=([01]\.[0-9]+)")
_FIRST_LINES = 10  # by which a format is told
COMPARED_FEATURES = ("Case", "Number", "Person", "Tense", "Mood", "VerbForm", "Degree")


class GoldToken(NamedTuple):
    """A gold token is a token with the annotation that a treebank or a user gave it."""

    token: Token
    lemma: str
    upos: str
    feats: dict[str, str]
    given: Given | None = None
    """The token's row, if that is in oefst's own terms."""
    confidence: float = 1.0
    """The confidence of the tagger that wrote the row."""

    @property
    def is_checked(self) -> bool:
        return self.given is not None and self.given.is_checked

    @property
    def is_scored(self) -> bool:
        return self.lemma != "_" and self.upos not in ("PUNCT", "X")


def _sentences(document: Document, encoding: str | None) -> Iterator[Sentence]:
    """Read a document in Brunetti's format or as CoNLL-U, as its first lines show."""
    lines = lines_of(read_document(document, encoding))
    first = list(islice(lines, _FIRST_LINES))
    read = brunetti.read_brunetti if any(map(brunetti.START.match, first)) else read_conllu
    return read(chain(first, lines), document.name)


def read_gold(
    paths: Iterable[str | PathLike[str]],
    tagger: Tagger,
    encoding: str | None,
    only: Callable[[str], object] | None = None,
) -> list[list[GoldToken]]:
    """Return the sentences of treebanks, or those whose ids `only` accepts.

    Raises FileError if a file has no annotation.
    """
    sentences: list[list[GoldToken]] = []
    matcher = LemmaMatcher(tagger.analyser)
    for document in find_documents(paths):
        annotated = [
            list(map(matcher.without_role, _gold_tokens(sentence.tokens, sentence.rows)))
            for sentence in _sentences(document, encoding)
            if only is None or only(sentence.id)
        ]
        if not any(gold.is_scored for sentence in annotated for gold in sentence):
            where = "here" if only is None else "in a sentence with such an id"
            raise FileError(
                f"{document.name}: no word {where} has a lemma to learn from or compare with"
            )
        sentences += filter(None, annotated)
    return sentences


def _gold_tokens(tokens: list[Token], rows: list[str]) -> Iterator[GoldToken]:
    for token, row in zip(tokens, filter(is_word_row, rows), strict=True):
        columns = row.split("\t")
        lemma, upos = columns[2].strip() or "_", plain_class(columns[3])
        given, stated = token.notes.given, _CONFIDENCE.search(columns[-1])
        yield GoldToken(
            token.noted(given=None) if given else token,  # the tagger must not see the answer
            lemma,
            upos,
            plain_features(columns[5]),
            given if given and (given.tags or given.is_checked) else None,
            float(stated[1]) if stated else 1.0,
        )


def _broad_class(upos: str) -> str:
    return _BROAD_CLASS.get(upos, upos)


class LemmaMatcher:
    """A matcher tells whether a gold lemma, in its treebank's conventions, is a reading's lemma.

    They are compared as lookup levels them. If the grammar has no lemma of that spelling and word
    class, the gold lemma stands for the word of which it is a form: wē for ic, bisceop for biscop.
    A matcher that is `exact` does not ask the grammar, and only compares the spellings.
    """

    def __init__(self, analyser: WordAnalyser, exact: bool = False) -> None:
        self._analyser, self._is_exact = analyser, exact
        self._meant = cache(self._lemmas_meant)
        self._key = cache(self._levelled)

    def _levelled(self, lemma: str) -> str:
        """Return a lemma's key, without its optional prefix and with no doubled letters."""
        morphology = self._analyser.morphology
        key = morphology.alphabet.key(morphology.alphabet.abbreviations.get(lemma, lemma))
        prefix = morphology.tagset.settings.citation.optional_prefix
        key = key.removeprefix(prefix) if len(key) > len(prefix) + 2 else key
        return re.sub(r"(.)\1", r"\1", key)

    def _lemmas_meant(self, lemma: str, upos: str) -> set[str]:
        """Return the keys of the lemmas that a gold lemma may stand for."""
        if self._is_exact:
            return set(map(self._key, lemmas_in(lemma, upos)))
        meant, word_class = set(), _broad_class(upos)
        for bare in lemmas_in(lemma, upos):
            readings = self._analyser.analyse(bare[:MAX_LETTERS], guess=False)
            keys = [self._key(x.lemma) for x in readings if _broad_class(x.upos) == word_class]
            meant.add(self._key(bare))
            if keys and self._key(bare) not in keys:
                meant.add(keys[0])
        return meant

    def __call__(self, gold: GoldToken, reading: Candidate) -> bool:
        return self._key(reading.lemma) in self._meant(gold.lemma, gold.upos)

    def without_role(self, gold: GoldToken) -> GoldToken:
        """Drop an uninflected relative's features, which may give the case of its role."""
        if gold.feats.get("PronType") == "Rel":
            key = self._key(lemmas_in(gold.lemma, gold.upos)[0])
            for reading in self._analyser.analyse(gold.token.form[:MAX_LETTERS], guess=False):
                if self._key(reading.lemma) == key and not reading.feats:
                    return gold._replace(feats={})
        return gold


def same_class(gold: GoldToken, reading: Candidate) -> bool:
    return _broad_class(gold.upos) == _broad_class(reading.upos)


def wrong_features(
    gold: GoldToken, reading: Candidate, names: Iterable[str] = COMPARED_FEATURES
) -> int:
    """Count the features that differ. An unmarked person, degree or gender is not wrong."""
    feats = reading.feats
    return sum(
        feats.get(name) != gold.feats[name]
        and (name in feats or name not in ("Person", "Degree", "Gender"))
        for name in names
        if name in gold.feats
    )


def _similarity(gold: GoldToken, reading: Candidate, same_lemma: LemmaMatcher) -> float:
    """Score a reading against the gold: its class counts most, then its lemma, then features."""
    score = (
        2 * same_lemma(gold, reading)
        + 2.2 * same_class(gold, reading)
        + 0.5 * (gold.upos == reading.upos)
    )
    # Where the gold leaves the mood open but gives a person, the reading with that person is meant.
    score += 0.1 * (
        "Mood" not in gold.feats and gold.feats.get("Person", "") == reading.feats.get("Person")
    )
    return score - 0.4 * wrong_features(gold, reading, (*COMPARED_FEATURES, "Gender"))


def right_readings(
    gold: GoldToken, readings: Sequence[Candidate], same: LemmaMatcher
) -> list[bool]:
    """Mark the readings that best match the gold, which need not use the grammar's conventions."""
    is_labelled = gold.upos != "_" or gold.is_scored
    scores = [_similarity(gold, reading, same) if is_labelled else 0 for reading in readings]
    best = max(scores)
    return [score == best for score in scores]
