"""A grammar's rules and filters, compiled and held to their examples."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property

from oefst.compiler.conversion import expand
from oefst.compiler.expressions import Expressions
from oefst.compiler.filters import Variation, compile_filters
from oefst.compiler.flags import is_flag
from oefst.compiler.network import Network, Pair
from oefst.compiler.rules import FOMA, Definition
from oefst.compiler.slips import slips
from oefst.compiler.variation import Filters
from oefst.errors import GrammarError, Problem
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.checks import BARRED, Check
from oefst.lookup.symbols import EPSILON, is_tag, splitter

_MOST_OUTPUTS = 5_000


@dataclass(frozen=True, eq=False)
class Rule:
    definition: Definition
    network: Network[Pair]

    @cached_property
    def arcs_by_input(self) -> list[dict[str, list[tuple[str, int, int]]]]:
        """For each state, by the symbol read: what is written, the weight and the target."""
        index: list[dict[str, list[tuple[str, int, int]]]] = []
        for arcs in self.network.arcs:
            index.append(defaultdict(list))
            for (upper, lower, weight), target in arcs:
                index[-1][upper].append((lower, weight, target))
        return index

    @cached_property
    def triggers(self) -> frozenset[str]:
        """Those that it removes."""
        return frozenset(up for up, low, _ in self.network.labels() if up != low and is_tag(up))

    def as_check(self, symbols: Collection[str]) -> Check:
        """What it does with tags, which are all that a check is shown."""
        tags = sorted(filter(is_tag, symbols))
        moves = []
        for state, arcs in enumerate(self.network.arcs):
            onward = {upper: to for (upper, _, _), to in arcs}
            moves.append({x: to for x in tags if (to := onward.get(x, BARRED)) != state})
        return Check(self.definition.name, moves, sorted(self.network.finals))

    def apply(self, symbols: Sequence[str]) -> dict[tuple[str, ...], int]:
        """All that it makes of one string, with weights. A loop that reads nothing is not taken."""
        outputs: dict[tuple[str, ...], int] = {}
        pending: list[tuple[int, int, tuple[str, ...], int, tuple[int, ...]]] = [
            (0, 0, (), 0, (0,))
        ]
        for _ in range(_MOST_OUTPUTS * (len(symbols) + 1)):
            if not pending:
                break
            state, done, output, weight, passed = pending.pop()
            arcs = self.arcs_by_input[state]
            if done < len(symbols):
                for written, cost, to in arcs.get(symbols[done], ()):
                    longer = (*output, written) if written else output
                    pending.append((to, done + 1, longer, weight + cost, (to,)))
            elif state in self.network.finals:
                total = weight + self.network.finals[state]
                outputs[output] = min(total, outputs.get(output, total))
            for written, cost, to in arcs.get(EPSILON, ()):
                if to not in passed:
                    longer = (*output, written) if written else output
                    pending.append((to, done, longer, weight + cost, (*passed, to)))
        return outputs


@dataclass(frozen=True)
class Cascade:
    requirements: tuple[Rule, ...]
    checks: tuple[Rule, ...]
    rules: tuple[Rule, ...]
    variation: Variation
    named: dict[str, Rule]
    """Every definition but the filters."""
    symbols: frozenset[str]
    find_failures: Callable[[], tuple[Problem, ...]]
    store: Callable[[], bytes]
    """For `Expressions`, so that a later edit need not compile them all."""

    @property
    def failures(self) -> tuple[Problem, ...]:
        """The examples that do not come out as they say."""
        return self.find_failures()

    @property
    def dot_rules(self) -> list[Rule]:
        """The rules that put dots on palatals, which are no part of the transducer."""
        return [x for x in self.named.values() if x.definition.kind in ("headword", "dots")]

    def doubts(self, symbols: Collection[str], idle: Collection[Rule] = ()) -> Iterator[Problem]:
        """Warnings of slips, given the lexicon's lower symbols and the rules that did nothing."""
        given = set(symbols)
        for rule in self.rules:
            given |= {low for up, low, _ in rule.network.labels() if up != low}
            yield from slips(rule.definition, given, self.named, rule in idle)

    def with_rule(self, rule: Rule) -> "Cascade":
        """In place of the one that has its name."""
        name = rule.definition.name
        return replace(
            self, rules=tuple(rule if x.definition.name == name else x for x in self.rules)
        )

    def without(self, name: str) -> "Cascade":
        """With one rule or filter switched off. A rule still removes its own triggers."""
        rules = list(self.rules)
        for number, rule in enumerate(rules):
            if rule.definition.name == name:
                own = rule.triggers.difference(*(later.triggers for later in rules[number + 1 :]))
                arcs = [((s, EPSILON if s in own else s, 0), 0) for s in sorted(self.symbols)]
                rules[number] = Rule(rule.definition, Network([arcs], {0: 0}))
        return replace(
            self,
            requirements=tuple(rule for rule in self.requirements if rule.definition.name != name),
            checks=tuple(rule for rule in self.checks if rule.definition.name != name),
            rules=tuple(rules),
            variation=self.variation.only({f.name for f in self.variation.filters} - {name}),
        )


