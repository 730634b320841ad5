"""This module parses a file of two-level rules."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple, NoReturn

from oefst.compiler.foma.syntax import NotationError

ANY = "?"
EDGE = ".#."
SECTIONS = ("Alphabet", "Diacritics", "Rule-variables", "Sets", "Definitions", "Rules")
OPERATORS = {"<=>": "<=>", "=>": "=>", "<=": "<=", "/<=": "/<="}
OPERATORS |= {"<==>": "<=>", "==>": "=>", "<==": "<=", "/<==": "/<="}

_SYMBOL = r"""(?:%.|[^\s!"$%&()*+,\-/:;<=>?\[\\\]^_{|}~])+"""
_SIDE = rf"(?:\.#\.|\?|{_SYMBOL})"
_TOKEN = re.compile(
    rf'(?P<space>\s+|!.*)|Rule-variables|"(?:%.|[^"\n])*"|/?<==?>?|==?>|<\[|\]>|\$\.|\^\d+(?:,\d+)?'
    rf"|(?P<pair>(?P<upper>{_SIDE})?(?P<colon>:)(?P<lower>{_SIDE})?|(?P<alone>{_SIDE}))|.",
    re.ASCII,  # as in hfst-twolc, a no-break space is part of a symbol
)
_KEYWORDS = {*SECTIONS, "where", "except", "in", "and", "matched", "mixed", "freely"}
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_ENDS = {"", ";", "_", "]>", "|", "&", "-", *_CLOSERS.values(), *OPERATORS, *_KEYWORDS}
_MAX_DEPTH = 60  # keeps the parser within Python's limit on recursion
_MAX_REPEATS = 100  # each repeat is a copy of the network
_MAX_INSTANCES = 5_000  # of one rule, as each is compiled separately


class TwolcToken(NamedTuple):
    text: str
    start: int
    sides: tuple[str, str] | None = None
    """A pair's two symbols, as they are written."""


class TwolcNode(NamedTuple):
    """A node is a part of a parsed expression.

    `kind` is an operator, `sequence`, or `pair`, whose `sides` are symbols or names.
    """

    kind: str
    parts: tuple["TwolcNode", ...] = ()
    sides: tuple[str, str] = (ANY, ANY)
    start: int = 0

    def pairs(self) -> Iterator["TwolcNode"]:
        if self.kind == "pair":
            yield self
        for part in self.parts:
            yield from part.pairs()

    def with_values(self, values: dict[str, str]) -> "TwolcNode":
        """Return the node with a value in place of each variable."""
        upper, lower = (values.get(side, side) for side in self.sides)
        parts = tuple(part.with_values(values) for part in self.parts)
        return self._replace(parts=parts, sides=(upper, lower))


class Instance(NamedTuple):
    """An instance is a rule with a value for each variable. A context is a node with two parts."""

    centre: TwolcNode
    contexts: tuple[TwolcNode, ...]
    exceptions: tuple[TwolcNode, ...]


class TwoLevelRule(NamedTuple):
    """A two-level rule has an instance for each way to give its variables values."""

    name: str
    operator: str
    has_regex_centre: bool
    instances: tuple[Instance, ...]
    start: int
    end: int


@dataclass
class TwoLevelFile:
    """A parsed file holds what each of its sections declares."""

    alphabet: list[TwolcNode] = field(default_factory=list)
    diacritics: list[str] = field(default_factory=list)
    sets: dict[str, list[str]] = field(default_factory=dict)
    definitions: dict[str, TwolcNode] = field(default_factory=dict)
    rules: list[TwoLevelRule] = field(default_factory=list)


def _tokens(text: str) -> Iterator[TwolcToken]:
    for match in _TOKEN.finditer(text):
        if match["pair"] and match[0] not in _KEYWORDS:
            upper, lower = (match["alone"] or match[side] or ANY for side in ("upper", "lower"))
            yield TwolcToken(match[0], match.start(), (upper, lower))
        elif not match["space"]:
            yield TwolcToken(match[0], match.start())


class _TwolcParser:
    """The parser works by recursive descent, over a stack that has the next token on top."""

    def __init__(self, text: str) -> None:
        self._tokens = [TwolcToken("", len(text)), *reversed(list(_tokens(text)))]
        self._file, self._depth, self._end = TwoLevelFile(), 0, 0

    @property
    def _next(self) -> str:
        return self._tokens[-1].text

    def _take(self) -> TwolcToken:
        token = self._tokens.pop() if self._next else self._tokens[-1]
        self._end = token.start + len(token.text)
        return token

    def _accept(self, text: str) -> bool:
        return self._next == text and bool(self._take())

    def _fail(self, cause: str) -> NoReturn:
        raise NotationError(cause, self._tokens[-1].start)

    def _expect(self, text: str) -> None:
        if not self._accept(text):
            self._fail(f"a {text} is missing" + (f" before {self._next}" if self._next else ""))

    def _symbol(self) -> str:
        sides = self._tokens[-1].sides
        if not sides or sides[0] != self._next or sides[0] == ANY:
            self._fail(f"a symbol or a name must stand here, not {self._next or 'the end'}")
        return self._take().text

    def _symbols(self, closer: str) -> list[str]:
        symbols = []
        while not self._accept(closer):
            symbols.append(self._symbol())
        return symbols

    def _atom(self) -> TwolcNode:
        text, start, sides = self._tokens[-1]
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            self._fail("its brackets are nested too deep")
        if not text:
            self._fail("it ends too soon")
        if not sides and text not in ("~", "\\", "$", "$.", *_CLOSERS):
            self._fail(f"cannot read {text} here; write %{text[0]} for the letter")
        self._take()
        if sides:
            node = TwolcNode("pair", (), sides, start)
        elif text in _CLOSERS:
            inner = self._expression()
            self._expect(_CLOSERS[text])
            node = TwolcNode("(", (inner,)) if text == "(" else inner
        else:
            node = TwolcNode(text, (self._atom(),))
        self._depth -= 1
        return node

    def _repeated(self) -> TwolcNode:
        node = self._atom()
        while self._next in ("*", "+") or re.match(r"\^\d", self._next):
            if max(map(int, re.findall(r"\d{1,9}", self._next)), default=0) > _MAX_REPEATS:
                self._fail(f"it may repeat at most {_MAX_REPEATS} times")
            node = TwolcNode(self._take().text, (node,))
        return node

    def _sequence(self) -> TwolcNode:
        parts: list[TwolcNode] = []
        while self._next not in _ENDS and self._next[0] != '"':
            is_ignored = bool(parts) and self._accept("/")
            part = self._repeated()
            parts.append(TwolcNode("/", (parts.pop(), part)) if is_ignored else part)
        return parts[0] if len(parts) == 1 else TwolcNode("sequence", tuple(parts))

    def _expression(self) -> TwolcNode:
        node = self._sequence()
        while self._next in ("|", "&", "-"):
            operator = self._take().text
            left = node.parts if node.kind == operator == "|" else (node,)
            node = TwolcNode(operator, (*left, self._sequence()))
        return node

    def _contexts(self) -> tuple[TwolcNode, ...]:
        contexts: list[TwolcNode] = []
        while not contexts or (self._next not in ("", *_KEYWORDS) and self._next[0] != '"'):
            left = self._expression()
            self._expect("_")
            contexts.append(TwolcNode("_", (left, self._expression())))
            self._expect(";")
        return tuple(contexts)

    def _values(self) -> list[str]:
        self._expect("in")
        if self._accept("("):
            return self._symbols(")")
        if self._next not in self._file.sets:
            self._fail(f"no set {self._next}; a list of values stands in ( )")
        return self._file.sets[self._take().text]

    def _assignments(self) -> list[dict[str, str]]:
        """Read the variables up to an `and` or the end, and return each way to give them values."""
        values: dict[str, list[str]] = {}
        while not values or self._tokens[-1].sides:
            name = self._symbol()
            values[name] = self._values()
        sizes = [len(choices) for choices in values.values()]
        if self._next in ("matched", "mixed") and len(set(sizes)) > 1:
            self._fail(f"variables that are {self._next} need as many values each")
        manner = self._take().text if self._next in ("matched", "mixed", "freely") else ""
        if manner != "matched" and math.prod(sizes) > _MAX_INSTANCES:
            self._fail(f"its variables have more than {_MAX_INSTANCES:,} combinations")
        combinations = (
            product(*map(range, sizes))
            if manner != "matched"
            else ((at,) * len(sizes) for at in range(sizes[0]))
        )
        return [
            {name: values[name][at] for name, at in zip(values, indices, strict=True)}
            for indices in combinations
            if manner != "mixed" or len(set(indices)) == len(indices)
        ]

    def _rule(self) -> TwoLevelRule:
        if not re.fullmatch('".*"', self._next):
            self._fail('a rule starts with its name in "quotes"')
        name, start, _ = self._take()
        has_regex_centre = self._accept("<[")
        centre = self._expression()
        if has_regex_centre:
            self._expect("]>")
        if self._next not in OPERATORS:
            self._fail("one of <=>, =>, <= and /<= is missing")
        operator, contexts = OPERATORS[self._take().text], self._contexts()
        exceptions = self._contexts() if self._accept("except") else ()
        assignments: list[dict[str, str]] = [{}]
        if self._accept("where"):
            while assignments == [{}] or self._accept("and"):
                more = self._assignments()
                if len(assignments) * len(more) > _MAX_INSTANCES:
                    self._fail(f"its variables have more than {_MAX_INSTANCES:,} combinations")
                assignments = [old | new for old in assignments for new in more]
            self._expect(";")
        instances = tuple(
            Instance(
                centre.with_values(assignment),
                tuple(context.with_values(assignment) for context in contexts),
                tuple(context.with_values(assignment) for context in exceptions),
            )
            for assignment in assignments
        )
        return TwoLevelRule(name[1:-1], operator, has_regex_centre, instances, start, self._end)

    def _statement(self, section: str) -> None:
        file = self._file
        if section == "Alphabet":
            while not self._accept(";"):
                if not self._tokens[-1].sides:
                    self._fail(f"the alphabet ends with a ;, not with {self._next or 'the file'}")
                file.alphabet.append(self._atom())
        elif section in ("Diacritics", "Rule-variables"):
            symbols = self._symbols(";")
            if section == "Diacritics":
                file.diacritics += symbols
        elif section == "Rules":
            file.rules.append(self._rule())
        else:
            name = self._symbol()
            self._expect("=")
            if section == "Sets":
                members = self._symbols(";")
                file.sets[name] = [x for member in members for x in file.sets.get(member, [member])]
            else:
                file.definitions[name] = self._expression()
                self._expect(";")

    def file(self) -> TwoLevelFile:
        if self._next not in SECTIONS:
            self._fail("two-level rules start with Alphabet")
        while section := self._take().text:
            while self._next not in ("", *SECTIONS):
                self._statement(section)
        return self._file


def parse(text: str) -> TwoLevelFile:
    """Return the sections of a file of two-level rules. Raises NotationError."""
    return _TwolcParser(text).file()
