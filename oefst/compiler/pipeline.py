"""The steps of a build, in order."""

import gc
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from oefst.compiler import dots
from oefst.compiler.cascade import Cascade, Rule
from oefst.compiler.composition import compose_few
from oefst.compiler.conversion import compile_lexicon
from oefst.compiler.engines import ENGINES, choose_engine
from oefst.compiler.expressions import Expressions
from oefst.compiler.findings import Findings
from oefst.compiler.former_lemmas import with_former_names
from oefst.compiler.gc_pause import without_collection
from oefst.compiler.grammar import Grammar, Progress, read_grammar, silent
from oefst.compiler.info import lexemes_of
from oefst.compiler.lexicon import Lexicon
from oefst.compiler.network import Network, Pair, freeze
from oefst.compiler.postpone import postpone_tags
from oefst.compiler.sources import Sources
from oefst.compiler.surface import check_surface, heaviest_standard
from oefst.compiler.variation import Filters, compose_variation
from oefst.errors import GrammarWarning
from oefst.lookup.lexemes import Lexeme, LexemeTable
from oefst.lookup.storage import Morphology


def _inverted(network: Network[Pair]) -> Network[Pair]:
    arcs = [[((lower, upper, w), to) for (upper, lower, w), to in own] for own in network.arcs]
    return Network(arcs, network.finals)


def _announced(rules: Sequence[Rule], progress: Progress) -> Iterator[Network[Pair]]:
    for number, rule in enumerate(rules, 1):
        progress(f"composing rule {number} of {len(rules)}: {rule.definition.name}")
        yield rule.network
        gc.collect(0)  # pyfoma's states refer to one another


def _standard_forms(
    lexicon: Lexicon,
    cascade: Cascade,
    compose: Callable[[Network[Pair], Sequence[Rule]], Network[Pair]],
) -> Network[Pair]:
    network = compile_lexicon(lexicon)
    if cascade.requirements:
        network = _inverted(compose(_inverted(network), cascade.requirements))
    return compose(network, cascade.rules)


def _with_spellings(
    grammar: Grammar, cascade: Cascade, standard: Network[Pair], lexemes: Iterable[Lexeme]
) -> Morphology:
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
    lexicon, engine, idle = grammar.lexicon, choose_engine(engine), list[Rule]()
    progress(f"compiling {sum(map(len, lexicon.classes.values())):,} lexc entries with {engine}")

    def compose(network: Network[Pair], rules: Sequence[Rule]) -> Network[Pair]:
        return ENGINES[engine](
            network, _announced(rules, progress), lambda at: idle.append(rules[at])
        )

    standard = _standard_forms(lexicon, cascade, compose)
    findings.take(cascade.doubts(grammar.lower_symbols, idle if standard.finals else ()))
    progress("checking the surface")
    boundaries = frozenset(grammar.alphabet.boundaries)
    findings.take(check_surface(standard, lexicon, cascade.rules, boundaries))
    progress(f"composing {len(cascade.variation.filters)} variation filters")
    lexemes = [*dots.dotted_lexemes(lexicon.entries(), cascade.dot_rules), *grammar.more_lexemes]
    named = with_former_names(lexemes, grammar.former_lemmas, findings)
    morphology = _with_spellings(grammar, cascade, standard, named)
    return replace(
        morphology, compiled_rules=cascade.store(), dot_rules=dots.packed(cascade.dot_rules)
    )


@without_collection()
def build_few(grammar: Grammar, cascade: Cascade, lexicon: Lexicon) -> Morphology:
    """The transducer of a small `lexicon`, under the grammar's rules and filters."""
    standard = _standard_forms(lexicon, cascade, compose_few)
    lexemes = [*lexemes_of(lexicon.entries()), *grammar.more_lexemes]
    return _with_spellings(grammar, cascade, standard, lexemes)


def _warn(line: str) -> None:
    warnings.warn(line, GrammarWarning, stacklevel=3)


def compile_grammar(
    sources: Sources,
    engine: str | None = None,
    progress: Progress = silent,
    *,
    lenient: bool = False,
    warn: Callable[[str], None] = _warn,
) -> Morphology:
    """Compile and check a grammar. Raises GrammarError with every fault of the step that failed.

    `lenient` makes warnings of the faults that other compilers let pass.
    """
    engine, findings = choose_engine(engine), Findings(lenient)
    progress(f"reading {len(sources.lexc)} lexc and {len(sources.rules)} rule files")
    try:
        grammar = read_grammar(sources, findings=findings)
        cascade = grammar.cascade(Expressions(), progress)
        findings.take([*cascade.doubts(grammar.lower_symbols), *cascade.failures])
        return build(grammar, cascade, engine, progress, findings)
    finally:  # a warning may explain an error
        for line in findings.lines():
            warn(line)
