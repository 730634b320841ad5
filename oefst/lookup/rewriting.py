"""This module applies one rule's network to one string of symbols."""

from collections.abc import Callable, Sequence

from oefst.lookup.symbols import EPSILON

Moves = Sequence[tuple[str, int, int]]
"""For each arc: what it writes, its weight and its target."""

_MAX_OUTPUTS = 5_000


def rewrite(
    symbols: Sequence[str],
    moves: Callable[[int, str], Moves],
    final_weight: Callable[[int], int | None],
) -> dict[tuple[str, ...], int]:
    """Return all that a network makes of a string, with weights. An epsilon loop is not taken.

    `moves` gives a state's arcs for a symbol. `final_weight` is None for a state that is not final.
    """
    outputs: dict[tuple[str, ...], int] = {}
    # The last item holds the states since the last symbol was read.
    pending: list[tuple[int, int, tuple[str, ...], int, tuple[int, ...]]] = [(0, 0, (), 0, (0,))]
    for _ in range(_MAX_OUTPUTS * (len(symbols) + 1)):
        if not pending:
            break
        state, done, output, weight, passed = pending.pop()
        if done < len(symbols):
            for written, cost, target in moves(state, symbols[done]):
                longer = (*output, written) if written else output
                pending.append((target, done + 1, longer, weight + cost, (target,)))
        elif (final := final_weight(state)) is not None:
            outputs[output] = min(weight + final, outputs.get(output, weight + final))
        for written, cost, target in moves(state, EPSILON):
            if target not in passed:
                longer = (*output, written) if written else output
                pending.append((target, done, longer, weight + cost, (*passed, target)))
    return outputs
