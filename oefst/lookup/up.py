"""This module does lookup up: it joins the kernel's search and weigher, safely for threads."""

import threading
from collections.abc import Callable, Sequence

from oefst.lookup.checks import combined_check
from oefst.lookup.kernel.matches import Match
from oefst.lookup.kernel.search import Scope, Search
from oefst.lookup.kernel.splitting import Joiner, Split, Splitter
from oefst.lookup.kernel.upper_sides import UpperSides
from oefst.lookup.kernel.weighing import Weigher
from oefst.lookup.paths import Path, fenced
from oefst.lookup.storage import Morphology
from oefst.lookup.transducer import Label


class UpSearch:
    """This search follows a transducer from its lower side to its upper, to analyse words.

    Each method takes the `scope` of its search, and a `key` from `Alphabet.key`.
    """

    def __init__(self, morphology: Morphology, upper_sides: UpperSides) -> None:
        transducer = morphology.transducer
        self._labels: Sequence[Label] = transducer.labels
        self._uppers = {symbol: fenced(symbol) for symbol in transducer.upper_symbols}
        self._search = Search()
        self._settings = morphology.tagset.settings
        self._weigher = Weigher(
            self._search,
            self._labels,
            upper_sides,
            morphology.alphabet.fit,
            self._settings.readings.margin,
        )
        self._lock = threading.Lock()
        self._passes = combined_check(morphology.checks) if morphology.checks else None

    def _checked(self, matches: list[Match]) -> list[Match]:
        """Return the matches whose upper sides pass the grammar's `check` rules."""
        passes = self._passes
        return [x for x in matches if passes(self.path(x).upper)] if passes else matches

    def words(self, scope: Scope, key: str, word: str, cost: float = 0.0) -> list[Match]:
        """Return the whole words that have the key, weighed as readings of `word`."""
        with self._lock:
            matches = self._checked(self._weigher.whole(self._search.whole(scope, key)))
            return self._weigher.words(matches, word, cost)

    def near(self, scope: Scope, key: str, word: str, edits: int, cost: float) -> list[Match]:
        """Return the whole words that are `edits` away. Two edits leave the first letter alone."""
        with self._lock:
            layer = self._search.near(scope, key, edits, edits - 1)
            matches = self._checked(self._weigher.whole(layer))
            return self._weigher.words(matches, word, cost, "edit")

    def marked(self, scope: Scope, key: str, mark: str) -> list[Match]:
        """Return each path that has the key and this member's mark, not yet weighed."""
        with self._lock:
            layer = self._search.whole(scope, key)
            return self._checked(self._weigher.marked(layer, frozenset({mark})))

    def starts(self, scope: Scope, key: str) -> bool:
        """Tell whether any path starts with the key."""
        with self._lock:
            return self._search.starts(scope, key)

    def splitter(
        self, scope: Scope, first_marks: frozenset[str], last_marks: frozenset[str], joiner: Joiner
    ) -> Callable[[str], list[Split]]:
        """Return a thread-safe `Splitter.split`, for members that have these marks."""
        splitter = Splitter(self._weigher, scope, first_marks, last_marks, joiner, self._settings)

        def split(key: str) -> list[Split]:
            with self._lock:
                return splitter.split(key)

        return split

    def path(self, match: Match) -> Path:
        """Spell out the path of a match, which must not be a compound."""
        trail = match.trail()
        upper = "".join([self._uppers[self._labels[number].upper] for number in trail])
        return Path(upper, match.form, match.spelling, trail, self._labels)
