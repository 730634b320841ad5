"""This module defines the component that `nlp.add_pipe("oefst")` makes, and a tokeniser for it.

spaCy finds both by their entry points.
"""

import shutil
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import registry
from spacy.vocab import Vocab

from oefst.api import load
from oefst.files import shipped
from oefst.tagger.tagger import Tagger
from oefst.text.tokeniser import ends_sentence
from oefst.text.tokens import LONGEST_SENTENCE, Sentence, Token

# The settings that may name a file, each with the name under which a pipeline saves it
_SAVED_AS = {"source": "grammar.fst", "model": "tagger.model", "lexicon": "lexicon"}


class Component:
    """The component sets the lemma, part of speech, tags and morphology of spaCy's own tokens."""

    def __init__(self, tagger: Tagger | None = None, **settings: str | None) -> None:
        """Take a tagger, or the factory's settings, from which one is made when needed."""
        self._settings = settings
        if tagger:
            self.__dict__["_tagger"] = tagger

    @cached_property
    def _tagger(self) -> Tagger:
        setting = self._settings.get
        analyser = load(setting("source") or shipped.DEFAULT_LANGUAGE, lexicon=setting("lexicon"))
        return analyser.tagger(model=setting("model"), dialect=setting("dialect"))

    def __reduce__(self) -> tuple[Callable[..., "Component"], tuple[object, ...]]:
        if self._settings:
            return partial(Component, None, **self._settings), ()
        return _with_tagger, (self._tagger.analyser, self._tagger.model, self._tagger.dialect)

    def to_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> None:
        """Save the user's own transducer, model and table of words with the pipeline."""
        path.mkdir(parents=True, exist_ok=True)
        files = {name: self._settings.get(name) for name in _SAVED_AS}
        if files["source"] in shipped.transducers():
            files["source"] = None
        elif files["source"] and not files["model"]:
            model_path = load(files["source"]).model_path
            files["model"] = str(model_path) if model_path else None
        for name, file in files.items():
            if file and (path / _SAVED_AS[name]).resolve() != Path(file).resolve():
                shutil.copyfile(file, path / _SAVED_AS[name])

    def from_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> "Component":
        """Use the files that were saved with the pipeline, wherever the originals are now."""
        saved = {name: path.absolute() / file for name, file in _SAVED_AS.items()}
        if present := {name: str(file) for name, file in saved.items() if file.exists()}:
            self._settings = self._settings | present
            self.__dict__.pop("_tagger", None)
        return self

    def _sentences(self, doc: Doc) -> list[Sentence]:
        """Split a document into sentences, at the boundaries of an earlier component if any."""
        sentences, decoder = [Sentence([], has_layout=True)], self._tagger.tokeniser.decoder()
        has_boundaries, is_boundary = doc.has_annotation("SENT_START"), False
        for spacy_token in doc:
            tokens = sentences[-1].tokens
            is_boundary |= bool(spacy_token.is_sent_start)
            if spacy_token.is_space:
                if tokens:
                    tokens[-1] = tokens[-1].changed(after=tokens[-1].after + spacy_token.text)
                continue
            span = spacy_token.idx, spacy_token.idx + len(spacy_token)
            token = decoder.token(Token(spacy_token.text, *span, 1, spacy_token.whitespace_))
            is_first = tokens and (is_boundary if has_boundaries else ends_sentence(tokens, token))
            if is_first or len(tokens) >= LONGEST_SENTENCE:
                sentences.append(Sentence([], has_layout=True))
            sentences[-1].tokens.append(token)
            is_boundary = False
        return sentences

    def __call__(self, doc: Doc) -> Doc:
        sentences = self._tagger.tag_sentences(self._sentences(doc))
        words = (word for _, tagged in sentences for word in tagged)
        for token in doc:
            if token.is_space:
                token.lemma_, token.pos_ = token.text, "SPACE"
            else:
                reading = next(words).reading
                token.lemma_, token.pos_, token.tag_ = reading.lemma, reading.upos, reading.tags
                token.set_morph(reading.features)
        return doc


def _with_tagger(analyser: Any, model: Any, dialect: str | None) -> Component:
    """Rebuild a pickled component that was given a tagger."""
    return Component(Tagger(analyser, model, dialect=dialect))


@Language.factory(
    "oefst",
    default_config={
        "source": shipped.DEFAULT_LANGUAGE,
        "lexicon": None,
        "model": None,
        "dialect": None,
    },
    assigns=["token.lemma", "token.pos", "token.tag", "token.morph"],
)
def make_component(
    nlp: Language,
    name: str,
    source: str,
    lexicon: str | None,
    model: str | None,
    dialect: str | None,
) -> Component:
    """Make the component, opening no file yet. `source` and `lexicon` are as for `oefst.load`."""
    return Component(source=source, lexicon=lexicon, model=model, dialect=dialect)


class Tokeniser:
    """The tokeniser splits a text as oefst does, so that ge-sēon and [ge]bolgen stay whole."""

    def __init__(self, vocab: Vocab, source: str = shipped.DEFAULT_LANGUAGE) -> None:
        self.vocab, self._source = vocab, source

    def __call__(self, text: str) -> Doc:
        tokeniser = load(self._source).tagger(context=False).tokeniser
        words, spaces = list[str](), list[bool]()
        for gap, token in tokeniser.tokens([text] if text else []):
            # spaCy holds one space after a token, and any other gap as a token of its own.
            if words and gap.startswith(" "):
                spaces[-1], gap = True, gap[1:]
            pieces = list(filter(None, [gap, token.form]))
            words += pieces
            spaces += [False] * len(pieces)
        return Doc(self.vocab, words=words, spaces=spaces)

    def to_disk(self, path: Path, **_: object) -> None:
        """Save nothing, since the pipeline's settings hold all that it has."""

    def from_disk(self, path: Path, **_: object) -> "Tokeniser":
        """Return itself, since nothing was saved."""
        return self

    def to_bytes(self, **_: object) -> bytes:
        """Return no bytes, since there is nothing to save."""
        return b""

    def from_bytes(self, content: bytes, **_: object) -> "Tokeniser":
        """Return itself, since nothing was saved."""
        return self


def _tokeniser_of(source: str, nlp: Language) -> Tokeniser:
    return Tokeniser(nlp.vocab, source)


@registry.tokenizers("oefst.Tokeniser.v1")
def make_tokeniser(source: str = shipped.DEFAULT_LANGUAGE) -> Callable[[Language], Tokeniser]:
    """Return the factory of our tokeniser, for a pipeline whose settings name it."""
    return partial(_tokeniser_of, source)
