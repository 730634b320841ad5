"""Splitting a word into first members and a last one, and weighing each way to do it."""

from collections.abc import Callable

from oefst.lookup.kernel.matches import MARGIN, Match
from oefst.lookup.kernel.search import Scope
from oefst.lookup.kernel.upper_sides import TagSequence
from oefst.lookup.kernel.weighing import Weigher

PLAUSIBLE_SPELLING = 3.0
"""A word that is spelt so well needs no other account."""
# What the spelling of a first member, and of the whole word, may cost
_DEAREST_FIRST = 4.5
_DEAREST_SPELLING = 6.5
_DEAREST_MEMBER = 10.0  # the most that a first member may weigh
_SHORTEST_LAST = 2
# Short words turn up inside others by chance, the more so in a variant spelling.
_SHORT_MEMBER = 3
_SHORT_MEMBER_COST = 1.5
# A rare word is less rare as a member of a compound than by itself.
_PRIOR_SHARE = 0.6
_END_BIT = 1  # the bit for the end of a word
_SHARED_LETTERS = 5  # many words share members as short as this, so their searches are kept
_MOST_SHARED = 2**11
_MOST_SPLITS = 20_000  # from one letter; no real word comes near


class Joint:
    """What comes of putting a first member before the rest of a word."""

    def __init__(self, cost: float, sequence: TagSequence, converted: str) -> None:
        self.cost = cost
        self.sequence = sequence
        self.converted = converted
        """The tag by which the word class has changed, if it has."""


Joiner = Callable[[TagSequence, bool, TagSequence], Joint | None]
"""Takes a first member's tags, whether it has a lemma, and the tags of what follows it."""


class Split:
    """A reading of the word from some letter to its end."""

    weight: float
    spelling: float
    sequence: TagSequence
    converted: str
    first: Match
    rest: "Split | None"

    def as_match(self) -> Match:
        """It has the last member's lexeme, until the caller makes one for the whole."""
        members, form, split = [self.first], self.first.form, self
        while split.rest is not None:
            split = split.rest
            members.append(split.first)
            form += split.first.form
        match = Match.__new__(Match)
        match.begin(self.sequence, self.spelling, form)
        match.headword, match.source, match.members = split.first.headword, "compound", members
        return match


def _weight(member: Match, length: int, is_affix: bool) -> float:
    spelling, prior = member.spelling, member.headword.prior
    shortfall = 0 if is_affix else max(0, _SHORT_MEMBER + 1 - length)
    return spelling + _PRIOR_SHARE * prior + shortfall * (_SHORT_MEMBER_COST + spelling / 2)


class Splitter:
    """Like its weigher, it serves one thread at a time."""

    def __init__(
        self,
        weigher: Weigher,
        scope: Scope,
        first_marks: frozenset[str],
        last_marks: frozenset[str],
        joiner: Joiner,
    ) -> None:
        self._weigher, self._scope, self._joiner = weigher, scope, joiner
        self._first_marks, self._last_marks = first_marks, last_marks
        self._joints: dict[tuple[TagSequence, bool], dict[TagSequence, Joint | None]] = {}
        self._short_firsts: dict[str, list[Match]] = {}
        self._short_lasts: dict[str, list[Split]] = {}

    def split(self, text: str, most: int) -> list[Split]:
        """The likeliest ways to read a key as from one to `most` first members and a last one."""
        if max(len(self._short_firsts), len(self._short_lasts), len(self._joints)) > _MOST_SHARED:
            self._short_firsts, self._short_lasts, self._joints = {}, {}, {}
        self._text = text
        self._firsts_at: dict[int, list[tuple[int, Match]]] = {}
        self._last_at: dict[int, list[Split]] = {}
        self._splits_at: dict[tuple[int, int], list[Split]] = {}
        return self._splits(0, most)

    def _cheapest_firsts(self, layer: int, length: int) -> list[Match]:
        """Of each kind, among a layer of whole paths."""
        cheapest: dict[str, Match] = {}
        for first in self._weigher.marked(layer, self._first_marks):
            if first.spelling <= _DEAREST_FIRST:
                mark, is_affix = first.sequence.member_mark, not first.sequence.word_class
                first.weight = _weight(first, length, is_affix)
                rival = cheapest.get(mark)
                if first.weight < (_DEAREST_MEMBER if rival is None else rival.weight):
                    cheapest[mark] = first
        return list(cheapest.values())

    def _firsts(self, start: int) -> list[tuple[int, Match]]:
        """The first members that begin at `start`, each after the place where it ends."""
        if start in self._firsts_at:
            return self._firsts_at[start]
        firsts: list[tuple[int, Match]] = []
        search, text = self._weigher.search, self._text
        search.begin(self._scope)
        layer, top = 0, search.top
        for end in range(start + 1, len(text) - _SHORTEST_LAST + 1):
            member = text[start:end]
            own = self._short_firsts.get(member)
            # A path must go on to the next letter, or end here if that is not yet known.
            wanted = search.steps.bit[search.code(text[end])] | (_END_BIT if own is None else 0)
            layer = search.read(layer, top, search.code(text[end - 1]), wanted)
            top = search.top
            if own is None:
                own = self._cheapest_firsts(search.finish(layer, top), end - start)
                if end - start <= _SHARED_LETTERS:
                    self._short_firsts[member] = own
            for first in own:
                firsts.append((end, first))
            if layer == top:
                break
        self._firsts_at[start] = firsts
        return firsts

    def _last(self, start: int) -> list[Split]:
        weigher, text = self._weigher, self._text[start:]
        splits = self._last_at.get(start)
        if splits is None:
            splits = self._short_lasts.get(text)
        if splits is None:
            splits = []
            for last in weigher.marked(weigher.search.whole(self._scope, text), self._last_marks):
                split, sequence = Split.__new__(Split), last.sequence
                split.weight = _weight(last, len(text), sequence.member_mark != "") + sequence.cost
                split.spelling, split.sequence, split.converted = last.spelling, sequence, ""
                split.first, split.rest = last, None
                splits.append(split)
            self._last_at[start] = splits
            if len(text) <= _SHARED_LETTERS:
                self._short_lasts[text] = splits
        return splits

    def _join(self, first: Match, rests: list[Split], splits: list[Split]) -> None:
        has_lemma = bool(first.headword.lemma)
        if len(splits) > _MOST_SPLITS:
            return
        joints = self._joints.setdefault((first.sequence, has_lemma), {})
        for rest in rests:
            if first.spelling + rest.spelling > _DEAREST_SPELLING:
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
        """The likeliest readings from `start` on that have from one to `depth` first members."""
        if (start, depth) in self._splits_at:
            return self._splits_at[start, depth]
        splits: list[Split] = []
        for end, first in self._firsts(start):
            self._join(first, self._last(end), splits)
        spelling = cutoff = 1e300
        for split in splits:
            spelling = min(spelling, split.spelling)
        if depth > 1 and spelling > PLAUSIBLE_SPELLING:
            for end, first in self._firsts(start):
                self._join(first, self._splits(end, depth - 1), splits)
        for split in splits:
            cutoff = min(cutoff, split.weight)
        cutoff += MARGIN
        best = self._splits_at[start, depth] = []
        for split in splits:
            if split.weight <= cutoff:
                best.append(split)
        return best
