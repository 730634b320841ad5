"""What `tag` returns, and the checks on what it is given."""

import os
import warnings
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from oefst.errors import ArgumentError, ReadingWarning
from oefst.files.results import Results
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence

_LONGEST_PATH = 1_000


class Passage(NamedTuple):
    """A sentence with its tagged tokens, and the name of its file if it has one."""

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
    """A list of tagged tokens that remembers the file and the sentence of each."""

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


def listed(text: object, wanted: str) -> list[Any]:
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
        warnings.warn(advice, ReadingWarning, stacklevel=4)


def warn_of_sentences(tokens: Sequence[str]) -> None:
    """Warn if the strings that are taken for tokens are sentences, or names of files."""
    if 2 * sum(len(token.split()) > 1 for token in tokens) > len(tokens):
        advice = "a list is read as the tokens of one sentence; give each sentence as a string"
        warnings.warn(advice, ReadingWarning, stacklevel=4)
    elif tokens:
        warn_of_file_name(tokens[0])
