"""The outline of an expression in pyfoma's notation, in the terms of foma's, for a picture."""

import re

from oefst.compiler.foma.syntax import EMPTY, FomaNode
from oefst.compiler.sources.rule_files import LITERAL

_PIECE = re.compile(rf"{LITERAL}|\$\^\w+\s*\(|\$\w+|<[\d.]+>|\{{[\d,]+\}}|\w+\s*=\s*\w+|:\?|\S")
_LEVELS = ({"@": ".o."}, {"|": "|", "&": "&", "-": "-"})
_ENDS = ("", ")", ",", "/", "_", "@", "|", "&", "-")


class _Parser:
    """The expression has been compiled, so it is well formed."""

    def __init__(self, text: str) -> None:
        self._pieces, self._end = list(_PIECE.finditer(text))[::-1], 0

    @property
    def _next(self) -> str:
        return self._pieces[-1][0] if self._pieces else ""

    def _take(self) -> str:
        self._end = self._pieces[-1].end() if self._pieces else self._end
        return self._pieces.pop()[0] if self._pieces else ""

    def _node(self, kind: str, start: int, *parts: FomaNode, text: str = "") -> FomaNode:
        return FomaNode(kind, parts, text, start, self._end)

    def _call(self, name: str, start: int) -> FomaNode:
        parts = [self.level()]
        while self._take() in ("/", ","):
            left = self.level()
            if self._next == "_" and self._take():
                parts.append(self._node("_", left.start, left, self.level()))
        return self._node(name if name in ("rewrite", "restrict") else "call", start, *parts)

    def _atom(self) -> FomaNode:
        start, piece = self._pieces[-1].start(), self._take()
        if piece.startswith("$^"):
            return self._call(piece[2:-1].strip(), start)
        if piece == "(":
            inner = self.level()
            self._take()
            return inner._replace(start=start, end=self._end)
        if piece == "~":
            return self._node("~", start, self._postfixed())
        kind = {".": "?", "#": ".#.", "''": "0"}.get(piece, "word" if piece[0] == "$" else "symbol")
        text = piece[1:-1] if piece[0] == "'" else piece.lstrip("$\\") or piece[-1]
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
        while self._next not in _ENDS:
            parts.append(self._postfixed())
            if self._next in (":", ":?") and self._take():
                parts[-1] = self._node(".x.", parts[-1].start, parts[-1], self._postfixed())
        return self._node("sequence", parts[0].start, *parts) if parts[1:] else [*parts, EMPTY][0]

    def level(self, level: int = 0) -> FomaNode:
        if level == len(_LEVELS):
            return self._sequence()
        node = self.level(level + 1)
        while kind := _LEVELS[level].get(self._next):
            self._take()
            left = node.parts if node.kind == kind != "-" else (node,)
            node = self._node(kind, node.start, *left, self.level(level + 1))
        return node


def outline(expression: str) -> FomaNode:
    return _Parser(expression).level()
