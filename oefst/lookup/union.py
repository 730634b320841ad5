"""This module joins a small transducer to a large one, so that one search reads both."""

from array import array
from collections.abc import Sequence
from dataclasses import replace

from oefst.lookup.storage import Morphology
from oefst.lookup.transducer import Label, Transducer, letter_bits


def _masks(transducer: Transducer, labels: Sequence[Label]) -> Sequence[int]:
    """Return a transducer's `next_letters`, with the bits that they have among all the `labels`."""
    old, new = letter_bits(transducer.labels), letter_bits(labels)
    if old.items() <= new.items():
        return transducer.next_letters
    moved = {
        mask: sum({new[letter] for letter, bit in old.items() if mask & bit})
        for mask in set(transducer.next_letters)
    }
    return [moved[mask] for mask in transducer.next_letters]


def _joined(large: Transducer, small: Transducer) -> Transducer:
    """Return both transducers as one, whose start also has the first arcs of the small one."""
    known = set(large.labels)
    labels = [*large.labels, *(label for label in small.labels if label not in known)]
    numbers = {label: number for number, label in enumerate(labels)}
    small_labels = array("I", [numbers[small.labels[number]] for number in small.arc_label])
    small_targets = array("I", [large.state_count + target for target in small.arc_target])
    first, added = large.first_arc[1], small.first_arc[1]

    def spliced(old: Sequence[int], new: Sequence[int]) -> Sequence[int]:
        joined = array("I", old)
        joined[first:first] = array("I", new[:added])
        return joined + array("I", new)

    masks = array("I", _masks(large, labels)) + array("I", _masks(small, labels))
    masks[0] |= masks[large.state_count]
    first_arc = [0, *(arc + added for arc in large.first_arc[1:])]
    first_arc += [large.arc_count + added + arc for arc in small.first_arc[1:]]
    return Transducer(
        labels,
        array("I", first_arc),
        spliced(large.arc_label, small_labels),
        spliced(large.arc_target, small_targets),
        [*large.final_weight, *small.final_weight],
        masks,
    )


def union(large: Morphology, small: Morphology) -> Morphology:
    """Join two morphologies of one grammar. If both have a lexeme, the small one's facts hold."""
    return replace(
        large,
        transducer=_joined(large.transducer, small.transducer),
        lexemes=large.lexemes.updated(small.lexemes),
        heaviest=max(large.heaviest, small.heaviest),
    )
