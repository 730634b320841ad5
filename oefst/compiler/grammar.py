"""Reading a grammar's sources, in either notation, into a lexicon and a list of definitions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from oefst.compiler.cascade import Cascade, compile_cascade
from oefst.compiler.conversion import Template, compile_lexicon, expand
from oefst.compiler.expressions import Expressions, compile_foma
from oefst.compiler.findings import Findings
from oefst.compiler.flags import is_flag
from oefst.compiler.foma.assembly import Assembly, names_in
from oefst.compiler.foma.script import TWOLC, Script
from oefst.compiler.former_lemmas import FormerLemma, read_former_lemmas
from oefst.compiler.gc_pause import without_collection
from oefst.compiler.info import check_info, lexemes_of
from oefst.compiler.lexc import read_lexc
from oefst.compiler.lexicon import END, ROOT, Entry, Lexicon, check_continuations
from oefst.compiler.network import optimise
from oefst.compiler.rules import Definition, read_rules
from oefst.compiler.settings import borrowed_tagset, read_alphabet, read_tagset
from oefst.compiler.slips import check_names
from oefst.compiler.sources import TWO_LEVEL, Source, Sources
from oefst.errors import GrammarError, Place, Problem
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.symbols import EPSILON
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
    more_lexemes: tuple[Lexeme, ...] = ()
    """Those of lexc files from which a script computed the lexicon."""
    former_lemmas: Sequence[FormerLemma] = ()

    @cached_property
    def lower_symbols(self) -> set[str]:
        return set().union(*(entry.lower for entry in self.lexicon.entries()))

    @cached_property
    def symbols(self) -> set[str]:
        """Those that the rules may meet."""
        both = any(definition.kind == "require" for definition in self.definitions)
        uppers = (entry.upper for entry in self.lexicon.entries()) if both else ()
        found = self.lexicon.symbols.union(self.more_letters, self.lower_symbols, *uppers)
        return {symbol for symbol in found if not is_flag(symbol)}

    def cascade(self, expressions: Expressions, progress: Progress = silent) -> Cascade:
        return compile_cascade(
            self.definitions,
            self.symbols,
            self.alphabet,
            expressions,
            lambda name: progress(f"compiling {name}"),
        )


def checked_lexicon(files: Sequence[Source], findings: Findings) -> Lexicon:
    lexicon, problems = read_lexc(files)
    # An entry that could not be read would leave its class unreachable.
    if all(problem.check for problem in problems):
        problems += check_continuations(lexicon)
    findings.take([*problems, *check_info(lexicon)])
    return lexicon


def template_of_lexicon(lexicon: Lexicon) -> Template:
    network = optimise(compile_lexicon(lexicon))
    return Template(network, frozenset(s for x in network.labels() for s in x[:2]) - {EPSILON})


class ScriptNetworks:
    """Compiles any expression of a script whole, with the lexicons that it reads."""

    def __init__(self, script: Script, findings: Findings, known: dict[str, Template]) -> None:
        self._script, self._findings, self._known = script, findings, known
        self.lexicons: list[Lexicon] = []

    def compile(self, definition: Definition) -> Template:
        script, needed = self._script, Assembly(self._script).needs(definition)
        for name in names_in(definition.expression):
            if name in script.lexicons and name not in self._known:
                self.lexicons.append(checked_lexicon([script.lexicons[name]], self._findings))
                self._known[name] = template_of_lexicon(self.lexicons[-1])
        for own in needed:
            if own.name not in self._known:
                self._known[own.name] = self.compile(own)
        return compile_foma(definition, self._known)


def _computed(head: Definition, script: Script, findings: Findings) -> tuple[Lexicon, list[Lexeme]]:
    networks = ScriptNetworks(script, findings, {})
    template, lexicon = networks.compile(head), Lexicon()
    lexicon.symbols = {symbol for symbol in template.named if len(symbol) > 1}
    start = lexicon.add_network(expand(template, template.named), END, head.place)
    lexicon.classes[ROOT], lexicon.places[ROOT] = [Entry((), (), start, "", head.place)], head.place
    return lexicon, [lexeme for own in networks.lexicons for lexeme in lexemes_of(own.entries())]


def _left_out(source: Source, cause: str, is_warning: bool = True) -> Problem:
    return Problem(Place(source.name, 1), cause, "unread file", is_warning)


def run_scripts(sources: Sources) -> tuple[Script, list[Source]]:
    """What they build together, and those of them that no other one sources."""
    files = {Path(source.name).resolve(): source for source in sources.files}
    scripts, opened = [source for source in sources.rules if source.is_script], list[Source]()

    def open_file(path: Path) -> Source:
        if path.resolve() not in files:
            raise LookupError(f"no file {path}")
        opened.append(files[path.resolve()])
        return opened[-1]

    for source in scripts:
        Script(open_file).run(source)
    script, mains = Script(open_file), [own for own in scripts if own not in opened] or scripts[:1]
    for source in mains:
        before, script.stack = script.stack[-1:] * (not script.lexicons), []
        script.run(source)
        # Files of rules alone follow one another, as .rules files do.
        if before and script.stack and not script.lexicons:
            script.stack += before
            script.run(Source(source.name, "compose net"))
    return script, mains


@without_collection()
def read_grammar(
    sources: Sources, lexicon: Lexicon | None = None, findings: Findings | None = None
) -> Grammar:
    """Raises GrammarError. Give `lexicon` if the lexc files have been read and have not changed."""
    findings = findings or Findings()
    tagset, alphabet = read_tagset(sources.tags), read_alphabet(sources.alphabet)
    ours = [source for source in sources.rules if source.name.endswith(".rules")]
    definitions, problems = read_rules(ours)
    has_rules = any(definition.kind == "rule" for definition in definitions)
    script, mains = run_scripts(sources)
    is_twin = has_rules and bool(script.lexicons)  # the same grammar again, for foma itself
    problems += [
        _left_out(own, "this is not read, as the .rules files are") for own in mains * is_twin
    ]
    for source in sources.rules:
        if source.name.endswith(TWO_LEVEL):
            problems.append(_left_out(source, TWOLC, has_rules or bool(mains)))
    lexemes, files = list[Lexeme](), sources.lexc
    if mains and not is_twin:
        findings.take(script.problems)
        assembly = Assembly(script)
        head, rules = assembly.cascade(bool(sources.lexc))
        if isinstance(head, Source):
            files = (head,)
        elif head:
            lexicon, lexemes = _computed(head, script, findings)
        unread = [own for own in sources.lexc if head and own not in script.lexicons.values()]
        problems += [_left_out(own, "this is not read, as no script reads it") for own in unread]
        earlier = [d for d in definitions if Path(d.place.file).parts < Path(mains[0].name).parts]
        definitions = [*earlier, *assembly.definitions(rules), *definitions[len(earlier) :]]
    if lexicon is None and not files:
        findings.take(
            [*problems, Problem(Place(sources.rules[0].name, 1), "this builds no network")]
        )
    try:
        lexicon = lexicon or checked_lexicon(files, findings)
    except GrammarError as error:
        raise GrammarError([*error.problems, *(x for x in problems if not x.check)]) from None
    findings.take([*problems, *check_names(definitions, lexicon.symbols)])
    tagset = tagset if sources.has_own_tags else borrowed_tagset(tagset, lexicon)
    return Grammar(
        lexicon,
        definitions,
        alphabet,
        tagset,
        sources.digest(),
        more_lexemes=tuple(lexemes),
        former_lemmas=read_former_lemmas(sources.former_lemmas),
    )
