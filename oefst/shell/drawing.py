"""This module draws a lemma's paths through the lexicon as SVG, with no external layout tool."""

from collections import defaultdict
from html import escape

from oefst.compiler.deriving.derivation import Derivation
from oefst.compiler.networks.alignment import align
from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.network import Network, Pair, optimise
from oefst.errors import OefstError

Point = tuple[float, float]

_MAX_STATES = 1500
_RADIUS, _ROW_HEIGHT, _COLUMN_GAP, _MARGIN, _LETTER_WIDTH = 13, 78, 70, 70, 7.3  # in pixels
_MAX_LISTED = 6
_STYLE = (
    "text{font:12px monospace;text-anchor:middle;paint-order:stroke;stroke:#fff;stroke-width:3px}"
    "path{fill:none;stroke:#888;marker-end:url(#tip)}circle{fill:#fff;stroke:#222}"
    ".change{fill:#b00020;font-weight:bold}.start{fill:#ddeeff}"
)


def lexicon_network(derivations: list[Derivation]) -> Network[Pair]:
    """Return the paths through the lexicon, with one arc for each entry that adds something."""
    network: Network[Pair] = Network([[]], {})
    for entries in {derivation.entries for derivation in derivations if not derivation.rejected_by}:
        state = 0
        for entry in entries:
            pairs = [pair for pair in align(entry) if not is_flag(pair[0])]
            upper, lower = ("".join(pair[side] for pair in pairs) for side in (0, 1))
            target = len(network.arcs)
            network.arcs[state].append(((upper, lower, 0), target))
            network.arcs.append([])
            state = target
        network.finals[state] = 0
    return optimise(network)


def _listed(items: list[str]) -> str:
    more = len(items) - _MAX_LISTED
    return " ".join(items[:_MAX_LISTED]) + (f" …{more}" if more > 0 else "")


def _caption(labels: list[Pair]) -> tuple[str, str]:
    """Return what the arcs between two states copy, and what they change."""
    same = sorted(upper for upper, lower, _ in labels if upper == lower)
    changes = [f"{up or '0'}:{low or '0'}" for up, low, _ in sorted(labels) if up != low]
    return _listed(same), _listed(changes)


def _in_columns(network: Network[Pair], widths: dict[int, float]) -> dict[int, Point]:
    """Place each state by its longest distance from the start, so that every arc goes right."""
    depths, queue = {0: 0}, [0]
    for state in queue:
        for target in sorted({target for _, target in network.arcs[state]}):
            if depths.get(target, 0) <= depths[state]:
                depths[target] = depths[state] + 1
                queue.append(target)
    columns = [
        [s for s in sorted(depths) if depths[s] == depth]
        for depth in range(max(depths.values()) + 1)
    ]
    height, x = _ROW_HEIGHT * max(map(len, columns)), 0.0
    places: dict[int, Point] = {}
    for column in columns:
        for row, state in enumerate(column):
            places[state] = (x, height * (row + 0.5) / len(column))
        x += _COLUMN_GAP + max(widths.get(state, 0) for state in column)
    return places


def _arc(start: Point, end: Point, caption: tuple[str, str]) -> tuple[str, str]:
    """Return the SVG of a curved arrow that stops at the target's rim, and of its caption."""
    (x, y), (to_x, to_y) = start, end
    bend = 18 + abs(to_x - x) / 9  # a longer arc bends more, to clear the states on its way
    length = ((to_x - x) ** 2 + (to_y - y) ** 2) ** 0.5
    mid = ((x + to_x) / 2 + bend * (to_y - y) / length, (y + to_y) / 2 - bend * (to_x - x) / length)
    reach = _RADIUS / ((to_x - mid[0]) ** 2 + (to_y - mid[1]) ** 2) ** 0.5
    tip = (to_x - (to_x - mid[0]) * reach, to_y - (to_y - mid[1]) * reach)
    path = f"M{x:.0f},{y:.0f} Q{mid[0]:.0f},{mid[1]:.0f} {tip[0]:.0f},{tip[1]:.0f}"
    anchor = ((x + 2 * mid[0] + to_x) / 4, (y + 2 * mid[1] + to_y) / 4 - 3)
    words = f'{escape(caption[0])} <tspan class="change">{escape(caption[1])}</tspan>'
    return f'<path d="{path}"/>', f'<text x="{anchor[0]:.0f}" y="{anchor[1]:.0f}">{words}</text>'


def to_svg(network: Network[Pair], title: str) -> str:
    """Draw an acyclic network from left to right, with one arrow for all the parallel arcs."""
    if len(network.arcs) > _MAX_STATES:
        raise OefstError(
            f"{title} has {len(network.arcs):,} states, too many to draw; give more tags"
        )
    bundles: dict[tuple[int, int], list[Pair]] = defaultdict(list)
    for state, arcs in enumerate(network.arcs):
        for label, target in arcs:
            bundles[state, target].append(label)
    captions = {ends: _caption(labels) for ends, labels in bundles.items()}
    widths: dict[int, float] = {}
    for (state, _), caption in captions.items():
        widths[state] = max(widths.get(state, 0), _LETTER_WIDTH * len(" ".join(caption)))
    places = _in_columns(network, widths)
    left, top = (min(place[axis] for place in places.values()) for axis in (0, 1))
    places = {
        state: (x - left + _MARGIN, y - top + 2 * _MARGIN) for state, (x, y) in places.items()
    }
    width, height = (max(place[axis] for place in places.values()) for axis in (0, 1))
    drawn = [_arc(places[start], places[end], text) for (start, end), text in captions.items()]
    circles = [
        f'<circle class="{"" if state else "start"}" cx="{x:.0f}" cy="{y:.0f}" r="{radius}"/>'
        for state, (x, y) in places.items()
        for radius in ((_RADIUS, _RADIUS - 3) if state in network.finals else (_RADIUS,))
    ]
    numbers = [
        f'<text x="{x:.0f}" y="{y + 4:.0f}">{state}</text>' for state, (x, y) in places.items()
    ]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" '
            f'width="{width + _MARGIN:.0f}" height="{height + _MARGIN:.0f}">',
            f"<title>{escape(title)}</title><style>{_STYLE}</style>",
            '<marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7"',
            ' orient="auto"><polygon points="0,0 8,4 0,8" fill="#888"/></marker>',
            '<rect width="100%" height="100%" fill="#fff"/>',
            *(path for path, _ in drawn),
            *circles,
            *numbers,
            *(text for _, text in drawn),
            "</svg>\n",
        ]
    )
