"""This module parses pyfoma's notation into foma's syntax tree, well enough to draw a rule."""

import re

from oefst.compiler.foma.syntax import EMPTY, FomaNode
from oefst.compiler.sources.rule_files import LITERAL

_TOKEN = re.compile(rf"{LITERAL}|\$\^\w+\s*\(|\$\w+|<[\d.]+>|\{{[\d,]+\}}|\w+\s*=\s*\w+|:\?|\S")
_LEVELS = ({"@": ".o."}, {"|": "|", "&": "&", "-": "-"})  # infix operators, loosest first
_SEQUENCE_ENDS = ("", ")", ",", "/", "_", "@", "|", "&", "-")


class _OutlineParser:
    """This recursive-descent parser checks nothing, since the expression has been compiled."""

    def __init__(self, text: str) -> None:
        self._tokens, self._end = list(_TOKEN.finditer(text))[::-1], 0

    @property
    def _next(self) -> str:
        return self._tokens[-1][0] if self._tokens else ""

    def _take(self) -> str:
        self._end = self._tokens[-1].end() if self._tokens else self._end
        return self._tokens.pop()[0] if self._tokens else ""

    def _node(self, kind: str, start: int, *parts: FomaNode, text: str = "") -> FomaNode:
        return FomaNode(kind, parts, text, start, self._end)

    def _call(self, name: str, start: int) -> FomaNode:
        """Parse the arguments of a function such as `$^rewrite`: its centre and its contexts."""
        parts = [self.expression()]
        while self._take() in ("/", ","):
            left = self.expression()
            if self._next == "_":
                self._take()
                parts.append(self._node("_", left.start, left, self.expression()))
        return self._node(name if name in ("rewrite", "restrict") else "call", start, *parts)

    def _atom(self) -> FomaNode:
        start, token = self._tokens[-1].start(), self._take()
        if token.startswith("$^"):
            return self._call(token[2:-1].strip(), start)
        if token == "(":
            inner = self.expression()
            self._take()
            return inner._replace(start=start, end=self._end)
        if token == "~":
            return self._node("~", start, self._postfixed())
        kind = {".": "?", "#": ".#.", "''": "0"}.get(token, "word" if token[0] == "$" else "symbol")
        text = token[1:-1] if token[0] == "'" else token.lstrip("$\\") or token[-1]
        return self._node(kind, start, text=text)

    def _postfixed(self) -> FomaNode:
        node = self._atom()
        while self._next in ("*", "+", "?") or (self._next[:1] in ("<", "{") and self._next[1:]):
            sign = self._take()
            kind = {"?": "(", "<": "weight", "{": "^"}.get(sign[0], sign)
            node = self._node(kind, node.start, node, text=sign[1:-1])
        return node

    def _sequence(self) -> FomaNode:
        parts = []
        while self._next not in _SEQUENCE_ENDS:
            parts.append(self._postfixed())
            if self._next in (":", ":?"):
                self._take()
                parts[-1] = self._node(".x.", parts[-1].start, parts[-1], self._postfixed())
        if len(parts) > 1:
            return self._node("sequence", parts[0].start, *parts)
        return parts[0] if parts else EMPTY

    def expression(self, level: int = 0) -> FomaNode:
        """Parse the operators of one level of precedence, and all that bind more tightly."""
        if level == len(_LEVELS):
            return self._sequence()
        node = self.expression(level + 1)
        while kind := _LEVELS[level].get(self._next):
            self._take()
            left = node.parts if node.kind == kind and kind != "-" else (node,)
            node = self._node(kind, node.start, *left, self.expression(level + 1))
        return node


def outline(expression: str) -> FomaNode:
    """Return the syntax tree of a well-formed expression in pyfoma's notation."""
    return _OutlineParser(expression).expression()
