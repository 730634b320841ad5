"""lexc's `< regex >` entries, in Xerox's notation, turned into plain arcs.

The operators are `|`, `*`, `+`, `( )` for an optional part, `[ ]` for a group, and `:` between
symbols or `{strings}`. Symbols are parted by spaces, and `0` is none.
"""

import re
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

_SPECIAL = r'\s\[\](){}|*+:"%&~\\$?^/.,;<>_=#@!-'
_TOKEN = re.compile(rf'\s+|"[^"]*"|\{{(?:%.|[^}}%])*\}}|(?:%.|[^{_SPECIAL}])+|.')
_DEEPEST = 50

START, FINISH = 0, 1


class Arc(NamedTuple):
    source: int
    upper: tuple[str, ...]
    lower: tuple[str, ...]
    target: int


def _symbols(token: str) -> tuple[str, ...]:
    if token[0] == '"' and len(token) > 1:
        return (token[1:-1],) if len(token) > 2 else ()
    if token[0] == "{" and len(token) > 1:
        return tuple(letter[-1] for letter in re.findall("%.|.", token[1:-1]))
    if len(token) == 1 and re.match(f"[{_SPECIAL}]", token):
        raise ValueError(f"cannot read {token} here; write %{token} for the letter")
    return () if token == "0" else (re.sub("%(.)", r"\1", token),)


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = ["", *reversed([token for token in _TOKEN.findall(text) if token.strip()])]
        self._states: Iterator[int] = count(2)
        self.arcs: list[Arc] = []

    def _take(self, token: str) -> bool:
        return self._tokens[-1] == token and self._tokens.pop() == token

    def _link(self, source: int, target: int) -> None:
        self.arcs.append(Arc(source, (), (), target))

    def _side(self) -> tuple[str, ...]:
        if not self._tokens[-1]:
            raise ValueError("it ends too soon")
        return _symbols(self._tokens.pop())

    def _term(self, source: int, depth: int) -> int:
        first, last, target = (next(self._states) for _ in range(3))
        if closer := "]" if self._take("[") else ")" if self._take("(") else "":
            self.union(first, last, depth + 1)
            if not self._take(closer):
                raise ValueError(f"a {closer} is missing")
        else:
            upper = self._side()
            self.arcs.append(Arc(first, upper, self._side() if self._take(":") else upper, last))
        self._link(source, first)
        self._link(last, target)
        is_optional = closer == ")"
        while (repeat := self._tokens[-1]) in ("*", "+") and self._take(repeat):
            self._link(last, first)
            is_optional |= repeat == "*"
        if is_optional:
            self._link(source, target)
        return target

    def union(self, source: int, target: int, depth: int) -> None:
        if depth > _DEEPEST:
            raise ValueError("its brackets are nested too deep")
        while True:
            state = source
            while self._tokens[-1] not in ("", "|", "]", ")"):
                state = self._term(state, depth)
            self._link(state, target)
            if not self._take("|"):
                break
        if not depth and self._tokens[-1]:
            raise ValueError(f"{self._tokens[-1]} closes nothing")


def regex_arcs(text: str) -> list[Arc]:
    """The arcs from START to FINISH. Raises ValueError with the cause."""
    parser = _Parser(text)
    parser.union(START, FINISH, 0)
    return parser.arcs
