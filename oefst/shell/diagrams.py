"""This module draws a rule as a railroad diagram.

Each step shows its left context, its change and its right context. The network of a rule, in which
nearly every state leads to every other, shows none of that.
"""

import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from html import escape

import railroad
from railroad import DiagramItem

from oefst.compiler.foma.syntax import FomaNode, parse
from oefst.compiler.sources.rule_files import FOMA, Definition
from oefst.files.tabular import printable
from oefst.shell.outlines import outline

_MARGIN, _LINE_HEIGHT, _LETTER_WIDTH = 20, 19, 7.9  # in pixels
_STYLE = (
    "text{font:13px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#222;white-space:pre}"
    ".terminal text,.comment{text-anchor:middle}path{fill:none;stroke:#666;stroke-width:1.3}"
    "rect{fill:#fff;stroke:#444}.name rect{fill:#e8f0fa}.change rect{fill:#fde8e6;stroke:#b00020}"
    ".group-box{fill:#f4f2ec;stroke:none}.title{font-weight:bold}"
    ".label,.comment{fill:#666;font-style:italic}.comment{font-size:11.5px}"
)
_COLUMNS = 100
_MAX_INLINE_LENGTH = 28  # in characters; a longer union or repetition is drawn, not written out
_POSTFIX_SIGNS = {"*": "*", "+": "+", "(": "?"}
_FRAME_LABELS = {
    "*": "any number",
    "+": "one or more",
    "(": "optional",
    "~": "anything but",
    "\\": "any symbol but",
    "$": "containing",
}
_SPECIAL_SYMBOLS = {"?": "any", ".#.": "edge", "0": "∅"}
_REWRITE_KINDS = (".x.", "rewrite", "replace")
_ARROW_LABELS = {"(->)": "may change", "@->": "longest first", "@>": "shortest first"}


def _parsed(definition: Definition) -> FomaNode:
    return (parse if definition.notation == FOMA else outline)(definition.expression)


def _box(text: str, style: str = "") -> DiagramItem:
    return railroad.Terminal(printable(text), cls=style)


def _sequence(items: Sequence[DiagramItem]) -> DiagramItem:
    shown = [item for item in items if item.width]
    return railroad.Sequence(*shown) if shown else railroad.Skip()


def _choice(items: Sequence[DiagramItem]) -> DiagramItem:
    return items[0] if len(items) == 1 else railroad.Choice(0, *items)


def _framed(item: DiagramItem, label: str) -> DiagramItem:
    return railroad.Group(item, printable(label)) if item.width else item


