"""The pieces of a railroad diagram in SVG. Each has one way in at its left, and one out."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

from oefst.files.tabular import printable

LETTER = 7.9  # the width of one, in the style's font
_GAP, _BEND, _HALF = 10, 18, 12

STYLE = (
    "text{font:13px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#222;white-space:pre}"
    "path{fill:none;stroke:#666;stroke-width:1.3}circle{fill:#fff;stroke:#222}"
    "rect{fill:#fff;stroke:#444}.name{fill:#e8f0fa}.change{fill:#fde8e6;stroke:#b00020}"
    ".frame{fill:#f4f2ec;stroke:none}.label{fill:#666;font-style:italic}.title{font-weight:bold}"
)


class Track(NamedTuple):
    """Its line runs along y = 0, from x = 0."""

    width: float
    above: float
    below: float
    svg: str

    def at(self, x: float, y: float) -> str:
        return f'<g transform="translate({x:.0f},{y:.0f})">{self.svg}</g>'


def text(words: str, x: float, y: float, kind: str = "") -> str:
    return f'<text class="{kind}" x="{x:.0f}" y="{y:.0f}">{escape(printable(words))}</text>'


def _line(start: float, end: float, y: float = 0) -> str:
    return f'<path d="M{start:.0f},{y:.0f}H{end:.0f}"/>'


def _bend(x: float, y: float, to_x: float, to_y: float) -> str:
    middle = (x + to_x) / 2
    points = ((middle, y), (middle, to_y), (to_x, to_y))
    return f'<path d="M{x:.0f},{y:.0f}C{" ".join(f"{a:.0f},{b:.0f}" for a, b in points)}"/>'


def box(words: str, kind: str = "") -> Track:
    width = round(LETTER * len(words)) + 14
    shape = f'<rect class="{kind}" y="-{_HALF}" width="{width}" height="{2 * _HALF}" rx="6"/>'
    return Track(width, _HALF, _HALF, shape + text(words, 7, 4.5))


def state(is_final: bool) -> Track:
    return Track(14, 7, 7, '<circle cx="7" r="7"/>' + '<circle cx="7" r="4"/>' * is_final)


def sequence(tracks: Sequence[Track]) -> Track:
    x, pieces = 0.0, list[str]()
    for track in filter(lambda track: track.width, tracks):
        if pieces:
            pieces.append(_line(x, x := x + _GAP))
        pieces.append(track.at(x, 0))
        x += track.width
    above, below = (max((track[side] for track in tracks), default=2) for side in (1, 2))
    return Track(x, float(above), float(below), "".join(pieces))


def choice(tracks: Sequence[Track]) -> Track:
    if len(tracks) == 1:
        return tracks[0]
    width, y, pieces = max(track.width for track in tracks) + 2 * _BEND, -tracks[0].above, []
    for track in tracks:
        y += track.above
        pieces += [_bend(0, 0, _BEND, y), track.at(_BEND, y), _bend(width - _BEND, y, width, 0)]
        pieces.append(_line(_BEND + track.width, width - _BEND, y))
        y += track.below + 6
    return Track(width, tracks[0].above, y - 6, "".join(pieces))


def framed(track: Track, label: str) -> Track:
    """On a tinted ground, with a word or two over it."""
    if not track.width:
        return track
    width, above = max(track.width, LETTER * len(label)) + 12, track.above + 22
    height = above + track.below + 5
    ground = (
        f'<rect class="frame" y="{-above:.0f}" width="{width:.0f}" height="{height:.0f}" rx="6"/>'
    )
    lines = _line(0, 6) + _line(6 + track.width, width)
    return Track(
        width,
        above,
        track.below + 5,
        ground + text(label, 6, 15 - above, "label") + lines + track.at(6, 0),
    )
