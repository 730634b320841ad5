"""`make costs`: estimate each variation filter's cost, and write it into the rule files.

The evidence is words whose lemma is known: those of a dictionary quotation that are forms of its
headword, and those of the open treebanks.

Usage: python -m build.counting.costs FOLDER, which `make data` fills.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from build.command import PROJECT, current_analyser, run_on_folder, say
from build.counting.citations import lexemes_of_article
from build.counting.estimation import estimate, write_costs
from build.sources import bosworth_toller, corpora
from oefst import Analyser
from oefst.compiler import find_sources

# A treebank is running text, where the quotations were picked for their oddity.
_TREEBANK_WEIGHT = 3
_WORD_LENGTH_LIMIT = 30


def _quoted_words(analyser: Analyser) -> Iterator[tuple[str, str]]:
    """Yield each quoted word that may be a form of its article's lemma, with that lemma."""
    alphabet = analyser.morphology.alphabet
    for article in bosworth_toller.read_articles(bosworth_toller.read_lines()):
        words = re.findall(r"[^\s,;]+", " ".join(article.phrases()))
        if words and (lexemes := lexemes_of_article(article, analyser)):
            lemma = lexemes[0].lemma
            consonants = set(alphabet.key(lemma)) - set(alphabet.vowels)
            # Most words of a quotation are plainly not its headword, and need no analysis.
            yield from (
                (word, lemma)
                for word in words
                if len(word) < _WORD_LENGTH_LIMIT
                and len(consonants & set(alphabet.key(word))) * 3 >= len(consonants) * 2
            )


def main(folder: Path) -> None:
    sources, analyser = find_sources(PROJECT, "ang"), current_analyser()
    key, words = analyser.morphology.alphabet.key, Counter(_quoted_words(analyser))
    for form, lemma in corpora.labelled_words(folder):
        words[form, lemma] += _TREEBANK_WEIGHT
    analyse = cache(lambda word: analyser.analyse(word, guess=False))
    # The square root keeps a few very common words from setting every cost.
    evidence = (
        ([x for x in analyse(word) if key(x.lemma) == key(lemma)], math.sqrt(count))
        for (word, lemma), count in words.items()
    )
    costs = estimate(sources, evidence)
    write_costs(sources, costs)
    say(f"estimated {len(costs)} costs; now run `make fst`")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
