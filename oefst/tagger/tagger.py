"""The tagger chooses one reading for each token of a sentence."""

import os
import threading
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from pathlib import Path

from oefst.compat.former_weights import with_todays_lemmas
from oefst.compat.tagger_methods import FormerTaggerMethods
from oefst.files.results import Results
from oefst.formats.documents import Document
from oefst.morphology.analyser import WordAnalyser
from oefst.tagger.adaptation import Adapter
from oefst.tagger.candidates import CandidateFinder
from oefst.tagger.foreign import foreign_languages
from oefst.tagger.model import Model, read_model
from oefst.tagger.proclitics import Proclitics
from oefst.tagger.scorers import EncodedWord, scorer_of
from oefst.tagger.spelling_profile import (
    NO_PROFILE,
    SAMPLE_TOKENS,
    Sample,
    SpellingProfile,
    estimate_profile,
    is_dotted,
    read_ahead,
)
from oefst.tagger.tagged_text import Taggable, tag_anything, tag_documents
from oefst.tagger.word_cache import WordCache
from oefst.text.tagged import Candidate, Cohort, Tagged
from oefst.text.tokens import Given, Sentence, Token

# A sentence marks vowel length if at least this many of its tokens, and this share, have a mark.
_MIN_MARKED, _MIN_MARKED_SHARE = 2, 0.15


def _choose_reading(
    token: Token, readings: tuple[Candidate, ...], probabilities: list[float]
) -> Tagged:
    """Choose the likeliest reading of the likeliest lemma, summing over each lemma's cells."""
    best = max(probabilities)
    at = probabilities.index(best)
    if best <= 0.5:  # above a half, no other lemma can win
        totals: dict[str, float] = {}
        lemmas = [reading.lexeme.lemma for reading in readings]
        for lemma, probability in zip(lemmas, probabilities, strict=True):
            totals[lemma] = totals.get(lemma, 0.0) + probability
        if len(totals) > 1:
            ranks = list(zip(map(totals.__getitem__, lemmas), probabilities, strict=True))
            at = ranks.index(max(ranks))
    # This runs for every token, and the constructor of a named tuple is slow.
    return tuple.__new__(Tagged, (token, readings[at], probabilities[at], readings, probabilities))


