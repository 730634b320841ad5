"""Estimating the costs of a grammar's filters, from words whose lemmas are known.

Each word counts for its cheapest reading with that lemma. A filter's cost is the log odds against
it, over the places where it could have applied. The readings depend on the costs in the transducer,
so a second run refines them.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from oefst.compiler import Sources
from oefst.compiler.reading.grammar import read_grammar
from oefst.compiler.rules.expressions import Expressions
from oefst.compiler.rules.variation import Filters
from oefst.files.writing import write_whole
from oefst.morphology.readings import Reading

# Beyond the highest cost a filter would never be reached beside another.
_LOWEST, _HIGHEST = 1.0, 8.0
_HEAD = re.compile(r"^(filter (\w+) [^<=]*<)[\d.]+", re.MULTILINE)


def estimate(sources: Sources, words: Iterable[tuple[list[Reading], float]]) -> dict[str, float]:
    """Each word is its right readings, and how much it counts."""
    grammar = read_grammar(sources)
    places = cache(Filters(grammar.cascade(Expressions()).variation, grammar.alphabet).places)
    uses: dict[str, float] = defaultdict(float)
    chances: dict[str, float] = defaultdict(float)
    for readings, share in words:
        if readings:
            path = min((x.members[0].path for x in readings), key=lambda path: path.weight)
            for name in places(path.standard):
                chances[name] += share
            for label in path.labels:
                uses[label.filter] += share
    odds = {name: max(chances[name] - uses[name], 1) / (uses[name] + 0.5) for name in chances}
    return {name: min(max(math.log(ratio), _LOWEST), _HIGHEST) for name, ratio in odds.items()}


def write_costs(sources: Sources, costs: dict[str, float]) -> None:
    for rules in sources.rules:
        text = _HEAD.sub(
            lambda m: f"{m[1]}{costs[m[2]]:.1f}" if m[2] in costs else m[0], rules.text
        )
        if text != rules.text:
            write_whole(Path(rules.name), text.encode())
