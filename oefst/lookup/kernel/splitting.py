"""The splitter parts a word into first members and a last one, and weighs each way to do it."""

from collections.abc import Callable

from oefst.lookup.kernel.matches import Match
from oefst.lookup.kernel.search import Scope
from oefst.lookup.kernel.upper_sides import TagSequence
from oefst.lookup.kernel.weighing import Weigher
from oefst.lookup.settings import Settings

_END_BIT = 1  # the bit for the end of a word
_MAX_CACHED_LETTERS = 5  # many words share members as short as this, so their searches are kept
_MAX_CACHED = 2**11
_MAX_SPLITS = 20_000  # from one letter; no real word comes near


class Joint:
    """A joint is the cost and the tags of a first member put before the rest of a word."""

    def __init__(self, cost: float, sequence: TagSequence, converted: str) -> None:
        self.cost = cost
        self.sequence = sequence
        self.converted = converted
        """The tag by which the word class has changed, if it has."""


Joiner = Callable[[TagSequence, bool, TagSequence], Joint | None]
"""A joiner takes a first member's tags, whether it has a lemma, and the tags that follow."""


class Split:
    """A split reads the word from some letter to its end, as a linked list of members."""

    weight: float
    spelling: float
    sequence: TagSequence
    converted: str
    first: Match
    rest: "Split | None"

    def as_match(self) -> Match:
        """Return it as a match, with the last member's lexeme until the caller makes a new one."""
        members, form, split = [self.first], self.first.form, self
        while split.rest is not None:
            split = split.rest
            members.append(split.first)
            form += split.first.form
        match = Match.__new__(Match)
        match.begin(self.sequence, self.spelling, form)
        match.headword, match.source, match.members = split.first.headword, "compound", members
        return match


