"""The tagger: one reading for each token of a sentence."""

import os
import threading
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any, Protocol

from oefst.errors import FileError
from oefst.files.results import Results
from oefst.formats.documents import Document, DocumentReader, find_documents
from oefst.morphology.analyser import WordAnalyser
from oefst.tagger import candidates
from oefst.tagger.corrections import held_readings
from oefst.tagger.foreign import ForeignRuns
from oefst.tagger.habits import NO_HABITS, SAMPLE_TOKENS, Habits, is_dotted, survey
from oefst.tagger.lessons import Adjuster
from oefst.tagger.model import Model, read_model
from oefst.tagger.neural import Neural
from oefst.tagger.proclitics import Proclitics
from oefst.tagger.random_field import RandomField
from oefst.tagger.renaming import with_todays_lemmas
from oefst.tagger.tagged_text import (
    Passage,
    TaggedText,
    check_items,
    listed,
    warn_of_file_name,
    warn_of_sentences,
)
from oefst.text.tagged import USER, Candidate, Cohort, Tagged
from oefst.text.tokeniser import Tokeniser
from oefst.text.tokens import LACUNA, Given, Sentence, Token

_LIKELY_WORD = 13.0
_SHORTEST_ARCHAIC = 6  # a shorter Latin word too often fits by chance
_MARKED_SHARE = 0.15  # of the tokens of a sentence in an edition that marks length, at the least
_TAGGABLE = "a text as a string, a list of its tokens, or a Path or a list of them"
_MODERN_INERTIA = 2.0  # a translation seldom shares a sentence with its text, as Latin does
_REMEMBERED_READINGS = 250_000  # about 50 MB, or 30,000 words of Old English

# A form and whether it is foreign, or a word and whether its sentence has length marks and dots
_Key = tuple[str, bool] | tuple[str, bool, bool]

Sample = tuple[str, ...]
"""The first words of a document, which show its habits."""


class Word(Protocol):
    """A cohort, with all that a model makes of it out of context."""

    @property
    def cohort(self) -> Cohort: ...

    @property
    def is_marked(self) -> bool: ...


class _Scorer(Protocol):
    def word(self, cohort: Cohort) -> Word: ...

    def probabilities(
        self, sentences: Sequence[Sequence[Any]], habits: Habits, /
    ) -> list[list[list[float]]]: ...


def _chosen(token: Token, readings: tuple[Candidate, ...], probabilities: list[float]) -> Tagged:
    """The likeliest reading of the likeliest lemma, whose chance may be spread over many cells."""
    best = max(probabilities)
    at = probabilities.index(best)
    if best <= 0.5:
        totals: dict[str, float] = {}
        lemmas = [reading.lexeme.lemma for reading in readings]
        for lemma, probability in zip(lemmas, probabilities, strict=True):
            totals[lemma] = totals.get(lemma, 0.0) + probability
        if len(totals) > 1:
            ranks = list(zip(map(totals.__getitem__, lemmas), probabilities, strict=True))
            at = ranks.index(max(ranks))
    return tuple.__new__(Tagged, (token, readings[at], probabilities[at], readings, probabilities))


