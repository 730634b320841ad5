"""Analysis and generation with one compiled grammar."""

import os
from collections.abc import Iterable
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

from oefst.entries import Entries
from oefst.errors import OptionError, did_you_mean
from oefst.generator import Generator
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import is_tag
from oefst.paradigms import Paradigm, lay_out
from oefst.query import Query, QueryReader, read_word
from oefst.reader import Reader, ranked
from oefst.readings import Analysis, Form
from oefst.unknown import FALLBACKS
from oefst.unknown.ending import guesses

if TYPE_CHECKING:
    from oefst.tagger.tagger import Tagged, Tagger

DEFAULT_LIMIT = 20
_DEAREST_VARIANT = 9.0


class Analyser:
    """A compiled grammar, ready for lookup. `oefst.load` returns one. Threads may share it."""

    def __init__(self, morphology: Morphology, model_path: Path | None = None) -> None:
        self.morphology = morphology
        self.model_path = model_path
        """The tagger's model that goes with the grammar, if there is one."""
        self._entries = Entries(morphology)
        self._readers: dict[tuple[bool, str | None], Reader] = {}
        self._taggers: dict[tuple[bool, bool, str | None], Tagger] = {}

    def __reduce__(self) -> tuple[type["Analyser"], tuple[Morphology, Path | None]]:
        return Analyser, (self.morphology, self.model_path)

    @cached_property
    def dialects(self) -> tuple[str, ...]:
        """The dialects and periods that the grammar's filters name."""
        names = {dialect for filter_ in self.morphology.filters for dialect in filter_.dialects}
        return tuple(sorted(names, key=str.lower))

    def check_dialect(self, name: str | None) -> str | None:
        """The grammar's own spelling of a dialect's name. Raises OptionError if it has no such."""
        known = {dialect.lower(): dialect for dialect in self.dialects}
        if name is not None and name.lower() not in known:
            listed = ", ".join(self.dialects) or "none"
            raise OptionError(
                f"no dialect {name}{did_you_mean(name, self.dialects)}; the grammar has {listed}"
            )
        return None if name is None else known[name.lower()]

    def _reader(self, strict: bool = False, dialect: str | None = None) -> Reader:
        if (strict, dialect) not in self._readers:
            if strict and dialect:
                raise OptionError(
                    "strict allows no filters, so no dialect's can be cheaper; give one"
                )
            reader = Reader(self.morphology, self._entries, strict, self.check_dialect(dialect))
            self._readers.setdefault((strict, dialect), reader)
        return self._readers[strict, dialect]

    @cached_property
    def _generator(self) -> Generator:
        return Generator(self._reader())

    @cached_property
    def _queries(self) -> QueryReader:
        tags = set(filter(is_tag, self.morphology.transducer.upper_symbols))
        return QueryReader(tags, self.morphology.tagset)

    def read_query(self, text: str) -> Query:
        """Part a query into its lemma and tags. Raises QueryError."""
        return self._queries.read(text)

    def analyse(
        self, word: str, *, strict: bool = False, dialect: str | None = None, guess: bool = True
    ) -> list[Analysis]:
        """The readings of a word, best first.

        `strict` admits only the standard forms of known words. `dialect` makes the filters of one
        dialect or period cheaper. Without `guess`, a word that the transducer lacks has no reading.
        """
        word, reader = read_word(word), self._reader(strict, dialect)
        analyses = reader.known(word)
        for fallback in FALLBACKS if reader.alphabet.key(word) and guess and not strict else ():
            analyses += fallback(reader, word, analyses)
        return ranked(analyses)

    analyze = analyse

    def forms(
        self,
        query: str,
        *,
        variants: bool = False,
        limit: int = DEFAULT_LIMIT,
        dialect: str | None = None,
        guess: bool = True,
    ) -> list[Form]:
        """What `generate` gives, with each form's tags, weight and source."""
        parsed, reader = self._queries.read(query), self._reader(dialect=dialect)
        found = self._generator.find(parsed, guess=guess)
        if not variants:
            # Homographs that inflect alike would give every form twice.
            forms: dict[tuple[str, str, str], Form] = {}
            for _, form in self._generator.cells(parsed.lemma, found):
                forms.setdefault((form.lemma, form.tags, form.form), form)
            return list(forms.values())
        if limit < 1:
            raise OptionError(f"the limit must be 1 or more, not {limit}")
        spellings, texts = [], set()
        for spelling in self._generator.spellings(found, reader, _DEAREST_VARIANT):
            texts.add(spelling.form)
            if len(texts) > limit:
                break
            spellings.append(spelling)
        cells = self._generator.cells(parsed.lemma, spellings)
        return sorted((cell.form for cell in cells), key=lambda form: form.weight)

    def generate(
        self,
        query: str,
        *,
        variants: bool = False,
        limit: int = DEFAULT_LIMIT,
        dialect: str | None = None,
        guess: bool = True,
    ) -> list[str]:
        """The standard forms that fit a query such as `stān+N+Pl+Dat`, plainest first.

        With `variants`, the likeliest `limit` spellings instead, cheapest first. An unknown lemma
        is inflected by analogy, unless `guess` is false.
        """
        forms = self.forms(query, variants=variants, limit=limit, dialect=dialect, guess=guess)
        return list(dict.fromkeys(form.form for form in forms))

    def spellings(self, query: str, cost: float) -> set[str]:
        """The standard forms that fit a query, and all their spellings that `cost` no more."""
        found = self._generator.find(self._queries.read(query), guess=False)
        return {x.form for x in (*found, *self._generator.spellings(found, self._reader(), cost))}

    def stems(self, word: str) -> set[str]:
        """What is left of a word without each ending that the grammar's guesser knows."""
        return {
            guess.members[0].stem
            for guess in guesses(self._reader(), read_word(word), is_name=False)
        }

    def paradigm(self, lemma: str, *, guess: bool = True) -> list[Paradigm]:
        """The paradigm of each word that has this lemma. Tags may narrow it."""
        query = self._queries.read(lemma)
        # Without length marks, the user may be unable to type them, and gets every homograph.
        found = self._generator.find(
            query, self.morphology.alphabet.marks_length(query.lemma), guess
        )
        cells = self._generator.cells(query.lemma, (f for f in found if f.source != "variant"))
        return [
            lay_out(lexeme, list(own), self.morphology.tagset, query.tags)
            for lexeme, own in groupby(cells, key=lambda cell: cell.form.lexeme)
        ]

    def tagger(
        self,
        *,
        model: str | os.PathLike[str] | None = None,
        context: bool = True,
        strict: bool = False,
        dialect: str | None = None,
    ) -> "Tagger":
        """A tagger with the grammar's own model, another `model`, or with no `context` at all."""
        from oefst.tagger.tagger import Tagger  # lookup alone does not pay for it

        if model:
            return Tagger(self, model, strict=strict, dialect=dialect)
        if (key := (context, strict, dialect)) not in self._taggers:
            own = self.model_path if context else None
            self._taggers.setdefault(key, Tagger(self, own, strict=strict, dialect=dialect))
        return self._taggers[key]

    def tag(
        self,
        text: str | Iterable[str],
        *,
        context: bool = True,
        strict: bool = False,
        dialect: str | None = None,
    ) -> list["Tagged"]:
        """Each token of a text, or of a list of tokens, with its likeliest reading in context."""
        return self.tagger(context=context, strict=strict, dialect=dialect).tag(text)