class Splitter:
    """A splitter finds the compounds that a word may be. It serves one thread at a time."""

    def __init__(
        self,
        weigher: Weigher,
        scope: Scope,
        first_marks: frozenset[str],
        last_marks: frozenset[str],
        joiner: Joiner,
        settings: Settings,
    ) -> None:
        self._weigher, self._scope, self._joiner = weigher, scope, joiner
        self._first_marks, self._last_marks = first_marks, last_marks
        compounds = self._settings = settings.compounds
        self._plausible_spelling = settings.readings.plausible_spelling
        self._max_spelling, self._prior_share = compounds.max_spelling, compounds.prior_share
        self._short_member, self._short_cost = compounds.short_member, compounds.short_member_cost
        self._joints: dict[tuple[TagSequence, bool], dict[TagSequence, Joint | None]] = {}
        self._short_firsts: dict[str, list[Match]] = {}
        self._short_lasts: dict[str, list[Split]] = {}

    def split(self, text: str) -> list[Split]:
        """Return the likeliest ways to read a key as one or more first members and a last one."""
        for cache in (self._short_firsts, self._short_lasts, self._joints):
            if len(cache) > _MAX_CACHED:
                cache.clear()
        self._text = text
        self._firsts_at: dict[int, list[tuple[int, Match]]] = {}
        self._last_at: dict[int, list[Split]] = {}
        self._splits_at: dict[tuple[int, int], list[Split]] = {}
        return self._splits(0, self._settings.max_first_members)

    def _weight(self, member: Match, length: int, is_affix: bool) -> float:
        spelling, prior = member.spelling, member.headword.prior
        shortfall = 0 if is_affix else max(0, self._short_member + 1 - length)
        return spelling + self._prior_share * prior + shortfall * (self._short_cost + spelling / 2)

    def _cheapest_firsts(self, layer: int, length: int) -> list[Match]:
        """Return the cheapest first member of each kind, from a layer of whole paths."""
        cheapest: dict[str, Match] = {}
        for first in self._weigher.marked(layer, self._first_marks):
            if first.spelling <= self._settings.max_first_spelling:
                mark, is_affix = first.sequence.member_mark, not first.sequence.word_class
                first.weight = self._weight(first, length, is_affix)
                rival = cheapest.get(mark)
                if first.weight < (
                    self._settings.max_first_weight if rival is None else rival.weight
                ):
                    cheapest[mark] = first
        return list(cheapest.values())

    def _firsts(self, start: int) -> list[tuple[int, Match]]:
        """Return the end offset and the match of each first member that begins at `start`."""
        if start in self._firsts_at:
            return self._firsts_at[start]
        firsts: list[tuple[int, Match]] = []
        search, text = self._weigher.search, self._text
        search.begin(self._scope)
        layer, top = 0, search.top
        for end in range(start + 1, len(text) - max(self._settings.min_last_letters, 1) + 1):
            member = text[start:end]
            ending_here = self._short_firsts.get(member)
            # A path must go on to the next letter, or end here if that is not yet known.
            wanted = search.steps.bit[search.code(text[end])] | (
                _END_BIT if ending_here is None else 0
            )
            layer = search.read(layer, top, search.code(text[end - 1]), wanted)
            top = search.top
            if ending_here is None:
                ending_here = self._cheapest_firsts(search.finish(layer, top), end - start)
                if end - start <= _MAX_CACHED_LETTERS:
                    self._short_firsts[member] = ending_here
            for first in ending_here:
                firsts.append((end, first))
            if layer == top:
                break
        self._firsts_at[start] = firsts
        return firsts

    def _last(self, start: int) -> list[Split]:
        """Return the readings of the key from `start` to its end, as a last member."""
        weigher, text = self._weigher, self._text[start:]
        splits = self._last_at.get(start)
        if splits is None:
            splits = self._short_lasts.get(text)
        if splits is None:
            splits = []
            for last in weigher.marked(weigher.search.whole(self._scope, text), self._last_marks):
                split, sequence = Split.__new__(Split), last.sequence
                split.weight = (
                    self._weight(last, len(text), sequence.member_mark != "") + sequence.cost
                )
                split.spelling, split.sequence, split.converted = last.spelling, sequence, ""
                split.first, split.rest = last, None
                splits.append(split)
            self._last_at[start] = splits
            if len(text) <= _MAX_CACHED_LETTERS:
                self._short_lasts[text] = splits
        return splits

    def _join(self, first: Match, rests: list[Split], splits: list[Split]) -> None:
        """Add to `splits` each way to put a first member before one of the `rests`."""
        has_lemma = bool(first.headword.lemma)
        if len(splits) > _MAX_SPLITS:
            return
        joints = self._joints.setdefault((first.sequence, has_lemma), {})
        for rest in rests:
            if first.spelling + rest.spelling > self._max_spelling:
                continue
            joint = joints.get(rest.sequence)
            if joint is None and rest.sequence not in joints:
                joint = joints[rest.sequence] = self._joiner(
                    first.sequence, has_lemma, rest.sequence
                )
            if joint is not None:
                split = Split.__new__(Split)
                split.weight = first.weight + joint.cost + rest.weight
                split.spelling = first.spelling + rest.spelling
                split.sequence, split.converted = joint.sequence, joint.converted or rest.converted
                split.first, split.rest = first, rest
                splits.append(split)

    def _splits(self, start: int, depth: int) -> list[Split]:
        """Return the likeliest splits from `start` on that have up to `depth` first members."""
        if (start, depth) in self._splits_at:
            return self._splits_at[start, depth]
        splits: list[Split] = []
        for end, first in self._firsts(start):
            self._join(first, self._last(end), splits)
        spelling = cutoff = 1e300
        for split in splits:
            spelling = min(spelling, split.spelling)
        if depth > 1 and spelling > self._plausible_spelling:
            for end, first in self._firsts(start):
                self._join(first, self._splits(end, depth - 1), splits)
        for split in splits:
            cutoff = min(cutoff, split.weight)
        cutoff += self._weigher.margin
        best = self._splits_at[start, depth] = []
        for split in splits:
            if split.weight <= cutoff:
                best.append(split)
        return best