class Tagger:
    """Chooses among an analyser's readings. With no model, it goes by their weights alone."""

    def __init__(
        self,
        analyser: WordAnalyser,
        model: Model | str | os.PathLike[str] | None = None,
        *,
        strict: bool = False,
        dialect: str | None = None,
        latin: bool = True,
        decode: bool = True,
        keep: bool = False,
    ) -> None:
        """`latin` marks runs of Latin and of Modern English as foreign, if the model knows them.

        `decode` reads the codes that editions have for letters. `keep` holds all the annotation
        that the input has, and not only that of its checked words.
        """
        self.analyser = analyser
        self.model = model if isinstance(model, Model | None) else read_model(Path(model))
        self.strict, self.dialect, self.latin, self.keep = strict, dialect, latin, keep
        self.decode = decode
        analyser.analyse("", strict=strict, dialect=dialect)  # raises for a bad option
        alphabet = analyser.morphology.alphabet
        self.tokeniser = Tokeniser(alphabet, lru_cache(2**14)(self._is_known), decode)
        own = with_todays_lemmas(self.model or Model(), analyser.morphology)
        self._scorer: _Scorer = (
            Neural(own.network, alphabet) if own.network else RandomField(own, alphabet)
        )
        self._foreign = [
            ForeignRuns(weights, self._is_archaic, self._is_name, **settings)
            for weights, settings in (
                (own.foreign, analyser.morphology.tagset.settings.get("foreign", {})),
                (own.modern, {"inertia": _MODERN_INERTIA}),
            )
            if weights and latin
        ]
        self._taught = own.lessons.readings
        self._adjust = Adjuster(own.lessons, alphabet) if own.lessons.weights else None
        leaning = analyser.morphology.tagset.settings.get("proclitics", {})
        self._proclitics = Proclitics(self.look_up, **leaning) if leaning.get("classes") else None
        self._held = lru_cache(2**14)(self._hold)
        self._usual_rates = {} if strict else own.usual_rates
        self.habits = lru_cache(2)(self._habits)
        """The habits that a sample shows."""
        self._words: dict[_Key, Word] = {}
        self._readings = 0
        self._lock = threading.Lock()

    def keeping(self) -> "Tagger":
        """The same tagger, but one that keeps all the annotation of its input."""
        other = copy(self)
        other.keep = True
        return other

    def _is_known(self, word: str) -> bool:
        best = self.look_up(word).readings[0]
        return best.source == "lexicon" or (best.source == "variant" and best.weight < _LIKELY_WORD)

    def _is_name(self, word: str) -> bool:
        best = self.look_up(word).readings[0]
        return best.upos == "PROPN" and best.source != "guess"

    def _is_archaic(self, word: str) -> bool:
        digraphs = self.analyser.morphology.alphabet.early.get("digraphs", ())
        if len(word) < _SHORTEST_ARCHAIC or not any(digraph in word for digraph in digraphs):
            return False
        best = self.look_up(word).readings[0]
        return best.source == "variant" and best.upos != "PROPN"

    def look_up(self, form: str, is_foreign: bool = False) -> Cohort:
        word = self.tokeniser.spelt_out(unicodedata.normalize("NFC", form))
        if len(word) > 1 and word.endswith(LACUNA):
            return candidates.damaged(word[:-1])
        if is_foreign and any(map(str.isalpha, word)):
            return candidates.foreign(word)
        return self._with_taught(candidates.look_up(self.analyser, word, self.strict, self.dialect))

    def _with_taught(self, cohort: Cohort) -> Cohort:
        morphology = self.analyser.morphology
        if not self._taught or not (
            taught := self._taught.get(morphology.alphabet.key(cohort.word))
        ):
            return cohort
        readings = [held_readings(cohort, given, morphology)[0][1] for given in taught]
        return candidates.extended(cohort, [x for x in readings if x.source == USER])

    def knows(self, form: str, is_foreign: bool) -> bool:
        return (form, is_foreign) in self._words

    def learn(self, form: str, is_foreign: bool, cohort: Cohort) -> Word:
        """Take a cohort that was looked up elsewhere, so that it is not looked up again."""
        return self._remember((form, is_foreign), cohort)

    def _word(self, form: str, is_foreign: bool) -> Word:
        return self._words.get((form, is_foreign)) or self.learn(
            form, is_foreign, self.look_up(form, is_foreign)
        )

    def _remember(self, key: _Key, cohort: Cohort) -> Word:
        if key in self._words:
            return self._words[key]
        if self._readings >= _REMEMBERED_READINGS:
            # The newest words go, because common ones are met early.
            while self._readings > _REMEMBERED_READINGS * 3 // 4:
                self._readings -= len(self._words.popitem()[1].cohort.readings)
        word = self._words[key] = self._scorer.word(cohort)
        self._readings += len(cohort.readings)
        return word

    def _among_marked(self, word: Word, has_length: bool, has_dots: bool) -> Word:
        """Return a word as it is read in a sentence that marks its long vowels, or its palatals."""
        text, readings = word.cohort
        key = (text, has_length and not word.is_marked, has_dots)
        if not any(key[1:]) or len({reading.lexeme for reading in readings}) == 1:
            return word
        if key not in self._words:
            cohort = candidates.look_up(self.analyser, text, self.strict, self.dialect, *key[1:])
            return self._remember(key, self._with_taught(cohort))
        return self._words[key]

    def _hold(self, form: str, is_foreign: bool, given: Given) -> tuple[Word, list[Candidate]]:
        """The word with only the readings that fit, so that its neighbours see no others."""
        cohort = self._word(form, is_foreign).cohort
        ours, theirs = zip(*held_readings(cohort, given, self.analyser.morphology), strict=True)
        return self._scorer.word(Cohort(cohort.word, ours)), list(theirs)

    def _as_held(self, token: Token, given: Given, shares: list[float]) -> Tagged:
        """Its other readings stay, with no chance."""
        word, theirs = self._held(token.spelling, token.is_foreign, given)
        every = self._word(token.spelling, token.is_foreign).cohort.readings
        others = [reading for reading in every if reading not in word.cohort.readings]
        return _chosen(token, (*theirs, *others), shares + [0.0] * len(others))

    def _habits(self, sample: Sample) -> Habits:
        if not sample:
            return NO_HABITS
        with self._lock:
            words = [(self._word(form, False).cohort, n) for form, n in Counter(sample).items()]
        found = survey(words, self._usual_rates, self.analyser.morphology.filters)
        found = Habits(names=found.names) if self.dialect else found  # the user's word overrides
        return replace(found, has_dots=bool(self.analyser.dotter.dots) and is_dotted(sample))

    def _marked(self, sentence: Sentence) -> Sentence:
        """With its foreign runs, and with the annotation that is to be kept."""
        if self.keep:
            sentence.tokens = [
                t.noted(given=given._replace(holds=True)) if (given := t.notes.given) else t
                for t in sentence.tokens
            ]
        if sentence.has_layout and not sentence.rows:  # the others mark their own
            for runs in self._foreign:
                sentence.tokens = runs.marked(sentence.tokens)
        return sentence

    def sample(self, tokens: Iterable[Token]) -> Sample:
        forms = (token.spelling for token in tokens if not token.is_foreign)
        return tuple(islice(forms, SAMPLE_TOKENS if self._usual_rates else 0))

    def prepared(
        self, sentences: Iterable[Sentence], looks_ahead: bool = True
    ) -> Iterator[tuple[Sentence, Sample]]:
        """The sentences of one document, with foreign runs marked, and each with its sample."""
        rest, first, size = map(self._marked, sentences), [], 0
        failure = None
        try:
            while looks_ahead and self._usual_rates and size < SAMPLE_TOKENS:
                if (sentence := next(rest, None)) is None:
                    break
                first.append(sentence)
                size += len(sentence.tokens)
        except FileError as error:  # what came before it is still tagged
            failure = error
        sample = self.sample(token for sentence in first for token in sentence.tokens)
        yield from ((sentence, sample) for sentence in chain(first, () if failure else rest))
        if failure:
            raise failure

    def tag_sentences(
        self, sentences: Iterable[Sentence]
    ) -> Iterator[tuple[Sentence, list[Tagged]]]:
        """Tag the sentences of one document, in the light of its habits."""
        for sentence, sample in self.prepared(sentences):
            yield sentence, self.tag_tokens(sentence.tokens, self.habits(sample))

    def _words_of(self, tokens: Sequence[Token], habits: Habits) -> list[Word]:
        """Return each token's word, with the readings that it may have in this sentence."""
        known = self._words
        if is_plain := {*map(type, tokens)} <= {Token}:  # so that none is decoded or held
            words = [
                known.get((t.form, t.is_foreign)) or self._word(t.form, t.is_foreign)
                for t in tokens
            ]
        else:
            words = [self._word(token.spelling, token.is_foreign) for token in tokens]
        marked = sum([word.is_marked for word in words])
        has_length = marked >= max(2, _MARKED_SHARE * len(words))
        if (has_dots := habits.has_dots) or has_length:
            words = [self._among_marked(word, has_length, has_dots) for word in words]
        if self._proclitics:
            for at, cohort in self._proclitics.bound([word.cohort for word in words]).items():
                words[at] = self._scorer.word(cohort)
        for at, token in enumerate(() if is_plain else tokens):
            if given := token.held:
                words[at] = self._held(token.spelling, token.is_foreign, given)[0]
        return words

    def _weighed(
        self, sentences: Sequence[Sequence[Token]], habits: Habits
    ) -> Iterator[tuple[list[Cohort], list[list[float]]]]:
        words = [self._words_of(tokens, habits) for tokens in sentences]
        for of_sentence, shares in zip(
            words, self._scorer.probabilities(words, habits), strict=True
        ):
            cohorts = [word.cohort for word in of_sentence]
            yield cohorts, self._adjust(cohorts, shares) if self._adjust else shares

    def weighed(
        self, tokens: Sequence[Token], habits: Habits = NO_HABITS
    ) -> tuple[list[Cohort], list[list[float]]]:
        """The readings that each token of a sentence may have, and their probabilities."""
        with self._lock:
            return next(self._weighed([tokens], habits))

    def tag_together(
        self, sentences: Sequence[Sequence[Token]], habits: Habits = NO_HABITS
    ) -> list[list[Tagged]]:
        """Tag several sentences of one document, which is quicker than one at a time."""
        with self._lock:
            weighed = zip(sentences, self._weighed(sentences, habits), strict=True)
            return [
                [
                    self._as_held(token, given, shares)
                    if type(token) is not Token and (given := token.held)
                    else _chosen(token, cohort.readings, shares)
                    for token, cohort, shares in zip(tokens, *columns, strict=True)
                ]
                for tokens, columns in weighed
            ]

    def tag_tokens(self, tokens: Sequence[Token], habits: Habits = NO_HABITS) -> list[Tagged]:
        """Tag one sentence."""
        return self.tag_together([tokens], habits)[0]

    def tag(
        self, text: str | os.PathLike[str] | Iterable[str] | Iterable[os.PathLike[str]]
    ) -> Results[Tagged]:
        """Tag running text, files and folders, or the tokens of one sentence.

        Offsets are those in `text`, or in each file. Raises ArgumentError for anything else.
        """
        if isinstance(text, str):
            warn_of_file_name(text)
            sentences = self.tag_sentences(self.tokeniser.sentences([text]))
            return TaggedText(Passage("", *own) for own in sentences)
        items: list[Any] = [text] if isinstance(text, os.PathLike) else listed(text, _TAGGABLE)
        if items and all(isinstance(item, os.PathLike) for item in items):
            return TaggedText(
                Passage(x.name, own, words) for x, own, words in self.tag_files(items)
            )
        check_items(items, str, _TAGGABLE)
        warn_of_sentences(items)
        tokens, offset, decoder = [], 0, self.tokeniser.decoder()
        for form in items:
            tokens.append(decoder.token(Token(form, offset, offset + len(form), 1)))
            offset += len(form) + 1
        return TaggedText([Passage("", Sentence(tokens), self.tag_tokens(tokens))])

    def tag_files(
        self,
        paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
        input_format: str | None = None,
        encoding: str | None = None,
    ) -> Iterator[tuple[Document, Sentence, list[Tagged]]]:
        """Tag files and folders a sentence at a time. Raises FileError at the first bad file."""
        reader = DocumentReader(self.tokeniser, input_format, encoding)
        for document in find_documents([paths] if isinstance(paths, str | os.PathLike) else paths):
            for sentence, words in self.tag_sentences(reader.read(document)):
                yield document, sentence, words
