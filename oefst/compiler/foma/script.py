"""This module runs the commands of a foma script, as far as they build networks.

Nothing is compiled here. A network on the stack is the text of its expression.
"""

import re
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import count, pairwise
from typing import NamedTuple

from oefst.compiler.foma.syntax import FILE_SIGNS, LITERAL, WORD, NotationError, parse, tokens
from oefst.compiler.sources.files import SourceFile
from oefst.compiler.sources.findings import problem_at
from oefst.compiler.sources.rule_files import FOMA, Definition, Example
from oefst.errors import Place, Problem

_BLANK = re.compile(r"\s*(?:[!#].*)?")
_STATEMENT = re.compile(rf"(?:{LITERAL}|[!#].*|[^;])*+")
_DEFINE = re.compile(rf"def(?:ine?|i)?\s+({WORD})(?:\(([^()]*)\))?")
_REGEX = re.compile(r"(?:read\s+)?re(?:gex?|g)?(?![^\W_])")
_NEXT_COMMAND = re.compile(r"^[ \t]*(?:define|regex|read\s+\w+)[ \t]", re.MULTILINE)
_EXAMPLE = re.compile(r"!!\s*(\S+)\s+->\s*((?:[^\s,!]+(?:,\s*[^\s,!]+)*)?)\s*(?:!.*)?")
_SUFFIXES = {"invert": ".i", "upper-side": ".u", "lower-side": ".l", "reverse": ".r"}
_SUFFIXES |= {"one-plus": "+", "zero-plus": "*"}
_READ = re.compile(r"(?:read\s+(lexc|text|spaced-text|att)|(load)(?:\s+stack)?(?!\s+defined))\b")
_FILE_KINDS = {"@": "load", "@bin": "load", "@txt": "text", "@stxt": "spaced-text"}
_SUBSTITUTE = re.compile(r"sub\w*\s+(sym|def)\w*\s+(\S+)\s+for\s+(.+)")
_INFIXES = {"compose": ".o.", "union": "|", "intersect": "&", "concatenate": ""}
# These show, store or tidy a network, and leave its relation as it is.
_NO_OP = re.compile(
    r"(?:echo|print|write|apply|up|down|view|test|show|name|sort|minimize|determinize|prune"
    r"|compact|words|pairs|size|sigma|net|(?:upper|lower|random)-\w+"
    r"|save\s+defined|export)(?!\S)"
)
_COMMAND = re.compile(
    rf"{_NO_OP.pattern}|(?:def|define|re|regex|read|source|push|pop|clear|set|save|ss|load|quit|exit"
    rf"|eliminate|tfd|twosided|substitute|undefine|{'|'.join([*_SUFFIXES, *_INFIXES])})(?!\S)"
)
PART = "part'"
"""The prefix of the names that are made up for nameless networks."""
_MAX_CALLS = 2_000  # of functions in one expression; more are taken for endless recursion
_MAX_SOURCE_DEPTH = 20  # likewise, for files that source one another


class Input(NamedTuple):
    """An input is a file that a script reads as a network."""

    kind: str
    """`lexc`, `text`, `spaced-text`, `att` or `load`."""
    source: SourceFile


