"""This module estimates the costs of a grammar's filters from words whose lemmas are known.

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
_MIN_COST, _MAX_COST = 1.0, 8.0
_FILTER_HEAD = re.compile(r"^(filter (\w+) [^<=]*<)[\d.]+", re.MULTILINE)


def estimate(sources: Sources, words: Iterable[tuple[list[Reading], float]]) -> dict[str, float]:
    """Return each filter's cost, given each word's right readings and how much the word counts."""
    grammar = read_grammar(sources)
    places = cache(Filters(grammar.cascade(Expressions()).variation, grammar.alphabet).places)
    uses: dict[str, float] = defaultdict(float)
    opportunities: dict[str, float] = defaultdict(float)
    for readings, count in words:
        if readings:
            path = min((x.members[0].path for x in readings), key=lambda path: path.weight)
            for name in places(path.standard):
                opportunities[name] += count
            for label in path.labels:
                uses[label.filter] += count
    odds = {name: max(n - uses[name], 1) / (uses[name] + 0.5) for name, n in opportunities.items()}
    return {name: min(max(math.log(ratio), _MIN_COST), _MAX_COST) for name, ratio in odds.items()}


def write_costs(sources: Sources, costs: dict[str, float]) -> None:
    """Write the costs into the filters' declarations in the rule files."""

    def rewritten(head: re.Match[str]) -> str:
        return f"{head[1]}{costs[head[2]]:.1f}" if head[2] in costs else head[0]

    for rules in sources.rules:
        text = _FILTER_HEAD.sub(rewritten, rules.text)
        if text != rules.text:
            write_whole(Path(rules.name), text.encode())
