"""This module tags a corpus from its inputs to its outputs, and counts what was done."""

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
    """A summary is what a run over a corpus reports at its end."""

    files: int
    tally: Tally
    """The tally of the files that were tagged to their ends."""
    failed: int = 0
    profiles: list[SpellingProfile] = field(default_factory=list)
    """The spelling profiles of the files that have any discounted filter."""

    def __str__(self) -> str:
        failures = f"; {self.failed} of {self.files} files failed" if self.failed else ""
        lines = [f"{self.tally}{failures}"]
        if self.profiles and self.files == 1:
            lines.append(f"spelling: {self.profiles[0]}")
        elif dialects := Counter(profile.dialect for profile in self.profiles if profile.dialect):
            counts = ", ".join(f"{name} {count}" for name, count in dialects.most_common())
            lines.append(f"files with a marked dialect: {counts}")
        return "\n".join(filter(None, [*lines, self.tally.decoding]))


def _summarise(chunks: Iterable[Chunk], watch: Watch) -> Summary:
    """Consume the chunks, report each to the watch, and return their summary."""
    summary = Summary(watch.files, watch.total)
    for chunk in chunks:
        watch.count(chunk.tally)
        if chunk.error:
            summary.failed += 1
            watch.fail(chunk.error)
        elif chunk.is_last:
            watch.end(chunk.document.name)
            profile = chunk.profile
            if profile.discounts:
                summary.profiles.append(SpellingProfile(profile.discounts, profile.dialect))
    return summary


def tag_corpus(
    tagger: Tagger,
    reader: DocumentReader,
    plan: Plan,
    options: OutputOptions,
    jobs: int,
    watch: Watch,
) -> Summary:
    """Tag a plan's documents and write its outputs. A bad file does not stop the others."""
    writer, files = WRITERS[options.format_name], len(plan.documents)
    watch.start(files, tagger, plan.documents)
    tagset = tagger.analyser.morphology.tagset
    options = replace(options, features=tagset.features, word_classes=tagset.parts_of_speech)
    with BatchTagger(tagger, reader, options, jobs) as batch:
        chunks = batch.run(plan.documents, shares_output=plan.mirror is None and files > 1)
        if plan.mirror is not None:
            summary = _summarise(write_folder(chunks, plan.mirror, writer), watch)
        elif plan.file:
            with replacing(plan.file) as file:
                can_rewind = file.seekable() and not plan.file.is_char_device()
                summary = _summarise(write_stream(chunks, file, writer, can_rewind), watch)
                if summary.failed == files:
                    raise FileError(f"{plan.file}: not written")
        else:
            written = write_stream(chunks, sys.stdout.buffer, writer, can_rewind=False)
            summary = _summarise(written, watch)
    if plan.unknown:
        ranked = sorted(summary.tally.unknown.items(), key=lambda item: (-item[1], item[0]))
        write_whole(plan.unknown, "".join(tsv_line(item) + "\n" for item in ranked).encode())
    return summary
