"""This module analyses and generates words with one compiled grammar."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby

from oefst.errors import OptionError, QueryError, did_you_mean
from oefst.files.results import Results
from oefst.lookup.kernel.matches import Match
from oefst.lookup.kernel.upper_sides import UpperSides
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.storage import Morphology
from oefst.lookup.symbols import is_tag
from oefst.lookup.tagset import tags_in
from oefst.lookup.up import UpSearch
from oefst.morphology.dotted import Dotter
from oefst.morphology.english import glossed_as
from oefst.morphology.forms import Cell, Form
from oefst.morphology.generator import GeneratedForm, Generator, prefer_unnumbered_homograph
from oefst.morphology.inflections import Inflection, inflection_of
from oefst.morphology.layout import lay_out
from oefst.morphology.paradigms import Paradigms
from oefst.morphology.parses import describe_cells
from oefst.morphology.queries import Query, QueryParser, check_string, read_word
from oefst.morphology.readings import Reading
from oefst.morphology.recogniser import Recogniser
from oefst.morphology.suggestions import likely_lemmas
from oefst.morphology.unknown import with_fallbacks
from oefst.morphology.unknown.ending import guesses
from oefst.morphology.upper_strings import UpperStrings

DEFAULT_LIMIT = 20
_MAX_QUERY_LENGTH = 1_000


class WordAnalyser:
    """The analyser tells all that a compiled grammar can say of a word. Threads may share it."""

    def __init__(self, morphology: Morphology) -> None:
        self.morphology, self._settings = morphology, morphology.tagset.settings.generation
        self._upper_sides = UpperSides(morphology.tagset, morphology.lexemes)
        self._recognisers: dict[tuple[bool, str | None], Recogniser] = {}

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return WordAnalyser, (self.morphology,)

    @cached_property
    def dialects(self) -> tuple[str, ...]:
        """The dialects and periods that the grammar's filters name."""
        names = {dialect for filter_ in self.morphology.filters for dialect in filter_.dialects}
        return tuple(sorted(names, key=str.lower))

    def check_dialect(self, name: str | None) -> str | None:
        """Return the grammar's spelling of a dialect's name. Raises OptionError if it has none."""
        known = {dialect.lower(): dialect for dialect in self.dialects}
        if name is not None and name.lower() not in known:
            listed = ", ".join(self.dialects) or "none"
            raise OptionError(
                f"no dialect {name}{did_you_mean(name, self.dialects)}; the grammar has {listed}"
            )
        return None if name is None else known[name.lower()]

    def _recogniser(self, strict: bool = False, dialect: str | None = None) -> Recogniser:
        """Return the recogniser for these options, which is made only once. Raises OptionError."""
        if (strict, dialect) not in self._recognisers:
            if strict and dialect:
                raise OptionError(
                    "strict allows no filters, so no dialect's can be cheaper; give one"
                )
            name = self.check_dialect(dialect)
            recogniser = Recogniser(self.morphology, self._upper_sides, self._search, strict, name)
            self._recognisers.setdefault((strict, dialect), recogniser)
        return self._recognisers[strict, dialect]

    @cached_property
    def _search(self) -> UpSearch:
        return UpSearch(self.morphology, self._upper_sides)

    @cached_property
    def _generator(self) -> Generator:
        return Generator(self._recogniser())

    @cached_property
    def _queries(self) -> QueryParser:
        tags = set(filter(is_tag, self.morphology.transducer.upper_symbols))
        return QueryParser(tags, self.morphology.tagset)

    @cached_property
    def dotter(self) -> Dotter:
        """The object that puts dots on the palatals of this grammar's words."""
        return Dotter(self.morphology, lambda word: self.analyse(word, guess=False))

    def read_query(self, text: str) -> Query:
        """Part a query into its lemma and tags. Raises QueryError."""
        return self._queries.read(text)

    def as_queries(self, words: Sequence[str]) -> list[str]:
        """Return the words of a command line, with each that names a tag joined to its lemma."""
        queries: list[str] = []
        for word in words:
            is_lemma = not word[:1].isupper() and self.morphology.lexemes.named(word)
            if queries and (word[:1] == "+" or (self._queries.is_tag_name(word) and not is_lemma)):
                queries[-1] += f"+{word.lstrip('+')}"
            else:
                queries.append(word)
        return queries

    def analyse(
        self,
        word: str,
        *,
        strict: bool = False,
        dialect: str | None = None,
        guess: bool = True,
        dots: bool = False,
    ) -> Results[Reading]:
        """Return the readings of a word, best first.

        `strict` admits only the standard forms of known words. `dialect` makes the filters of one
        dialect or period cheaper. Without `guess`, a word that the transducer lacks has no reading.
        With `dots`, here and below, palatals have their dots: ċēosan, dæġ.
        """
        recogniser, matches = self.matches(word, strict, dialect, guess)
        readings = recogniser.readings(matches)
        return Results(map(self.dotter.reading, readings) if dots else readings)

    def matches(
        self, word: str, strict: bool, dialect: str | None, guess: bool = True
    ) -> tuple[Recogniser, list[Match]]:
        """Return the recogniser for these options, and its matches for a word, best first."""
        word, recogniser = read_word(word), self._recogniser(strict, dialect)
        key = recogniser.alphabet.key(word)
        matches = recogniser.known(word, key)
        if key and guess and not strict:
            matches = with_fallbacks(recogniser, word, key, matches)
        return recogniser, recogniser.ranked(matches)

    analyze = analyse

    @cached_property
    def _upper_strings(self) -> UpperStrings:
        return UpperStrings(self._recogniser())

    def _lemma_and_forms(self, query: str, guess: bool) -> tuple[str, list[GeneratedForm]]:
        """Return the lemma that a query gives, and its forms."""
        check_string(query)
        text = unicodedata.normalize("NFC", query).strip()[:_MAX_QUERY_LENGTH]
        strings = self._upper_strings
        if strings.is_irregular(text) and (forms := strings.find(text)):
            return forms[0].lexeme.lemma, forms
        try:
            parsed = self._queries.read(query)
        except QueryError:
            if forms := strings.find(text):
                return forms[0].lexeme.lemma, forms
            raise
        return parsed.lemma, prefer_unnumbered_homograph(self._generator.find(parsed, guess=guess))

    def forms_of_upper(self, upper: str) -> Results[Form]:
        """Return the standard forms whose upper side is this string, with no tag left out."""
        forms = self._upper_strings.find(unicodedata.normalize("NFC", upper)[:_MAX_QUERY_LENGTH])
        return Results(cell.form for cell in self._generator.cells(upper, forms))

    def forms(
        self,
        query: str,
        *,
        variants: bool = False,
        limit: int = DEFAULT_LIMIT,
        dialect: str | None = None,
        guess: bool = True,
        dots: bool = False,
    ) -> Results[Form]:
        """Return what `generate` gives, with each form's tags, weight and source."""
        if dots:
            plain = self.forms(query, variants=variants, limit=limit, dialect=dialect, guess=guess)
            usual = {(x.lexeme, x.tags): x.form for x in self.forms(query, guess=guess)[::-1]}
            dotted = []
            for form in plain:
                cell_form = usual.get((form.lexeme, form.tags), "")
                dotted.append(self.dotter.form(form, cell_form if form.source == "variant" else ""))
            return Results(dotted)
        recogniser = self._recogniser(dialect=dialect)
        lemma, standard = self._lemma_and_forms(query, guess)
        if not variants:
            # Homographs that inflect alike would give every form twice.
            forms: dict[tuple[str, str, str], Form] = {}
            for _, form in self._generator.cells(lemma, standard):
                forms.setdefault((form.lemma, form.tags, form.form), form)
            return Results(forms.values())
        if limit < 1:
            raise OptionError(f"the limit must be 1 or more, not {limit}")
        spellings, texts = [], set()
        max_weight = self._settings.max_variant_spelling
        for spelling in self._generator.spellings(standard, recogniser, max_weight):
            texts.add(spelling.form)
            if len(texts) > limit:
                break
            spellings.append(spelling)
        cells = self._generator.cells(lemma, spellings)
        return Results(sorted((cell.form for cell in cells), key=lambda form: form.weight))

    def generate(
        self,
        query: str,
        *,
        variants: bool = False,
        limit: int = DEFAULT_LIMIT,
        dialect: str | None = None,
        guess: bool = True,
        dots: bool = False,
    ) -> list[str]:
        """Return the standard forms that fit a query such as `stān+N+Pl+Dat`, plainest first.

        With `variants`, the likeliest `limit` spellings instead, cheapest first. An unknown lemma
        is inflected by analogy, unless `guess` is false.
        """
        forms = self.forms(
            query, variants=variants, limit=limit, dialect=dialect, guess=guess, dots=dots
        )
        return list(dict.fromkeys(form.form for form in forms))

    def spellings(self, query: str, cost: float) -> set[str]:
        """Return the standard forms that fit a query, and their spellings that `cost` no more."""
        standard = self._generator.find(self._queries.read(query), guess=False)
        spellings = self._generator.spellings(standard, self._recogniser(), cost)
        return {generated.form for generated in (*standard, *spellings)}

    def stems(self, word: str) -> set[str]:
        """Return what is left of a word without each ending that the grammar's guesser knows."""
        return {guess.stem for guess in guesses(self._recogniser(), read_word(word), is_name=False)}

    def paradigm(self, lemma: str, *, guess: bool = True, dots: bool = False) -> Paradigms:
        """Return the paradigm of each word that has this lemma, or else this form.

        Tags may narrow it. A lemma that is spelt exactly gets no word that is spelt otherwise.
        """
        query, tagset = self._queries.read(lemma), self.morphology.tagset
        # The user may be unable to type length marks, and gets every lemma that differs in them.
        is_marked = self.morphology.alphabet.marks_length(query.lemma)
        forms = self._generator.find(query, is_marked, guess=False)
        forms = [x for x in forms if x.lexeme.lemma == query.lemma] or forms
        key = self.morphology.alphabet.key
        is_lemma = any(key(x.lexeme.lemma) == key(query.lemma) for x in forms)
        as_form = {} if is_lemma else self._lexemes_of_form(query)
        forms = forms or [x for lexeme in as_form for x in self._generator.of(lexeme, query.tags)]
        if guess and not forms:
            forms = self._generator.find(query, is_marked)
        cells = self._generator.cells(query.lemma, (f for f in forms if f.source != "variant"))
        paradigms = [
            lay_out(lexeme, list(map(self._dotted, group) if dots else group), tagset, query.tags)
            for lexeme, group in groupby(cells, key=lambda cell: cell.form.lexeme)
        ]
        for at, paradigm in enumerate(paradigms):
            if parse := describe_cells(as_form.get(paradigm.lexeme, ()), paradigm.lexeme, tagset):
                asked = f"{query.lemma} is {parse} of {paradigm.lemma}"
                paradigms[at] = replace(paradigm, asked=asked)
        order = list(as_form)
        paradigms.sort(key=lambda x: order.index(x.lexeme) if x.lexeme in order else 0)
        if dots:
            paradigms = [replace(x, lexeme=self.dotter.lexeme(x.lexeme)) for x in paradigms]
        return Paradigms(paradigms)

    def _dotted(self, cell: Cell) -> Cell:
        return cell._replace(form=self.dotter.form(cell.form))

    def inflection(self, lexeme: Lexeme, *, dots: bool = False) -> Inflection:
        """Return a lexeme's declension or conjugation, with its principal parts if it has any."""

        def forms(tags: str) -> list[str]:
            generated = self._generator.of(lexeme, tuple(tags_in(tags)))
            cells = self._generator.cells(lexeme.lemma, generated)
            return [cell.form.form for cell in cells if cell.form.tags == lexeme.tags + tags]

        inflection = inflection_of(lexeme, forms, self.morphology.tagset)
        return self.dotter.inflection(inflection, lexeme) if dots else inflection

    def english(self, word: str, *, phrases: bool = False, dots: bool = False) -> Results[Lexeme]:
        """Return the words that have this English one as a sense, commonest first.

        Those that have it only inside a phrase follow with `phrases`, or if there are no others.
        """
        lexemes = glossed_as(read_word(word), self.morphology.lexemes, phrases)
        return Results(map(self.dotter.lexeme, lexemes) if dots else lexemes)

    def suggestions(self, query: str) -> list[str]:
        """Return the lemmas that may have been meant, if the query's is not in the lexicon."""
        if self._lemma_and_forms(query, guess=False)[1]:
            return []
        parsed = self._queries.read(query)
        return likely_lemmas(parsed, self.analyse(parsed.lemma), self.morphology)

    def _lexemes_of_form(self, query: Query) -> dict[Lexeme, list[str]]:
        """Return the likeliest lexemes of which the query's lemma is a form, with their cells."""
        if query.homograph:
            return {}
        matches = self._generator.known(query.lemma)
        cells: dict[Lexeme, list[str]] = {}
        for match in matches:
            is_close = match.weight <= matches[0].weight + self._settings.lemma_margin
            if (is_close or match.lexeme in cells) and match.source == matches[0].source:
                cells.setdefault(match.lexeme, []).append(match.sequence.text)
        return cells
