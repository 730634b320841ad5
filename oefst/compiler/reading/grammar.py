"""Reading a grammar's sources, in either notation, into a lexicon and a list of definitions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from oefst.compat.former_lemmas import FormerLemma, read_former_lemmas
from oefst.compiler.foma.assembly import Assembly
from oefst.compiler.foma.script import Script
from oefst.compiler.networks.conversion import Template, expand, has_wildcards
from oefst.compiler.networks.lexicon import ComputedLexicon, Lexicon
from oefst.compiler.reading.lexc import checked_lexicon
from oefst.compiler.reading.script_networks import ScriptNetworks
from oefst.compiler.reading.settings import borrowed_tagset, read_alphabet, read_tagset
from oefst.compiler.rules.cascade import Cascade, compile_cascade
from oefst.compiler.rules.expressions import Expressions
from oefst.compiler.rules.warnings import check_names
from oefst.compiler.sources.files import SourceFile, Sources, places_to_look
from oefst.compiler.sources.findings import Findings
from oefst.compiler.sources.rule_files import Definition, read_rules
from oefst.compiler.twolc.reading import read_two_level
from oefst.errors import GrammarError, Place, Problem
from oefst.garbage import without_collection
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.lexemes import Lexeme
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
        return self.lexicon.side_symbols(is_upper=False)

    @cached_property
    def symbols(self) -> set[str]:
        """Those that the rules may meet."""
        both = any(definition.kind == "require" for definition in self.definitions)
        uppers = self.lexicon.side_symbols(is_upper=True) if both else ()
        return self.lexicon.symbols.union(self.more_letters, self.lower_symbols, uppers)

    def cascade(self, expressions: Expressions, progress: Progress = silent) -> Cascade:
        return compile_cascade(
            self.definitions,
            self.symbols,
            self.alphabet,
            expressions,
            lambda name: progress(f"compiling {name}"),
        )


def computed_lexicon(template: Template, place: Place, findings: Findings) -> ComputedLexicon:
    """Return the words of a network, without those that have a symbol outside its alphabet."""
    if has_wildcards(template):
        cause = "its ? stands only for the symbols that it names, so no word may have another"
        findings.take([Problem(place, cause, "unknown symbols", is_warning=True)])
    return ComputedLexicon(expand(template, template.named), template.named, place)


def _left_out(source: SourceFile, cause: str) -> Problem:
    return Problem(Place(source.name, 1), f"this is not read, as {cause}", "unread file", True)


def run_scripts(sources: Sources) -> tuple[Script, list[SourceFile]]:
    """What they build together, and those of them that no other one sources."""
    files = {Path(source.name).resolve(): source for source in sources.files}
    scripts, opened = [source for source in sources.rules if source.is_script], list[SourceFile]()

    def open_file(name: str, place: Place) -> SourceFile:
        paths = places_to_look(name, place.file, scripts)
        if not (source := next(filter(None, (files.get(x.resolve()) for x in paths)), None)):
            raise LookupError(f"no file {paths[0]}")
        opened.append(source)
        return source

    for source in scripts:
        Script(open_file).run(source)
    script, mains = Script(open_file), [own for own in scripts if own not in opened] or scripts[:1]
    for source in mains:
        before, script.stack = script.stack[-1:] * (not script.inputs), []
        script.run(source)
        # Files of rules alone follow one another, as .rules files do.
        if before and script.stack and not script.inputs:
            script.stack += before
            script.run(SourceFile(source.name, "compose net"))
    return script, mains


def _in_order(
    groups: Sequence[tuple[SourceFile, Sequence[Definition]]], sources: Sources
) -> list[Definition]:
    ordered = sorted(groups, key=lambda group: sources.rules.index(group[0]))
    return [definition for _, own in ordered for definition in own]


@without_collection()
def read_grammar(
    sources: Sources,
    lexicon: Lexicon | None = None,
    findings: Findings | None = None,
    progress: Progress = silent,
) -> Grammar:
    """Raises GrammarError. Give `lexicon` if the lexc files have been read and have not changed."""
    findings = findings or Findings()
    tagset, alphabet = read_tagset(sources.tags), read_alphabet(sources.alphabet)
    ours = [source for source in sources.rules if source.name.endswith(".rules")]
    definitions, problems = read_rules(ours)
    groups = [(x, [own for own in definitions if own.place.file == x.name]) for x in ours]
    script, mains = run_scripts(sources)
    # A folder may hold the same grammar again, for foma or HFST itself.
    has_rules = not sources.are_named and any(own.kind == "rule" for own in definitions)
    is_twin = has_rules and bool(script.inputs)
    problems += [_left_out(own, "the .rules files are") for own in mains * is_twin]
    lexemes, files, in_script = list[Lexeme](), sources.lexc, False
    if mains and not is_twin:
        findings.take(script.problems)
        assembly = Assembly(script)
        head, rules = assembly.cascade(bool(sources.lexc))
        if isinstance(head, SourceFile):
            files, in_script = (head,), True
        elif head:
            networks = ScriptNetworks(script, findings, {}, progress)
            lexicon = computed_lexicon(networks.compile(head), head.place, findings)
            lexemes = networks.lexemes
        read = [own.source for own in script.inputs.values()]
        problems += [
            _left_out(x, "no script reads it") for x in sources.lexc if head and x not in read
        ]
        groups.append((mains[0], assembly.definitions(rules, not isinstance(head, Definition))))
    taken = {definition.name for _, own in groups for definition in own}
    for source in (source for source in sources.rules if source.is_two_level):
        if has_rules or (mains and not sources.are_named):
            problems.append(_left_out(source, "other rules are; name the files to apply them all"))
        else:
            groups.append((source, list(read_two_level(source, sources.resolves, taken))))
    definitions = _in_order(groups, sources)
    if lexicon is None and not files:
        findings.take(
            [*problems, Problem(Place(sources.rules[0].name, 1), "this builds no network")]
        )
    try:
        lexicon = lexicon or checked_lexicon(files, findings, in_script)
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
