"""`make model`: train the shipped tagger on the open sources, and write `fst/ang.model`.

Usage: python -m build.training.model FOLDER, which `make data` fills.
"""

import re
from collections import Counter
from pathlib import Path

import torch
from torch import Tensor

from build.command import PROJECT, current_analyser, run_on_folder, say
from build.sources import bosworth_toller, corpora
from build.training import latin, network
from build.training.examples import Collection, Example
from oefst.compiler.gc_pause import without_collection
from oefst.tagger.foreign import letters_of
from oefst.tagger.gold import read_gold
from oefst.tagger.habits import filter_uses
from oefst.tagger.model import Model
from oefst.tagger.network import Network, Rows
from oefst.tagger.tagger import Tagger

NOTE = (
    "Trained on the Old English Dependency Treebank (Martín Arista, Metola and the Nerthus "
    "project), Giuseppe Brunetti's analysis of Beowulf, the Anglo-Saxon Poetic Records, Ælfric's "
    "Catholic Homilies and Bosworth-Toller. CC BY-SA 4.0."
)
_VERSE_WORTH = 2  # the labelled verse is shown so many times as often as the prose, and
_RUNNING_WORTH = 2  # running text so many times as often as the quotations
_LEAST_KNOWN = 0.8  # a quotation with fewer known words is Latin, or badly scanned


def _rows(weights: Tensor, biases: Tensor) -> Rows:
    scales = [float(f"{x:.3g}") for x in (weights.abs().amax(1) / 127 + 1e-9).tolist()]
    values = (weights / torch.tensor(scales)[:, None]).round().clamp(-127, 127).to(torch.int8)
    return Rows(
        values.numpy().tobytes(), tuple(scales), tuple(round(x, 3) for x in biases.tolist())
    )


def exported(learner: network.Learner) -> Network:
    own, tables = learner.state_dict(), learner.tables
    onward, backward = (
        _rows(
            torch.cat((own[f"{side}.weight_ih_l0"], own[f"{side}.weight_hh_l0"]), 1),
            own[f"{side}.bias_ih_l0"] + own[f"{side}.bias_hh_l0"],
        )
        for side in ("onward", "backward")
    )
    hidden = torch.cat((own["of_context.weight"], own["of_word.weight"]), 1)
    return Network(
        tuple(tables.input_names),
        tuple(tables.output_names[1:]),
        _rows(own["inputs"], torch.zeros(len(own["inputs"]))),
        onward,
        backward,
        _rows(hidden, own["of_context.bias"] + own["of_word.bias"]),
        _rows(own["outputs"][1:, :-1], own["outputs"][1:, -1]),
        tuple(round(x, 3) for x in own["trust"].tolist()),
    )


def usual_rates(words: Collection, running: list[Example]) -> dict[str, float]:
    counts = Counter(int(word) for example in running for word in example.words)
    own = [(words.cohorts[word], count) for word, count in counts.items()]
    total = sum(count for cohort, count in own if cohort.readings[0].source != "symbol")
    return dict(sorted((x.name, round(sum(n) / total, 6)) for x, n in filter_uses(own).items()))


def latin_weights(folder: Path, native: Counter[str]) -> dict[str, float]:
    english = Counter(corpora.clark_halls_english(folder))
    articles = bosworth_toller.read_articles(bosworth_toller.read_lines())
    phrases = bosworth_toller.italic_phrases(articles)
    return latin.foreign_weights(latin.latin_words(phrases, english), native)


def labelled_examples(folder: Path, tagger: Tagger, words: Collection) -> list[Example]:
    prose = read_gold([folder / "oedt.conllu"], tagger, None, corpora.is_open_work)
    verse = read_gold([folder / "brunetti-length.txt"], tagger, None, corpora.is_open_line)
    prose_examples, verse_examples = (
        [example for sentence in own for example in words.labelled(sentence)]
        for own in (prose, verse)
    )
    return prose_examples + verse_examples * _VERSE_WORTH


def raw_examples(
    folder: Path, tagger: Tagger, words: Collection
) -> tuple[list[Example], list[Example]]:
    """Of running text, and of the quotations."""
    texts = (" ".join(corpora.verse_lines(folder)), " ".join(corpora.prose_lines(folder)))
    sentences = (sentence for text in texts for sentence in tagger.tokeniser.sentences([text]))
    running = [x for own in sentences for x in words.raw([token.form for token in own.tokens])]
    quoted = bosworth_toller.quotations(bosworth_toller.read_articles(bosworth_toller.read_lines()))
    phrases = (re.findall(r"[^\s,;]+|[,;]", phrase) for phrase in quoted)
    return running, [x for phrase in phrases for x in words.raw(phrase, _LEAST_KNOWN)]


def native_words(words: Collection) -> Counter[str]:
    native: Counter[str] = Counter()
    for word, count in words.counts.items():
        if words.cohorts[word].readings[0].source != "foreign":
            native[letters_of(words.cohorts[word].word)] += count
    return native


@without_collection()
def main(folder: Path) -> None:
    tagger, settings = Tagger(current_analyser()), network.Settings()
    say("looking up the words")
    words = Collection(tagger)
    labelled = labelled_examples(folder, tagger, words)
    running, quoted = raw_examples(folder, tagger, words)
    say("learning the letters of Latin")
    foreign = latin_weights(folder, native_words(words))

    def listener(step: int, _: network.Learner) -> None:
        if step % 500 == 0:
            say(f"step {step:,} of {settings.steps:,}")

    raw = quoted + running * _RUNNING_WORTH
    learner = network.train(words.tables(), labelled, raw, settings, listener)
    rates = usual_rates(words, running + quoted)
    model = Model(note=NOTE, network=exported(learner), usual_rates=rates, foreign=foreign)
    model.save(PROJECT / "fst/ang.model")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
