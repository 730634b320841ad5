"""`make model`: train the shipped tagger on the open sources, and write `fst/ang.model`.

Usage: python -m build.training.model --help
"""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import torch

from build.command import PROJECT, current_analyser, say
from build.labelling import treebanks
from build.labelling.choosing import Exclusion
from build.labelling.labels import corpus_files, read_labels
from build.labelling.texts import read_sentences
from build.sources import bosworth_toller, corpora
from build.training import foreign
from build.training.examples import TrainingExample, Vocabulary
from build.training.export import best_temperature, exported
from build.training.learning import Schedule, train
from build.training.torch_model import Shape, TorchNetwork
from oefst import Lexeme
from oefst.errors import OefstError
from oefst.garbage import without_collection
from oefst.lookup.tagset import tags_in
from oefst.morphology.analyser import WordAnalyser
from oefst.tagger.foreign import letters_of
from oefst.tagger.model import Model
from oefst.tagger.spelling_profile import filter_uses
from oefst.tagger.tagger import Tagger

NOTE = (
    "Trained on oefst's model-labelled corpus, the Old English Dependency Treebank (Martín Arista, "
    "Metola and the Nerthus project), Giuseppe Brunetti's analysis of Beowulf, the Anglo-Saxon "
    "Poetic Records, Ælfric's Catholic Homilies and Bosworth-Toller. CC BY-SA 4.0."
)
_OPEN_CLASSES = {"+N", "+V", "+A", "+Adv"}
_RUNNING_REPEATS = 2  # running text is shown so many times as often as the quotations
_MIN_KNOWN_SHARE = 0.8  # a quotation with fewer known words is Latin, or badly scanned


class TrainingData(NamedTuple):
    """The training data is all that a network learns from, and is calibrated on."""

    words: Vocabulary
    sheets: dict[str, list[TrainingExample]]
    """Our own corpus's training part, by sheet."""
    treebanks: list[TrainingExample]
    phrases: list[TrainingExample]
    running: list[TrainingExample]
    quoted: list[TrainingExample]
    dev: list[TrainingExample]


def _quotations() -> Iterator[list[str]]:
    articles = bosworth_toller.read_articles(bosworth_toller.read_lines())
    return (re.findall(r"[^\s,;]+|[,;]", x) for x in bosworth_toller.quotations(articles))


def _fixed_phrases(analyser: WordAnalyser) -> Iterator[tuple[list[str], Lexeme]]:
    """Yield the words of each unbroken phrase of a noun, verb, adjective or adverb."""
    for lexeme in analyser.morphology.lexemes:
        if {*tags_in(lexeme.tags)} & _OPEN_CLASSES:
            for phrase in lexeme.phrases:
                forms = bosworth_toller.without_length(phrase.words).split()
                if len(forms) > 1 and all(map(str.isalpha, forms)):
                    yield forms, lexeme


def read_training_data(folder: Path, tagger: Tagger) -> TrainingData:
    """Look up every word of the sources. No held-out sentence is among the raw ones."""
    words, by_id, held_out = Vocabulary(tagger), read_sentences(folder), Exclusion()
    data = TrainingData(words, {}, [], [], [], [], [])
    for labelled in read_labels(by_id, corpus_files()):
        if labelled.split == "train":
            data.sheets.setdefault(labelled.sheet, []).extend(words.labelled(labelled))
        else:
            held_out.add(labelled.sentence.words)
            data.dev.extend(words.labelled(labelled) if labelled.split == "dev" else ())
    for gold, labels in treebanks.corrected_treebanks(treebanks.read_treebanks(folder, tagger)):
        data.treebanks.extend(words.published(gold, labels))

    for forms, lexeme in _fixed_phrases(tagger.analyser):
        data.phrases.extend(words.phrase(forms, lexeme))

    def raw(sentences: Iterable[Sequence[str]], min_known: float) -> Iterator[TrainingExample]:
        return (
            x for forms in filter(held_out.allows, sentences) for x in words.raw(forms, min_known)
        )

    data.running.extend(raw((x.tokens for x in by_id.values() if x.part != "quotations"), 0.0))
    data.quoted.extend(raw(_quotations(), _MIN_KNOWN_SHARE))
    return data


def usual_rates(words: Vocabulary, examples: list[TrainingExample]) -> dict[str, float]:
    """Return how often each variation filter is needed, per word of the examples."""
    counts = Counter(int(word) for example in examples for word in example.words)
    cohorts = [(words.cohorts[word], count) for word, count in counts.items()]
    total = sum(count for cohort, count in cohorts if cohort.readings[0].source != "symbol")
    return dict(sorted((x.name, round(sum(n) / total, 6)) for x, n in filter_uses(cohorts).items()))


def foreign_weights(folder: Path, words: Vocabulary) -> list[dict[str, float]]:
    """Learn how much each character n-gram speaks for Latin, and how much for Modern English."""
    native: Counter[str] = Counter()
    for word, count in words.counts.items():
        if words.cohorts[word].readings[0].source != "foreign":
            native[letters_of(words.cohorts[word].word)] += count
    glosses = Counter(corpora.clark_halls_english(folder))
    articles = bosworth_toller.read_articles(bosworth_toller.read_lines())
    languages = foreign.latin_and_english(bosworth_toller.italic_phrases(articles), glosses)
    return [foreign.foreign_weights(language, native) for language in languages]


@without_collection()
def trained_model(folder: Path, schedule: Schedule, sheets: str = "") -> Model:
    """Train a model. It learns from those of our sheets whose names match the pattern `sheets`."""
    say("looking up the words")
    data = read_training_data(folder, Tagger(current_analyser()))
    words, ours, published, phrases, running, quoted, dev = data
    say("learning the letters of Latin and Modern English")
    latin, english = foreign_weights(folder, words)

    def report_progress(step: int, _: TorchNetwork) -> None:
        if step % 500 == 0:
            say(f"step {step:,} of {schedule.steps:,}")

    torch.manual_seed(0)
    labelled = [x for name, examples in ours.items() if re.match(sheets, name) for x in examples]
    labelled += published + phrases
    raw = quoted + running * _RUNNING_REPEATS
    trained = train(TorchNetwork(words.tables(), Shape()), labelled, raw, schedule, report_progress)
    network = exported(trained, best_temperature(trained, dev))
    rates = usual_rates(words, running + quoted)
    return Model(note=NOTE, network=network, usual_rates=rates, foreign=latin, modern=english)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m build.training.model")
    parser.add_argument("folder", type=Path, help="the sources, which `make data` fetches")
    parser.add_argument("-o", "--output", type=Path, default=PROJECT / "fst/ang.model")
    parser.add_argument("--steps", type=int, default=Schedule.steps)
    parser.add_argument("--sheets", default="", help="learn only from these: 'round[12]'")
    options = parser.parse_args()
    try:
        trained_model(options.folder, Schedule(options.steps), options.sheets).save(options.output)
    except OefstError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
