"""`make irish-model`: learn the runs of letters that tell Latin from Old Irish.

They are all that `fst/sga.model` holds, since there is no labelled text to learn context from.

Usage: python -m build.training.irish FOLDER, which `make data` fills.
"""

from collections import Counter
from pathlib import Path

from build.command import PROJECT, run_on_folder, say
from build.sources import bosworth_toller, corpora, wiktionary, wurzburg
from build.training.foreign import foreign_weights, latin_and_english
from oefst.tagger.foreign import letters_of
from oefst.tagger.model import Model

NOTE = (
    "The runs of letters that tell Latin from Old Irish, learnt from the Latin in Bosworth-Toller, "
    "Wiktionary's Old Irish (CC BY-SA 3.0) and Adrian Doyle's lexicon of the Würzburg glosses "
    "(CC BY 4.0). CC BY-SA 4.0."
)
_GLOSSED_WEIGHT = 5  # what a word of the glosses counts, where a dictionary's form counts 1


def irish_words(folder: Path) -> Counter[str]:
    """Count the Old Irish words of Wiktionary and of the Würzburg glosses."""
    articles = wiktionary.read_entries(folder)
    words = Counter(letters_of(form) for x in articles for form in (x.headword, *x.forms))
    for lemma in wurzburg.read_lemmas(folder):
        for form, count in lemma.forms.items():
            words[letters_of(form)] += _GLOSSED_WEIGHT * count
    return words


def main(folder: Path) -> None:
    articles = bosworth_toller.read_articles(bosworth_toller.read_lines())
    glosses = Counter(corpora.clark_halls_english(folder))
    latin, _ = latin_and_english(bosworth_toller.italic_phrases(articles), glosses)
    weights = foreign_weights(latin, irish_words(folder))
    Model(note=NOTE, foreign=weights).save(PROJECT / "fst/sga.model")
    say(f"wrote fst/sga.model, with {len(weights):,} runs of letters")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
