"""This module compiles a grammar's rules and filters, and tests them against their examples."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, groupby

from oefst.compiler.networks.conversion import Template, expand
from oefst.compiler.networks.flag_calculus import passing_flags
from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.network import Network
from oefst.compiler.networks.rule import Rule
from oefst.compiler.rules.expressions import Expressions
from oefst.compiler.rules.filters import Variation, compile_filters
from oefst.compiler.rules.variation import Filters
from oefst.compiler.rules.warnings import rule_warnings
from oefst.compiler.sources.rule_files import PYFOMA, TWOLC, Definition
from oefst.compiler.twolc.intersection import TwoLevelRules
from oefst.compiler.twolc.reading import RuleSet
from oefst.errors import GrammarError, Problem
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.symbols import EPSILON, splitter


@dataclass(frozen=True)
class Cascade:
    """A cascade holds a grammar's compiled requirements, checks, rules and filters, in order."""

    requirements: tuple[Rule, ...]
    checks: tuple[Rule, ...]
    rules: tuple[Rule, ...]
    variation: Variation
    named: dict[str, Rule]
    """Every definition but the filters."""
    symbols: frozenset[str]
    """The symbols that the rules may meet. Flags are among them if the rules pass those on."""
    find_failures: Callable[[], dict[str, tuple[Problem, ...]]]
    """A function that gives the failed examples of each definition that has any, by its name."""
    store: Callable[[], bytes]
    """A function that serialises the compiled `Expressions`, so that an edit need not redo all."""

    @property
    def failures(self) -> tuple[Problem, ...]:
        """The examples that do not come out as they say."""
        return tuple(chain.from_iterable(self.find_failures().values()))

    @property
    def keeps_flags(self) -> bool:
        """Whether flags go through the rules as symbols, to be carried out after the last."""
        return any(map(is_flag, self.symbols))

    @property
    def dot_rules(self) -> list[Rule]:
        """The rules that put dots on palatals, which are no part of the transducer."""
        return [x for x in self.named.values() if x.definition.kind in ("headword", "dots")]

    def find_warnings(
        self, symbols: Collection[str], idle: Collection[Rule] = ()
    ) -> Iterator[Problem]:
        """Yield each likely mistake, given the lexicon's lower symbols and the idle rules."""
        given = set(symbols)
        for rule in self.rules:
            given |= {low for up, low, _ in rule.network.labels() if up != low}
            if isinstance(rule_set := rule.definition.rule_set, RuleSet):
                yield from rule_set.find_warnings()
            else:
                yield from rule_warnings(rule.definition, given, self.named, rule in idle)

    def with_rule(self, rule: Rule) -> "Cascade":
        """Return the cascade with this rule in place of the one that has its name."""
        name = rule.definition.name
        rules = tuple(rule if old.definition.name == name else old for old in self.rules)
        return replace(self, rules=rules)

    def without(self, name: str) -> "Cascade":
        """Return a copy with one rule or filter switched off. A rule still erases its triggers."""
        rules = list(self.rules)
        for number, rule in enumerate(rules):
            if isinstance(rule, TwoLevelRules) and rule.definition.name != name:
                rules[number] = rule.without(name)
            elif rule.definition.name == name:
                later = (step.triggers for step in rules[number + 1 :])
                erased = rule.triggers.difference(*later)
                arcs = [((s, EPSILON if s in erased else s, 0), 0) for s in sorted(self.symbols)]
                rules[number] = Rule(rule.definition, Network([arcs], {0: 0}))
        return replace(
            self,
            requirements=tuple(rule for rule in self.requirements if rule.definition.name != name),
            checks=tuple(rule for rule in self.checks if rule.definition.name != name),
            rules=tuple(rules),
            variation=self.variation.only({f.name for f in self.variation.filters} - {name}),
        )


def _kind_errors(rule: Rule) -> Iterator[Problem]:
    """Yield an error for each thing that a rule does, but that its kind may not."""
    definition, labels = rule.definition, rule.network.labels()
    rewrites = any(upper != lower for upper, lower, _ in labels)
    writes_flag = any(up != low and is_flag(low) for up, low, _ in labels)
    if definition.kind == "rule" and definition.notation == PYFOMA and writes_flag:
        cause = "writes a flag diacritic, which only a rule in foma's notation may do"
        yield Problem(definition.place, f"{definition.name} {cause}")
    is_plain = not definition.examples and not rewrites and definition.notation == PYFOMA
    if definition.kind == "rule" and is_plain:
        advice = f"write `define {definition.name}` for a set, or give a constraint an example"
        yield Problem(definition.place, f"{definition.name} rewrites nothing; {advice}")
    if definition.kind in ("require", "check") and rewrites:
        yield Problem(definition.place, f"{definition.name} is a requirement, and may not rewrite")
    if definition.kind in ("headword", "dots") and not all(up and low for up, low, _ in labels):
        cause = "is for dots, and must keep every letter"
        yield Problem(definition.place, f"{definition.name} {cause}")


