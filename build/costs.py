"""`make costs`: estimate each variation filter's cost, and write it into the rule files.

The evidence is words whose lemma is known: those of a dictionary quotation that are forms of its
headword, and those of the open treebanks. Each counts for its cheapest reading with that lemma. A
filter's cost is the log odds against it, over the places where it could have applied. The readings
depend on the costs in `fst/ang.fst`, so a second run refines them.

Usage: python -m build.costs FOLDER, which `make data` fills.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import oefst
from build import corpora, source
from build.command import run_on_folder, say
from build.entries import read_entries
from build.spelling import standard, unmarked_key
from oefst.compiler import find_sources
from oefst.compiler.expressions import Expressions
from oefst.compiler.grammar import read_grammar
from oefst.compiler.variation import Filters
from oefst.files.writing import write_whole

# Beyond the highest cost a filter would never be reached beside another.
_LOWEST, _HIGHEST = 1.0, 8.0
# A treebank is running text, where the quotations were picked for their oddity.
_TREEBANK_SHARE = 3
_HEAD = re.compile(r"^(filter (\w+) [^<=]*<)[\d.]+", re.MULTILINE)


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


def estimate(
    words: Counter[tuple[str, str]], places: Callable[[str], list[str]]
) -> dict[str, float]:
    """`words` counts pairs of a form and its lemma. `places` gives a standard form's filters."""
    analyse = cache(lambda word: oefst.analyse(word, guess=False))
    uses: dict[str, float] = defaultdict(float)
    chances: dict[str, float] = defaultdict(float)
    for (word, lemma), count in words.items():
        own = [a for a in analyse(word) if unmarked_key(a.lemma) == unmarked_key(lemma)]
        if own:
            path = min((reading.members[0].path for reading in own), key=lambda path: path.weight)
            share = math.sqrt(count)  # so that a few very common words do not set every cost
            for name in places(path.standard):
                chances[name] += share
            for label in path.labels:
                uses[label.filter] += share
    odds = {name: max(chances[name] - uses[name], 1) / (uses[name] + 0.5) for name in chances}
    return {name: min(max(math.log(ratio), _LOWEST), _HIGHEST) for name, ratio in odds.items()}


def main(folder: Path) -> None:
    sources = find_sources(source.PROJECT, "ang")
    grammar = read_grammar(sources)
    filters = Filters(grammar.cascade(Expressions()).variation, grammar.alphabet)
    words = Counter(_quoted_words())
    for form, lemma in (*corpora.treebank(folder), *corpora.beowulf(folder)):
        words[form, standard(lemma)] += _TREEBANK_SHARE
    costs = estimate(words, cache(filters.places))
    for rules in sources.rules:
        text = _HEAD.sub(
            lambda m: f"{m[1]}{costs[m[2]]:.1f}" if m[2] in costs else m[0], rules.text
        )
        if text != rules.text:
            write_whole(Path(rules.name), text.encode())
    say(f"estimated {len(costs)} costs; now run `make fst`")


if __name__ == "__main__":
    run_on_folder(main, __doc__)