@dataclass
class Script:
    """A script holds the state that foma would have after the commands run so far."""

    open_file: Callable[[str, Place], SourceFile]
    """A function that gives the file named at a place, or raises LookupError with the cause."""
    definitions: dict[str, Definition] = field(default_factory=dict)
    """The definitions by name. A name that is defined again gets a number, to keep it unique."""
    inputs: dict[str, Input] = field(default_factory=dict)
    """The files read, by the name that stands for each in the expressions."""
    stack: list[Definition] = field(default_factory=list)
    saved: Definition | None = None
    problems: list[Problem] = field(default_factory=list)
    _names: dict[str, str] = field(default_factory=dict)
    _functions: dict[str, tuple[list[str], str]] = field(default_factory=dict)
    _files: dict[str, Definition] = field(default_factory=dict)
    """The networks that the script has saved, by the file's name. No file is written."""
    _sees_flags: bool = True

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

    def name_of(self, network: Definition) -> str:
        """Return a name for a network, so that it is compiled once and as it was written."""
        parts = list(tokens(network.expression))
        if len(parts) == 1 and parts[0].is_word:
            return parts[0].text
        name = self.fresh(PART)
        self.definitions[name] = replace(network, name=name)
        return name

    def _argument(self, text: str, uses: int, model: Definition) -> str:
        """Return the text that stands for an argument in the body of a function.

        A long one that is used twice gets a name, or nested calls would double each time.
        """
        if uses < 2 or not any(token.text == ".o." or "'" in token.text for token in tokens(text)):
            return f"[{text}]"
        return self.name_of(self._network(text, replace(model, examples=())))

    def _expand_files(self, text: str, place: Place) -> str:
        """Return an expression with a name, or the text for `@re`, for each file that it reads."""
        for sign, quoted in reversed(list(pairwise(tokens(text)))):
            if sign.text in FILE_SIGNS and quoted.text.startswith('"'):
                if sign.text == "@re":
                    body = _STATEMENT.match(self._open(quoted.text[1:-1], place).text)
                    inserted = f"[{body[0] if body else ''}\n]"
                else:
                    network = self._read(_FILE_KINDS[sign.text], quoted.text[1:-1], place)
                    inserted = self.name_of(network)
                text = f"{text[: sign.start]} {inserted} {text[quoted.end :]}"
        return text

    def _expand_calls(self, text: str, model: Definition) -> str:
        """Return an expression with the body of each function in place of its calls."""
        for _ in range(_MAX_CALLS):
            rest = tokens(text)
            calls = (x for x in rest if x.text in self._functions and text.startswith("(", x.end))
            if (function := next(calls, None)) is None:
                return text
            if self._is_recursive(function.text):
                break
            names, body = self._functions[function.text]
            # The arguments lie between the cuts: the call's two brackets and the commas in it.
            after_name = list(rest)
            depth, cuts = 0, [after_name[0]]
            for token in after_name:
                depth += (token.text in ("(", "[", "[.")) - (token.text in (")", "]", ".]"))
                if not depth or (depth == 1 and token.text == ","):
                    cuts.append(token)
                if not depth:
                    break
            if depth or len(cuts) != len(names) + 1:
                raise NotationError(f"{function.text} takes {len(names)} arguments", function.start)
            words = [token.text for token in tokens(body)]
            given = {
                name: self._argument(text[before.end : after.start], words.count(name), model)
                for name, (before, after) in zip(names, pairwise(cuts), strict=True)
            }
            text = f"{text[: function.start]}[{_renamed(body, given)}]{text[cuts[-1].end :]}"
        raise NotationError("its functions call one another without end", 0)

    def fresh(self, name: str) -> str:
        """Return a name that is not yet taken: this one, or this one with a number."""
        taken = self.definitions.keys() | self.inputs.keys()
        numbered = (f"{name}'{number}" for number in count(2))
        return next(x for x in numbered if x not in taken) if name in taken else name

    def spelt_out(self, name: str) -> str:
        """Return a definition's expression, with the definitions that it names written out."""
        order, text = list(self.definitions), self.definitions[name].expression
        earlier = {x.text for x in tokens(text) if x.text in order[: order.index(name)]}
        return _renamed(text, {used: f"[{self.spelt_out(used)}]" for used in earlier})

    def _network(self, text: str, model: Definition) -> Definition:
        """Return `model` with this expression, expanded and checked. A faulty one becomes `0`."""
        try:
            expanded = self._expand_calls(self._expand_files(text, model.place), model)
            text = _renamed(expanded, self._names)
            parse(text)
        except NotationError as error:
            cause = f"cannot read {model.name or 'the regex'}: {error}"
            self.problems.append(problem_at(model.place, text, error.offset, cause, model.column))
            text = "0"
        return replace(model, expression=text, sees_flags=self._sees_flags)

    def _pop(self, place: Place) -> Definition:
        if not self.stack:
            self.problems.append(Problem(place, "there is no network on the stack"))
        return self.stack.pop() if self.stack else _nameless("0", place)

    def _define(self, head: re.Match[str], text: str, model: Definition) -> None:
        """Define a function, or name an expression or else the top of the stack."""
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

    def _open(self, name: str, place: Place) -> SourceFile:
        try:
            return self.open_file(name, place)
        except LookupError as error:
            self.problems.append(Problem(place, str(error)))
            return SourceFile(name, "")

    def _read(self, kind: str, name: str, place: Place) -> Definition:
        """Return the network that stands for a file, and note the file among the inputs."""
        if kind == "load" and name in self._files:
            return self._files[name]
        input_name = self.fresh(f"{kind.replace('-', '')}'")
        self.inputs[input_name] = Input(kind, self._open(name, place))
        return _nameless(input_name, place)

    def _wrap_top(self, pattern: str, place: Place) -> None:
        """Put the top network's name in place of the first {} of a pattern, and push that."""
        top = self.name_of(self._pop(place))
        self.stack.append(_nameless(pattern.replace("{}", top, 1), place))

    def _substitute(self, kind: str, new: str, old: str, place: Place) -> None:
        if kind == "sym":
            self._wrap_top(f"`[{{}}, {_quoted(old)}, {'0' if new == '0' else _quoted(new)}]", place)
        elif (name := new.strip('"')) in self._names:
            self._wrap_top(f"_splice({{}}, {_quoted(old)}, {self._names[name]})", place)
        else:
            self.problems.append(Problem(place, f"{name} is not defined"))

    def _command(self, line: str, place: Place, depth: int) -> None:
        """Run one command other than `define` and `regex`."""
        verb, *rest = line.split()
        if reading := _READ.match(line):
            name = _file_name(line[reading.end() :])
            self.stack.append(self._read(reading[1] or reading[2], name, place))
        elif verb == "source" and depth > _MAX_SOURCE_DEPTH:
            self.problems.append(Problem(place, "these files source one another without end"))
        elif verb == "source":
            self.run(self._open(_file_name(line.removeprefix(verb)), place), depth + 1)
        elif substitution := _SUBSTITUTE.fullmatch(line):
            self._substitute(substitution[1], substitution[2], substitution[3], place)
        elif verb in ("tfd", "twosided"):
            self._wrap_top("_twosided({})", place)
        elif verb == "eliminate":
            feature = rest[:1] == ["flag"] and rest[1:2]
            self._wrap_top(f"_eliminate({{}}, {_quoted(feature[0])})" if feature else "{}.f", place)
        elif verb == "set":
            if rest[:1] == ["flag-is-epsilon"]:
                self._sees_flags = rest[-1].upper() not in ("ON", "1")
        elif verb == "push" and rest:
            self.stack.append(self._network(rest[-1].rstrip(";"), _nameless("", place)))
        elif verb in ("pop", "clear"):
            self.stack = self.stack[:-1] if verb == "pop" else []
        elif verb == "undefine":
            for name in rest:
                self._names.pop(name.rstrip(";"), None)
        elif verb in _SUFFIXES:
            self._wrap_top("{}" + _SUFFIXES[verb], place)
        elif verb in _INFIXES:
            networks = [self._pop(place) for _ in range(max(len(self.stack), 1))]
            joined = f" {_INFIXES[verb]} ".join(map(self.name_of, networks))
            self.stack = [replace(_nameless(joined, place), sees_flags=self._sees_flags)]
        elif verb in ("rotate", "turn"):
            self.stack = self.stack[::-1] if verb == "turn" else self.stack[-1:] + self.stack[:-1]
        elif _NO_OP.match(line):
            return
        elif verb in ("save", "ss"):
            self.saved = self.stack[-1] if self.stack else None
            name = _file_name(re.sub(r"^\S+(?:\s+stack\b)?", "", line))
            if self.saved:
                self._files[name] = self.saved
        elif verb in ("Alphabet", "Rules", "Sets"):
            cause = "these are two-level rules, whose file's name must end in .twol or .twolc"
            self.problems.append(Problem(place, cause))
        else:
            name = " ".join([verb, *rest[:1]] if verb in ("read", "load") else [verb])[:40]
            self.problems.append(Problem(place, f"the command `{name}` is not supported"))

    def run(self, source: SourceFile, depth: int = 0) -> None:
        """Run a file's statements, adding faults to `problems`. `depth` counts nested `source`s."""
        for line, head, text, model in _statements(source, self.problems):
            if line.split()[:1] in (["quit"], ["exit"]):
                return
            if head:
                self._define(head, text, model)
            elif line:
                self._command(line, model.place, depth)
            else:
                self.stack.append(self._network(text, model))


