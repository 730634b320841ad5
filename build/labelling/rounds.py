"""This module makes the sheets of a round of labelling, in `.cache/sheets/`.

Usage: python -m build.labelling.rounds --help
"""

import argparse
import random
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

from build.command import PROJECT, current_analyser, say
from build.labelling import choosing, treebanks
from build.labelling.labels import (
    AS_PUBLISHED,
    HELD_OUT,
    LABELS,
    corpus_files,
    label_of,
    read_labels,
)
from build.labelling.sheets import SHEETS, SheetSentence, SheetWord, write_sheet
from build.labelling.texts import SourceSentence, is_word, read_sentences
from oefst.errors import OefstError
from oefst.tagger.gold import LemmaMatcher
from oefst.tagger.tagger import Tagger
from oefst.text.tagged import Tagged

_PARTS = ("verse", "aelfric", "quotations")
_SHEET_WORDS = 1800
_CONTEXT_TOKENS = 14
_FAR_RARER = 3.0  # a homograph whose prior is so much higher is not shown
_USES_PER_FORM = 25  # the sentences drawn for each form that is asked for
_POOL_FACTOR = 3  # so many times the wanted words are drawn at random, to choose from


def tagged_words(tagger: Tagger, sentence: SourceSentence) -> list[Tagged]:
    """Tag a sentence, and return the tokens that take labels."""
    tagged = zip(sentence.tokens, tagger.tag(sentence.tokens), strict=True)
    return [word for token, word in tagged if is_word(token)]


def sheet_word(word: Tagged, label: str, note: str = "") -> SheetWord:
    """Return a word as a sheet shows it, with its gloss if the form may be another word."""
    reading = next((x for x in word.readings if label_of(x) == label), None)
    is_open_class = reading is not None and reading.upos in ("NOUN", "VERB", "ADJ")
    if reading and is_open_class and len({x.lexeme for x in word.readings}) > 1:
        homographs = {
            f"(#{x.lexeme.homograph} ‘{x.lexeme.short_gloss}’)"
            for x in word.readings
            if (x.lemma, x.upos) == (reading.lemma, reading.upos)
            and x.lexeme.homograph != reading.lexeme.homograph
            and x.lexeme.prior < reading.lexeme.prior + _FAR_RARER
        }
        gloss = [f"‘{reading.lexeme.short_gloss}’"] if reading.lexeme.gloss else []
        note = " ".join([*gloss, *sorted(homographs), note])
    return SheetWord(word.form, label, [label_of(x) for x, _ in word.ranked()], note)


def sheet_sentences(
    rows: Iterable[tuple[SourceSentence, list[SheetWord]]], by_id: Mapping[str, SourceSentence]
) -> Iterator[SheetSentence]:
    """Yield each sentence with the end of the one before it, unless that is on the sheet."""
    pairs = pairwise(by_id.values())
    previous = {b.id: a for a, b in pairs if a.work == b.work and a.part != "quotations"}
    last = None
    for sentence, words in rows:
        before = previous.get(sentence.id)
        context = before.tokens[-_CONTEXT_TOKENS:] if before and before != last else ()
        text = " ".join(sentence.tokens)
        yield SheetSentence(sentence.id, sentence.checksum, text, " ".join(context), words)
        last = sentence


