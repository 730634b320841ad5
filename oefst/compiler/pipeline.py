"""The steps of a build, in order."""

from collections.abc import Callable, Iterator, Sequence

from oefst.compiler.cascade import Rule, check_names, compile_cascade
from oefst.compiler.conversion import compile_lexicon
from oefst.compiler.engines import ENGINES, choose_engine
from oefst.compiler.info import check_info, lexemes_of
from oefst.compiler.lexc import Lexicon, check_continuations, read_lexc
from oefst.compiler.network import Network, freeze
from oefst.compiler.rules import Definition, read_rules
from oefst.compiler.settings import read_alphabet, read_tagset
from oefst.compiler.sources import Sources
from oefst.compiler.surface import check_surface
from oefst.errors import GrammarError
from oefst.lookup.lexemes import LexemeTable
from oefst.lookup.storage import Morphology

Progress = Callable[[str], None]


def _silent(_: str) -> None:
    pass


def _read(sources: Sources) -> tuple[Lexicon, list[Definition]]:
    lexicon, problems = read_lexc(sources.lexc)
    if not problems:  # an entry that could not be read would leave its class looking unreachable
        problems += check_continuations(lexicon, sources.lexc[0].name)
    definitions, rule_problems = read_rules(sources.rules)
    problems += [*check_info(lexicon), *rule_problems, *check_names(definitions, lexicon.symbols)]
    if problems:
        raise GrammarError(problems)
    return lexicon, definitions


def _announced(rules: Sequence[Rule], progress: Progress) -> Iterator[Network]:
    for number, rule in enumerate(rules, 1):
        progress(f"composing rule {number} of {len(rules)}: {rule.definition.name}")
        yield rule.network


def compile_grammar(
    sources: Sources, engine: str | None = None, progress: Progress = _silent
) -> Morphology:
    """Compile and check a grammar. Raises GrammarError with every fault of the step that failed."""
    engine = choose_engine(engine)
    progress(f"reading {len(sources.lexc)} lexc and {len(sources.rules)} rule files")
    tagset, alphabet = read_tagset(sources.tags), read_alphabet(sources.alphabet)
    lexicon, definitions = _read(sources)
    symbols = lexicon.symbols.union(*(entry.lower for entry in lexicon.entries()))
    rules = compile_cascade(definitions, symbols, lambda name: progress(f"compiling {name}"))
    progress(f"compiling {sum(map(len, lexicon.classes.values())):,} lexc entries with {engine}")
    network = ENGINES[engine](compile_lexicon(lexicon), _announced(rules, progress))
    progress("checking the surface")
    if problems := list(check_surface(network, lexicon, rules)):
        raise GrammarError(problems)
    lexemes = LexemeTable.of(lexemes_of(lexicon))
    return Morphology(freeze(network), alphabet, tagset, lexemes, sources.digest())
