"""The ways to read a word that the transducer lacks, in the order in which they are tried."""

from collections.abc import Callable

from oefst.morphology.readings import Reading
from oefst.morphology.recogniser import Recogniser
from oefst.morphology.unknown import edit, ending, formation, spelling

Fallback = Callable[[Recogniser, str, list[Reading]], list[Reading]]
"""Given the readings so far, adds its own if it judges that none of them is plausible."""

FALLBACKS: tuple[Fallback, ...] = (formation.read, spelling.read, edit.read, ending.read)