class Tagger(FormerTaggerMethods):
    """A tagger chooses among an analyser's readings. With no model, it goes by their weights.

    >>> tagger = oefst.load().tagger()
    >>> [word.lemma for word in tagger.tag("Hē sæt on stāne")]
    ['hē', 'sittan', 'on', 'stān']
    """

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
        """Make a tagger from an analyser, and a model or the path of one.

        `latin` marks runs of Latin and of Modern English as foreign, if the model knows them.
        `decode` reads the codes that editions have for letters. `keep` holds all the annotation
        that the input has, and not only that of its checked words.
        """
        self.analyser = analyser
        self.model = model if isinstance(model, Model | None) else read_model(Path(model))
        self.strict, self.dialect, self.latin, self.keep = strict, dialect, latin, keep
        self.decode = decode
        analyser.analyse("", strict=strict, dialect=dialect)  # raises for a bad option
        morphology = analyser.morphology
        model = with_todays_lemmas(self.model or Model(), morphology)
        self._finder = CandidateFinder(analyser, strict, dialect, decode, model.lessons.readings)
        self.tokeniser = self._finder.tokeniser
        self._scorer = scorer_of(model, morphology.alphabet)
        self.cache = WordCache(self._finder, self._scorer)
        self._foreign = foreign_languages(model, self._finder) if latin else []
        self._adapt = Adapter(model.lessons, morphology.alphabet) if model.lessons.weights else None
        settings = morphology.tagset.settings.proclitics
        self._proclitics = Proclitics(self.look_up, settings) if settings.classes else None
        self._usual_rates = {} if strict else model.usual_rates
        self.profile_of = lru_cache(2)(self._profile_of)
        self._lock = threading.Lock()

    def keeping(self) -> "Tagger":
        """Return a copy of the tagger that keeps all the annotation of its input."""
        tagger = copy(self)
        tagger.keep = True
        return tagger

    def look_up(self, form: str, is_foreign: bool = False) -> Cohort:
        """Return a token's candidate readings, out of context."""
        return self._finder.look_up(form, is_foreign)

    def sample(self, tokens: Iterable[Token]) -> Sample:
        """Return the first native words of a document, from which its profile is made."""
        forms = (token.spelling for token in tokens if not token.is_foreign)
        return tuple(islice(forms, SAMPLE_TOKENS if self._usual_rates else 0))

    def _profile_of(self, sample: Sample) -> SpellingProfile:
        """Return the spelling profile that a sample shows."""
        if not sample:
            return NO_PROFILE
        with self._lock:
            counts = Counter(sample).items()
            cohorts = [(self.cache.word(form, False).cohort, count) for form, count in counts]
        profile = estimate_profile(cohorts, self._usual_rates, self.analyser.morphology.filters)
        if self.dialect:  # the dialect that the user names overrides what the text shows
            profile = SpellingProfile(names=profile.names)
        return replace(profile, has_dots=bool(self.analyser.dotter.dots) and is_dotted(sample))

    def _mark_sentence(self, sentence: Sentence) -> Sentence:
        """Mark a sentence's foreign runs and the annotation to be kept, in place, and return it."""
        if self.keep:
            sentence.tokens = [
                t.noted(given=given._replace(holds=True)) if (given := t.notes.given) else t
                for t in sentence.tokens
            ]
        if sentence.has_layout and not sentence.rows:  # other formats mark foreign words themselves
            for runs in self._foreign:
                sentence.tokens = runs.marked(sentence.tokens)
        return sentence

    def prepared(
        self, sentences: Iterable[Sentence], looks_ahead: bool = True
    ) -> Iterator[tuple[Sentence, Sample]]:
        """Yield each sentence of a document, its foreign runs marked, with the sample."""
        count = SAMPLE_TOKENS if looks_ahead and self._usual_rates else 0
        first, all_sentences = read_ahead(map(self._mark_sentence, sentences), count)
        sample = self.sample(token for sentence in first for token in sentence.tokens)
        for sentence in all_sentences:
            yield sentence, sample

    def tag_sentences(
        self, sentences: Iterable[Sentence]
    ) -> Iterator[tuple[Sentence, list[Tagged]]]:
        """Tag the sentences of one document, in the light of its spelling profile."""
        for sentence, sample in self.prepared(sentences):
            yield sentence, self.tag_tokens(sentence.tokens, self.profile_of(sample))

    def _encoded_words(self, tokens: Sequence[Token], has_dots: bool) -> list[EncodedWord]:
        """Return each token's word, with the readings that it may have in this sentence."""
        words = self.cache.words(tokens)
        marked_count = sum([word.is_marked for word in words])
        marks_length = marked_count >= max(_MIN_MARKED, _MIN_MARKED_SHARE * len(words))
        if marks_length or has_dots:
            words = [self.cache.in_marked_text(word, marks_length, has_dots) for word in words]
        if self._proclitics:
            for at, cohort in self._proclitics.narrow([word.cohort for word in words]).items():
                words[at] = self._scorer.word(cohort)
        for at, token in enumerate(tokens):  # a plain `Token` has no annotation to hold
            if type(token) is not Token and (given := token.held):
                words[at] = self.cache.constrained(token.spelling, token.is_foreign, given)[0]
        return words

    def _weigh(
        self, sentences: Sequence[Sequence[Token]], profile: SpellingProfile
    ) -> Iterator[tuple[list[Cohort], list[list[float]]]]:
        """Yield each sentence's cohorts and their probabilities. The caller holds the lock."""
        encoded = [self._encoded_words(tokens, profile.has_dots) for tokens in sentences]
        scored = self._scorer.probabilities(encoded, profile)
        for words, probabilities in zip(encoded, scored, strict=True):
            cohorts = [word.cohort for word in words]
            yield cohorts, self._adapt(cohorts, probabilities) if self._adapt else probabilities

    def weighed(
        self, tokens: Sequence[Token], habits: SpellingProfile = NO_PROFILE
    ) -> tuple[list[Cohort], list[list[float]]]:
        """Return the readings that each token of a sentence may have, and their probabilities."""
        with self._lock:
            return next(self._weigh([tokens], habits))

    def _choose_held(self, token: Token, given: Given, probabilities: list[float]) -> Tagged:
        """Choose among the readings that fit a token's annotation. The rest get no chance."""
        word, annotated = self.cache.constrained(token.spelling, token.is_foreign, given)
        readings = self.cache.word(token.spelling, token.is_foreign).cohort.readings
        others = [reading for reading in readings if reading not in word.cohort.readings]
        return _choose_reading(token, (*annotated, *others), probabilities + [0.0] * len(others))

    def tag_together(
        self, sentences: Sequence[Sequence[Token]], profile: SpellingProfile = NO_PROFILE
    ) -> list[list[Tagged]]:
        """Tag several sentences of one document, which is quicker than one at a time."""
        with self._lock:
            weighed = zip(sentences, self._weigh(sentences, profile), strict=True)
            return [
                [
                    self._choose_held(token, given, shares)
                    if type(token) is not Token and (given := token.held)
                    else _choose_reading(token, cohort.readings, shares)
                    for token, cohort, shares in zip(tokens, cohorts, probabilities, strict=True)
                ]
                for tokens, (cohorts, probabilities) in weighed
            ]

    def tag_tokens(
        self, tokens: Sequence[Token], habits: SpellingProfile = NO_PROFILE
    ) -> list[Tagged]:
        """Tag one sentence. `habits` is its document's spelling profile."""
        return self.tag_together([tokens], habits)[0]

    def tag(self, text: Taggable) -> Results[Tagged]:
        """Tag running text, files and folders, or the tokens of one sentence.

        Offsets are those in `text`, or in each file. Raises ArgumentError for anything else.
        """
        return tag_anything(text, self)

    def tag_files(
        self,
        paths: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
        input_format: str | None = None,
        encoding: str | None = None,
    ) -> Iterator[tuple[Document, Sentence, list[Tagged]]]:
        """Tag files and folders a sentence at a time. Raises FileError at the first bad file."""
        listed = [paths] if isinstance(paths, str | os.PathLike) else paths
        yield from tag_documents(listed, self, input_format, encoding)