class _Drawer:
    """A drawer turns a definition into diagram items, and notes in `used` the names it shows."""

    def __init__(
        self, definition: Definition, known: Mapping[str, Definition], used: dict[str, Definition]
    ) -> None:
        self._source, self._used = definition.expression, used
        # A definition can name only those that come before it.
        self._known = dict(list(known.items())[: list(known).index(definition.name)])

    def _definition_of(self, node: FomaNode) -> Definition | None:
        return self._known.get(node.text) if node.kind == "word" else None

    def _rewrites(self, node: FomaNode) -> bool:
        """Tell whether a node, or a definition that it names, rewrites anything."""
        for part in node.walk():
            if part.kind in _REWRITE_KINDS:
                return True
            named = self._definition_of(part)
            if named and _Drawer(named, self._known, {})._rewrites(_parsed(named)):
                return True
        return False

    def as_text(self, node: FomaNode) -> str:
        """Return a node as one line of text, for a box or the legend."""
        if named := self._definition_of(node):
            self._used[named.name] = named
        parts = [self.as_text(part) for part in node.parts]
        if node.kind in ("word", "symbol", *_SPECIAL_SYMBOLS):
            return _SPECIAL_SYMBOLS.get(node.kind, node.text)
        if node.kind in _POSTFIX_SIGNS:
            return (f"({parts[0]})" if " " in parts[0] else parts[0]) + _POSTFIX_SIGNS[node.kind]
        if node.kind == "sequence":
            return " ".join(f"({x})" if " | " in x else x for x in parts)
        if node.kind in ("|", "-", "..."):
            inner = (f"({x})" if " | " in x and node.kind == "-" else x for x in parts)
            return {"|": " | ", "-": " but ", "...": " … "}[node.kind].join(inner)
        if node.kind == "[.":
            return parts[0]
        return " ".join(self._source[node.start : node.end].split())

    def _in_contexts(
        self, centre: Callable[[], DiagramItem], contexts: list[FomaNode], label: str = ""
    ) -> DiagramItem:
        """Draw one row for each context, with a new copy of the centre between its two sides."""
        rows = [
            [
                _framed(self.track(left), f"{label}after"),
                centre(),
                _framed(self.track(right), f"{label}before"),
            ]
            for left, right in (context.parts for context in contexts)
        ]
        return _choice([_sequence(row) for row in rows or [[centre()]]])

    def _change(self, rule: FomaNode) -> DiagramItem:
        change = self.track(rule._replace(kind=".x."))
        return _framed(change, _ARROW_LABELS[rule.kind]) if rule.kind in _ARROW_LABELS else change

    def _group(self, group: FomaNode) -> DiagramItem:
        """Draw parallel replacements that share their contexts."""
        rules = [part for part in group.parts if part.kind != "_"]
        contexts = [part for part in group.parts if part.kind == "_"]
        return self._in_contexts(lambda: _choice(list(map(self._change, rules))), contexts)

    def track(self, node: FomaNode) -> DiagramItem:
        """Draw a node as a stretch of railroad track."""
        kind, parts, named = node.kind, node.parts, self._definition_of(node)
        if named and self._rewrites(node):
            inner = _Drawer(named, self._known, self._used).track(_parsed(named))
            return _framed(inner, named.name)
        if kind in ("0", "sequence", ".o."):
            return _sequence([self.track(part) for part in parts])
        if kind == ".x.":
            return _box(" → ".join(map(self.as_text, parts)), "change")
        if kind in ("rewrite", "restrict", "=>"):
            label = "" if kind == "rewrite" else "only "
            return self._in_contexts(lambda: self.track(parts[0]), list(parts[1:]), label)
        if kind == "replace":
            return _choice([self._group(group) for group in parts])
        if kind == "weight":
            return _framed(self.track(parts[0]), f"cost {node.text}")
        is_short = not self._rewrites(node) and len(self.as_text(node)) <= _MAX_INLINE_LENGTH
        if kind == "|" and not is_short:
            return _choice([self.track(part) for part in parts])
        if kind in _FRAME_LABELS and not (is_short and kind in _POSTFIX_SIGNS):
            return _framed(self.track(parts[0]), _FRAME_LABELS[kind])
        return _box(
            self.as_text(node), "name" if any(map(self._definition_of, node.walk())) else ""
        )


def _legend(used: dict[str, Definition], known: Mapping[str, Definition]) -> Iterator[str]:
    """Yield the lines that define each name in the picture, and each name that those use."""
    done = set[str]()
    while names := [name for name in used if name not in done]:
        name = names[0]
        done.add(name)
        text = _Drawer(used[name], known, used).as_text(_parsed(used[name]))
        yield from textwrap.wrap(f"{name} = {text}", _COLUMNS, subsequent_indent="    ")


def rule_picture(definition: Definition, known: Mapping[str, Definition]) -> str:
    """Draw a rule as SVG. `known` holds all the grammar's definitions, in their order."""
    used: dict[str, Definition] = {}
    root, drawer = _parsed(definition), _Drawer(definition, known, used)
    steps = [drawer.track(step) for step in (root.parts if root.kind == ".o." else [root])]
    pieces, y, width = list[str](), 11.0, 0.0

    def write(lines: list[str], style: str) -> None:
        nonlocal y, width
        for line in lines:
            y, width = y + _LINE_HEIGHT, max(width, _LETTER_WIDTH * len(line))
            place = f'class="{style}" x="{_MARGIN}" y="{y:.0f}"'
            pieces.append(f"<text {place}>{escape(printable(line))}</text>")

    write([definition.name], "title")
    write(textwrap.wrap(definition.comment, _COLUMNS), "label")
    for number, step in enumerate(steps, 1):
        start = railroad.Start(label=f"{number}." if len(steps) > 1 else None)
        diagram = railroad.Diagram(start, step).format(_MARGIN, 2, 2, 2)
        diagram.attrs |= {"x": _MARGIN, "y": y}
        written: list[str] = []
        diagram.writeSvg(written.append)
        pieces.append("".join(written))
        y, width = y + float(diagram.attrs["height"]), max(width, diagram.width)
    y += _MARGIN / 2
    write(list(_legend(used, known)), "")
    write([f"{x.given} → {', '.join(sorted(x.expected))}" for x in definition.examples], "label")
    size = f'width="{max(width, 300) + 2 * _MARGIN:.0f}" height="{y + _MARGIN:.0f}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size}>',
            f"<title>{escape(definition.name)}</title><style>{_STYLE}</style>",
            '<rect width="100%" height="100%" style="stroke:none"/>',
            *pieces,
            "</svg>\n",
        ]
    )
