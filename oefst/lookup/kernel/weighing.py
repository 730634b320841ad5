"""From the paths that a search found to matches: telling them apart, weighing and pruning them."""

from collections.abc import Sequence
from operator import attrgetter

from oefst.lookup.kernel.matches import (
    MARGIN,
    Headword,
    Match,
    Stretch,
    TagSequence,
)
from oefst.lookup.kernel.search import Search
from oefst.lookup.kernel.steps import Steps
from oefst.lookup.kernel.upper_sides import UpperSides
from oefst.lookup.kernel.vowels import Vowels
from oefst.lookup.paths import fenced
from oefst.lookup.transducer import WEIGHT_SCALE, Label

_WEIGHT_SCALE = float(WEIGHT_SCALE)
_MOST_PATHS = 2**20  # more than any layer has
_FEW = 24  # up to this many, insertion sorts faster than the library does
_by_weight = attrgetter("weight")
_NOTED = 0xFFFFFFFF  # in place of the label of a step that has a note
_NOTHING = 0  # the note of a step that has no labels
_WHOLE_WORDS = frozenset({""})


def _precedes(match: Match, other: Match, by_name: bool) -> bool:
    """Of two that weigh the same."""
    if not by_name:
        return match.rank < other.rank
    if match.headword.lemma != other.headword.lemma:
        return match.headword.lemma < other.headword.lemma
    if match.sequence.text != other.sequence.text:
        return match.sequence.text < other.sequence.text
    return match.headword.homograph < other.headword.homograph


def _sort(matches: list[Match], by_name: bool) -> None:
    """By weight, and then by lemma and tags or else by `rank`. Equals keep their order."""
    if len(matches) > _FEW:
        matches.sort(key=_by_weight)
    for end in range(1, len(matches)):
        at, match = end, matches[end]
        while at:
            other = matches[at - 1]
            if other.weight < match.weight or (
                other.weight == match.weight and not _precedes(match, other, by_name)
            ):
                break
            matches[at] = other
            at -= 1
        matches[at] = match


def ranked(matches: list[Match], variant_margin: float, standard_margin: float) -> list[Match]:
    """The best match of each cell, best first, without the unlikely ones.

    The margins say how far behind the best match a lemma's first may be, if it is not exact.
    """
    _sort(matches, True)
    best: list[Match] = []
    cells: dict[str, list[Match]] = {}
    lemmas: set[str] = set()
    least = matches[0].weight if matches else 0.0
    cutoff = least + MARGIN
    for match in matches:
        is_standard = match.source == "lexicon"
        margin = standard_margin if is_standard else variant_margin
        if match.weight <= least + margin or (is_standard and match.is_exact):
            lemmas.add(match.headword.lemma)
        if (is_standard or match.weight <= cutoff) and match.headword.lemma in lemmas:
            rivals = cells.setdefault(match.sequence.text, [])
            for rival in rivals:
                if (
                    rival.headword.lemma == match.headword.lemma
                    and rival.headword.homograph == match.headword.homograph
                ):
                    break
            else:
                rivals.append(match)
                best.append(match)
    return best


def best_spelling(matches: list[Match]) -> float:
    least = 1e300
    for match in matches:
        least = min(least, match.spelling)
    return least


def _add(match: Match, matches: list[Match]) -> None:
    """Add a match, or merge it with the one that has the same two sides."""
    for twin in matches:
        if (
            twin.sequence is match.sequence
            and twin.headword is match.headword
            and twin.form == match.form
        ):
            twin.rank = min(twin.rank, match.rank)
            if match.spelling <= twin.spelling:
                twin.spelling, twin.source = match.spelling, match.source
                twin._body, twin._tail = match._body, match._tail
            return
    matches.append(match)