def _file_name(text: str) -> str:
    return re.sub(r"^[\s<>]*|[\s;]*$", "", text).strip('"')


def _quoted(symbol: str) -> str:
    """Return a command's symbol, which may be in quotes, as an expression has it."""
    bare = symbol[1:-1] if re.fullmatch('".+"', symbol) else symbol
    return '"' + re.sub(r'["\\]', r"\\\g<0>", bare) + '"'


def _nameless(expression: str, place: Place) -> Definition:
    return Definition("", expression, "define", (), place, notation=FOMA)


def _renamed(text: str, names: dict[str, str]) -> str:
    for token in reversed(list(tokens(text))):
        if token.is_word and names.get(token.text, token.text) != token.text:
            text = text[: token.start] + names[token.text] + text[token.end :]
    return text


def _ends_with_its_line(rest: str, statement: str) -> bool:
    """Tell whether `define NAME` names the top of the stack, given what follows on its line.

    foma always takes it so. An expression that starts on the next line is let pass, as in HFST.
    """
    if any(tokens(rest)):
        return False
    first = next(tokens(statement), None)
    return not first or bool(
        _COMMAND.match(statement, first.start) or _NEXT_COMMAND.search(statement)
    )


def _statements(
    source: SourceFile, problems: list[Problem]
) -> Iterator[tuple[str, re.Match[str] | None, str, Definition]]:
    """Yield each statement as a command's line, a `define`'s head, an expression and a model.

    A command has only its line, and a `regex` has no line or head. The model is a blank definition
    with the statement's place, and an expression's examples and comment.
    """
    text, at, line, counted = source.text, 0, 1, 0
    examples, comments = list[Example](), list[str]()

    def place(offset: int) -> Place:
        nonlocal line, counted
        line, counted = line + text.count("\n", counted, offset), offset
        return Place(source.name, line)

    while at < len(text):
        if (blank := _BLANK.match(text, at)) and blank[0]:
            remark, at = blank[0].strip(), blank.end()
            if blank[0].count("\n") >= 2:  # a blank line ends a comment
                comments = []
            if example := _EXAMPLE.fullmatch(remark):
                outputs = frozenset(example[2].replace(",", " ").split())
                examples.append(Example(example[1], outputs, place(at)))
            elif "\n" in blank[0] or not blank.start():
                comments += filter(None, [remark.strip("!# ")])
            continue
        head = _DEFINE.match(text, at)
        start = head or _REGEX.match(text, at)
        end = text.find("\n", at) % (len(text) + 1)  # the text's end, if no line break is left
        if not start:
            if command := re.split(r"\s[!#]", text[at:end])[0].strip(" \t;"):
                yield command, None, "", _nameless("", place(at))
            at = end
            continue
        statement = _STATEMENT.match(text, start.end())
        assert statement
        body, at = statement[0], statement.end() + 1
        if head and _ends_with_its_line(text[start.end() : end], body):
            body, at = "", end
        elif (runs_on := _NEXT_COMMAND.search(body, 1)) or at > len(text):
            body = body[: runs_on.start()] if runs_on else body
            if runs_on or source.name:
                problems.append(Problem(place(start.end() + len(body.rstrip())), "missing ;"))
            at = start.end() + len(body)
        column = start.end() - text.rfind("\n", 0, start.end()) - 1
        where = Place(source.name, text.count("\n", 0, start.end()) + 1)
        model = replace(_nameless("", where), examples=tuple(examples), column=column)
        model = replace(model, comment=" ".join(comments))
        yield "", head, body, model
        examples, comments = [], []