def _spellings(name: str, variation: Variation, alphabet: Alphabet, symbols: list[str]) -> set[str]:
    """Return the spellings that one filter changes, or the plain spelling if there are none."""
    plain = {alphabet.without_boundaries("".join(symbols))}
    return Filters(variation.only({name}), alphabet).spellings(symbols) - plain or plain


def _failed_examples(
    definition: Definition, cascade: Cascade, alphabet: Alphabet
) -> Iterator[Problem]:
    """Yield each failed example. That of a two-level rule tests all the rules of its file."""
    rule, split = cascade.named.get(definition.name), splitter(cascade.symbols)
    for example in definition.examples:
        symbols = split(example.given)
        if rule:
            outputs = set(map("".join, rule.apply(symbols)))
        else:
            outputs = _spellings(definition.name, cascade.variation, alphabet, symbols)
        if outputs != example.expected:
            got, wanted = (", ".join(sorted(s)) or "nothing" for s in (outputs, example.expected))
            cause = f"{definition.name} turns {example.given} into {got}, not {wanted}"
            if isinstance(rule, TwoLevelRules):
                missing = sorted(example.expected - outputs)
                causes = [reason for form in missing for reason in rule.objection(symbols, form)]
                cause = f"the rules turn {example.given} into {got}, not {wanted}: "
                cause += "; ".join(causes) or "no rule blocks the other pairs"
            yield Problem(example.place, cause, "failed example")


def _expanded_rule(definition: Definition, template: Template, symbols: frozenset[str]) -> Rule:
    """Return a rule with its wildcards expanded. Flags that it does not see pass through it."""
    if definition.sees_flags is None:
        seen = template.named
    else:
        seen = symbols if definition.sees_flags else frozenset()
    unseen = set(filter(is_flag, symbols - seen))
    network = expand(template, symbols - unseen)
    is_composed = definition.kind in ("rule", "require")
    return Rule(definition, passing_flags(network, unseen) if is_composed else network)


def _two_level_sets(
    definitions: Sequence[Definition],
) -> Iterator[tuple[RuleSet, list[Definition]]]:
    for rule_set, members in groupby(definitions, lambda definition: definition.rule_set):
        if isinstance(rule_set, RuleSet):
            yield rule_set, list(members)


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
    templates, rule_sets = {}, list(_two_level_sets(definitions))
    for definition in definitions:
        if definition.kind == "filter" or definition.notation == TWOLC:
            continue  # these are compiled below
        if definition.kind in ("rule", "require", "check"):
            progress(definition.name)
        templates[definition] = expressions.compile(definition)
    pairs = (pair for rule_set, _ in rule_sets for pair in rule_set.compiled(progress).pairs)
    in_templates = (template.named for template in templates.values())
    mentioned = frozenset[str]().union(*in_templates, *(pair[:2] for pair in pairs))
    # A lexicon is smaller with its flags, but pyfoma's rules are composed once those are gone.
    keeps_flags = any(map(is_flag, mentioned)) or any(x.notation != PYFOMA for x in definitions)
    mentioned |= {symbol for symbol in symbols if keeps_flags or not is_flag(symbol)}
    split = splitter(mentioned)
    examples = (split(example.given) for x in definitions for example in x.examples)
    mentioned = mentioned.union(*examples) - {EPSILON}
    rules = {x.name: _expanded_rule(x, template, mentioned) for x, template in templates.items()}
    for rule_set, members in rule_sets:
        step = TwoLevelRules(members, rule_set.compiled(), mentioned)
        rules |= dict.fromkeys((definition.name for definition in members), step)
    named = {x.name: rules[x.name] for x in definitions if x.name in rules}
    if filters:
        progress(f"{len(filters)} variation filters")
    letters = frozenset(symbol for symbol in mentioned if not is_flag(symbol))
    variation = compile_filters(
        filters, lambda definition, part: expand(expressions.compile(definition, part), letters)
    )
    steps = list(dict.fromkeys(named.values()))
    if faults := [fault for rule in steps for fault in _kind_errors(rule)]:
        raise GrammarError(faults)

    @cache
    def failures() -> dict[str, tuple[Problem, ...]]:
        tested = (definition for definition in definitions if definition.examples)
        results = ((x.name, tuple(_failed_examples(x, cascade, alphabet))) for x in tested)
        return {name: problems for name, problems in results if problems}

    cascade = Cascade(
        tuple(rule for rule in steps if rule.definition.kind == "require"),
        tuple(rule for rule in steps if rule.definition.kind == "check"),
        tuple(rule for rule in steps if rule.definition.kind == "rule"),
        variation,
        named,
        mentioned,
        failures,
        expressions.snapshot(),
    )
    return cascade
