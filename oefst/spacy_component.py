"""The component that `nlp.add_pipe("oefst")` makes, and a tokeniser to go with it.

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
    """Sets each token's lemma, part of speech, tags and morphology. spaCy's tokens stay."""

    def __init__(self, tagger: Tagger | None = None, **settings: str | None) -> None:
        """Give a tagger, or the settings of the factory, from which one is made when needed."""
        self._settings = settings
        if tagger:
            self.__dict__["_tagger"] = tagger

    @cached_property
    def _tagger(self) -> Tagger:
        own = self._settings.get
        analyser = load(own("source") or shipped.DEFAULT_LANGUAGE, lexicon=own("lexicon"))
        return analyser.tagger(model=own("model"), dialect=own("dialect"))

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
            files["model"] = str(own) if (own := load(files["source"]).model_path) else None
        for name, file in files.items():
            if file and (path / _SAVED_AS[name]).resolve() != Path(file).resolve():
                shutil.copyfile(file, path / _SAVED_AS[name])

    def from_disk(self, path: Path, *, exclude: Iterable[str] = ()) -> "Component":
        """Use the files that were saved with the pipeline, wherever the originals are now."""
        saved = {name: path.absolute() / file for name, file in _SAVED_AS.items()}
        if found := {name: str(file) for name, file in saved.items() if file.exists()}:
            self._settings = self._settings | found
            self.__dict__.pop("_tagger", None)
        return self

    def _sentences(self, doc: Doc) -> list[Sentence]:
        """The document's own, if an earlier component found them."""
        sentences, decoder = [Sentence([], has_layout=True)], self._tagger.tokeniser.decoder()
        is_cut, starts = doc.has_annotation("SENT_START"), False
        for own in doc:
            tokens, starts = sentences[-1].tokens, starts or bool(own.is_sent_start)
            if own.is_space:
                tokens[-1:] = [last.changed(after=last.after + own.text) for last in tokens[-1:]]
                continue
            token = decoder.token(Token(own.text, own.idx, own.idx + len(own), 1, own.whitespace_))
            is_first = tokens and (starts if is_cut else ends_sentence(tokens, token))
            if is_first or len(tokens) >= LONGEST_SENTENCE:
                sentences.append(Sentence([], has_layout=True))
            sentences[-1].tokens.append(token)
            starts = False
        return sentences

    def __call__(self, doc: Doc) -> Doc:
        sentences = self._tagger.tag_sentences(self._sentences(doc))
        words = (word for _, own in sentences for word in own)
        for token in doc:
            if token.is_space:
                token.lemma_, token.pos_ = token.text, "SPACE"
            else:
                reading = next(words).reading
                token.lemma_, token.pos_, token.tag_ = reading.lemma, reading.upos, reading.tags
                token.set_morph(reading.features)
        return doc


def _with_tagger(analyser: Any, model: Any, dialect: str | None) -> Component:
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
    """`source` and `lexicon` are as for `oefst.load`. No file is opened until it is needed."""
    return Component(source=source, lexicon=lexicon, model=model, dialect=dialect)


class Tokeniser:
    """Cuts a text into spaCy's tokens as oefst does, so that ge-sēon and [ge]bolgen stay whole."""

    def __init__(self, vocab: Vocab, source: str = shipped.DEFAULT_LANGUAGE) -> None:
        self.vocab, self._source = vocab, source

    def __call__(self, text: str) -> Doc:
        tokeniser = load(self._source).tagger(context=False).tokeniser
        words, spaces = list[str](), list[bool]()
        for gap, token in tokeniser.tokens([text] * bool(text)):
            # spaCy holds one space after a token, and any other gap as a token of its own.
            if words and gap.startswith(" "):
                spaces[-1], gap = True, gap[1:]
            own = list(filter(None, [gap, token.form]))
            words += own
            spaces += [False] * len(own)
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
    """Return what makes our tokeniser for a pipeline whose settings name it."""
    return partial(_tokeniser_of, source)
