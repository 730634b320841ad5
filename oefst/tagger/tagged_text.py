"""This module turns what `tag` is given, a text or files or tokens, into tagged text."""

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from oefst.errors import ArgumentError, ReadingWarning
from oefst.files.results import Results
from oefst.formats.documents import Document, DocumentReader, find_documents
from oefst.text.tagged import Tagged
from oefst.text.tokeniser import Tokeniser
from oefst.text.tokens import Sentence, Token

Taggable = str | os.PathLike[str] | Iterable[str] | Iterable[os.PathLike[str]]
_TAGGABLE = "a text as a string, a list of its tokens, or a Path or a list of them"
_LONGEST_PATH = 1_000


class SentenceTagger(Protocol):
    """This protocol is as much of a `Tagger` as this module needs."""

    tokeniser: Tokeniser

    def tag_tokens(self, tokens: Sequence[Token]) -> list[Tagged]: ...

    def tag_sentences(
        self, sentences: Iterable[Sentence]
    ) -> Iterator[tuple[Sentence, list[Tagged]]]: ...


class Passage(NamedTuple):
    """A passage is a sentence with its tagged tokens, and the name of its file if it has one.

    >>> passage = oefst.tag("Se cyning cōm. Hē sæt.").passages[1]
    >>> passage.sentence.text, [word.lemma for word in passage.words]
    ('Hē sæt.', ['hē', 'sittan', '.'])
    """

    file: str
    sentence: Sentence
    words: list[Tagged]

    def gaps(self) -> list[str]:
        """Return what follows each token. A sentence from a format with no layout ends its line."""
        gaps = [word.token.after for word in self.words]
        if gaps and not self.sentence.has_layout:
            gaps[-1] = "\n"
        return gaps


class TaggedText(Results[Tagged]):
    """A tagged text is a list of tagged tokens that remembers the file and sentence of each."""

    def __init__(self, passages: Iterable[Passage] = ()) -> None:
        self.passages = list(passages)
        super().__init__(word for passage in self.passages for word in passage.words)

    def to_dicts(self) -> list[dict[str, Any]]:
        places = {
            id(word): {"file": passage.file, "sentence": passage.sentence.id or str(number)}
            for number, passage in enumerate(self.passages, 1)
            for word in passage.words
        }
        return [x.to_dict() | places.get(id(x), {"file": "", "sentence": ""}) for x in self]


def as_list(text: object, wanted: str) -> list[Any]:
    """Return the items of an argument that is no string and no path. Raises ArgumentError."""
    if isinstance(text, bytes | bytearray | dict) or not isinstance(text, Iterable):
        raise ArgumentError(f"expected {wanted}, not {type(text).__name__}")
    return list(text)


def check_items(items: Sequence[object], kind: type, wanted: str) -> None:
    """Raise ArgumentError unless every item is of one kind."""
    for item in items:
        if not isinstance(item, kind):
            raise ArgumentError(f"expected {wanted}, but the list holds {type(item).__name__}")


def warn_of_file_name(text: str) -> None:
    """Warn if a string that is taken for a text is the name of a file."""
    is_name = len(text) < _LONGEST_PATH and ("." in text[1:-1] or os.sep in text)
    if is_name and any(map(str.isalnum, text)) and os.path.exists(text):
        advice = f"{text} is read as words; to read the file, give Path({text!r})"
        warnings.warn(advice, ReadingWarning, stacklevel=5)


def warn_of_sentences(tokens: Sequence[str]) -> None:
    """Warn if the strings that are taken for tokens are sentences, or names of files."""
    if 2 * sum(len(token.split()) > 1 for token in tokens) > len(tokens):
        advice = "a list is read as the tokens of one sentence; give each sentence as a string"
        warnings.warn(advice, ReadingWarning, stacklevel=5)
    elif tokens:
        warn_of_file_name(tokens[0])


def tag_string(text: str, tagger: SentenceTagger) -> Iterator[Passage]:
    """Tag running text, a sentence at a time."""
    for sentence, words in tagger.tag_sentences(tagger.tokeniser.sentences([text])):
        yield Passage("", sentence, words)


def tag_documents(
    paths: Iterable[str | os.PathLike[str]],
    tagger: SentenceTagger,
    input_format: str | None = None,
    encoding: str | None = None,
) -> Iterator[tuple[Document, Sentence, list[Tagged]]]:
    """Tag files and folders, a sentence at a time. Raises FileError at the first bad file."""
    reader = DocumentReader(tagger.tokeniser, input_format, encoding)
    for document in find_documents(paths):
        for sentence, words in tagger.tag_sentences(reader.read(document)):
            yield document, sentence, words


def tag_anything(text: Taggable, tagger: SentenceTagger) -> TaggedText:
    """Tag running text, files and folders, or the tokens of one sentence."""
    if isinstance(text, str):
        warn_of_file_name(text)
        return TaggedText(tag_string(text, tagger))
    items: list[Any] = [text] if isinstance(text, os.PathLike) else as_list(text, _TAGGABLE)
    if items and all(isinstance(item, os.PathLike) for item in items):
        tagged = tag_documents(items, tagger)
        return TaggedText(Passage(file.name, sentence, words) for file, sentence, words in tagged)
    check_items(items, str, _TAGGABLE)
    warn_of_sentences(items)
    tokens, offset, decoder = [], 0, tagger.tokeniser.decoder()
    for form in items:
        tokens.append(decoder.token(Token(form, offset, offset + len(form), 1)))
        offset += len(form) + 1
    return TaggedText([Passage("", Sentence(tokens), tagger.tag_tokens(tokens))])