def write_sheets(name: str, sentences: Sequence[SheetSentence], size: int = _SHEET_WORDS) -> None:
    """Write the sentences on numbered sheets of equal length."""
    total = sum(len(sentence.words) for sentence in sentences)
    count, done = max(round(total / size), 1), 0
    sheets: list[list[SheetSentence]] = [[] for _ in range(count)]
    for sentence in sentences:
        sheets[done * count // total].append(sentence)
        done += len(sentence.words)
    for number, sheet in enumerate(sheets, 1):
        write_sheet(f"{name}-{number:02}", sheet)
    say(f"{name}: {total:,} words on {count} sheets")


def _choose_sentences(
    name: str, free: list[SourceSentence], taken: list[SourceSentence], words: int, tagger: Tagger
) -> dict[SourceSentence, list[Tagged]]:
    """Choose about `words` words from the `free` sentences, and return them tagged."""
    if name in HELD_OUT:
        others = [sentence for sentence in free if sentence.work not in choosing.SET_POEMS]
        drawn = choosing.passages(others, words, HELD_OUT.index(name))
        return {sentence: tagged_words(tagger, sentence) for sentence in drawn}
    chosen = {x: tagged_words(tagger, x) for x in free if x.work in choosing.SET_POEMS}
    words -= sum(map(len, chosen.values()))
    pool, size = {}, 0
    for sentence in random.Random(name).sample(free, len(free)):
        if size < _POOL_FACTOR * words and sentence not in chosen:
            tagged = tagged_words(tagger, sentence)
            if choosing.is_readable(tagged):
                pool[sentence] = tagged
                size += len(tagged)
    useful = choosing.most_useful(pool, [*taken, *chosen], words)
    return chosen | {sentence: pool[sentence] for sentence in useful}


def new_round(
    name: str, words: int, forms: Sequence[str], folder: Path, measured: list[Path], tagger: Tagger
) -> None:
    """Make sheets of sentences that are on no other sheet, a third from each part.

    If `forms` are given, the sentences are those that have them.
    """
    by_id, exclusion = read_sentences(folder), choosing.Exclusion()
    for path in (*measured, *(PROJECT / "examples").iterdir()):
        exclusion.add_file(path)
    ids = {labelled.sentence.id for labelled in read_labels(by_id, corpus_files())}
    for path in SHEETS.glob("*.txt"):  # sheets that are still being read
        lines = path.read_text("utf-8").splitlines()
        ids |= {line.partition("[")[2][:-1] for line in lines if line.startswith("## ")}
    taken = [sentence for sentence in by_id.values() if sentence.id in ids]
    for sentence in taken:
        exclusion.add(sentence.words)
    for part in _PARTS:
        free = [x for x in by_id.values() if x.part == part and exclusion.allows(x.words)]
        if forms:
            shuffled = random.Random(name).sample(free, len(free))
            drawn = choosing.with_forms(shuffled, forms, _USES_PER_FORM)
            chosen = {sentence: tagged_words(tagger, sentence) for sentence in drawn}
        else:
            chosen = _choose_sentences(name, free, taken, words // len(_PARTS), tagger)
        if not chosen:
            continue  # all of this part has been labelled
        rows = (
            (sentence, [sheet_word(word, label_of(word.reading)) for word in chosen[sentence]])
            for sentence in free
            if sentence in chosen
        )
        write_sheets(f"{name}-{part}", list(sheet_sentences(rows, by_id)))
        for sentence in chosen:
            exclusion.add(sentence.words)


def second_reading(names: Sequence[str], folder: Path, tagger: Tagger) -> None:
    """Make sheets again, with their labels in place of the tagger's readings."""
    by_id = read_sentences(folder)
    for name in names:
        rows = [
            (x.sentence, list(map(sheet_word, tagged_words(tagger, x.sentence), x.labels)))
            for x in read_labels(by_id, [LABELS / f"{name}.tsv"])
        ]
        write_sheet(name, list(sheet_sentences(rows, by_id)))


def treebank_round(folder: Path, tagger: Tagger) -> None:
    """Make sheets of the treebanks' words that the tagger reads otherwise."""
    published, same = treebanks.read_treebanks(folder, tagger), LemmaMatcher(tagger.analyser)
    rows = ((x, treebanks.disputed_words(gold, tagger, same)) for x, gold in published.items())
    disputed = (row for row in rows if any(word.label != AS_PUBLISHED for word in row[1]))
    by_id = {sentence.id: sentence for sentence in published}
    write_sheets("treebank", list(sheet_sentences(disputed, by_id)), 2 * _SHEET_WORDS)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m build.labelling.rounds")
    parser.add_argument("folder", type=Path, help="the sources, which `make data` fetches")
    task = parser.add_mutually_exclusive_group(required=True)
    task.add_argument("--new", metavar="NAME", help="make a round: dev, test, round1, round2...")
    task.add_argument("--again", metavar="SHEET", nargs="+", help="make sheets to read again")
    task.add_argument("--treebanks", action="store_true", help="where the tagger disagrees")
    parser.add_argument("--words", type=int, default=50_000, help="of a new round")
    parser.add_argument("--forms", nargs="*", default=[], help="label only uses of these")
    parser.add_argument("--measured", type=Path, nargs="*", default=[], help="texts to keep out")
    parser.add_argument("--model", type=Path, default=PROJECT / "fst/ang.model")
    args = parser.parse_args()
    try:
        tagger = Tagger(current_analyser(), args.model)
        if args.new:
            new_round(args.new, args.words, args.forms, args.folder, args.measured, tagger)
        elif args.treebanks:
            treebank_round(args.folder, tagger)
        else:
            second_reading(args.again, args.folder, tagger)
    except OefstError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