def _faults(rule: Rule) -> Iterator[Problem]:
    definition, labels = rule.definition, rule.network.labels()
    rewrites = any(upper != lower for upper, lower, _ in labels)
    if definition.kind == "rule" and any(up != low and is_flag(low) for up, low, _ in labels):
        cause = "writes a flag diacritic, which is not supported: flags belong in the lexicon"
        yield Problem(definition.place, f"{definition.name} {cause}")
    is_plain = not definition.examples and not rewrites and definition.notation != FOMA
    if definition.kind == "rule" and is_plain:
        advice = f"write `define {definition.name}` for a set, or give a constraint an example"
        yield Problem(definition.place, f"{definition.name} rewrites nothing; {advice}")
    if definition.kind in ("require", "check") and rewrites:
        yield Problem(definition.place, f"{definition.name} is a requirement, and may not rewrite")
    if definition.kind in ("headword", "dots") and not all(up and low for up, low, _ in labels):
        yield Problem(
            definition.place, f"{definition.name} is for dots, and must keep every letter"
        )


def _failures(definition: Definition, apply: Callable[[str], set[str]]) -> Iterator[Problem]:
    for example in definition.examples:
        if (outputs := apply(example.given)) != example.expected:
            got, wanted = (", ".join(sorted(s)) or "nothing" for s in (outputs, example.expected))
            cause = f"{definition.name} turns {example.given} into {got}, not {wanted}"
            yield Problem(example.place, cause, "failed example")


def compile_cascade(
    definitions: Sequence[Definition],
    symbols: Collection[str],
    alphabet: Alphabet,
    expressions: Expressions,
    progress: Callable[[str], None],
) -> Cascade:
    """Compile the rules over `symbols` and whatever else they or their examples mention."""
    filters = [definition for definition in definitions if definition.kind == "filter"]
    expressions.restart()
    templates = {}
    for definition in definitions:
        if definition.kind in ("rule", "require", "check"):
            progress(definition.name)
        if definition.kind != "filter":
            templates[definition] = expressions.compile(definition)
    split = splitter(set(symbols).union(*(template.named for template in templates.values())))
    mentioned = frozenset(symbols).union(
        *(template.named for template in templates.values()),
        *(split(example.given) for definition in definitions for example in definition.examples),
    ) - {EPSILON}
    named = {d.name: Rule(d, expand(template, mentioned)) for d, template in templates.items()}
    if filters:
        progress(f"{len(filters)} variation filters")
    variation = compile_filters(
        filters, lambda d, part: expand(expressions.compile(d, part), mentioned)
    )
    if faults := [fault for rule in named.values() for fault in _faults(rule)]:
        raise GrammarError(faults)

    def outputs(definition: Definition) -> Callable[[str], set[str]]:
        if definition.kind != "filter":
            return lambda text: set(map("".join, named[definition.name].apply(split(text))))
        # A filter's example lists its changed spellings, or the plain one if it has none.
        alone, plain = (
            Filters(variation.only({definition.name}), alphabet),
            alphabet.without_boundaries,
        )
        return lambda text: alone.spellings(split(text)) - {plain(text)} or {plain(text)}

    return Cascade(
        tuple(rule for rule in named.values() if rule.definition.kind == "require"),
        tuple(rule for rule in named.values() if rule.definition.kind == "check"),
        tuple(rule for rule in named.values() if rule.definition.kind == "rule"),
        variation,
        named,
        mentioned,
        cache(
            lambda: tuple(x for d in definitions if d.examples for x in _failures(d, outputs(d)))
        ),
        expressions.snapshot(),
    )
