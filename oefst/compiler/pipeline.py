"""The steps of a build, in order."""

import gc
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from oefst.compiler.cascade import Cascade, Rule, compile_cascade
from oefst.compiler.conversion import compile_lexicon
from oefst.compiler.engines import ENGINES, choose_engine
from oefst.compiler.expressions import Expressions, check_names
from oefst.compiler.flags import is_flag
from oefst.compiler.gc_pause import without_collection
from oefst.compiler.info import check_info, lexemes_of
from oefst.compiler.lexc import Lexicon, check_continuations, read_lexc
from oefst.compiler.network import Network, Pair, freeze
from oefst.compiler.postpone import postpone_tags
from oefst.compiler.rules import Definition, read_rules
from oefst.compiler.settings import read_alphabet, read_tagset
from oefst.compiler.sources import Sources
from oefst.compiler.surface import check_surface, heaviest_standard
from oefst.compiler.variation import Filters, compose_variation
from oefst.errors import GrammarError, Problem
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.lexemes import LexemeTable
from oefst.lookup.storage import Morphology
from oefst.lookup.tagset import Tagset

Progress = Callable[[str], None]


def silent(_: str) -> None:
    pass


@dataclass(frozen=True)
class Grammar:
    """A grammar's sources, read and checked but not yet compiled."""

    lexicon: Lexicon
    definitions: Sequence[Definition]
    alphabet: Alphabet
    tagset: Tagset
    digest: str

    @cached_property
    def symbols(self) -> set[str]:
        """Those that the rules may meet."""
        both = any(definition.kind == "require" for definition in self.definitions)
        sides = (entry.lower + entry.upper * both for entry in self.lexicon.entries())
        return {symbol for symbol in self.lexicon.symbols.union(*sides) if not is_flag(symbol)}

    def cascade(self, expressions: Expressions, progress: Progress = silent) -> Cascade:
        return compile_cascade(
            self.definitions,
            self.symbols,
            self.alphabet,
            expressions,
            lambda name: progress(f"compiling {name}"),
        )


@without_collection()
def read_grammar(sources: Sources, lexicon: Lexicon | None = None) -> Grammar:
    """Raises GrammarError. Give `lexicon` if the lexc files have been read and have not changed."""
    tagset, alphabet = read_tagset(sources.tags), read_alphabet(sources.alphabet)
    problems: list[Problem] = []
    if lexicon is None:
        lexicon, problems = read_lexc(sources.lexc)
        if not problems:  # an entry that could not be read would leave its class unreachable
            problems += check_continuations(lexicon, sources.lexc[0].name)
        problems += check_info(lexicon)
    definitions, rule_problems = read_rules(sources.rules)
    problems += [*rule_problems, *check_names(definitions, lexicon.symbols)]
    if problems:
        raise GrammarError(problems)
    return Grammar(lexicon, definitions, alphabet, tagset, sources.digest())


def _inverted(network: Network[Pair]) -> Network[Pair]:
    arcs = [[((lower, upper, w), to) for (upper, lower, w), to in own] for own in network.arcs]
    return Network(arcs, network.finals)


def _announced(rules: Sequence[Rule], progress: Progress) -> Iterator[Network[Pair]]:
    for number, rule in enumerate(rules, 1):
        progress(f"composing rule {number} of {len(rules)}: {rule.definition.name}")
        yield rule.network
        gc.collect(0)  # pyfoma's states refer to one another


@without_collection()
def build(grammar: Grammar, cascade: Cascade, engine: str | None, progress: Progress) -> Morphology:
    lexicon, alphabet, engine = grammar.lexicon, grammar.alphabet, choose_engine(engine)
    progress(f"compiling {sum(map(len, lexicon.classes.values())):,} lexc entries with {engine}")
    compose, network = ENGINES[engine], compile_lexicon(lexicon)
    if cascade.requirements:
        network = _inverted(compose(_inverted(network), _announced(cascade.requirements, progress)))
    standard = compose(network, _announced(cascade.rules, progress))
    progress("checking the surface")
    if problems := list(
        check_surface(standard, lexicon, cascade.rules, frozenset(alphabet.boundaries))
    ):
        raise GrammarError(problems)
    progress(f"composing {len(cascade.variation.filters)} variation filters")
    transducer = freeze(
        compose_variation(postpone_tags(standard), Filters(cascade.variation, alphabet))
    )
    lexemes = LexemeTable.of(lexemes_of(lexicon.entries()))
    filters = cascade.variation.filters
    return Morphology(
        transducer,
        alphabet,
        grammar.tagset,
        lexemes,
        filters,
        grammar.digest,
        cascade.compiled,
        heaviest_standard(standard),
    )


def compile_grammar(
    sources: Sources, engine: str | None = None, progress: Progress = silent
) -> Morphology:
    """Compile and check a grammar. Raises GrammarError with every fault of the step that failed."""
    engine = choose_engine(engine)
    progress(f"reading {len(sources.lexc)} lexc and {len(sources.rules)} rule files")
    grammar = read_grammar(sources)
    cascade = grammar.cascade(Expressions(), progress)
    if cascade.failures:
        raise GrammarError(cascade.failures)
    return build(grammar, cascade, engine, progress)
