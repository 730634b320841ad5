"""This module reads a file of two-level rules as definitions, which the shell knows by name."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count

from oefst.compiler.foma.syntax import NotationError
from oefst.compiler.sources.files import SourceFile
from oefst.compiler.sources.findings import problem_at
from oefst.compiler.sources.rule_files import EXAMPLE, TWOLC, Definition, Example
from oefst.compiler.twolc.compilation import CompiledRules, compile_rules
from oefst.compiler.twolc.syntax import parse
from oefst.errors import GrammarError, Place, Problem


@dataclass(eq=False)
class RuleSet:
    """A rule set holds the rules of one file, which are compiled together and apply at once."""

    source: SourceFile
    resolves: bool
    _compiled: CompiledRules | None = field(default=None, init=False)

    def __post_init__(self) -> None:
        try:
            self.file = parse(self.source.text)
        except NotationError as error:
            raise self._refusal(error) from None

    def _refusal(self, error: NotationError) -> GrammarError:
        start = Place(self.source.name, 1)
        return GrammarError([problem_at(start, self.source.text, error.offset, str(error))])

    def place(self, offset: int) -> Place:
        return Place(self.source.name, self.source.text.count("\n", 0, offset) + 1)

    def compiled(self, progress: Callable[[str], None] = lambda name: None) -> CompiledRules:
        """Return the compiled rules, compiling them on the first call. Raises GrammarError."""
        try:
            self._compiled = self._compiled or compile_rules(self.file, self.resolves, progress)
        except NotationError as error:
            raise self._refusal(error) from None
        except RecursionError:
            raise self._refusal(NotationError("it is nested too deep", 0)) from None
        return self._compiled

    def find_warnings(self) -> Iterator[Problem]:
        """Warn of no-break spaces, and of rules that force different symbols in one context."""
        for match in re.finditer('(?m)^[^!"\n]*?(?<!%)(\u00a0)', self.source.text):
            cause = "a no-break space is part of the symbol beside it; put a plain one there"
            yield Problem(self.place(match.start(1)), cause, "no-break space", is_warning=True)
        for general, specific, is_resolvable in self.compiled().conflicts:
            first, second = self.file.rules[general], self.file.rules[specific]
            cause = f'"{first.name}" and "{second.name}" force different symbols in some context'
            if not (is_resolvable and self.resolves):
                if is_resolvable:
                    cause += "; --resolve lets the second, more specific one win"
                yield Problem(self.place(first.start), cause, "conflicting rules", is_warning=True)


def _examples(rules: RuleSet, start: int, end: int) -> Iterator[Example]:
    for line in rules.source.text[start:end].split("\n"):
        if example := EXAMPLE.fullmatch(line.strip()):
            outputs = example[2].partition(" !")[0].replace(",", " ").split()
            yield Example(example[1], frozenset(outputs), rules.place(start))
        start += len(line) + 1


def read_two_level(source: SourceFile, resolves: bool, taken: set[str]) -> Iterator[Definition]:
    """Yield a definition for the alphabet, and one for each rule. Raises GrammarError.

    A name that is `taken` gets a number, and each name is added to those.
    """
    rules, start = RuleSet(source, resolves), 0

    def fresh(name: str) -> str:
        numbered = (f"{name} ({number})" for number in count(2))
        unused = next(x for x in numbered if x not in taken) if name in taken else name
        taken.add(unused)
        return unused

    head = source.text[: rules.file.rules[0].start] if rules.file.rules else source.text
    yield Definition(
        fresh("Alphabet"), head, "rule", (), rules.place(0), notation=TWOLC, rule_set=rules
    )
    for rule in rules.file.rules:
        yield Definition(
            fresh(rule.name or "Rule"),
            source.text[rule.start : rule.end],
            "rule",
            tuple(_examples(rules, start, rule.end)),
            rules.place(rule.start),
            notation=TWOLC,
            rule_set=rules,
        )
        start = rule.end
