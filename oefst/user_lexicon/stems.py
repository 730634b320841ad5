"""This module makes the lexc entries of a word that inflects like another."""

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
from oefst.user_lexicon.meaning import Request

LexcPath = tuple[LexcEntry, ...]
"""A run of lexc entries: from the root up to and including a stem, or the ending after it."""

_VARIANT_WEIGHT = "weight: 1.5"
_MAX_ENDING, _MAX_PREFIX, _MIN_MEMBER = 5, 6, 3  # in letters


def _letters(symbols: tuple[str, ...]) -> str:
    return "".join(symbol for symbol in symbols if not is_tag(symbol))


class StemBuilder:
    """The stem builder makes a word's stems by analogy with those of its model word."""

    def __init__(self, deriver: Deriver, analyser: WordAnalyser) -> None:
        self._deriver, self._analyser = deriver, analyser
        self._alphabet, self._symbols = deriver.grammar.alphabet, deriver.grammar.lexicon.symbols
        self._split = splitter(self._symbols)
        self._boundary = "-" if "-" in self._alphabet.boundaries else ""
        self._paths_by_model: dict[Lexeme, dict[LexcPath, LexcPath]] = {}

    def _model_paths(self, model: Lexeme) -> dict[LexcPath, LexcPath]:
        """Map each path to a stem of the model to an ending that makes the lemma of that stem."""
        if model in self._paths_by_model:
            return self._paths_by_model[model]
        deriver, model_tags = self._deriver, tags_in(model.tags)
        admitted = next(deriver.grammar.tagset.admissions(model_tags))
        endings_by_path: dict[LexcPath, list[LexcPath]] = {}
        for walk in deriver.walks(model.lemma, admitted):
            upper = [symbol for entry in walk for symbol in entry.upper]
            if (
                _letters(tuple(upper)) == model.lemma
                and max(map(homograph_number, upper)) == model.homograph
                and set(model_tags) <= set(upper)
            ):
                end = max(at for at, entry in enumerate(walk, 1) if _letters(entry.upper))
                endings_by_path.setdefault(walk[:end], []).append(walk[end:])
        paths = {}
        for path, endings in endings_by_path.items():
            if _letters(path[-1].upper) != model.lemma:
                continue
            for ending in endings:
                if self._gives(path + ending, model.lemma):
                    paths[path] = ending
                    break
        return self._paths_by_model.setdefault(model, paths)

    def _gives(self, walk: LexcPath, lemma: str) -> bool:
        """Tell whether the rules derive `lemma` from a whole path through the lexicon."""
        plain = self._alphabet.plain
        return any(plain(derived.form) == plain(lemma) for derived in self._deriver.derive(walk))

    def _segmented(self, lemma: str, lexeme: Lexeme) -> str:
        """Put a boundary before a last member that is a word of its class, or after a prefix."""
        written = "".join(self._boundary if c in self._alphabet.joiners else c for c in lemma)
        if not self._boundary or self._boundary in written:
            return written
        morphology, key = self._analyser.morphology, self._alphabet.key
        for reading in self._analyser.analyse(lemma.lower()):
            if reading.source == "compound" and reading.lemma == lemma.lower():
                *first, _ = (member.path.standard for member in reading.members)
                start = "".join(first).replace("^", "")
                if lemma.lower().startswith(bare := self._alphabet.without_boundaries(start)):
                    if start[-1:] not in self._alphabet.boundaries:
                        start += self._boundary
                    return lemma[0] + start[1:] + lemma[len(bare) :]
        for at in range(1, len(lemma) - _MIN_MEMBER + 1):
            kinds = {tags_in(x.tags)[0] for x in morphology.lexemes.named(lemma[at:]) if x.tags}
            is_prefix = key(lemma[:at]) in self._alphabet.prefixes
            if kinds & set(tags_in(lexeme.tags)) and (is_prefix or at >= _MIN_MEMBER):
                return lemma[:at] + self._boundary + lemma[at:]
        for at in range(min(len(lemma), _MAX_PREFIX), 1, -1):
            vowels = self._alphabet.nuclei
            is_stem = len(vowels(lemma[at:])) > 1 and not vowels(lemma[at : at + 1])
            is_prefix = key(lemma[:at]) in self._alphabet.prefixes
            if is_prefix and is_stem and self._starts_like_a_lemma(lemma[at:]):
                return lemma[:at] + self._boundary + lemma[at:]
        return written

    def _starts_like_a_lemma(self, word: str) -> bool:
        """Tell whether any lemma starts as `word` does: for-bling- has a prefix, forht- none."""
        return f"\n{word[:_MIN_MEMBER]}".encode() in self._analyser.morphology.lexemes.lines

    def _candidate_stems(self, lemma: str, model: str, lower: tuple[str, ...]) -> Iterator[str]:
        """Yield stems that are to the lemma as the model's is to the model, likeliest first."""
        triggers = "".join(s for s in lower if is_tag(s) and not is_flag(s))
        stem = self._alphabet.without_boundaries(_letters(lower))
        shared = common_start(model, stem)
        if lemma.endswith(ending := model[shared:]):
            yield lemma[: len(lemma) - len(ending)] + stem[shared:] + triggers
        if stem and not stem[shared:] and ending:  # the ending may be spelt otherwise
            for length in range(1, _MAX_ENDING + 1):
                yield lemma[:-length] + triggers

    def _respelt(self, word: str) -> str:
        """Respell a word in the letters that the rules know, keeping its capitals and joiners."""
        plain = self._alphabet.plain
        return "".join(
            c if c in self._alphabet.joiners else plain(c).upper() if c.isupper() else plain(c)
            for c in word
        )

    def _spelling_paths(self, spelling: str, request: Request, place: Place) -> Iterator[LexcPath]:
        """Yield each path of the model with a new stem, if one of them derives `spelling`."""
        lexeme, model = request.lexeme, request.model
        written = self._segmented(self._respelt(spelling), lexeme)
        tags, model_tags = list(tags_in(lexeme.tags)), tags_in(model.tags)
        if lexeme.homograph:
            tags.append(f"+Hom{lexeme.homograph}")
        for (*before, entry), ending in self._model_paths(model).items():
            extra = [s for s in entry.upper if is_tag(s) and s not in model_tags and not is_mark(s)]
            # A class further on may give the word class, and then the stem must not.
            kept = [tag for tag in tags if set(model_tags) <= set(entry.upper) or is_mark(tag)]
            upper = (*self._split(lexeme.lemma), *kept, *extra)
            for stem in self._candidate_stems(written, model.lemma, entry.lower):
                flags = tuple(filter(is_flag, entry.lower))
                lower = (*self._split(stem), *flags)
                path = (*before, LexcEntry(upper, lower, entry.continuation, "", place))
                lemma = self._alphabet.without_boundaries(written)
                if self._gives(path + ending, lemma):
                    yield path
                    break

    def paths(self, request: Request, place: Place) -> Iterator[LexcPath]:
        """Yield the paths to the stems of a new lemma and of its variants.

        Raises QueryError if one of them cannot inflect like the model.
        """
        for number, spelling in enumerate(request.spellings):
            is_variant = number > 0
            if not is_variant and not request.is_new:
                continue
            paths = list(self._spelling_paths(spelling, request, place))
            if not paths:
                raise QueryError(
                    f"{spelling} cannot inflect like {request.model.lemma}; "
                    "for like, name a regular word that ends as it does"
                )
            for *before, entry in paths:
                if is_variant:
                    marked = (*entry.upper, VARIANT)
                    entry = replace(entry, upper=marked, info=_VARIANT_WEIGHT)
                yield (*before, entry)