class Weigher:
    """Reads the layers of one search, and like it serves one thread at a time."""

    def __init__(
        self, search: Search, labels: Sequence[Label], upper_sides: UpperSides, vowels: Vowels
    ) -> None:
        self.search, self._labels = search, labels
        self._upper_sides, self._vowels = upper_sides, vowels
        self._fenced = {symbol: fenced(symbol) for symbol in {label.upper for label in labels}}
        # The stretches that paths have needed. A step's note is its stretch's place in the list.
        self._stretches = [Stretch()]
        self._notes: dict[int, int] = {}

    def _joined(self, first: int, rest: Stretch) -> Stretch:
        stretch, label = Stretch(), self._labels[first]
        symbol = self._fenced[label.upper]
        is_tag = symbol != label.upper
        stretch.label, stretch.rest = first, rest
        stretch.lemma = rest.lemma if is_tag else symbol + rest.lemma
        stretch.upper = symbol + (rest.upper or rest.lemma) if is_tag or rest.upper else ""
        stretch.lower = label.lower + rest.lower
        stretch.is_filtered = rest.is_filtered or label.filter != ""
        return stretch

    def _note(self, steps: Steps, step: int) -> int:
        """Note a step's stretch on it, and likewise on those that it goes on with."""
        chain = []
        while step and steps.cells[step + 3] != _NOTED:
            chain.append(step)
            step = steps.cells[step + 4]
        note = steps.cells[step + 4] if step else _NOTHING
        for step in reversed(chain):
            label, rest = steps.cells[step + 3], note
            if label:
                name = rest * (len(self._labels) + 1) + label
                note = self._notes.get(name, _NOTHING)
                if note == _NOTHING:
                    self._stretches.append(self._joined(label - 1, self._stretches[rest]))
                    note = self._notes[name] = len(self._stretches) - 1
            steps.cells[step + 3], steps.cells[step + 4] = _NOTED, note
        return note

    def _stretch(self, node: int) -> Stretch:
        """The arcs of the step that led to a node."""
        steps, step = self.search.steps, self.search.step[node]
        is_noted = steps.cells[step + 3] == _NOTED
        return self._stretches[steps.cells[step + 4] if is_noted else self._note(steps, step)]

    def _sequence(self, tail: Stretch) -> TagSequence | None:
        if tail.sequence is None and (tail.upper or tail.lemma).startswith(tail.lemma):
            tail.sequence = self._upper_sides.sequence_of(tail.upper)
        return tail.sequence

    def matches(self, start: int, marks: frozenset[str]) -> list[Match]:
        """The cheapest path for each pair of sides, of those in a layer with one of the `marks`.

        They have a `rank` and no weight yet. A pair ranks by its dearest path, from the dearest.
        """
        search = self.search
        search.steps.work += (search.top - start) * (search.top - start)
        matches: list[Match] = []
        # What the paths have up to their last letters, which those that end from one node share
        body: list[Stretch] = []
        shared, lemma, form, upper, is_filtered = -1, "", "", "", False
        # Neighbours mostly end in the same letters too.
        previous, spelt = self._stretches[_NOTHING], ""
        headwords: list[Headword] | None = None
        for node in range(start, search.top):
            tail = self._stretch(node)
            sequence = None if search.steps.has_inner_tags else self._sequence(tail)
            if sequence is not None and sequence.member_mark not in marks:
                continue
            if search.parent[node] != shared:
                shared = earlier = search.parent[node]
                body, lemma, form, upper, is_filtered, headwords = [], "", "", "", False, None
                while earlier > 0:
                    stretch = self._stretch(earlier)
                    body.append(stretch)
                    if stretch.upper or upper:
                        upper = (stretch.upper or stretch.lemma) + (upper or lemma)
                    lemma, form = stretch.lemma + lemma, stretch.lower + form
                    is_filtered = is_filtered or stretch.is_filtered
                    earlier = search.parent[earlier]
            if sequence is None:
                whole = (upper or lemma) + (tail.upper or tail.lemma)
                headword, sequence = self._upper_sides.headword_and_tags(whole)
                if sequence.member_mark not in marks:
                    continue
            else:
                if headwords is None or tail.lemma != previous.lemma:
                    previous, spelt = tail, lemma + tail.lemma
                    headwords = self._upper_sides.named(spelt)
                headword = self._upper_sides.choose(spelt, headwords, sequence)
            match = Match.__new__(Match)
            match.begin(sequence, search.weight[node] / _WEIGHT_SCALE, form + tail.lower)
            match.headword, match._body, match._tail = headword, body, tail
            match.rank = node - start - search.weight[node] * _MOST_PATHS
            is_variant = is_filtered or tail.is_filtered or sequence.is_variant
            match.source = "variant" if is_variant else "lexicon"
            _add(match, matches)
        return matches

    def marked(self, start: int, marks: frozenset[str]) -> list[Match]:
        """The same, by rank."""
        matches = self.matches(start, marks)
        _sort(matches, False)
        return matches

    def whole(self, start: int) -> list[Match]:
        """The matches of a layer that are whole words."""
        return self.matches(start, _WHOLE_WORDS)

    def words(
        self, found: list[Match], word: str, extra: float = 0.0, source: str = ""
    ) -> list[Match]:
        """Those of `whole` that are near enough to the best, weighed as readings of `word`."""
        if not found:
            return found
        for match in found:
            match.weight = match.spelling + match.headword.prior + match.sequence.cost + extra
        _sort(found, False)
        matches, cutoff, margin = [], 1e300, MARGIN
        nuclei = self._vowels.nuclei(word)
        misfits = {word: 0.0}
        for match in found:
            match.source = source or match.source
            if match.weight <= cutoff or match.source == "lexicon":
                misfit = misfits.get(match.form)
                if misfit is None:
                    misfit = misfits[match.form] = self._vowels.misfit_of(word, nuclei, match.form)
                weight = match.weight + float(misfit)
                cutoff = min(cutoff, weight + margin)
                match.is_exact = weight == match.weight
                match.settle(weight)
                matches.append(match)
        return matches
