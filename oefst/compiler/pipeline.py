"""The steps of a build, in order."""

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from oefst.compiler.cascade import Cascade, Rule, compile_cascade
from oefst.compiler.composition import compose_few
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
    more_letters: frozenset[str] = frozenset()
    """Those of words that are not in the lexicon."""

    @cached_property
    def symbols(self) -> set[str]:
        """Those that the rules may meet."""
        both = any(definition.kind == "require" for definition in self.definitions)
        sides = (entry.lower + entry.upper * both for entry in self.lexicon.entries())
        found = self.lexicon.symbols.union(self.more_letters, *sides)
        return {symbol for symbol in found if not is_flag(symbol)}

    def cascade(self, expressions: Expressions, progress: Progress = silent) -> Cascade:
        return compile_cascade(
            self.definitions,
            self.symbols,
            self.alphabet,
            expressions,
            lambda name: progress(f"compiling {name}"),
        )


@without_collection()
def read_grammar(
    sources: Sources, lexicon: Lexicon | None = None, is_checked: bool = True
) -> Grammar:
    """Raises GrammarError. Give `lexicon` if the lexc files have been read and have not changed.

    A grammar that has been compiled before need not be checked.
    """
    tagset, alphabet = read_tagset(sources.tags), read_alphabet(sources.alphabet)
    problems: list[Problem] = []
    if lexicon is None:
        lexicon, problems = read_lexc(sources.lexc)
        if (
            is_checked and not problems
        ):  # an entry that could not be read would leave its class unreachable
            problems += check_continuations(lexicon, sources.lexc[0].name)
        problems += check_info(lexicon) if is_checked else ()
    definitions, rule_problems = read_rules(sources.rules)
    problems += [*rule_problems, *check_names(definitions, lexicon.symbols)]
    if problems:
        raise GrammarError(problems)
    return Grammar(lexicon, definitions, alphabet, tagset, sources.digest())


def _inverted(network: Network[Pair]) -> Network[Pair]:
    arcs = [[((lower, upper, w), to) for (upper, lower, w), to in own] for own in network.arcs]
    return Network(arcs, network.finals)


def _announced(rules: Sequence[Rule], progress: Progress) -> Iterator[Rule]:
    for number, rule in enumerate(rules, 1):
        progress(f"composing rule {number} of {len(rules)}: {rule.definition.name}")
        yield rule
        gc.collect(0)  # pyfoma's states refer to one another


def _standard_forms(
    lexicon: Lexicon,
    cascade: Cascade,
    compose: Callable[[Network[Pair], Iterable[Rule]], Network[Pair]],
    progress: Progress,
) -> Network[Pair]:
    network = compile_lexicon(lexicon)
    if cascade.requirements:
        network = _inverted(compose(_inverted(network), _announced(cascade.requirements, progress)))
    return compose(network, _announced(cascade.rules, progress))


def _with_spellings(grammar: Grammar, cascade: Cascade, standard: Network[Pair]) -> Morphology:
    filters = Filters(cascade.variation, grammar.alphabet)
    return Morphology(
        freeze(compose_variation(postpone_tags(standard), filters)),
        grammar.alphabet,
        grammar.tagset,
        LexemeTable.of(lexemes_of(grammar.lexicon.entries())),
        cascade.variation.filters,
        grammar.digest,
        heaviest=heaviest_standard(standard),
    )


@without_collection()
def build(grammar: Grammar, cascade: Cascade, engine: str | None, progress: Progress) -> Morphology:
    lexicon, engine = grammar.lexicon, choose_engine(engine)
    progress(f"compiling {sum(map(len, lexicon.classes.values())):,} lexc entries with {engine}")

    def compose(network: Network[Pair], rules: Iterable[Rule]) -> Network[Pair]:
        return ENGINES[engine](network, (rule.network for rule in rules))

    standard = _standard_forms(lexicon, cascade, compose, progress)
    progress("checking the surface")
    boundaries = frozenset(grammar.alphabet.boundaries)
    if problems := list(check_surface(standard, lexicon, cascade.rules, boundaries)):
        raise GrammarError(problems)
    progress(f"composing {len(cascade.variation.filters)} variation filters")
    return replace(_with_spellings(grammar, cascade, standard), compiled_rules=cascade.store())


@without_collection()
def build_few(grammar: Grammar, cascade: Cascade, lexicon: Lexicon) -> Morphology:
    """The transducer of a small `lexicon`, under the grammar's rules and filters."""
    standard = _standard_forms(lexicon, cascade, compose_few, silent)
    return _with_spellings(replace(grammar, lexicon=lexicon), cascade, standard)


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
