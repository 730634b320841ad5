"""This module makes a concordance of the places that fit a query."""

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

from oefst.concordance.cql import QueryMatcher, SearchedWord
from oefst.corpus.passages import Files, Passage, Text, as_files, passages
from oefst.errors import FileError
from oefst.files.decoding import lines_of
from oefst.files.results import html_table
from oefst.formats.catalogue import STORED_READERS
from oefst.formats.documents import Document, find_documents, read_document, spooled
from oefst.formats.interfaces import StoredSentence
from oefst.tagger.tagged_text import TaggedText, as_list
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Tagged
from oefst.text.tokeniser import ends_sentence
from oefst.text.tokens import Sentence, Token, legible


@dataclass(frozen=True, repr=False)
class Hit:
    """A hit is one place that fits a query.

    The words of the match are parted by spaces in `form`, `lemma` and `tags`.

    >>> hit = oefst.search("se cyning sang", "cyning")[0]
    >>> hit.left, hit.form, hit.right
    ('se', 'cyning', 'sang')
    """

    file: str
    sentence: str
    ref: str
    document: str
    """The document's id, where a file of CoNLL-U gives one."""
    left: str
    form: str
    right: str
    lemma: str
    tags: str

    @property
    def place(self) -> str:
        """The hit's document and line, or else its sentence."""
        where = [self.document or Path(self.file).name, self.ref] if self.ref else [self.sentence]
        return ":".join(filter(None, where))

    def __repr__(self) -> str:
        return f"<Hit {self.place} {self.form}>"

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def _repr_html_(self) -> str:
        return html_table([self.to_dict()])


def _as_stored(passage: Passage) -> StoredSentence:
    """Put a freshly tagged passage into the form in which tagged files are read."""
    words, sentence = passage.words, passage.sentence

    def ref(at: int) -> str:
        token = words[at].token
        return token.ref or ("" if sentence.rows else str(token.line))

    rows = (
        (legible(w.token) or w.form, w.lemma, w.upos, w.tags, w.reading.features) for w in words
    )
    return StoredSentence(list(map("\t".join, rows)), sentence.id, ref, file=passage.file)


def _read_stored(document: Document, encoding: str | None) -> Iterator[StoredSentence] | None:
    """Return the sentences of a document that is already tagged, or None for any other."""
    texts, start = read_document(document, encoding), ""
    with suppress(FileError):  # it may be a Word file; if not, its own reader says what is wrong
        start = next(texts, "")
    reader = next((reader for reader in STORED_READERS if reader.start.search(start)), None)
    return reader.read(lines_of(chain([start], texts)), document.name) if reader else None


def _passages_of(words: Sequence[Tagged]) -> Iterator[Passage]:
    """Cut tagged tokens into sentences, unless they are just as `tag` gave them."""
    if isinstance(words, TaggedText) and words == [w for p in words.passages for w in p.words]:
        yield from words.passages
        return
    start, tokens = 0, list[Token]()
    for at, word in enumerate(words, 1):
        tokens.append(word.token)
        if at == len(words) or ends_sentence(tokens, words[at].token):
            yield Passage("", Sentence(tokens), list(words[start:at]))
            start, tokens = at, []


def _sentences(text: Text | Iterable[Tagged], tagger: Tagger) -> Iterator[StoredSentence]:
    """Return the sentences of whatever `search` is given, tagging them if need be."""
    if isinstance(text, str):
        return map(_as_stored, passages(text, tagger))
    if isinstance(text, Files | os.PathLike):
        return _in_files(as_files(text), tagger)
    items = text if isinstance(text, TaggedText) else as_list(text, "a text, files or tagged words")
    if all(isinstance(item, Tagged) for item in items):
        return map(_as_stored, _passages_of(items))
    return _in_files(as_files(cast(list[Path], items)), tagger)


def _in_files(files: Files, tagger: Tagger) -> Iterator[StoredSentence]:
    """Yield the sentences of some files, tagging those that are not yet tagged."""
    keeping = tagger.keeping()
    may_be_tagged = files.input_format in (None, "conllu")
    for original in find_documents(files.paths):
        with TemporaryDirectory() as folder:
            document = spooled(original, Path(folder))  # a pipe could be read only once
            stored = _read_stored(document, files.encoding) if may_be_tagged else None
            this_file = replace(files, paths=[document.path])
            for sentence in stored or map(_as_stored, passages(this_file, keeping)):
                names_its_source = stored and sentence.file
                yield sentence if names_its_source else sentence._replace(file=original.name)


class _CodeCache(dict[str, str]):
    """The cache maps a word's row to its code, so that each distinct row is tested once."""

    def __init__(self, matcher: QueryMatcher) -> None:
        self._matcher = matcher

    def __missing__(self, row: str) -> str:
        columns = unicodedata.normalize("NFC", row).split("\t")
        self[row] = code = self._matcher.code(SearchedWord(*columns[:5]))
        return code


def _hits(text: Iterable[StoredSentence], matcher: QueryMatcher, context: int) -> Iterator[Hit]:
    codes = _CodeCache(matcher)
    for words, id_, ref, document, file in text:
        for start, end in matcher.spans("".join(map(codes.__getitem__, words))):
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
    """Return the hits of a query. Tagged files are searched as they stand; other text is tagged.

    A match lies within one sentence. QueryError is raised at once, and FileError during iteration.
    """
    return _hits(_sentences(text, tagger), QueryMatcher(query, tagger.analyser), context)


def frequencies(hits: Iterable[Hit], names: Sequence[str]) -> list[tuple[tuple[str, ...], int]]:
    """Count the hits by some of their fields, commonest first. Forms count in small letters."""
    keys = (
        tuple(hit.form.lower() if x == "form" else getattr(hit, x) for x in names) for hit in hits
    )
    return sorted(Counter(keys).items(), key=lambda item: (-item[1], item[0]))
