"""Tagging a corpus from its inputs to its outputs, and counting what was done."""

import sys
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from oefst.corpus.batch import BatchTagger, Chunk
from oefst.corpus.outputs import Plan, write_folder, write_stream
from oefst.corpus.tally import Tally
from oefst.corpus.watch import Watch
from oefst.errors import FileError
from oefst.files.tabular import tsv_line
from oefst.files.writing import replacing, write_whole
from oefst.formats.catalogue import WRITERS
from oefst.formats.documents import DocumentReader
from oefst.formats.interfaces import OutputOptions
from oefst.tagger.spelling_profile import SpellingProfile
from oefst.tagger.tagger import Tagger


@dataclass
class Summary:
    files: int
    tally: Tally
    """Of the files that were tagged to their ends."""
    failed: int = 0
    profiles: list[SpellingProfile] = field(default_factory=list)
    """Of those files that have any."""

    def __str__(self) -> str:
        lines = [
            f"{self.tally}" + f"; {self.failed} of {self.files} files failed" * bool(self.failed)
        ]
        if self.profiles and self.files == 1:
            lines.append(f"spelling: {self.profiles[0]}")
        elif dialects := Counter(own.dialect for own in self.profiles if own.dialect):
            counts = ", ".join(f"{name} {count}" for name, count in dialects.most_common())
            lines.append(f"files with a marked dialect: {counts}")
        return "\n".join(filter(None, [*lines, self.tally.decoding]))


def _follow(pieces: Iterable[Chunk], watch: Watch) -> Summary:
    summary = Summary(watch.files, watch.total)
    for piece in pieces:
        watch.count(piece.tally)
        if piece.error:
            summary.failed += 1
            watch.fail(piece.error)
        elif piece.is_last:
            watch.end(piece.document.name)
            if piece.profile.discounts:
                summary.profiles.append(
                    SpellingProfile(piece.profile.discounts, piece.profile.dialect)
                )
    return summary


def tag_corpus(
    tagger: Tagger,
    reader: DocumentReader,
    plan: Plan,
    options: OutputOptions,
    jobs: int,
    watch: Watch,
) -> Summary:
    """A bad file does not stop the others."""
    writer, files = WRITERS[options.format_name], len(plan.documents)
    watch.start(files, tagger, plan.documents)
    tagset = tagger.analyser.morphology.tagset
    options = replace(options, features=tagset.features, word_classes=tagset.parts_of_speech)
    with BatchTagger(tagger, reader, options, jobs) as batch:
        pieces = batch.run(plan.documents, share=plan.mirror is None and files > 1)
        if plan.mirror is not None:
            summary = _follow(write_folder(pieces, plan.mirror, writer), watch)
        elif plan.file:
            with replacing(plan.file) as file:
                rewinds = file.seekable() and not plan.file.is_char_device()
                summary = _follow(write_stream(pieces, file, writer, rewinds), watch)
                if summary.failed == files:
                    raise FileError(f"{plan.file}: not written")
        else:
            written = write_stream(pieces, sys.stdout.buffer, writer, rewinds=False)
            summary = _follow(written, watch)
    if plan.unknown:
        ranked = sorted(summary.tally.unknown.items(), key=lambda item: (-item[1], item[0]))
        write_whole(plan.unknown, "".join(tsv_line(item) + "\n" for item in ranked).encode())
    return summary
