"""`make costs`: estimate each variation filter's cost, and write it into the rule files.

The evidence is words whose lemma is known: those of a dictionary quotation that are forms of its
headword, and those of the open treebanks.

Usage: python -m build.costs FOLDER, which `make data` fills.
"""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import oefst
from build import corpora, source
from build.command import run_on_folder, say
from build.entries import read_entries
from build.estimation import estimate, write_costs
from build.spelling import standard, unmarked_key
from oefst.compiler import find_sources

# A treebank is running text, where the quotations were picked for their oddity.
_TREEBANK_SHARE = 3


def _quoted_words() -> Iterator[tuple[str, str]]:
    for entry in read_entries(source.read_lines(source.DICTIONARY)):
        consonants = set(unmarked_key(entry.headword)) - set("aæeiouy")
        for word in entry.quoted:
            # Most words of a quotation are plainly not its headword, and need no analysis.
            if (
                len(word) < 30
                and len(consonants & set(unmarked_key(word))) * 3 >= len(consonants) * 2
            ):
                yield word, entry.headword


def main(folder: Path) -> None:
    sources, words = find_sources(source.PROJECT, "ang"), Counter(_quoted_words())
    for form, lemma in (*corpora.treebank(folder), *corpora.beowulf(folder)):
        words[form, standard(lemma)] += _TREEBANK_SHARE
    analyse = cache(lambda word: oefst.analyse(word, guess=False))
    # The root keeps a few very common words from setting every cost.
    evidence = (
        (
            [x for x in analyse(word) if unmarked_key(x.lemma) == unmarked_key(lemma)],
            math.sqrt(count),
        )
        for (word, lemma), count in words.items()
    )
    write_costs(sources, costs := estimate(sources, evidence))
    say(f"estimated {len(costs)} costs; now run `make fst`")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
