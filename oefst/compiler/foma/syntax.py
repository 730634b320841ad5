"""This module parses an expression in foma's notation."""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

_RESERVED = r"""\s!"#$%&()*+,\-./:;<>@\[\\\]^_`{|}~∘×∪∩¬→"""
WORD = rf"(?:%.|[^{_RESERVED}])+"
LITERAL = r'"(?:\\.|[^"\\\n])*"|\{(?:%.|[^}\n])*\}|\.#\.|%.'
"""Text in which `;`, `!` and `#` are not syntax."""
_OPERATOR = (
    r"\.#\.|\.[oOxPp]\.|\./\.|\.\.\.|\[\.\.\]|\[\.(?!#)|\.\]|\.[uli12rf](?![^\W_])|\((?:@?->@?|<-|@>|<->)\)"
    r"|<->|@->|->@|<-@|@>|>@|->|<-|=>|<>|\|\||///|/\\/|\\\\\\|//|\\\\|\\/|,,|\$[.?]"
    r'|\^(?:[<>]?\d+|\{\d+,\d+\})|@(?:txt|stxt|re|bin)?(?=")|_[a-z]+\('
)
_TOKEN = re.compile(
    rf'(?P<space>\s+|[!#].*)|(?P<sign>{_OPERATOR})|"(?:\\.|[^"\\\n])*"|\{{(?:%.|[^}}\n])*\}}|(?P<word>{WORD})|.'
)
_SYNONYMS = {"∘": ".o.", "×": ".x.", "∪": "|", "∩": "&", "¬": "~", "→": "->", "ε": "0", "Σ": "?"}
_SYNONYMS |= {".1": ".u", ".2": ".l"}
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.)")
_MAX_DEPTH = 60  # keeps the parser within Python's limit on recursion
_MAX_REPEATS = 100  # each repeat is a copy of the network

ARROWS = ("->", "(->)", "@->", "@>", "<-", "(<-)")
_DIRECTIONS = ("||", "//", "\\\\", "\\/")
_UNSUPPORTED = {
    **dict.fromkeys(("->@", ">@", "<-@", "(->@)"), "right-to-left replacement"),
    **dict.fromkeys(("(@->)", "(@>)"), "optional directed replacement"),
    **dict.fromkeys(("<->", "(<->)"), "two-way replacement"),
    **dict.fromkeys(("///", "\\\\\\", "/\\/"), "the quotient"),
    "∀": "first-order logic",
    "∃": "first-order logic",
}
FILE_SIGNS = ("@", "@txt", "@stxt", "@re", "@bin")
# A script's commands are written as calls of these, each of which takes so many arguments.
_FUNCTIONS = {"_eliminate(": 2, "_twosided(": 1, "_splice(": 3}
_ENDS = {"", "]", ")", ".]", ",", ",,", "_", "...", "=>", ";", *ARROWS, *_DIRECTIONS}
# The infix operators, from the loosest to the tightest. Rules bind at the empty level.
_LEVELS = ((".o.", ".x.", ".O."), (), ("<", ">", "<>"), ("|", "&", "-", ".P.", ".p."))
_INFIXES = {operator for level in _LEVELS for operator in level}


class FomaToken(NamedTuple):
    text: str
    start: int
    end: int
    is_word: bool = False


class FomaNode(NamedTuple):
    """A node is a part of a parsed expression, with its span in the text.

    `kind` is an operator, or `word` (a name or else a symbol), `symbol` or `sequence`.
    """

    kind: str
    parts: tuple["FomaNode", ...] = ()
    text: str = ""
    start: int = 0
    end: int = 0

    def walk(self) -> Iterator["FomaNode"]:
        yield self
        for part in self.parts:
            yield from part.walk()


EMPTY = FomaNode("0")


class NotationError(ValueError):
    """A notation error is a fault at an offset in the text of an expression or a rule file."""

    def __init__(self, cause: str, offset: int) -> None:
        super().__init__(cause)
        self.offset = offset


def tokens(text: str) -> Iterator[FomaToken]:
    """Yield an expression's tokens without comments, and with one spelling for each operator."""
    for match in _TOKEN.finditer(text):
        if match.lastgroup != "space":
            spelling = _SYNONYMS.get(match[0], match[0])
            is_word = match.lastgroup == "word" and spelling not in ("0", "?", *_UNSUPPORTED)
            yield FomaToken(spelling, *match.span(), is_word)


