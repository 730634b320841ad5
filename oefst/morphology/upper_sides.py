"""What the upper side of a path says: its lexeme, its tags and all that follows from them."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import Any

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.paths import FENCE, split_upper
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import homograph_number, is_mark, is_member_mark, is_variant_mark
from oefst.lookup.tagset import WORD_CLASS, tags_in

# In a grammar that gives priors, a lemma that has none counts as fairly rare.
_UNLISTED_PRIOR = 7.0


@dataclass(frozen=True)
class TagSequence:
    symbols: tuple[str, ...]
    text: str
    beginnings: frozenset[str]
    """The strings of its first tags, one of which a lexeme's tags must be."""
    word_class: str
    homograph: int
    is_variant: bool
    member_mark: str
    """Empty for a whole word."""
    upos: str
    feats: dict[str, str]
    cost: float
    order: tuple[Any, ...]


class UpperSides:
    def __init__(self, morphology: Morphology) -> None:
        self._morphology = morphology
        self.sequence = lru_cache(2**14)(self._sequence)
        self.read = lru_cache(2**16)(self._read)
        self._named = lru_cache(2**15)(morphology.lexemes.named)
        self._after_lemma: dict[str, TagSequence] = {}

    def _sequence(self, tags: tuple[str, ...]) -> TagSequence:
        tagset = self._morphology.tagset
        symbols = tuple(tag for tag in tags if not is_mark(tag))
        return TagSequence(
            symbols,
            "".join(symbols),
            frozenset(accumulate(symbols, initial="")),
            next((tag for tag in symbols if tagset.category(tag) == WORD_CLASS), ""),
            max(map(homograph_number, tags), default=0),
            any(map(is_variant_mark, tags)),
            next(filter(is_member_mark, tags), ""),
            tagset.upos(symbols),
            tagset.feats(symbols),
            tagset.cost(symbols),
            tagset.order(symbols),
        )

    def _read(self, upper: str) -> tuple[Lexeme, TagSequence]:
        lemma, _, rest = upper.partition(FENCE)
        sequence = self._after_lemma.get(rest)
        if sequence is None:
            whole, tags = split_upper(upper)
            if whole != lemma:
                return self._read_interrupted(whole, upper)
            sequence = self._after_lemma[rest] = self.sequence(tags)
        return self._lexeme(lemma, sequence), sequence

    def _read_interrupted(self, lemma: str, upper: str) -> tuple[Lexeme, TagSequence]:
        """The tags of prefixes, which come before the lemma's end, go after the lexeme's own."""
        pieces = upper.split(FENCE)
        end = max(at for at in range(0, len(pieces), 2) if pieces[at])
        leading, tags = tuple(pieces[1:end:2]), tuple(pieces[end + 1 :: 2])
        lexeme = self._lexeme(lemma, self.sequence(tags + leading))
        own = tuple(tags_in(lexeme.tags))
        return lexeme, self.sequence(own + tuple(tag for tag in leading + tags if tag not in own))

    def _lexeme(self, lemma: str, sequence: TagSequence) -> Lexeme:
        for lexeme in reversed(self._named(lemma)):  # those with more tags come later
            if lexeme.homograph == sequence.homograph and lexeme.tags in sequence.beginnings:
                return lexeme
        prior = _UNLISTED_PRIOR if self._morphology.lexemes.has_priors else 0.0
        return Lexeme(lemma, sequence.word_class, sequence.homograph, prior=prior)
