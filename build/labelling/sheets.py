"""A sheet shows a reader some sentences with a reading of each word, and takes corrections.

Usage: python -m build.labelling.sheets NAME...

This checks `.cache/sheets/NAME.corrections`, and writes the sheet's labels if it has no fault.
"""

import json
import re
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from build.command import PROJECT
from build.labelling.labels import AS_PUBLISHED, LABELS, write_labels
from build.labelling.notation import corrected, short_form
from oefst.errors import FileError
from oefst.files.decoding import read_source
from oefst.files.writing import write_whole

SHEETS = PROJECT / ".cache" / "sheets"
_CORRECTION = re.compile(r"(\d+)\.(\d+) (\S+) (.+)")


@dataclass(frozen=True)
class SheetWord:
    """A sheet word has the label that the reader is shown, and those that the grammar offers."""

    form: str
    label: str
    offered: list[str]
    note: str = ""


@dataclass(frozen=True)
class SheetSentence:
    """A sheet sentence has its words, and in `before` any preceding text that the sheet lacks."""

    id: str
    checksum: str
    text: str
    before: str
    words: list[SheetWord]


def _sheet_lines(sentences: Sequence[SheetSentence]) -> Iterator[str]:
    for number, sentence in enumerate(sentences, 1):
        yield f"\n## {number} [{sentence.id}]"
        if sentence.before:
            yield f"(after: {sentence.before})"
        yield sentence.text
        for position, word in enumerate(sentence.words, 1):
            if word.label != AS_PUBLISHED:
                line = f"{number}.{position} {word.form} {short_form(word.label)} {word.note}"
                yield line.rstrip()


def write_sheet(name: str, sentences: Sequence[SheetSentence], folder: Path = SHEETS) -> None:
    """Write the sheet to read, and beside it what is needed to check its corrections."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.corrections").unlink(missing_ok=True)
    write_whole(folder / f"{name}.txt", "\n".join(_sheet_lines(sentences)).encode())
    write_whole(folder / f"{name}.json", json.dumps(list(map(asdict, sentences))).encode())


def _load_sheet(path: Path) -> list[SheetSentence]:
    return [
        SheetSentence(**fields | {"words": [SheetWord(**word) for word in fields["words"]]})
        for fields in json.loads(read_source(path))
    ]


def _correct(line: str, sentences: Sequence[SheetSentence], labels: list[list[str]]) -> None:
    """Carry out one line of corrections on `labels`. Raises ValueError if it is faulty."""
    correction = _CORRECTION.fullmatch(" ".join(unicodedata.normalize("NFC", line).split()))
    if not correction:
        raise ValueError("a correction has a place such as 12.3, the form, and the reading")
    number, position = int(correction[1]) - 1, int(correction[2]) - 1
    if not (0 <= number < len(sentences) and 0 <= position < len(labels[number])):
        raise ValueError("the sheet has no such word")
    word = sentences[number].words[position]
    if word.form.lower() != correction[3].lower():
        raise ValueError(f"that word is {word.form}")
    labels[number][position] = corrected(correction[4], word.label, word.offered)


def submit_sheet(name: str, folder: Path = SHEETS, labels_folder: Path = LABELS) -> int:
    """Write a sheet's labels, and return how many its corrections changed.

    Raises FileError with a line for each faulty correction, and then writes nothing.
    """
    sentences, path = _load_sheet(folder / f"{name}.json"), folder / f"{name}.corrections"
    shown = [[word.label for word in sentence.words] for sentence in sentences]
    labels, faults = [list(row) for row in shown], []
    for number, line in enumerate(read_source(path).splitlines(), 1):
        try:
            if line.strip():
                _correct(line, sentences, labels)
        except ValueError as error:
            faults.append(f"{path.name}:{number}: {line}: {error}")
    if faults:
        raise FileError("\n".join(faults))
    rows = ((x.id, x.checksum, row) for x, row in zip(sentences, labels, strict=True))
    write_labels(labels_folder / f"{name}.tsv", rows)
    pairs = zip(shown, labels, strict=True)
    return sum(a != b for before, after in pairs for a, b in zip(before, after, strict=True))


def main(names: Sequence[str]) -> int:
    """Hand in each sheet, and return the exit status."""
    status = 0
    for name in names:
        try:
            print(f"{name}: {submit_sheet(name)} labels changed")
        except FileError as error:
            print(error, file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
