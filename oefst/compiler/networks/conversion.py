"""This module converts lexicons and networks to pyfoma's FSTs and back."""

from collections.abc import Collection, Iterable
from functools import cache
from itertools import product
from typing import NamedTuple

from pyfoma import FST, State

from oefst.compiler.networks.alignment import align
from oefst.compiler.networks.entry_info import weight_of
from oefst.compiler.networks.flags import eliminate_flags
from oefst.compiler.networks.lexicon import END, ROOT, Lexicon
from oefst.compiler.networks.network import Network, Pair, optimise
from oefst.lookup.symbols import EPSILON
from oefst.lookup.transducer import WEIGHT_SCALE

ANY = "."
LITERAL_DOT = r"\."
_PRIVATE_USE = 0xF0000
# pyfoma's wildcard, where it copies a symbol and where it stands on one side of a pair
_SAME, _OTHER = "\0=", "\0?"
UNKNOWN_SYMBOLS = ("\0a", "\0b")
"""Two symbols that no grammar names."""


class Template(NamedTuple):
    """A template is a network that still has wildcards, which stand for the symbols not `named`."""

    network: Network[Pair]
    named: frozenset[str]


def _pair(label: tuple[str, ...]) -> tuple[str, str]:
    """Return the upper and the lower symbol of one of pyfoma's labels."""
    wildcard = _SAME if len(label) == 1 else _OTHER
    upper, lower = (
        wildcard if s == ANY else ANY if s == LITERAL_DOT else s for s in (label[0], label[-1])
    )
    return upper, lower


def from_pyfoma(fst: FST) -> Network[Pair]:
    network: Network[Pair] = Network([], {})
    states, numbers, pair = [fst.initialstate], {fst.initialstate: 0}, cache(_pair)
    for number, state in enumerate(states):
        arcs = []
        for label, transition in state.all_transitions():
            target = transition.targetstate
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            arcs.append(((*pair(label), round(transition.weight * WEIGHT_SCALE)), numbers[target]))
        network.arcs.append(arcs)
        if state in fst.finalstates:
            network.finals[number] = round(state.finalweight * WEIGHT_SCALE)
    return network


def template_of(fst: FST) -> Template:
    """Return the minimal template of a pyfoma FST. Raises ValueError for a weight below 0."""
    network = from_pyfoma(fst)
    if min([0, *(weight for _, _, weight in network.labels()), *network.finals.values()]) < 0:
        raise ValueError("has a weight below 0")
    named = frozenset(ANY if s == LITERAL_DOT else s for s in fst.alphabet - {ANY, EPSILON})
    return Template(optimise(network), named)


def with_wildcards(network: Network[Pair], named: Collection[str]) -> Template:
    """Return a template in which all symbols not `named` behave as `UNKNOWN_SYMBOLS` do."""
    if not any(side in UNKNOWN_SYMBOLS for label in network.labels() for side in label[:2]):
        return Template(network, frozenset(named))

    @cache
    def general(upper: str, lower: str, weight: int) -> Pair:
        wildcard = _SAME if upper == lower else _OTHER
        up, low = (wildcard if side in UNKNOWN_SYMBOLS else side for side in (upper, lower))
        return up, low, weight

    arcs = [[(general(*label), to) for label, to in outgoing] for outgoing in network.arcs]
    return Template(optimise(Network(arcs, network.finals)), frozenset(named))


def has_wildcards(template: Template) -> bool:
    return any(side in (_SAME, _OTHER) for label in template.network.labels() for side in label[:2])


def fst_of(template: Template) -> FST:
    """Return a template as a pyfoma FST, which undoes `template_of`."""
    fst = to_pyfoma(template.network)
    for state in fst.states:
        arcs, state.transitions = list(state.all_transitions()), {}
        for label, arc in arcs:
            sides = tuple(ANY if side in (_SAME, _OTHER) else side for side in label)
            is_copy = label[0] == label[1] != _OTHER
            state.add_transition(arc.targetstate, sides[:1] if is_copy else sides, arc.weight)
            fst.alphabet |= set(sides) - {EPSILON}
    fst.alphabet |= {LITERAL_DOT if symbol == ANY else symbol for symbol in template.named}
    return fst


def expand(template: Template, alphabet: Collection[str]) -> Network[Pair]:
    """Spell the wildcards out against an alphabet."""
    if not has_wildcards(template):
        return template.network
    others = sorted(set(alphabet) - template.named)

    def pairs(upper: str, lower: str) -> Iterable[tuple[str, ...]]:
        if upper == _SAME:
            return zip(others, others, strict=True)
        sides = product(*(others if side == _OTHER else [side] for side in (upper, lower)))
        return (pair for pair in sides if pair[0] != pair[1] or upper != lower or upper != _OTHER)

    network = template.network
    spelt = {x: [(up, low, x[2]) for up, low in pairs(*x[:2])] for x in network.labels()}
    arcs = [[(new, to) for old, to in outgoing for new in spelt[old]] for outgoing in network.arcs]
    return Network(arcs, network.finals)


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
    """Compile the continuation classes with `FST.rlg`, and carry out their flags."""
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
            weight = weight_of(entry) / WEIGHT_SCALE
            grammar[name].append(((upper, lower), entry.continuation, weight))
    for entry in lexicon.entries():  # an undefined class leads nowhere
        if entry.continuation != END:
            grammar.setdefault(entry.continuation, [])
    assert END not in grammar  # `rlg` ends words at the same name
    network = from_pyfoma(FST.rlg(grammar, ROOT))
    symbols = {code: symbol for symbol, code in codes.items()} | {EPSILON: EPSILON}
    decoded = {
        label: (symbols[label[0]], symbols[label[1]], label[2]) for label in network.labels()
    }
    arcs = [[(decoded[label], target) for label, target in outgoing] for outgoing in network.arcs]
    return eliminate_flags(Network(arcs, network.finals), lexicon.places[ROOT])
