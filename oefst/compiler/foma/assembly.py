"""Finding a lexicon and a cascade of rules in what a script builds.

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
    return list(dict.fromkeys(token.text for token in tokens(expression) if token.is_word))


class Assembly:
    def __init__(self, script: Script) -> None:
        self._script, self._known = script, script.definitions
        self.uses_lexicon = cache(self._uses_lexicon)
        self._taken: dict[str, Definition] = {}

    def needs(self, definition: Definition) -> list[Definition]:
        """The earlier definitions that it names."""
        names = [name for name in names_in(definition.expression) if name in self._known]
        order = {name: at for at, name in enumerate(self._known)} if names else {}
        end = order.get(definition.name, len(order))
        return [self._known[name] for name in names if order[name] < end]

    def _uses_lexicon(self, definition: Definition) -> bool:
        return not self._script.inputs.keys().isdisjoint(names_in(definition.expression)) or any(
            map(self.uses_lexicon, self.needs(definition))
        )

    def _part(self, whole: Definition, node: FomaNode) -> Definition:
        before = whole.expression[: node.start]
        return replace(
            whole,
            name="",
            expression=whole.expression[node.start : node.end],
            examples=(),
            place=replace(whole.place, line=whole.place.line + before.count("\n")),
            column=len(before.rpartition("\n")[2]) + whole.column * ("\n" not in before),
        )

    def steps(self, definition: Definition, node: FomaNode | None = None) -> Iterator[Definition]:
        """What it composes, in order."""
        own = node or parse(definition.expression)
        if own.kind == ".o.":
            for part in own.parts:
                yield from self.steps(definition, part)
        elif own.kind == "word" and self._known.get(own.text) in self.needs(definition):
            yield from self.steps(self._known[own.text])
        elif node or definition.name.startswith(PART):
            yield self._part(definition, own)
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
        last = max((at for at, own in enumerate(parts) if self.uses_lexicon(own)), default=0)
        head, rules = self._split(parts[last])
        if last:
            before = definition.expression[node.parts[0].start : node.parts[last].start]
            head = replace(parts[0], expression=f"{before}{self._script.name_of(head)}")
        later = (step for part in node.parts[last + 1 :] for step in self.steps(definition, part))
        return head, [*rules, *(replace(step, sees_flags=definition.sees_flags) for step in later)]

    def cascade(self, has_lexc: bool) -> tuple[Definition | SourceFile | None, list[Definition]]:
        """What gives the words, if the script says, and the rules that follow it."""
        script = self._script
        if result := (script.stack[-1] if script.stack else script.saved):
            results = [result]
        else:  # each rule that no other uses is a step
            used = {own.name for each in self._known.values() for own in self.needs(each)}
            results = [x for x in self._known.values() if x.name not in used and self._is_step(x)]
            results.sort(key=lambda own: not self.uses_lexicon(own))
        if not results or (has_lexc and not self.uses_lexicon(results[0])):
            # Rules alone meet only the flags that they name.
            return None, [replace(x, sees_flags=None) for own in results for x in self.steps(own)]
        if len(lexicons := list(filter(self.uses_lexicon, results))) > 1:
            names = ", ".join(own.name for own in lexicons[:5])
            cause = "the script leaves no network on its stack; end it with `regex NAME ;` "
            cause += f"for one of {names}"
            raise GrammarError([Problem(lexicons[-1].place, cause)])
        head, rules = self._split(results[0])
        rules += (step for own in results[1:] for step in self.steps(own))
        read = script.inputs.get(head.expression.strip())
        return read.source if read and read.kind == "lexc" else head, rules

    def _is_step(self, definition: Definition) -> bool:
        kinds = {node.kind for node in parse(definition.expression).walk()}
        return bool(kinds & {"replace", "=>", ".o."}) or self.uses_lexicon(definition)

    def _take(self, definition: Definition) -> None:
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
                rule = replace(
                    rule, name=name, expression=text, examples=rule.examples * (not rule.name)
                )
                self._known[name] = rule
            self._take(replace(rule, kind="rule"))
        for own in list(self._known.values()):
            # To compile a whole cascade as one network may take long, and nothing needs it.
            is_wanted = own.examples or (
                wants_all and parse(own.expression).kind not in (".o.", "word")
            )
            if own.name not in self._taken and is_wanted and not self.uses_lexicon(own):
                self._take(own)
        return list(self._taken.values())
