"""This module runs the steps of a build, in order."""

import gc
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from oefst.compat.former_lemmas import with_former_names
from oefst.compiler.building.form_checks import check_surface, heaviest_standard
from oefst.compiler.building.tag_moving import postpone_tags
from oefst.compiler.networks import calculus
from oefst.compiler.networks.conversion import compile_lexicon
from oefst.compiler.networks.engines import choose_engine, using_engine
from oefst.compiler.networks.entry_info import lexemes_of
from oefst.compiler.networks.flag_calculus import lexicon_with_flags, without_flags
from oefst.compiler.networks.lexicon import ROOT, ComputedLexicon, Lexicon
from oefst.compiler.networks.network import Network, Pair, freeze
from oefst.compiler.networks.rule import Rule
from oefst.compiler.reading.grammar import Grammar, Progress, read_grammar, silent
from oefst.compiler.rules import dots
from oefst.compiler.rules.cascade import Cascade
from oefst.compiler.rules.composition import compose, compose_small_lexicon
from oefst.compiler.rules.expressions import Expressions
from oefst.compiler.rules.variation import Filters, compose_variation
from oefst.compiler.sources.files import Sources
from oefst.compiler.sources.findings import Findings
from oefst.errors import GrammarWarning
from oefst.garbage import without_collection
from oefst.lookup.lexemes import Lexeme, LexemeTable
from oefst.lookup.storage import Morphology


def _standard_forms(
    lexicon: Lexicon,
    cascade: Cascade,
    compose_rules: Callable[[Network[Pair], Sequence[Rule]], Network[Pair]],
    progress: Progress = silent,
) -> Network[Pair]:
    """Compose the lexicon with the requirements above it and the rules below, and remove flags."""
    keeps_flags = cascade.keeps_flags or isinstance(lexicon, ComputedLexicon)
    if keeps_flags:
        network = lexicon_with_flags(lexicon)
    else:
        network = calculus.optimise(compile_lexicon(lexicon))
    if cascade.requirements:
        network = calculus.inverse(compose_rules(calculus.inverse(network), cascade.requirements))
    network = compose_rules(network, cascade.rules)
    if keeps_flags:
        progress("carrying out the flags")
        network = without_flags(network, lexicon.places[ROOT])
    return Network(network.arcs, network.finals)


def _with_filters(
    grammar: Grammar, cascade: Cascade, standard: Network[Pair], lexemes: Iterable[Lexeme]
) -> Morphology:
    """Compose the standard forms with the variation filters, and pack the result for lookup."""
    filters = Filters(cascade.variation, grammar.alphabet)
    return Morphology(
        freeze(compose_variation(postpone_tags(standard), filters)),
        grammar.alphabet,
        grammar.tagset,
        LexemeTable.of(lexemes),
        cascade.variation.filters,
        grammar.digest,
        heaviest=heaviest_standard(standard),
        checks=tuple(rule.as_check(cascade.symbols) for rule in cascade.checks),
    )


@without_collection()
def build(
    grammar: Grammar, cascade: Cascade, engine: str | None, progress: Progress, findings: Findings
) -> Morphology:
    """Compose a grammar's lexicon with its compiled rules and filters."""
    lexicon, idle_rules = grammar.lexicon, list[Rule]()
    if not isinstance(lexicon, ComputedLexicon):
        count = sum(map(len, lexicon.classes.values()))
        progress(f"compiling {count:,} lexc entries with {choose_engine(engine)}")

    def compose_rules(network: Network[Pair], rules: Sequence[Rule]) -> Network[Pair]:
        """Compose with each rule in turn, and note the idle ones, which change no word."""
        for number, rule in enumerate(rules, 1):
            name = "the two-level rules" if rule.definition.rule_set else rule.definition.name
            progress(f"composing rule {number} of {len(rules)}: {name}")
            before, network = network, compose(network, rule)
            if calculus.is_same(before, network):
                idle_rules.append(rule)
            gc.collect(0)  # pyfoma's states refer to one another
        return network

    with using_engine(engine):
        standard = _standard_forms(lexicon, cascade, compose_rules, progress)
    findings.take(
        cascade.find_warnings(grammar.lower_symbols, idle_rules if standard.finals else ())
    )
    progress("checking the surface")
    boundaries = frozenset(grammar.alphabet.boundaries)
    findings.take(check_surface(standard, lexicon, cascade.rules, boundaries))
    progress(f"composing {len(cascade.variation.filters)} variation filters")
    lexemes = [
        *dots.dotted_lexemes(lexicon.described_entries(), cascade.dot_rules),
        *grammar.more_lexemes,
    ]
    with_names = with_former_names(lexemes, grammar.former_lemmas, findings)
    morphology = _with_filters(grammar, cascade, standard, with_names)
    return replace(
        morphology, compiled_rules=cascade.store(), dot_rules=dots.packed(cascade.dot_rules)
    )


@without_collection()
def build_small_lexicon(grammar: Grammar, cascade: Cascade, lexicon: Lexicon) -> Morphology:
    """Build the transducer of a small `lexicon`, under the grammar's rules and filters."""
    standard = _standard_forms(lexicon, cascade, compose_small_lexicon)
    lexemes = [*lexemes_of(lexicon.entries()), *grammar.more_lexemes]
    return _with_filters(grammar, cascade, standard, lexemes)


def warn_of_grammar(line: str) -> None:
    warnings.warn(line, GrammarWarning, stacklevel=3)


def compile_grammar(
    sources: Sources,
    engine: str | None = None,
    progress: Progress = silent,
    *,
    lenient: bool = False,
    warn: Callable[[str], None] = warn_of_grammar,
) -> Morphology:
    """Compile and check a grammar. Raises GrammarError with every fault of the step that failed.

    `lenient` makes warnings of the faults that other compilers let pass.
    """
    engine, findings = choose_engine(engine), Findings(lenient)
    progress(f"reading {len(sources.lexc)} lexc and {len(sources.rules)} rule files")
    try:
        with using_engine(engine):
            grammar = read_grammar(sources, findings=findings, progress=progress)
            cascade = grammar.cascade(Expressions(), progress)
        findings.take([*cascade.find_warnings(grammar.lower_symbols), *cascade.failures])
        return build(grammar, cascade, engine, progress, findings)
    finally:  # a warning may explain an error
        for line in findings.lines():
            warn(line)
