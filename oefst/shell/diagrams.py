"""A rule as a picture: for each of its steps, the context before, the change and the context after.

The network of a rule, in which nearly every state leads to every other, shows none of that.
"""

import textwrap
from collections.abc import Iterator, Mapping
from html import escape

from oefst.compiler.foma.syntax import Node, parse
from oefst.compiler.rules import FOMA, Definition
from oefst.shell import tracks
from oefst.shell.outlines import outline
from oefst.shell.tracks import Track

_MARGIN, _LINE = 20, 19
_COLUMNS = 100
_LONGEST_SET = 28
_SIGNS = {"*": "*", "+": "+", "(": "?"}
_FRAMES = {
    "*": "any number",
    "+": "one or more",
    "(": "optional",
    "~": "anything but",
    "\\": "any symbol but",
}
_FRAMES |= {"$": "containing"}
_PLAIN = {"?": "any", ".#.": "edge", "0": "∅"}
_CHANGES = (".x.", "rewrite", "replace")
_MANNERS = {"(->)": "may change", "@->": "longest first", "@>": "shortest first"}


def _parsed(definition: Definition) -> Node:
    return (parse if definition.notation == FOMA else outline)(definition.expression)


class _Drawer:
    def __init__(
        self, definition: Definition, known: Mapping[str, Definition], used: dict[str, Definition]
    ) -> None:
        self._source, self._used = definition.expression, used
        self._known = dict(list(known.items())[: list(known).index(definition.name)])

    def _named(self, node: Node) -> Definition | None:
        return self._known.get(node.text) if node.kind == "word" else None

    def _changes(self, node: Node) -> bool:
        return any(
            own.kind in _CHANGES
            or (
                (named := self._named(own))
                and _Drawer(named, self._known, {})._changes(_parsed(named))
            )
            for own in node.walk()
        )

    def words(self, node: Node) -> str:
        """A part that is shown as text."""
        if named := self._named(node):
            self._used[named.name] = named
        parts = [self.words(part) for part in node.parts]
        if node.kind in ("word", "symbol", *_PLAIN):
            return _PLAIN.get(node.kind, node.text)
        if node.kind in _SIGNS:
            return (f"({parts[0]})" if " " in parts[0] else parts[0]) + _SIGNS[node.kind]
        if node.kind == "sequence":
            return " ".join(f"({x})" if " | " in x else x for x in parts)
        if node.kind in ("|", "-", "..."):
            inner = (f"({x})" if " | " in x and node.kind == "-" else x for x in parts)
            return {"|": " | ", "-": " but ", "...": " … "}[node.kind].join(inner)
        return (
            parts[0] if node.kind == "[." else " ".join(self._source[node.start : node.end].split())
        )

    def _in_contexts(self, centre: Track, contexts: list[Node], label: str = "") -> Track:
        rows = [
            [
                tracks.framed(self.track(left), f"{label}after"),
                centre,
                tracks.framed(self.track(right), f"{label}before"),
            ]
            for left, right in (context.parts for context in contexts)
        ]
        return tracks.choice([tracks.sequence(row) for row in rows or [[centre]]])

    def _group(self, group: Node) -> Track:
        changes = []
        for rule in (part for part in group.parts if part.kind != "_"):
            own = self.track(rule._replace(kind=".x."))
            changes.append(
                tracks.framed(own, _MANNERS[rule.kind]) if rule.kind in _MANNERS else own
            )
        contexts = [part for part in group.parts if part.kind == "_"]
        return self._in_contexts(tracks.choice(changes), contexts)

    def track(self, node: Node) -> Track:
        kind, parts, named = node.kind, node.parts, self._named(node)
        if named and self._changes(node):
            inner = _Drawer(named, self._known, self._used).track(_parsed(named))
            return tracks.framed(inner, named.name)
        if kind in ("0", "sequence", ".o."):
            return tracks.sequence([self.track(part) for part in parts])
        if kind == ".x.":
            return tracks.box(" → ".join(map(self.words, parts)), "change")
        if kind in ("rewrite", "restrict", "=>"):
            return self._in_contexts(
                self.track(parts[0]), list(parts[1:]), "only " * (kind != "rewrite")
            )
        if kind == "replace":
            return tracks.choice([self._group(group) for group in parts])
        if kind == "weight":
            return tracks.framed(self.track(parts[0]), f"cost {node.text}")
        is_short = not self._changes(node) and len(self.words(node)) <= _LONGEST_SET
        if kind == "|" and not is_short:
            return tracks.choice([self.track(part) for part in parts])
        if kind in _FRAMES and not (is_short and kind in _SIGNS):
            return tracks.framed(self.track(parts[0]), _FRAMES[kind])
        return tracks.box(self.words(node), "name" if any(map(self._named, node.walk())) else "")


def _legend(used: dict[str, Definition], known: Mapping[str, Definition]) -> Iterator[str]:
    done = set[str]()
    while names := [name for name in used if name not in done]:
        done.add(name := names[0])
        words = _Drawer(used[name], known, used).words(_parsed(used[name]))
        yield from textwrap.wrap(f"{name} = {words}", _COLUMNS, subsequent_indent="    ")


def rule_picture(definition: Definition, known: Mapping[str, Definition]) -> str:
    """`known` are all the grammar's definitions, in their order."""
    used: dict[str, Definition] = {}
    root, drawer = _parsed(definition), _Drawer(definition, known, used)
    steps = [drawer.track(step) for step in (root.parts if root.kind == ".o." else [root])]
    pieces, y, width = [tracks.text(definition.name, _MARGIN, 30, "title")], 30.0, 0.0

    def write(lines: list[str], kind: str) -> None:
        nonlocal y, width
        for line in lines:
            pieces.append(tracks.text(line, _MARGIN, y := y + _LINE, kind))
            width = max(width, tracks.LETTER * len(line))

    write(textwrap.wrap(definition.comment, _COLUMNS), "label")
    for number, step in enumerate(steps, 1):
        row = tracks.sequence([tracks.state(False), step, tracks.state(True)])
        y += _MARGIN + row.above
        pieces.append(tracks.text(f"{number}." * (len(steps) > 1), _MARGIN, y + 4))
        pieces.append(row.at(2.5 * _MARGIN, y))
        y, width = y + row.below, max(width, row.width + 1.5 * _MARGIN)
    y += _MARGIN / 2
    write(list(_legend(used, known)), "")
    write([f"{x.given} → {', '.join(sorted(x.expected))}" for x in definition.examples], "label")
    size = f'width="{max(width, 300) + 2 * _MARGIN:.0f}" height="{y + _MARGIN:.0f}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size}>',
            f"<title>{escape(definition.name)}</title><style>{tracks.STYLE}</style>",
            '<rect width="100%" height="100%" style="stroke:none"/>',
            *pieces,
            "</svg>\n",
        ]
    )
