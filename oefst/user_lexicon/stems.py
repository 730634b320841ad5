"""The lexc entries of a word that inflects like another."""

from collections.abc import Iterator
from dataclasses import replace

from oefst.compiler.deriving.derivation import Deriver
from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.lexicon import LexcEntry
from oefst.errors import Place, QueryError
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.symbols import VARIANT, homograph_number, is_mark, is_tag, splitter
from oefst.lookup.tagset import tags_in
from oefst.morphology.analogy import common_start
from oefst.morphology.analyser import WordAnalyser
from oefst.user_lexicon.meaning import Wish

Way = tuple[LexcEntry, ...]
"""The entries from the root up to a stem, and the stem's own."""

_VARIANT_WEIGHT = "weight: 1.5"
_LONGEST_ENDING = 5
_LONGEST_PREFIX = 6
_SHORTEST_MEMBER = 3


def _letters(symbols: tuple[str, ...]) -> str:
    return "".join(symbol for symbol in symbols if not is_tag(symbol))


class Stems:
    def __init__(self, deriver: Deriver, analyser: WordAnalyser) -> None:
        self._deriver, self._analyser = deriver, analyser
        self._alphabet, self._symbols = deriver.grammar.alphabet, deriver.grammar.lexicon.symbols
        self._split = splitter(self._symbols)
        self._joint = "-" * ("-" in self._alphabet.boundaries)
        self._walks: dict[Lexeme, dict[Way, Way]] = {}

    def _ways(self, model: Lexeme) -> dict[Way, Way]:
        """Each way to a stem of the model, with an ending that makes its lemma of that stem."""
        if model in self._walks:
            return self._walks[model]
        deriver, own = self._deriver, tags_in(model.tags)
        admitted = next(deriver.grammar.tagset.admissions(own))
        walks: dict[Way, list[Way]] = {}
        for walk in deriver.walks(model.lemma, admitted):
            upper = [symbol for entry in walk for symbol in entry.upper]
            if (
                _letters(tuple(upper)) == model.lemma
                and max(map(homograph_number, upper)) == model.homograph
                and set(own) <= set(upper)
            ):
                end = max(at for at, entry in enumerate(walk, 1) if _letters(entry.upper))
                walks.setdefault(walk[:end], []).append(walk[end:])
        ways = {}
        for way, endings in walks.items():
            cited = (x for x in endings if self._gives(way + x, model.lemma))
            if _letters(way[-1].upper) == model.lemma and (ending := next(cited, None)) is not None:
                ways[way] = ending
        return self._walks.setdefault(model, ways)

    def _gives(self, walk: Way, lemma: str) -> bool:
        plain = self._alphabet.plain
        return any(plain(own.form) == plain(lemma) for own in self._deriver.derive(walk))

    def _members(self, lemma: str, lexeme: Lexeme) -> str:
        """With a boundary before a last member that is a word of its kind, or after a prefix."""
        written = "".join(self._joint if c in self._alphabet.joiners else c for c in lemma)
        if not self._joint or self._joint in written:
            return written
        morphology, key = self._analyser.morphology, self._alphabet.key
        for reading in self._analyser.analyse(lemma.lower()):
            if reading.source == "compound" and reading.lemma == lemma.lower():
                *first, _ = (member.path.standard for member in reading.members)
                start = "".join(first).replace("^", "")
                if lemma.lower().startswith(bare := self._alphabet.without_boundaries(start)):
                    ended = (
                        start if start[-1:] in self._alphabet.boundaries else start + self._joint
                    )
                    return lemma[0] + ended[1:] + lemma[len(bare) :]
        for at in range(1, len(lemma) - _SHORTEST_MEMBER + 1):
            kinds = {tags_in(x.tags)[0] for x in morphology.lexemes.named(lemma[at:]) if x.tags}
            is_prefix = key(lemma[:at]) in self._alphabet.prefixes
            if kinds & set(tags_in(lexeme.tags)) and (is_prefix or at >= _SHORTEST_MEMBER):
                return lemma[:at] + self._joint + lemma[at:]
        for at in range(min(len(lemma), _LONGEST_PREFIX), 1, -1):
            vowels = self._alphabet.nuclei
            is_stem = len(vowels(lemma[at:])) > 1 and not vowels(lemma[at : at + 1])
            if key(lemma[:at]) in self._alphabet.prefixes and is_stem and self._starts(lemma[at:]):
                return lemma[:at] + self._joint + lemma[at:]
        return written

    def _starts(self, word: str) -> bool:
        """Does any lemma start as it does? So for-bling- has a prefix, and forht- has none."""
        return f"\n{word[:_SHORTEST_MEMBER]}".encode() in self._analyser.morphology.lexemes.lines

    def _stems(self, lemma: str, model: str, lower: tuple[str, ...]) -> Iterator[str]:
        """The likeliest first: what is to the lemma as the model's stem is to the model."""
        triggers = "".join(s for s in lower if is_tag(s) and not is_flag(s))
        stem = self._alphabet.without_boundaries(_letters(lower))
        shared = common_start(model, stem)
        if lemma.endswith(ending := model[shared:]):
            yield lemma[: len(lemma) - len(ending)] + stem[shared:] + triggers
        if stem and not stem[shared:] and ending:  # the ending may be spelt otherwise
            for length in range(1, _LONGEST_ENDING + 1):
                yield lemma[:-length] + triggers

    def _spelt(self, word: str) -> str:
        """In the letters that the rules know."""
        plain = self._alphabet.plain
        return "".join(
            c if c in self._alphabet.joiners else plain(c).upper() if c.isupper() else plain(c)
            for c in word
        )

    def _fitted(self, spelling: str, wish: Wish, place: Place) -> Iterator[Way]:
        lexeme, model = wish.lexeme, wish.model
        written = self._members(self._spelt(spelling), lexeme)
        tags = [*tags_in(lexeme.tags), *[f"+Hom{lexeme.homograph}"] * bool(lexeme.homograph)]
        for (*before, entry), ending in self._ways(model).items():
            own = tags_in(model.tags)
            others = [s for s in entry.upper if is_tag(s) and s not in own and not is_mark(s)]
            # A class further on may give the word class, and then the stem must not.
            kept = [tag for tag in tags if set(own) <= set(entry.upper) or is_mark(tag)]
            upper = (*self._split(lexeme.lemma), *kept, *others)
            for stem in self._stems(written, model.lemma, entry.lower):
                flags = tuple(filter(is_flag, entry.lower))
                lower = (*self._split(stem), *flags)
                way = (*before, LexcEntry(upper, lower, entry.continuation, "", place))
                lemma = self._alphabet.without_boundaries(written)
                if self._gives(way + ending, lemma):
                    yield way
                    break

    def ways(self, wish: Wish, place: Place) -> Iterator[Way]:
        """Raises QueryError if the lemma or a variant cannot inflect so."""
        for number, spelling in enumerate(wish.spellings):
            if not number and not wish.is_new:
                continue
            ways = list(self._fitted(spelling, wish, place))
            if not ways:
                raise QueryError(
                    f"{spelling} cannot inflect like {wish.model.lemma}; "
                    "for like, name a regular word that ends as it does"
                )
            for *before, entry in ways:
                if number:
                    marked = (*entry.upper, VARIANT)
                    entry = replace(entry, upper=marked, info=_VARIANT_WEIGHT)
                yield (*before, entry)
