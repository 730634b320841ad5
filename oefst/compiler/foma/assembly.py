"""This module finds a lexicon and a cascade of rules in what a script builds.

Rules that stay apart can be traced, tested and switched off one by one.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from oefst.compiler.foma.script import PART, Script
from oefst.compiler.foma.syntax import FomaNode, parse, tokens
from oefst.compiler.sources.files import SourceFile
from oefst.compiler.sources.rule_files import Definition
from oefst.errors import GrammarError, Problem


def names_in(expression: str) -> list[str]:
    """Return the distinct words of an expression, each of which may be a name, in order."""
    return list(dict.fromkeys(token.text for token in tokens(expression) if token.is_word))


class Assembly:
    """An assembly takes a script's compositions apart into a lexicon and separate rules."""

    def __init__(self, script: Script) -> None:
        self._script, self._known = script, script.definitions
        self.uses_lexicon = cache(self._uses_lexicon)
        self._taken: dict[str, Definition] = {}

    def needs(self, definition: Definition) -> list[Definition]:
        """Return the earlier definitions that a definition names."""
        names = [name for name in names_in(definition.expression) if name in self._known]
        order = {name: at for at, name in enumerate(self._known)} if names else {}
        end = order.get(definition.name, len(order))
        return [self._known[name] for name in names if order[name] < end]

    def _uses_lexicon(self, definition: Definition) -> bool:
        """Tell whether a definition reads a file, either itself or through those that it names."""
        reads_file = not self._script.inputs.keys().isdisjoint(names_in(definition.expression))
        return reads_file or any(map(self.uses_lexicon, self.needs(definition)))

    def _part(self, whole: Definition, node: FomaNode) -> Definition:
        """Return one node of a definition as a nameless definition, with its place in the file."""
        before = whole.expression[: node.start]
        return replace(
            whole,
            name="",
            expression=whole.expression[node.start : node.end],
            examples=(),
            place=replace(whole.place, line=whole.place.line + before.count("\n")),
            column=len(before.rpartition("\n")[2]) + (0 if "\n" in before else whole.column),
        )

    def steps(self, definition: Definition, node: FomaNode | None = None) -> Iterator[Definition]:
        """Yield the steps that a definition, or one node of it, composes, in order."""
        root = node or parse(definition.expression)
        if root.kind == ".o.":
            for part in root.parts:
                yield from self.steps(definition, part)
        elif root.kind == "word" and self._known.get(root.text) in self.needs(definition):
            yield from self.steps(self._known[root.text])
        elif node or definition.name.startswith(PART):
            yield self._part(definition, root)
        else:
            yield definition

    def _split(self, definition: Definition) -> tuple[Definition, list[Definition]]:
        """Return what gives a network's words, and the rules with which those are then composed."""
        node = parse(definition.expression)
        if node.kind == "word" and self._known.get(node.text) in self.needs(definition):
            return self._split(self._known[node.text])
        if node.kind != ".o.":
            return definition, []
        parts = [self._part(definition, part) for part in node.parts]
        last = max((at for at, part in enumerate(parts) if self.uses_lexicon(part)), default=0)
        head, rules = self._split(parts[last])
        if last:
            before = definition.expression[node.parts[0].start : node.parts[last].start]
            head = replace(parts[0], expression=f"{before}{self._script.name_of(head)}")
        later = (step for part in node.parts[last + 1 :] for step in self.steps(definition, part))
        return head, [*rules, *(replace(step, sees_flags=definition.sees_flags) for step in later)]

    def cascade(self, has_lexc: bool) -> tuple[Definition | SourceFile | None, list[Definition]]:
        """Return what gives the words, if the script says, and the rules that follow it."""
        script = self._script
        if top := (script.stack[-1] if script.stack else script.saved):
            results = [top]
        else:  # each rule that no other uses is a step
            used = {needed.name for user in self._known.values() for needed in self.needs(user)}
            results = [x for x in self._known.values() if x.name not in used and self._is_step(x)]
            results.sort(key=lambda result: not self.uses_lexicon(result))
        if not results or (has_lexc and not self.uses_lexicon(results[0])):
            # Rules alone meet only the flags that they name.
            steps = (step for result in results for step in self.steps(result))
            return None, [replace(step, sees_flags=None) for step in steps]
        if len(lexicons := list(filter(self.uses_lexicon, results))) > 1:
            names = ", ".join(lexicon.name for lexicon in lexicons[:5])
            cause = "the script leaves no network on its stack; end it with `regex NAME ;` "
            cause += f"for one of {names}"
            raise GrammarError([Problem(lexicons[-1].place, cause)])
        head, rules = self._split(results[0])
        rules += (step for result in results[1:] for step in self.steps(result))
        input_file = script.inputs.get(head.expression.strip())
        return input_file.source if input_file and input_file.kind == "lexc" else head, rules

    def _is_step(self, definition: Definition) -> bool:
        kinds = {node.kind for node in parse(definition.expression).walk()}
        return bool(kinds & {"replace", "=>", ".o."}) or self.uses_lexicon(definition)

    def _take(self, definition: Definition) -> None:
        """Add a definition to the output, after the definitions that it needs."""
        for needed in self.needs(definition):
            if needed.name not in self._taken:
                self._take(needed)
        self._taken[definition.name] = definition

    def definitions(self, rules: list[Definition], wants_all: bool) -> list[Definition]:
        """Return the rules in their order, each after the definitions that it needs.

        Then come the others that have examples, or all that the shell may be asked about.
        """
        for number, rule in enumerate(rules, 1):
            if not rule.name or rule.name in self._taken:
                text = rule.name or rule.expression
                name = self._script.fresh(rule.name or f"Rule{number}")
                examples = () if rule.name else rule.examples
                rule = replace(rule, name=name, expression=text, examples=examples)
                self._known[name] = rule
            self._take(replace(rule, kind="rule"))
        for definition in list(self._known.values()):
            # To compile a whole cascade as one network may take long, and nothing needs it.
            is_wanted = definition.examples or (
                wants_all and parse(definition.expression).kind not in (".o.", "word")
            )
            is_new = definition.name not in self._taken
            if is_new and is_wanted and not self.uses_lexicon(definition):
                self._take(definition)
        return list(self._taken.values())
