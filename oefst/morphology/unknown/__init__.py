"""The ways to read a word that the transducer lacks, in the order in which they are tried."""

from collections.abc import Callable

from oefst.lookup.kernel.matches import Match
from oefst.morphology.recogniser import Recogniser
from oefst.morphology.unknown import early, edit, enclitic, ending, formation, spelling

Fallback = Callable[[Recogniser, str, str, list[Match]], list[Match]]
"""Given a word, its key and its matches so far, adds its own if none of those is plausible."""

FALLBACKS: tuple[Fallback, ...] = (
    enclitic.read,
    early.with_digraphs,
    formation.read,
    spelling.read,
    early.by_vowels,
    edit.read,
    ending.read,
)
