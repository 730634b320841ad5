"""Tagging a corpus from its inputs to its outputs, and counting what was done."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from oefst.corpus.batch import Batch, Piece, Tally
from oefst.corpus.outputs import Plan, write_folder, write_stream
from oefst.errors import FileError
from oefst.files.tabular import tsv_line
from oefst.files.writing import replacing, write_whole
from oefst.formats.catalogue import WRITERS
from oefst.formats.documents import DocumentReader
from oefst.formats.interfaces import OutputOptions
from oefst.tagger.habits import Habits
from oefst.tagger.tagger import Tagger


@dataclass
class Summary:
    files: int
    done: int = 0
    failed: int = 0
    words_read: int = 0
    tally: Tally = field(default_factory=Tally)
    """Of the files that were tagged to their ends."""
    habits: list[Habits] = field(default_factory=list)
    """Of those of them that have any."""

    def __str__(self) -> str:
        lines = [
            f"{self.tally}" + f"; {self.failed} of {self.files} files failed" * bool(self.failed)
        ]
        if self.habits and self.files == 1:
            lines.append(f"spelling: {self.habits[0]}")
        elif dialects := Counter(own.dialect for own in self.habits if own.dialect):
            counts = ", ".join(f"{name} {count}" for name, count in dialects.most_common())
            lines.append(f"files with a marked dialect: {counts}")
        return "\n".join(lines)


Listener = Callable[[Summary, FileError | None], None]
"""Hears how far the work has come, and of each bad file."""


def _follow(pieces: Iterable[Piece], files: int, listener: Listener) -> Summary:
    summary, own = Summary(files), Tally()
    for piece in pieces:
        own.add(piece.tally)
        summary.words_read += piece.tally.words
        if piece.error:
            summary.failed += 1
        elif piece.is_last:
            summary.tally.add(own)
            if piece.habits.discounts:
                summary.habits.append(Habits(piece.habits.discounts, piece.habits.dialect))
        if piece.is_last:
            own, summary.done = Tally(), summary.done + 1
        listener(summary, piece.error)
    return summary


def tag_corpus(
    tagger: Tagger,
    reader: DocumentReader,
    plan: Plan,
    options: OutputOptions,
    jobs: int,
    listener: Listener,
) -> Summary:
    """A bad file does not stop the others."""
    writer, files = WRITERS[options.format_name], len(plan.documents)
    with Batch(tagger, reader, options, jobs) as batch:
        pieces = batch.run(plan.documents)
        if plan.mirror is not None:
            summary = _follow(write_folder(pieces, plan.mirror, writer), files, listener)
        elif plan.file:
            with replacing(plan.file) as file:
                rewinds = file.seekable() and not plan.file.is_char_device()
                summary = _follow(write_stream(pieces, file, writer, rewinds), files, listener)
                if summary.failed == files:
                    raise FileError(f"{plan.file}: not written")
        else:
            written = write_stream(pieces, sys.stdout.buffer, writer, rewinds=False)
            summary = _follow(written, files, listener)
    if plan.unknown:
        ranked = sorted(summary.tally.unknown.items(), key=lambda item: (-item[1], item[0]))
        write_whole(plan.unknown, "".join(tsv_line(item) + "\n" for item in ranked).encode())
    return summary
