"""This module reads and writes the files of labels, one for each sheet that has been read.

A line has a sentence's id, the checksum of its words, and a label for each word. A label is a
reading as `oefst analyse` writes it, such as `cyning+N+Masc+Sg+Dat`.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from build.labelling.texts import SourceSentence, is_word
from oefst.errors import FileError
from oefst.files.decoding import read_source
from oefst.files.writing import write_whole
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.symbols import homograph_number
from oefst.lookup.tagset import tags_in
from oefst.text.tagged import Candidate

LABELS = Path(__file__).parent / "labels"
NO_LABEL = "_"
"""The label of Latin, a fragment or a crux."""
AS_PUBLISHED = "="
"""The label of a treebank's word that was not read again."""
HELD_OUT = ("dev", "test")
"""The splits from which no model learns. The misses on `test` are never read."""
_UNWRITTEN = {"+Pos"}  # the tags that a sheet leaves out


class LabelledSentence(NamedTuple):
    """A labelled sentence has a label for each of its words."""

    sentence: SourceSentence
    labels: tuple[str, ...]
    sheet: str
    """Its file's name, such as `round2-verse-03` or `dev-aelfric-01`."""

    @property
    def split(self) -> str:
        """The split that it belongs to: `dev`, `test` or `train`."""
        first = self.sheet.partition("-")[0]
        return first if first in HELD_OUT else "train"

    def tokens(self) -> Iterator[tuple[str, str | None]]:
        """Yield each token with its label, which is None for punctuation."""
        labels = iter(self.labels)
        return ((x, next(labels) if is_word(x) else None) for x in self.sentence.tokens)


def label_of(reading: Candidate) -> str:
    """Return the label that names a reading."""
    return reading.lexeme.name + reading.tags.removeprefix(reading.lexeme.tags)


def lemma_of(label: str) -> str:
    return label.partition("+")[0]


def tags_of(label: str) -> list[str]:
    """Return a label's tags, without a homograph's number."""
    return [tag for tag in tags_in(label) if not homograph_number(tag)]


def has_tags(label: str, wanted: Iterable[str]) -> bool:
    """Tell whether a label has these tags. One with no gender, person or declension has each."""
    tags = set(tags_of(label))
    groups = ({"+Masc", "+Fem", "+Neut"}, {"+1", "+2", "+3"}, {"+Weak", "+Strong"})
    unmarked = {tag for group in groups if not group & tags for tag in group}
    return tags | unmarked >= set(wanted)


def named_readings(label: str, readings: Sequence[Candidate], alphabet: Alphabet) -> list[bool]:
    """Mark the readings that a label names, even if its lemma has been respelt since."""
    if any(exact := [label_of(reading) == label for reading in readings]):
        return exact
    # A reader who gives a reading that is not offered may leave out tags, and order them freely.
    key, tags = alphabet.key(lemma_of(label)), set(tags_of(label))
    return [
        has_tags(x.tags, tags)
        and {*tags_in(x.tags)} - tags <= _UNWRITTEN
        and key in (alphabet.key(lemma_of(name)) for name in (x.lemma, *x.lexeme.former))
        for x in readings
    ]


def write_labels(path: Path, rows: Iterable[tuple[str, str, Sequence[str]]]) -> None:
    """Write a sheet's file from each sentence's id, checksum and labels."""
    lines = (f"{name}\t{checksum}\t{' '.join(labels)}\n" for name, checksum, labels in rows)
    write_whole(path, "".join(lines).encode())


def read_labels(
    sentences: Mapping[str, SourceSentence], paths: Iterable[Path]
) -> Iterator[LabelledSentence]:
    """Join files of labels to their sentences. Raises FileError if one does not fit its text."""
    for path in sorted(paths):
        for number, line in enumerate(read_source(path).splitlines(), 1):
            where = f"{path}:{number}"
            if line.count("\t") != 2:
                raise FileError(f"{where}: a line has an id, a checksum and labels, with tabs")
            name, checksum, column = line.split("\t")
            sentence = sentences.get(name)
            if sentence is None or sentence.checksum != checksum:
                raise FileError(
                    f"{where}: the sources lack the text of {name}; `make data` fetches the "
                    "pinned ones into an empty folder"
                )
            labels = column.split()
            if len(labels) != len(sentence.words):
                raise FileError(f"{where}: {len(labels)} labels for {len(sentence.words)} words")
            yield LabelledSentence(sentence, tuple(labels), path.stem)


def corpus_files(folder: Path = LABELS) -> list[Path]:
    """Return the files of our own corpus, leaving out those that correct a treebank."""
    return [path for path in sorted(folder.glob("*.tsv")) if not path.stem.startswith("treebank")]
