"""Passing lexicons and networks to pyfoma and back."""

from collections.abc import Collection, Iterator
from itertools import product

from pyfoma import FST, State

from oefst.compiler.alignment import align
from oefst.compiler.info import weight_of
from oefst.compiler.lexc import END, ROOT, Lexicon
from oefst.compiler.network import Network, Pair
from oefst.lookup.symbols import EPSILON
from oefst.lookup.transducer import WEIGHT_SCALE

ANY = "."
LITERAL_DOT = r"\."
_PRIVATE_USE = 0xF0000


def _pairs(label: tuple[str, ...], others: Collection[str]) -> Iterator[tuple[str, str]]:
    """Spell out a pyfoma label, whose `.` stands for each symbol in `others`."""
    sides = [others if side == ANY else [ANY if side == LITERAL_DOT else side] for side in label]
    if len(label) == 1:
        return ((symbol, symbol) for symbol in sides[0])
    pairs = product(sides[0], sides[-1])
    return ((up, low) for up, low in pairs if up != low or label != (ANY, ANY))


def from_pyfoma(fst: FST, alphabet: Collection[str] = ()) -> Network[Pair]:
    """Copy a network, expanding its wildcard against `alphabet`."""
    named = {ANY if symbol == LITERAL_DOT else symbol for symbol in fst.alphabet - {ANY}}
    others = sorted(set(alphabet) - named - {EPSILON})
    network: Network[Pair] = Network([], {})
    states, numbers = [fst.initialstate], {fst.initialstate: 0}
    for number, state in enumerate(states):
        arcs = []
        for label, transition in state.all_transitions():
            target = transition.targetstate
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            weight = round(transition.weight * WEIGHT_SCALE)
            arcs += [((up, low, weight), numbers[target]) for up, low in _pairs(label, others)]
        network.arcs.append(arcs)
        if state in fst.finalstates:
            network.finals[number] = round(state.finalweight * WEIGHT_SCALE)
    return network


def to_pyfoma(network: Network[Pair]) -> FST:
    fst = FST()
    states = [fst.initialstate, *(State() for _ in network.arcs[1:])]
    fst.states = set(states)
    for state, arcs in zip(states, network.arcs, strict=True):
        for (upper, lower, weight), target in arcs:
            label = tuple(LITERAL_DOT if side == ANY else side for side in (upper, lower))
            state.add_transition(states[target], label, weight / WEIGHT_SCALE)
    for number, weight in network.finals.items():
        states[number].finalweight = weight / WEIGHT_SCALE
        fst.finalstates.add(states[number])
    return fst


def compile_lexicon(lexicon: Lexicon) -> Network[Pair]:
    """Compile the continuation classes with `FST.rlg`."""
    # Each symbol travels as one private-use character, which `rlg` cannot take for syntax.
    # A space is its epsilon.
    codes = {EPSILON: " "}

    def encode(symbol: str) -> str:
        return codes.setdefault(symbol, chr(_PRIVATE_USE + len(codes)))

    grammar: dict[str, list[tuple[tuple[str, str], str, float]]] = {}
    for name, entries in lexicon.classes.items():
        grammar[name] = []
        for entry in entries:
            pairs = align(entry)
            upper = "".join(encode(up) for up, _ in pairs)
            lower = "".join(encode(low) for _, low in pairs)
            grammar[name].append(
                ((upper, lower), entry.continuation, weight_of(entry) / WEIGHT_SCALE)
            )
    assert END not in grammar  # `rlg` ends words at the same name
    network = from_pyfoma(FST.rlg(grammar, ROOT))
    symbols = {code: symbol for symbol, code in codes.items()} | {EPSILON: EPSILON}
    decoded = {
        label: (symbols[label[0]], symbols[label[1]], label[2]) for label in network.labels()
    }
    return Network([[(decoded[a], to) for a, to in arcs] for arcs in network.arcs], network.finals)
