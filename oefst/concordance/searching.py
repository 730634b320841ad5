"""A concordance of the places that fit a query."""

import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from oefst.concordance.cql import Pattern, Word
from oefst.concordance.stored import Place, Stored, read_stored
from oefst.corpus.passages import Passage, Text, as_files, passages
from oefst.errors import FileError
from oefst.files.results import html_table
from oefst.formats.documents import Document, find_documents, read_document, spooled
from oefst.tagger.tagger import Tagger
from oefst.text.tokens import legible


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


def _as_stored(passage: Passage) -> Stored:
    words, sentence = passage.words, passage.sentence

    def place(at: int) -> Place:
        token = words[at].token
        return Place(sentence.id, token.ref or str(token.line) * (not sentence.rows))

    rows = ((legible(w.token), w.lemma, w.upos, w.tags, w.reading.features) for w in words)
    return Stored(list(map("\t".join, rows)), place, passage.file)


def _stored(document: Document, encoding: str | None) -> Iterator[Stored] | None:
    texts, start = read_document(document, encoding), ""
    with suppress(FileError):  # it may be a Word file; if not, its own reader says what is wrong
        start = next(texts, "")
    return read_stored(start, texts, document.name)


def _sentences(text: Text, tagger: Tagger) -> Iterator[Stored]:
    if isinstance(text, str):
        yield from map(_as_stored, passages(text, tagger))
        return
    files, keeping = as_files(text), tagger.keeping()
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
        self[row] = code = self._pattern.code(Word(*columns[:5]))
        return code


def _hits(sentences: Iterable[Stored], pattern: Pattern, context: int) -> Iterator[Hit]:
    codes = _Codes(pattern)
    for words, place, file in sentences:
        for start, end in pattern.spans("".join(map(codes.__getitem__, words))):
            left, right = (
                " ".join([word.partition("\t")[0] for word in side])
                for side in (words[max(start - context, 0) : start], words[end : end + context])
            )
            rows = [word.split("\t") for word in words[start:end]]
            form, lemma = (" ".join([row[column] for row in rows]) for column in (0, 1))
            tags = " ".join([row[3] if row[3][:1] == "+" else row[2] for row in rows])
            yield Hit(file, *place(start), left, form, right, lemma, tags)


def search(text: Text, query: str, tagger: Tagger, context: int = 5) -> Iterator[Hit]:
    """Tagged files are searched as they stand, and other text is tagged first.

    A match lies within one sentence. Raises QueryError at once, and FileError as it goes.
    """
    return _hits(_sentences(text, tagger), Pattern(query, tagger.analyser), context)
