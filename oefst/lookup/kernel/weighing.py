"""The paths that a search found become matches here, and are weighed and pruned."""

from collections.abc import Sequence
from operator import attrgetter

from oefst.lookup.kernel.matches import Match
from oefst.lookup.kernel.search import Search
from oefst.lookup.kernel.segments import Body, Segment, Segments, chained
from oefst.lookup.kernel.upper_sides import Headword, TagSequence, UpperSides, listed_headword
from oefst.lookup.kernel.vowels import Vowels
from oefst.lookup.transducer import WEIGHT_SCALE, Label
from oefst.lookup.tuning import Readings

_WEIGHT_SCALE = float(WEIGHT_SCALE)
_MAX_PATHS = 2**20  # more than any layer has
_MAX_INSERTION_SORT = 24  # up to this many, insertion sorts faster than the library does
_by_weight = attrgetter("weight")
_MAX_LEMMAS = 2**16  # only a grammar with loops has more
_WHOLE_WORDS = frozenset({""})


def _precedes(match: Match, other: Match, by_name: bool) -> bool:
    """Tell whether a match comes before another that weighs the same."""
    if not by_name:
        return match.rank < other.rank
    if match.headword.lemma != other.headword.lemma:
        return match.headword.lemma < other.headword.lemma
    if match.sequence.text != other.sequence.text:
        return match.sequence.text < other.sequence.text
    return match.headword.homograph < other.headword.homograph


def _sort(matches: list[Match], by_name: bool) -> None:
    """Sort by weight, and then by lemma and tags or else by `rank`. Equals keep their order."""
    if len(matches) > _MAX_INSERTION_SORT:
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


def ranked(matches: list[Match], settings: Readings) -> list[Match]:
    """Sort `matches` in place, and return the best of each cell, without the unlikely ones."""
    _sort(matches, True)
    best: list[Match] = []
    cells: dict[str, list[Match]] = {}
    lemmas: set[str] = set()
    least = matches[0].weight if matches else 0.0
    cutoff = least + settings.margin
    variant_margin, standard_margin = settings.variant_margin, settings.standard_margin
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
    """Return the lowest spelling cost of any match, or a huge number if there is none."""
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
            and twin.form_hash == match.form_hash
        ):
            twin.rank = min(twin.rank, match.rank)
            if match.spelling <= twin.spelling:
                twin.spelling, twin.source = match.spelling, match.source
                twin._body, twin._tail = match._body, match._tail
            return
    matches.append(match)


class Weigher:
    """A weigher makes matches of one search's layers. It serves one thread at a time."""

    def __init__(
        self,
        search: Search,
        labels: Sequence[Label],
        upper_sides: UpperSides,
        vowels: Vowels,
        margin: float,
    ) -> None:
        self.search, self._upper_sides, self._vowels = search, upper_sides, vowels
        self._segments, self.margin = Segments(labels), margin
        self._headwords: dict[int, list[Headword]] = {}
        """The headwords of each lemma that paths have had, by the lemma's hash."""

    def _body(self, node: int) -> Body:
        """Return the path that leads to a node."""
        search, body = self.search, Body()
        while node > 0:
            body.prepend(self._segments.of(search.steps, search.step[node]))
            node = search.parent[node]
        return body

    def _headword(self, body: Body, tail: Segment, sequence: TagSequence) -> Headword:
        """Return a path's headword. Its lemma is spelt out only the first time that it is met."""
        hashed = chained(body.lemma_hash, body.lemma_power, tail.lemma_hash)
        headwords = self._headwords.get(hashed)
        if headwords is None:
            if len(self._headwords) >= _MAX_LEMMAS:
                self._headwords.clear()
            headwords = self._headwords[hashed] = self._upper_sides.named(body.lemma(tail))
        headword = listed_headword(headwords, sequence)
        if headword is None:
            return self._upper_sides.unlisted(body.lemma(tail), sequence)
        return headword

    def _sequence(self, tail: Segment) -> TagSequence | None:
        """Return the tags with which a path ends, or None if letters stand among them."""
        if tail.sequence is None and (tail.upper or tail.lemma).startswith(tail.lemma):
            tail.sequence = self._upper_sides.sequence_of(tail.upper)
        return tail.sequence

    def matches(self, start: int, marks: frozenset[str]) -> list[Match]:
        """Return a match for each pair of sides in a layer that has one of the member `marks`.

        It has the pair's cheapest path, and no weight yet. Its `rank` breaks later ties by the
        pair's costliest path, highest first.
        """
        search = self.search
        # Merging is quadratic, and counts towards the next check for signals.
        search.steps.work += (search.top - start) * (search.top - start)
        matches: list[Match] = []
        body, parent = Body(), -1
        for node in range(start, search.top):
            tail = self._segments.of(search.steps, search.step[node])
            sequence = None if search.steps.has_inner_tags else self._sequence(tail)
            if sequence is not None and sequence.member_mark not in marks:
                continue
            if search.parent[node] != parent:
                parent = search.parent[node]
                body = self._body(parent)
            if sequence is not None:
                headword = self._headword(body, tail, sequence)
            else:
                headword, sequence = self._upper_sides.headword_and_tags(body.upper(tail))
                if sequence.member_mark not in marks:
                    continue
            match = Match.__new__(Match)
            match.begin(sequence, search.weight[node] / _WEIGHT_SCALE, None)
            match.headword, match._body, match._tail = headword, body, tail
            match.form_hash = chained(body.lower_hash, body.lower_power, tail.lower_hash)
            match.rank = node - start - search.weight[node] * _MAX_PATHS
            is_variant = body.is_filtered or tail.is_filtered or sequence.is_variant
            match.source = "variant" if is_variant else "lexicon"
            _add(match, matches)
        return matches

    def marked(self, start: int, marks: frozenset[str]) -> list[Match]:
        """Return a layer's matches that have one of the member `marks`, ordered by rank."""
        matches = self.matches(start, marks)
        _sort(matches, False)
        return matches

    def whole(self, start: int) -> list[Match]:
        """Return the matches of a layer that are whole words."""
        return self.matches(start, _WHOLE_WORDS)

    def words(
        self, found: list[Match], word: str, cost: float = 0.0, source: str = ""
    ) -> list[Match]:
        """Weigh whole words as readings of `word`, and return those near enough to the best."""
        if not found:
            return found
        for match in found:
            match.weight = match.spelling + match.headword.prior + match.sequence.cost + cost
        _sort(found, False)
        matches: list[Match] = []
        cutoff = 1e300
        nuclei = self._vowels.nuclei(word)
        for match in found:
            match.source = source or match.source
            if match.weight <= cutoff or match.source == "lexicon":
                for earlier in matches:
                    if earlier.form_hash == match.form_hash:
                        match.misfit = earlier.misfit
                        break
                else:
                    match.misfit = self._vowels.misfit_of(word, nuclei, match.form)
                weight = match.weight + match.misfit
                cutoff = min(cutoff, weight + self.margin)
                match.is_exact = weight == match.weight
                match.set_weight(weight)
                matches.append(match)
        return matches
