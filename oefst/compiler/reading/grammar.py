"""This module reads a grammar's sources, in any notation, into a lexicon and definitions."""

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
    """A grammar holds its sources, read and checked but not yet compiled."""

    lexicon: Lexicon
    definitions: Sequence[Definition]
    alphabet: Alphabet
    tagset: Tagset
    digest: str
    more_letters: frozenset[str] = frozenset()
    """The letters of words that are not in the lexicon."""
    more_lexemes: tuple[Lexeme, ...] = ()
    """The lexemes of lexc files from which a script computed the lexicon."""
    former_lemmas: Sequence[FormerLemma] = ()

    @cached_property
    def lower_symbols(self) -> set[str]:
        return self.lexicon.side_symbols(is_upper=False)

    @cached_property
    def symbols(self) -> set[str]:
        """The symbols that the rules may meet."""
        has_requirements = any(definition.kind == "require" for definition in self.definitions)
        uppers = self.lexicon.side_symbols(is_upper=True) if has_requirements else ()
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


def _unread_warning(source: SourceFile, cause: str) -> Problem:
    return Problem(Place(source.name, 1), f"this is not read, as {cause}", "unread file", True)


def run_scripts(sources: Sources) -> tuple[Script, list[SourceFile]]:
    """Run the foma scripts. Return their joint result, and the main ones, which none sources."""
    files = {Path(source.name).resolve(): source for source in sources.files}
    scripts, opened = [source for source in sources.rules if source.is_script], list[SourceFile]()

    def open_file(name: str, place: Place) -> SourceFile:
        paths = places_to_look(name, place.file, scripts)
        for path in paths:
            if source := files.get(path.resolve()):
                opened.append(source)
                return source
        raise LookupError(f"no file {paths[0]}")

    for source in scripts:  # a trial run shows which files are sourced
        Script(open_file).run(source)
    script = Script(open_file)
    mains = [source for source in scripts if source not in opened] or scripts[:1]
    for source in mains:
        before = [] if script.inputs else script.stack[-1:]
        script.stack = []
        script.run(source)
        # Files of rules alone follow one another, as .rules files do.
        if before and script.stack and not script.inputs:
            script.stack += before
            script.run(SourceFile(source.name, "compose net"))
    return script, mains


def _in_order(
    groups: Sequence[tuple[SourceFile, Sequence[Definition]]], sources: Sources
) -> list[Definition]:
    """Return the definitions of all the groups, in the order of their files."""
    ordered = sorted(groups, key=lambda group: sources.rules.index(group[0]))
    return [definition for _, definitions in ordered for definition in definitions]


@without_collection()
def read_grammar(
    sources: Sources,
    lexicon: Lexicon | None = None,
    findings: Findings | None = None,
    progress: Progress = silent,
) -> Grammar:
    """Read and check a grammar's sources. Raises GrammarError.

    Give `lexicon` if the lexc files have been read and have not changed.
    """
    findings = findings or Findings()
    tagset, alphabet = read_tagset(sources.tags), read_alphabet(sources.alphabet)
    rule_files = [source for source in sources.rules if source.name.endswith(".rules")]
    definitions, problems = read_rules(rule_files)
    groups = [(file, [x for x in definitions if x.place.file == file.name]) for file in rule_files]
    script, mains = run_scripts(sources)
    # A folder may hold the same grammar again, for foma or HFST itself.
    has_rules = not sources.are_named and any(x.kind == "rule" for x in definitions)
    is_duplicate = has_rules and bool(script.inputs)
    lexemes, lexc_files, in_script = list[Lexeme](), sources.lexc, False
    if is_duplicate:
        problems += [_unread_warning(source, "the .rules files are") for source in mains]
    elif mains:
        findings.take(script.problems)
        assembly = Assembly(script)
        head, rules = assembly.cascade(bool(sources.lexc))
        if isinstance(head, SourceFile):
            lexc_files, in_script = (head,), True
        elif head:
            networks = ScriptNetworks(script, findings, {}, progress)
            lexicon = computed_lexicon(networks.compile(head), head.place, findings)
            lexemes = networks.lexemes
        read = [input_file.source for input_file in script.inputs.values()]
        unread = (source for source in sources.lexc if head and source not in read)
        problems += [_unread_warning(source, "no script reads it") for source in unread]
        groups.append((mains[0], assembly.definitions(rules, not isinstance(head, Definition))))
    taken = {definition.name for _, group in groups for definition in group}
    two_level_files = [source for source in sources.rules if source.is_two_level]
    for source in two_level_files:
        if has_rules or (mains and not sources.are_named):
            problems.append(
                _unread_warning(source, "other rules are; name the files to apply them all")
            )
        else:
            groups.append((source, list(read_two_level(source, sources.resolves, taken))))
    definitions = _in_order(groups, sources)
    if lexicon is None and not lexc_files:
        place = Place(sources.rules[0].name, 1)
        findings.take([*problems, Problem(place, "this builds no network")])
    try:
        lexicon = lexicon or checked_lexicon(lexc_files, findings, in_script)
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