def unescaped(text: str) -> str:
    return re.sub("%(.)", r"\1", text)


def _unquoted(text: str) -> str:
    def letter(escape: re.Match[str]) -> str:
        code = escape[1]
        return chr(int(code[1:], 16)) if code[1:] else {"n": "\n", "t": "\t"}.get(code, code)

    return _ESCAPE.sub(letter, text[1:-1])


class _FomaParser:
    """The parser works by recursive descent, over a stack that has the next token on top."""

    def __init__(self, text: str) -> None:
        self._tokens = [FomaToken("", len(text), len(text)), *reversed(list(tokens(text)))]
        self._depth = self._end = 0

    @property
    def _next(self) -> str:
        return self._tokens[-1].text

    def _take(self) -> FomaToken:
        token = self._tokens.pop() if self._next else self._tokens[-1]
        self._end = token.end
        return token

    def _accept(self, text: str) -> bool:
        return self._next == text and bool(self._take())

    def _fail(self, cause: str) -> NoReturn:
        """Raise an error at the next token, with a better cause if that token is unsupported."""
        text, start = self._tokens[-1][:2]
        if text in _UNSUPPORTED:
            cause = f"{_UNSUPPORTED[text]} ({text}) is not supported"
        elif text in FILE_SIGNS:
            cause = "a file can be read only in a script"
        elif re.fullmatch(r"_[a-z]+\(", text):
            cause = f"the function {text[:-1]} is not supported"
        raise NotationError(cause, start)

    def _node(self, kind: str, start: int, *parts: FomaNode, text: str = "") -> FomaNode:
        return FomaNode(kind, parts, text, start, self._end)

    def _bracketed(self, closer: str) -> FomaNode:
        inner = EMPTY if self._next == closer else self.expression()
        if not self._accept(closer):
            self._fail(f"a {closer} is missing")
        return inner

    def _call(self, kind: str, start: int, count: int, closer: str) -> FomaNode:
        """Parse a call's arguments. Those after the first are single symbols or names."""
        parts = [self.expression()]
        while len(parts) < count and self._accept(","):
            parts.append(self._atom())
        if len(parts) < count or not self._accept(closer):
            self._fail(f"{kind} takes {count} arguments, up to a {closer}")
        return self._node(kind, start, *parts)

    def _atom(self) -> FomaNode:
        text, start, _, is_word = self._tokens[-1]
        if self._accept("\\"):
            return self._node("\\", start, self._atom())
        if self._accept("["):
            return self._bracketed("]")._replace(start=start, end=self._end)
        if self._accept("("):
            return self._node("(", start, self._bracketed(")"))
        if text in _FUNCTIONS and self._take():
            return self._call(text[:-1], start, _FUNCTIONS[text], ")")
        if self._accept("`") and self._accept("["):
            return self._call("`", start, 3, "]")
        if text in ("0", "?", ".#."):
            return self._node(self._take().text, start)
        if is_word:
            self._take()
            return self._node("symbol" if "%" in text else "word", start, text=unescaped(text))
        if len(text) > 1 and text[0] in '"{':
            self._take()
            symbols = [_unquoted(text)] if text[0] == '"' else unescaped(text[1:-1])
            parts = [self._node("symbol", start, text=symbol) for symbol in symbols if symbol]
            return parts[0] if len(parts) == 1 else self._node("sequence", start, *parts)
        if text in _ENDS | _INFIXES:
            self._fail(f"something must come before {text}" if text else "it ends too soon")
        self._fail(f"cannot read {text} here; write %{text[0]} for the letter")

    def _postfixed(self) -> FomaNode:
        node = self._atom()
        while True:
            if self._accept(":"):
                node = self._node(".x.", node.start, node, self._atom())
            elif self._next in ("*", "+", ".u", ".l", ".i", ".r", ".f"):
                node = self._node(self._take().text, node.start, node)
            elif self._next[:1] == "^" and self._next[1:]:
                if max(map(int, re.findall(r"\d{1,9}", self._next))) > _MAX_REPEATS:
                    self._fail(f"it may repeat at most {_MAX_REPEATS} times")
                count = self._take().text[1:]
                node = self._node("^", node.start, node, text=count)
            else:
                return node

    def _prefixed(self) -> FomaNode:
        signs: list[FomaToken] = []
        while self._next in ("~", "$", "$.", "$?") and len(signs) < _MAX_DEPTH:
            signs.append(self._take())
        node = self._postfixed()
        for sign in reversed(signs):
            node = self._node(sign.text, sign.start, node)
        return node

    def _sequence(self) -> FomaNode:
        parts = [self._prefixed()]
        while self._next not in _ENDS and self._next not in _INFIXES:
            if self._next in ("/", "./."):
                operator, left = self._take().text, parts[-1]
                parts[-1] = self._node(operator, left.start, left, self._prefixed())
            else:
                parts.append(self._prefixed())
        return parts[0] if len(parts) == 1 else self._node("sequence", parts[0].start, *parts)

    def _level(self, level: int) -> FomaNode:
        """Parse the operators of one level of `_LEVELS`, and all that bind more tightly."""
        if level == len(_LEVELS):
            return self._sequence()
        if not _LEVELS[level]:
            return self._rule()
        node = self._level(level + 1)
        while (operator := self._next) in _LEVELS[level]:
            self._take()
            # A long union or cascade stays flat.
            left = node.parts if node.kind == operator in ("|", ".o.") else (node,)
            node = self._node(operator, node.start, *left, self._level(level + 1))
        return node

    def _operand(self) -> FomaNode:
        return EMPTY if self._next in _ENDS or self._next in _LEVELS[0] else self._level(2)

    def _contexts(self, has_changes: bool = False) -> list[FomaNode]:
        """Parse a rule's contexts. In foma a change may stand among them, and shares them all."""
        parts: list[FomaNode] = []
        while not parts or self._accept(","):
            start, left = self._tokens[-1].start, self._operand()
            if has_changes and parts and self._next in ARROWS:
                parts.append(self._change(left))
                if self._next in _DIRECTIONS and self._take():
                    return parts + self._contexts(has_changes)
            elif self._accept("_"):
                parts.append(self._node("_", start, left, self._operand()))
            else:
                self._fail("a context needs a _ for the place of the change")
        return parts

    def _target(self) -> FomaNode:
        start = self._tokens[-1].start
        if self._accept("[..]"):
            return self._node("[.", start, EMPTY)
        if self._accept("[."):
            return self._node("[.", start, self._bracketed(".]"))
        return self._level(2)

    def _change(self, old: FomaNode) -> FomaNode:
        if (arrow := self._next) not in ARROWS:
            self._fail("an arrow such as -> is missing")
        self._take()
        if self._next in _ENDS - {"..."} or self._next in _LEVELS[0]:  # a transducer as a rule
            return self._node(arrow, old.start, old)
        new = EMPTY if self._next == "..." else self._target()
        if self._accept("..."):
            new = self._node("...", old.start, new, self._operand())
        return self._node(arrow, old.start, old, new)

    def _rule(self) -> FomaNode:
        """Parse a restriction or a replacement, or else the plain expression that stands there.

        A `replace` node has groups of changes. A group's kind is the sign of its contexts.
        """
        first = self._target()
        if self._accept("=>"):
            return self._node("=>", first.start, first, *self._contexts())
        if self._next not in ARROWS and first.kind != "[.":
            return first
        groups: list[FomaNode] = []
        while not groups or self._accept(",,"):
            changes = [self._change(self._target() if groups else first)]
            while self._accept(","):
                changes.append(self._change(self._target()))
            sign = self._take().text if self._next in _DIRECTIONS else ""
            contexts = self._contexts(has_changes=True) if sign else [FomaNode("_", (EMPTY, EMPTY))]
            groups.append(self._node(sign or "||", changes[0].start, *changes, *contexts))
        return self._node("replace", first.start, *groups)

    def expression(self) -> FomaNode:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            self._fail("its brackets are nested too deep")
        node = self._level(0)
        self._depth -= 1
        if not self._depth and self._next:
            self._fail(f"{self._next} is out of place")
        return node


def parse(text: str) -> FomaNode:
    """Return the syntax tree of an expression. Raises NotationError."""
    return _FomaParser(text).expression()
