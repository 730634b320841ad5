"""The ways to read a word that the transducer lacks, in the order in which they are tried."""

from collections.abc import Callable

from oefst.reader import Reader
from oefst.readings import Analysis
from oefst.unknown import edit, ending, formation, spelling

Fallback = Callable[[Reader, str, list[Analysis]], list[Analysis]]
"""Given the readings so far, adds its own if it judges that none of them is plausible."""

FALLBACKS: tuple[Fallback, ...] = (formation.read, spelling.read, edit.read, ending.read)
