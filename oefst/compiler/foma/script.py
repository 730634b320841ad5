"""Running the commands of a foma script, as far as they build networks.

Nothing is compiled here. A network on the stack is the text of its expression.
"""

import re
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, field, replace
from pathlib import Path

from oefst.compiler.findings import pointed
from oefst.compiler.foma.syntax import LITERAL, WORD, NotationError, parse, tokens
from oefst.compiler.rules import FOMA, Definition, Example
from oefst.compiler.sources import Source
from oefst.errors import Place, Problem

_BLANK = re.compile(r"\s*(?:[!#].*)?")
_STATEMENT = re.compile(rf"(?:{LITERAL}|[!#].*|[^;])*+")
_DEFINE = re.compile(rf"def(?:ine?|i)?\s+({WORD})(?:\(([^()]*)\))?")
_REGEX = re.compile(r"(?:read\s+)?re(?:gex?|g)?(?![^\W_])")
_NEXT_COMMAND = re.compile(r"^[ \t]*(?:define|regex|read\s+\w+)[ \t]", re.MULTILINE)
_EXAMPLE = re.compile(r"!!\s*(\S+)\s+->\s*((?:[^\s,!]+(?:,\s*[^\s,!]+)*)?)\s*(?:!.*)?")
_SUFFIXES = {"invert": ".i", "upper-side": ".u", "lower-side": ".l", "reverse": ".r"}
_SUFFIXES |= {"one-plus": "+", "zero-plus": "*"}
_INFIXES = {"compose": ".o.", "union": "|", "intersect": "&", "concatenate": ""}
# These show, store or tidy a network, and leave its relation as it is.
_IDLE = re.compile(
    r"(?:echo|print|write|apply|up|down|view|test|show|set|name|sort|minimize|determinize|prune"
    r"|compact|eliminate|twosided|tfd|words|pairs|size|sigma|net|(?:upper|lower|random)-\w+"
    r"|save\s+defined|export)(?!\S)"
)
_MOST_CALLS = 2_000
_DEEPEST_SOURCE = 20


@dataclass
class Script:
    open_file: Callable[[Path], Source]
    """Raises LookupError with the cause."""
    definitions: dict[str, Definition] = field(default_factory=dict)
    """A name that is defined again gets a number, so that each definition has its own."""
    lexicons: dict[str, Source] = field(default_factory=dict)
    """By the name that stands for each in the expressions."""
    stack: list[Definition] = field(default_factory=list)
    saved: Definition | None = None
    problems: list[Problem] = field(default_factory=list)
    _names: dict[str, str] = field(default_factory=dict)
    _functions: dict[str, tuple[list[str], str]] = field(default_factory=dict)

    def copy(self) -> "Script":
        return Script(**{name: copy(value) for name, value in vars(self).items()})

    def _is_recursive(self, name: str) -> bool:
        reached, pending = set[str](), [name]
        while pending:
            parameters, body = self._functions[pending.pop()]
            named = {x.text for x in tokens(body)} - set(parameters) - reached
            reached |= named
            pending += named & self._functions.keys()
        return name in reached

    def _called(self, text: str) -> str:
        """With the body of each function in place of its calls."""
        for _ in range(_MOST_CALLS):
            own = list(tokens(text))
            calls = (
                n
                for n, x in enumerate(own)
                if x.text in self._functions and text[x.end :][:1] == "("
            )
            if (at := next(calls, None)) is None:
                return text
            if self._is_recursive(own[at].text):
                break
            (names, body), depth, cuts = self._functions[own[at].text], 0, [own[at + 1]]
            for token in own[at + 1 :]:
                depth += (token.text in ("(", "[", "[.")) - (token.text in (")", "]", ".]"))
                cuts += [token] * (not depth or (depth == 1 and token.text == ","))
                if not depth:
                    break
            if depth or len(cuts) != len(names) + 1:
                raise NotationError(f"{own[at].text} takes {len(names)} arguments", own[at].start)
            given = {
                x: f"[{text[a.end : b.start]}]"
                for x, a, b in zip(names, cuts, cuts[1:], strict=False)
            }
            text = f"{text[: own[at].start]}[{_renamed(body, given)}]{text[cuts[-1].end :]}"
        raise NotationError("its functions call one another without end", 0)

    def fresh(self, name: str) -> str:
        taken = self.definitions.keys() | self.lexicons.keys()
        return next(
            x for n in range(1, len(taken) + 2) if (x := name + f"'{n}" * (n > 1)) not in taken
        )

    def spelt_out(self, name: str) -> str:
        """A definition's expression, with those of the definitions that it names in their place."""
        order, text = list(self.definitions), self.definitions[name].expression
        earlier = {x.text for x in tokens(text) if x.text in order[: order.index(name)]}
        return _renamed(text, {own: f"[{self.spelt_out(own)}]" for own in earlier})

    def _network(self, text: str, model: Definition) -> Definition:
        try:
            text = _renamed(self._called(text), self._names)
            parse(text)
        except NotationError as error:
            cause = f"cannot read {model.name or 'the regex'}: {error}"
            self.problems.append(pointed(model.place, text, error.offset, cause, model.column))
            text = "0"
        return replace(model, expression=text)

    def _pop(self, place: Place) -> Definition:
        if not self.stack:
            self.problems.append(Problem(place, "there is no network on the stack"))
        return self.stack.pop() if self.stack else _made("0", place)

    def _define(self, head: re.Match[str], text: str, model: Definition) -> None:
        if head[2] is not None:
            body = _renamed(text, {a: b for a, b in self._names.items() if a not in head[2]})
            self._functions[head[1]] = ([name.strip() for name in head[2].split(",")], body)
            return
        model = replace(model, name=self.fresh(head[1]))
        if any(tokens(text)):
            definition = self._network(text, model)
        else:
            top = self._pop(model.place)
            definition = replace(top, name=model.name, examples=top.examples + model.examples)
        self.definitions[model.name], self._names[head[1]] = definition, model.name

    def _command(self, line: str, place: Place, depth: int) -> None:
        verb, *rest = line.split()
        if verb == "source" or (verb, rest[:1]) == ("read", ["lexc"]):
            name = re.sub(r"^(?:source|read\s+lexc)[\s<]*|[\s;]*$", "", line).strip('"')
            try:
                source = self.open_file(Path(place.file).parent / name)
            except LookupError as error:
                self.problems.append(Problem(place, str(error)))
                source = Source(name, "")
            if verb == "read":
                self.lexicons[own := self.fresh("lexc'")] = source
                self.stack.append(_made(own, place))
            elif depth > _DEEPEST_SOURCE:
                self.problems.append(Problem(place, "these files source one another without end"))
            else:
                self.run(source, depth + 1)
        elif verb == "push" and rest:
            self.stack.append(self._network(rest[-1].rstrip(";"), _made("", place)))
        elif verb in ("pop", "clear"):
            self.stack = self.stack[:-1] if verb == "pop" else []
        elif verb == "undefine":
            for name in rest:
                self._names.pop(name.rstrip(";"), None)
        elif verb in _SUFFIXES:
            self.stack.append(_made(f"[{self._pop(place).expression}\n]{_SUFFIXES[verb]}", place))
        elif verb in _INFIXES:
            networks = [self._pop(place) for _ in range(max(len(self.stack), 1))]
            joined = f" {_INFIXES[verb]} ".join(f"[{own.expression}\n]" for own in networks)
            self.stack = [_made(joined, place)]
        elif verb in ("rotate", "turn"):
            self.stack = self.stack[::-1] if verb == "turn" else self.stack[-1:] + self.stack[:-1]
        elif _IDLE.match(line):
            return
        elif verb in ("save", "ss"):
            self.saved = self.stack[-1] if self.stack else None
        elif verb in ("Alphabet", "Rules", "Sets"):
            self.problems.append(Problem(place, TWOLC))
        else:
            name = " ".join([verb, *rest[: verb in ("read", "load")]])[:40]
            self.problems.append(Problem(place, f"the command `{name}` is not supported"))

    def run(self, source: Source, depth: int = 0) -> None:
        for line, head, text, model in _statements(source, self.problems):
            if line.split()[:1] in (["quit"], ["exit"]):
                return
            if head:
                self._define(head, text, model)
            elif line:
                self._command(line, model.place, depth)
            else:
                self.stack.append(self._network(text, model))


