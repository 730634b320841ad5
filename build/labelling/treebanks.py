"""This module reads the open treebanks' training parts, and finds where the tagger disagrees."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from build.labelling.labels import AS_PUBLISHED, LABELS, label_of, read_labels
from build.labelling.notation import short_form
from build.labelling.sheets import SheetWord
from build.labelling.texts import SourceSentence, is_word
from build.sources import corpora
from oefst.tagger.gold import GoldToken, LemmaMatcher, read_gold, right_readings
from oefst.tagger.tagger import Tagger

_TREEBANKS = (
    ("oedt", "oedt.conllu", corpora.is_open_work),
    ("beowulf", "brunetti-length.txt", corpora.is_open_line),
)


def read_treebanks(folder: Path, tagger: Tagger) -> dict[SourceSentence, list[GoldToken]]:
    """Return the published annotation of each sentence. An id counts sentences: `oedt:12`."""
    return {
        SourceSentence(f"{name}:{n}", "treebanks", name, tuple(x.token.form for x in gold)): gold
        for name, file, is_open in _TREEBANKS
        for n, gold in enumerate(read_gold([folder / file], tagger, None, is_open), 1)
    }


def corrected_treebanks(
    treebanks: Mapping[SourceSentence, list[GoldToken]],
) -> Iterator[tuple[list[GoldToken], list[str | None]]]:
    """Yield each sentence's annotation, and for each token any label that replaces it."""
    corrections = read_labels({x.id: x for x in treebanks}, LABELS.glob("treebank*.tsv"))
    labels = {x.sentence: [label for _, label in x.tokens()] for x in corrections}
    return ((gold, labels.get(x) or [None] * len(gold)) for x, gold in treebanks.items())


def disputed_words(
    sentence: Sequence[GoldToken], tagger: Tagger, same: LemmaMatcher
) -> list[SheetWord]:
    """Return a sentence's sheet words, with both readings where treebank and tagger differ."""
    words = []
    for gold, tagged in zip(sentence, tagger.tag_tokens([x.token for x in sentence]), strict=True):
        if not is_word(tagged.form):
            continue
        ranked = [reading for reading, _ in tagged.ranked()]
        is_right = right_readings(gold, ranked, same)
        labels = list(map(label_of, ranked))
        shown = AS_PUBLISHED if is_right[0] else labels[is_right.index(True)]
        words.append(SheetWord(tagged.form, shown, labels, f"(or {short_form(labels[0])})"))
    return words
