"""The upper side of a path gives its lexeme, its tags and all that follows from them."""

from itertools import accumulate
from sys import intern

from oefst.lookup.lexemes import Lexeme, LexemeTable
from oefst.lookup.paths import FENCE, split_upper
from oefst.lookup.symbols import homograph_number, is_mark, is_member_mark, is_variant_mark
from oefst.lookup.tagset import WORD_CLASS, Tagset

_MAX_KEPT = 2**16  # only a grammar with loops has more lemmas, or sequences of tags


class TagSequence:
    """This holds the tags of a path, and all that follows from them. `UpperSides` fills it in."""

    symbols: tuple[str, ...]
    text: str
    beginnings: frozenset[str]
    """The strings of its first tags, one of which a lexeme's tags must be."""
    word_class: str
    homograph: int
    is_variant: bool
    member_mark: str
    """The mark of a compound's member or a guess, which is empty for a whole word."""
    upos: str
    feats: dict[str, str]
    features: str
    """The same, as CoNLL-U writes them."""
    cost: float


class Headword:
    """A headword is a lexeme, with the facts that the kernel must read quickly."""

    def __init__(self, lexeme: Lexeme) -> None:
        self.lexeme = lexeme
        self.lemma = lexeme.lemma
        self.tags = lexeme.tags
        self.homograph = lexeme.homograph
        self.prior = lexeme.prior
        self.upos = lexeme.upos


def listed_headword(headwords: list[Headword], sequence: TagSequence) -> Headword | None:
    """Return the one of a lemma's headwords that has these tags, if any does."""
    for headword in headwords:
        if headword.homograph == sequence.homograph and headword.tags in sequence.beginnings:
            return headword
    return None


class UpperSides:
    """This class reads upper sides, and remembers their lexemes and tags. Threads may share it."""

    def __init__(self, tagset: Tagset, lexemes: LexemeTable) -> None:
        self._tagset, self._lexemes = tagset, lexemes
        self._sequences: dict[tuple[str, ...], TagSequence] = {}
        self._headwords: dict[str, list[Headword]] = {}
        self._unlisted: dict[tuple[str, str, int], Headword] = {}

    def sequence(self, tags: tuple[str, ...]) -> TagSequence:
        """Return the one object for these tags, which may include marks."""
        sequence = self._sequences.get(tags)
        if sequence is None:
            if len(self._sequences) >= _MAX_KEPT:
                self._sequences = {}
            sequence = self._sequences[tags] = self._new_sequence(tags)
        return sequence

    def _new_sequence(self, tags: tuple[str, ...]) -> TagSequence:
        tagset, sequence = self._tagset, TagSequence()
        marks = list(filter(is_mark, tags))
        sequence.symbols = symbols = tuple([tag for tag in tags if tag not in marks])
        sequence.text = "".join(symbols)
        sequence.beginnings = frozenset(map(intern, accumulate(symbols, initial="")))
        sequence.word_class = ""
        for tag in symbols:
            if tagset.category(tag) == WORD_CLASS:
                sequence.word_class = tag
                break
        sequence.homograph = max(map(homograph_number, marks), default=0)
        sequence.is_variant = any(map(is_variant_mark, marks))
        sequence.member_mark = intern(next(filter(is_member_mark, marks), ""))
        sequence.upos, sequence.feats = tagset.upos(symbols), tagset.feats(symbols)
        sequence.features = "|".join(map("=".join, sequence.feats.items()))
        sequence.cost = tagset.cost(symbols)
        return sequence

    def sequence_of(self, upper: str) -> TagSequence:
        """Return the sequence of the tags in an upper side."""
        return self.sequence(tuple(upper.split(FENCE)[1::2]))

    def named(self, lemma: str) -> list[Headword]:
        """Return the headwords of a lemma, with those that have more tags first."""
        headwords = self._headwords.get(lemma)
        if headwords is None:
            if len(self._headwords) + len(self._unlisted) >= _MAX_KEPT:
                self._headwords, self._unlisted = {}, {}
            lexemes = reversed(self._lexemes.named(lemma))  # those with more tags come later
            headwords = self._headwords[lemma] = [Headword(lexeme) for lexeme in lexemes]
        return headwords

    def _headword(self, lemma: str, sequence: TagSequence) -> Headword:
        return listed_headword(self.named(lemma), sequence) or self.unlisted(lemma, sequence)

    def unlisted(self, lemma: str, sequence: TagSequence) -> Headword:
        """Return a headword for a lemma that the table lacks in this word class."""
        names = (lemma, sequence.word_class, sequence.homograph)
        prior = self._tagset.settings.readings.unlisted_prior if self._lexemes.has_priors else 0.0
        return self._unlisted.setdefault(names, Headword(Lexeme(*names, prior=prior)))

    def headword_and_tags(self, upper: str) -> tuple[Headword, TagSequence]:
        """Read an upper side. The tags of its prefixes are put after those of the lexeme."""
        lemma, tags = split_upper(upper)
        if upper.startswith(lemma):
            sequence = self.sequence(tags)
            return self._headword(lemma, sequence), sequence
        pieces = upper.split(FENCE)
        end = max([at for at in range(0, len(pieces), 2) if pieces[at]])
        leading, tags = tuple(pieces[1:end:2]), tuple(pieces[end + 1 :: 2])
        headword = self._headword(lemma, self.sequence(tags + leading))
        rest, inherent, text = [*leading, *tags], [], ""
        for tag in self.sequence(tags + leading).symbols:
            if text != headword.tags:
                text += tag
                inherent.append(tag)
                rest.remove(tag)
        return headword, self.sequence((*inherent, *rest))

    def read(self, upper: str) -> tuple[Lexeme, TagSequence]:
        """Return the lexeme and the tags of an upper side."""
        headword, sequence = self.headword_and_tags(upper)
        return headword.lexeme, sequence
