"""Finding a lexicon and a cascade of rules in what a script builds.

Rules that stay apart can be traced, tested and switched off one by one.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from oefst.compiler.foma.script import Script
from oefst.compiler.foma.syntax import Node, parse, tokens
from oefst.compiler.rules import Definition
from oefst.compiler.sources import Source


def names_in(expression: str) -> list[str]:
    return list(dict.fromkeys(token.text for token in tokens(expression) if token.is_word))


class Assembly:
    def __init__(self, script: Script) -> None:
        self._script, self._known = script, script.definitions
        self.uses_lexicon = cache(self._uses_lexicon)
        self._taken: dict[str, Definition] = {}

    def needs(self, definition: Definition) -> list[Definition]:
        """The earlier definitions that it names."""
        order = list(self._known)
        before = order[: order.index(definition.name)] if definition.name in order else order
        return [self._known[name] for name in names_in(definition.expression) if name in before]

    def _uses_lexicon(self, definition: Definition) -> bool:
        return not self._script.lexicons.keys().isdisjoint(names_in(definition.expression)) or any(
            map(self.uses_lexicon, self.needs(definition))
        )

    def _part(self, whole: Definition, node: Node) -> Definition:
        before = whole.expression[: node.start]
        return replace(
            whole,
            name="",
            expression=whole.expression[node.start : node.end],
            examples=(),
            place=replace(whole.place, line=whole.place.line + before.count("\n")),
            column=len(before.rpartition("\n")[2]) + whole.column * ("\n" not in before),
        )

    def _steps(self, definition: Definition, node: Node | None = None) -> Iterator[Definition]:
        """What it composes, in order."""
        own = node or parse(definition.expression)
        if own.kind == ".o.":
            for part in own.parts:
                yield from self._steps(definition, part)
        elif own.kind == "word" and self._known.get(own.text) in self.needs(definition):
            yield from self._steps(self._known[own.text])
        else:
            yield self._part(definition, node) if node else definition

    def cascade(self, has_lexc: bool) -> tuple[Definition | Source | None, list[Definition]]:
        """What gives the words, if the script says, and the rules that follow it."""
        script = self._script
        if result := (script.stack[-1] if script.stack else script.saved):
            steps = list(self._steps(result))
        else:  # a file of rules alone
            used = {own.name for each in self._known.values() for own in self.needs(each)}
            last = [own for own in self._known.values() if own.name not in used]
            steps = [step for own in last if self._is_step(own) for step in self._steps(own)]
            steps.sort(key=lambda step: not self.uses_lexicon(step))
        end = max((at for at, own in enumerate(steps, 1) if self.uses_lexicon(own)), default=0)
        head, rules = steps[: (end := end or (not has_lexc))], steps[end:]
        if len(head) == 1 and (source := script.lexicons.get(head[0].expression.strip())):
            return source, rules
        joined = " .o. ".join(f"[{own.name or own.expression}\n]" for own in head)
        return replace(head[0], name="", expression=joined) if head else None, rules

    def _is_step(self, definition: Definition) -> bool:
        kinds = {node.kind for node in parse(definition.expression).walk()}
        return bool(kinds & {"replace", "=>", ".o."}) or self.uses_lexicon(definition)

    def _take(self, definition: Definition) -> None:
        for needed in self.needs(definition):
            if needed.name not in self._taken:
                self._take(needed)
        self._taken[definition.name] = definition

    def definitions(self, rules: list[Definition]) -> list[Definition]:
        """The rules in their order, each after the definitions that it needs, and then the rest."""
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
            is_wanted = own.examples or parse(own.expression).kind not in (".o.", "word")
            if own.name not in self._taken and is_wanted and not self.uses_lexicon(own):
                self._take(own)
        return list(self._taken.values())
