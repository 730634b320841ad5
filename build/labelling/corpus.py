"""`make corpus`: join the labels to their texts, and write the corpus as CoNLL-U.

Usage: python -m build.labelling.corpus --help
"""

import argparse
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from build.command import PROJECT, say
from build.labelling.labels import (
    HELD_OUT,
    LabelledSentence,
    corpus_files,
    lemma_of,
    named_readings,
    read_labels,
    tags_of,
)
from build.labelling.texts import read_sentences
from oefst import load
from oefst.errors import OefstError
from oefst.files.writing import write_whole
from oefst.tagger.corrections import reading_from_annotation
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Candidate
from oefst.text.tokens import Given

_HEADER = """\
# corpus = oefst's model-labelled corpus of Old English. A language model made these labels.
# licence = CC BY-SA 4.0. The texts are from the Anglo-Saxon Poetic Records (Oxford Text Archive), \
Thorpe's Ælfric and Bosworth-Toller.
"""


def reading_of(form: str, label: str | None, tagger: Tagger) -> Candidate | None:
    """Return the reading that a label names, in today's spelling, or None if it names none."""
    cohort, morphology = tagger.look_up(form), tagger.analyser.morphology
    if label is None:
        return cohort.readings[0]
    if not (tags := "".join(tags_of(label))):
        return None
    is_named = named_readings(label, cohort.readings, morphology.alphabet)
    if any(is_named):
        return cohort.readings[is_named.index(True)]
    return reading_from_annotation(cohort, Given(lemma_of(label), tags=tags), morphology)


def conllu_lines(sentences: Iterable[LabelledSentence], tagger: Tagger) -> Iterator[str]:
    """Yield the lines of the sentences in CoNLL-U, with our tags in the XPOS column."""
    for labelled in sentences:
        sentence = labelled.sentence
        yield f"# sent_id = {sentence.id}"
        yield f"# genre = {sentence.work if sentence.part == 'quotations' else sentence.part}"
        yield f"# text = {' '.join(sentence.tokens)}"
        for number, (form, label) in enumerate(labelled.tokens(), 1):
            columns, misc = ["_", "X", "_", "_"], "_"
            if reading := reading_of(form, label, tagger):
                columns = [reading.lemma, reading.upos, reading.tags, reading.features]
                if reading.lexeme.homograph:
                    misc = f"Homograph={reading.lexeme.homograph}"
            yield "\t".join((str(number), form, *(x or "_" for x in columns), "_", "_", "_", misc))
        yield ""


def write_corpus(sources: Path, folder: Path) -> None:
    """Write `train.conllu`, `dev.conllu` and `test.conllu` into a folder."""
    by_id, tagger = read_sentences(sources), Tagger(load())
    places = {name: place for place, name in enumerate(by_id)}
    labelled = sorted(read_labels(by_id, corpus_files()), key=lambda x: places[x.sentence.id])
    folder.mkdir(parents=True, exist_ok=True)
    for split in ("train", *HELD_OUT):
        in_split = [sentence for sentence in labelled if sentence.split == split]
        text = _HEADER + "".join(f"{line}\n" for line in conllu_lines(in_split, tagger))
        write_whole(folder / f"{split}.conllu", text.encode())
        say(f"{folder / split}.conllu: {sum(len(x.labels) for x in in_split):,} words")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m build.labelling.corpus")
    parser.add_argument("folder", type=Path, help="the sources, which `make data` fetches")
    parser.add_argument("-o", "--output", type=Path, default=PROJECT / ".cache/corpus")
    options = parser.parse_args()
    try:
        write_corpus(options.folder, options.output)
    except (OefstError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
