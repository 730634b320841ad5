"""A concordance of the places that fit a query."""

import os
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

from oefst.concordance.cql import Pattern, SearchedWord
from oefst.corpus.passages import Files, Passage, Text, as_files, passages
from oefst.errors import FileError
from oefst.files.decoding import lines_of
from oefst.files.results import html_table
from oefst.formats.catalogue import STORED_READERS
from oefst.formats.documents import Document, find_documents, read_document, spooled
from oefst.formats.interfaces import StoredSentence
from oefst.tagger.tagged_text import TaggedText, listed
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Tagged
from oefst.text.tokeniser import ends_sentence
from oefst.text.tokens import Sentence, Token, legible


@dataclass(frozen=True, repr=False)
class Hit:
    """One place. The words of the match are parted by spaces in `form`, `lemma` and `tags`."""

    file: str
    sentence: str
    ref: str
    document: str
    """Its id, where a file of CoNLL-U gives one."""
    left: str
    form: str
    right: str
    lemma: str
    tags: str

    @property
    def place(self) -> str:
        """Its document and line, or else its sentence."""
        where = [self.document or Path(self.file).name, self.ref] if self.ref else [self.sentence]
        return ":".join(filter(None, where))

    def __repr__(self) -> str:
        return f"<Hit {self.place} {self.form}>"

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def _repr_html_(self) -> str:
        return html_table([self.to_dict()])


def _as_stored(passage: Passage) -> StoredSentence:
    words, sentence = passage.words, passage.sentence

    def ref(at: int) -> str:
        token = words[at].token
        return token.ref or str(token.line) * (not sentence.rows)

    rows = (
        (legible(w.token) or w.form, w.lemma, w.upos, w.tags, w.reading.features) for w in words
    )
    return StoredSentence(list(map("\t".join, rows)), sentence.id, ref, file=passage.file)


def _stored(document: Document, encoding: str | None) -> Iterator[StoredSentence] | None:
    texts, start = read_document(document, encoding), ""
    with suppress(FileError):  # it may be a Word file; if not, its own reader says what is wrong
        start = next(texts, "")
    reader = next((reader for reader in STORED_READERS if reader.start.search(start)), None)
    return reader.read(lines_of(chain([start], texts)), document.name) if reader else None


def _passages_of(words: Sequence[Tagged]) -> Iterator[Passage]:
    """Cut tagged tokens into sentences, unless they are just as `tag` gave them."""
    if isinstance(words, TaggedText) and words == [x for own in words.passages for x in own.words]:
        yield from words.passages
        return
    start, tokens = 0, list[Token]()
    for at, word in enumerate(words, 1):
        tokens.append(word.token)
        if at == len(words) or ends_sentence(tokens, words[at].token):
            yield Passage("", Sentence(tokens), list(words[start:at]))
            start, tokens = at, []


def _sentences(text: Text | Iterable[Tagged], tagger: Tagger) -> Iterator[StoredSentence]:
    if isinstance(text, str):
        return map(_as_stored, passages(text, tagger))
    if isinstance(text, Files | os.PathLike):
        return _in_files(as_files(text), tagger)
    items = text if isinstance(text, TaggedText) else listed(text, "a text, files or tagged words")
    if all(isinstance(item, Tagged) for item in items):
        return map(_as_stored, _passages_of(items))
    return _in_files(as_files(cast(list[Path], items)), tagger)


def _in_files(files: Files, tagger: Tagger) -> Iterator[StoredSentence]:
    keeping = tagger.keeping()
    for found in find_documents(files.paths):
        with TemporaryDirectory() as folder:
            document = spooled(found, Path(folder))
            stored = (
                None
                if files.input_format not in (None, "conllu")
                else _stored(document, files.encoding)
            )
            read = replace(files, paths=[document.path])
            for sentence in stored or map(_as_stored, passages(read, keeping)):
                is_own = not stored or not sentence.file
                yield sentence._replace(file=found.name) if is_own else sentence


class _Codes(dict[str, str]):
    def __init__(self, pattern: Pattern) -> None:
        self._pattern = pattern

    def __missing__(self, row: str) -> str:
        columns = unicodedata.normalize("NFC", row).split("\t")
        self[row] = code = self._pattern.code(SearchedWord(*columns[:5]))
        return code


def _hits(sentences: Iterable[StoredSentence], pattern: Pattern, context: int) -> Iterator[Hit]:
    codes = _Codes(pattern)
    for words, id_, ref, document, file in sentences:
        for start, end in pattern.spans("".join(map(codes.__getitem__, words))):
            left, right = (
                " ".join([word.partition("\t")[0] for word in side])
                for side in (words[max(start - context, 0) : start], words[end : end + context])
            )
            rows = [word.split("\t") for word in words[start:end]]
            form, lemma = (" ".join([row[column] for row in rows]) for column in (0, 1))
            tags = " ".join([row[3] if row[3][:1] == "+" else row[2] for row in rows])
            yield Hit(file, id_, ref(start), document, left, form, right, lemma, tags)


def search(
    text: Text | Iterable[Tagged], query: str, tagger: Tagger, context: int = 5
) -> Iterator[Hit]:
    """Tagged files are searched as they stand, and other text is tagged first.

    A match lies within one sentence. Raises QueryError at once, and FileError as it goes.
    """
    return _hits(_sentences(text, tagger), Pattern(query, tagger.analyser), context)


def frequencies(hits: Iterable[Hit], names: Sequence[str]) -> list[tuple[tuple[str, ...], int]]:
    """Count the hits by some of their fields, commonest first. Forms count in small letters."""
    keys = (
        tuple(hit.form.lower() if x == "form" else getattr(hit, x) for x in names) for hit in hits
    )
    return sorted(Counter(keys).items(), key=lambda item: (-item[1], item[0]))