TWOLC = "twolc's two-level rules are not supported; write them as replace rules in a .foma file"


def _made(expression: str, place: Place) -> Definition:
    return Definition("", expression, "define", (), place, notation=FOMA)


def _renamed(text: str, names: dict[str, str]) -> str:
    for token in reversed(list(tokens(text))):
        if token.is_word and names.get(token.text, token.text) != token.text:
            text = text[: token.start] + names[token.text] + text[token.end :]
    return text


def _statements(
    source: Source, problems: list[Problem]
) -> Iterator[tuple[str, re.Match[str] | None, str, Definition]]:
    """A command's line, or else the head of a `define`, an expression, and where that stands."""
    text, at, line, counted = source.text, 0, 1, 0
    examples, comments = list[Example](), list[str]()

    def place(offset: int) -> Place:
        nonlocal line, counted
        line, counted = line + text.count("\n", counted, offset), offset
        return Place(source.name, line)

    while at < len(text):
        if (blank := _BLANK.match(text, at)) and blank[0]:
            remark, at = blank[0].strip(), blank.end()
            comments = comments * (blank[0].count("\n") < 2)
            if example := _EXAMPLE.fullmatch(remark):
                outputs = frozenset(example[2].replace(",", " ").split())
                examples.append(Example(example[1], outputs, place(at)))
            elif "\n" in blank[0] or not blank.start():
                comments += filter(None, [remark.strip("!# ")])
            continue
        start = (head := _DEFINE.match(text, at)) or _REGEX.match(text, at)
        end = text.find("\n", at) % (len(text) + 1)
        if not start:
            command = re.split(r"\s[!#]", text[at:end])[0].strip(" \t;")
            yield from [(command, None, "", _made("", place(at)))] * bool(command)
            at = end
            continue
        statement = _STATEMENT.match(text, start.end())
        assert statement
        body, at = statement[0], statement.end() + 1
        if (runs_on := _NEXT_COMMAND.search(body, 1)) or at > len(text):
            body = body[: runs_on.start()] if runs_on else body
            if head and not text[start.end() : end].strip():  # `define NAME` may end with its line
                body = ""
            elif runs_on or source.name:
                problems.append(Problem(place(start.end() + len(body.rstrip())), "missing ;"))
            at = start.end() + len(body)
        column = start.end() - text.rfind("\n", 0, start.end()) - 1
        where = Place(source.name, text.count("\n", 0, start.end()) + 1)
        model = replace(
            _made("", where), examples=tuple(examples), comment=" ".join(comments), column=column
        )
        yield "", head, body, model
        examples, comments = [], []
