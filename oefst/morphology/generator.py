"""This module generates the forms of a lemma: a known one, a variant spelling or a new word."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from oefst.compat.former_names import formerly_named
from oefst.lookup.kernel.matches import Match
from oefst.lookup.kernel.upper_sides import TagSequence
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.paths import Path
from oefst.lookup.symbols import is_variant_mark
from oefst.lookup.tagset import WORD_CLASS, tags_in
from oefst.morphology.analogy import RhymeIndex, common_ending, common_start
from oefst.morphology.forms import Cell, Form
from oefst.morphology.queries import Query
from oefst.morphology.recogniser import Recogniser

_MODELS_TRIED = 8  # for analogy, before an unknown lemma is given up


class GeneratedForm(NamedTuple):
    """A generated form keeps the path that it has, or that its model has."""

    lexeme: Lexeme
    sequence: TagSequence
    form: str
    weight: float
    source: str
    path: Path


def prefer_unnumbered_homograph(forms: list[GeneratedForm]) -> list[GeneratedForm]:
    """Drop the forms of numbered homographs where a word of the same name has no number."""
    plain = {(x.lexeme.lemma, x.lexeme.tags) for x in forms if not x.lexeme.homograph}
    return [
        x for x in forms if not x.lexeme.homograph or (x.lexeme.lemma, x.lexeme.tags) not in plain
    ]


class Generator:
    """The generator finds the forms that fit a query, and sorts them into cells."""

    def __init__(self, recogniser: Recogniser) -> None:
        self._recogniser = recogniser
        self._alphabet = recogniser.alphabet
        self._tagset, self._settings = recogniser.morphology.tagset, recogniser.settings.generation

    @cached_property
    def _rhymes(self) -> RhymeIndex:
        return RhymeIndex(self._recogniser.morphology.lexemes, self._alphabet)

    def standard(self, query: Query) -> list[GeneratedForm]:
        """Return the standard forms of the lemma as spelt, in the cells that the query asks for."""
        tries = (self._admitted(query, admits) for admits in self._tagset.admissions(query.tags))
        return next(filter(None, tries), [])

    def _admitted(self, query: Query, admits: Callable[[str], bool]) -> list[GeneratedForm]:
        """Return the standard forms that fit the query and have only tags that it `admits`."""
        forms = []
        for path in self._recogniser.down.forms(query.lemma, admits):
            lexeme, sequence = self._recogniser.upper_sides.read(path.upper)
            is_wanted = query.homograph in (0, sequence.homograph)
            if is_wanted and self._tagset.fits(sequence.symbols, query.tags):
                # Of two spellings that are equally good, such as burh and burg, the lemma's leads.
                is_cited = path.form == lexeme.lemma and path.weight <= self._settings.cited_form
                weight = 0.0 if is_cited or path.form in lexeme.usual else path.weight
                forms.append(GeneratedForm(lexeme, sequence, path.form, weight, "lexicon", path))
        return forms

    def of(self, lexeme: Lexeme, tags: tuple[str, ...]) -> list[GeneratedForm]:
        """Return the standard forms of one lexeme that have these tags."""
        return [x for x in self.standard(Query(lexeme.lemma, tags)) if x.lexeme == lexeme]

    def known(self, word: str) -> list[Match]:
        """Return the matches that a word has in a likely spelling, best first."""
        matches = self._recogniser.ranked(self._recogniser.known(word, self._alphabet.key(word)))
        return [match for match in matches if match.spelling <= self._settings.max_lemma_spelling]

    def _as_formerly(self, query: Query) -> list[GeneratedForm]:
        """Return the forms of the words that a past release called so, unless a current one is."""
        if self._is_lemma(query):
            return []
        forms = []
        for lexeme, former_tags in formerly_named(query, self._recogniser.morphology):
            tags = [tag for tag in query.tags if tag not in former_tags]
            # A lemma that was really a participle or a comparative still means those forms alone.
            matches = [match for match in self.known(query.lemma) if match.lexeme == lexeme]
            carried = self._carried(matches[0].sequence, query) if matches else []
            standard = self.of(lexeme, (*tags, *carried)) or self.of(lexeme, tuple(tags))
            forms += standard + (self._as_given(standard, query.lemma) if not carried else [])
        return forms

    def _carried(self, sequence: TagSequence, query: Query) -> list[str]:
        """Return the tags that a cited form hands on, as nabban does its negative to habban."""
        carried = self._tagset.settings.citation.carried
        asked = {self._tagset.category(tag) for tag in query.tags}
        return [
            tag
            for tag in sequence.symbols
            if tag in carried and self._tagset.category(tag) not in asked
        ]

    def _as_cited(self, query: Query) -> list[GeneratedForm]:
        """Return the forms of the word that the query names by a citation form, in any spelling."""
        citation = self._tagset.settings.citation
        for match in self.known(query.lemma):
            lexeme, sequence = match.lexeme, match.sequence
            has_citation_tag = not set(citation.tags).isdisjoint(sequence.symbols)
            path = self._recogniser.search.path(match)
            is_lemma = self._alphabet.without_boundaries(path.standard) == lexeme.lemma
            if not (sequence.text == lexeme.tags or has_citation_tag or is_lemma):
                continue
            if forms := self.of(lexeme, (*query.tags, *self._carried(sequence, query))):
                if match.source == "variant":
                    return forms + self._as_given(forms, query.lemma)
                return forms
        return []

    def _respelt(self, model: list[GeneratedForm], lemma: str) -> Iterator[GeneratedForm]:
        """Yield the model's forms, with the start of its lemma replaced by that of `lemma`."""
        base = model[0].lexeme.lemma
        keys = self._alphabet.letter_keys
        shared = common_ending(keys(base), keys(lemma)) if len(keys(lemma)) == len(lemma) else 0
        old, new = base[: len(base) - shared], lemma[: len(lemma) - shared]
        ending, given = base[len(old) :], lemma[len(new) :]
        for generated in model:
            if (at := generated.form.find(old)) == 0 or (at > 0 and not old):
                rest = generated.form[len(old) :]
                if not old and not self._alphabet.key(rest).startswith(keys(base)[0]):
                    continue
                # Where the form keeps the lemma's letters, the user's spelling of them stays.
                same = common_start(rest, ending)
                yield generated._replace(form=new + given[:same] + rest[same:])
            elif at > 0:  # after a prefix that inflection adds
                yield generated._replace(form=generated.form.replace(old, new, 1))

    def _as_given(self, standard: list[GeneratedForm], lemma: str) -> list[GeneratedForm]:
        """Return the usual form of each cell once more, with the stem as the user spells it."""
        usual = [x for x in standard if x.weight <= self._settings.usual_form]
        if not usual:
            return []
        keys = {(x.sequence.text, self._alphabet.key(x.form)) for x in standard}
        return [
            respelt._replace(source="variant")
            for respelt in self._respelt(usual, self._written(lemma))
            if (respelt.sequence.text, self._alphabet.key(respelt.form)) not in keys
        ]

    def _written(self, lemma: str) -> str:
        """Return a lemma in letters of their usual shapes, keeping an initial capital."""
        plain = self._alphabet.plain(lemma)
        return plain.capitalize() if lemma[0].isupper() else plain

    def _by_analogy(self, query: Query) -> list[GeneratedForm]:
        """Inflect an unknown lemma like the first rhyme whose every cell can be respelt for it."""
        if not self._alphabet.key(query.lemma).isalpha() or query.homograph:
            return []
        lemma = self._written(query.lemma)
        word_class = [tag for tag in query.tags if self._tagset.category(tag) == WORD_CLASS]
        inherent = [tag for tag in query.tags if tag in self._inherent_tags(word_class)]
        for model in self._rhymes.models(lemma, word_class + inherent)[:_MODELS_TRIED]:
            forms = self.of(model, query.tags)
            respelt = list(self._respelt(forms, lemma)) if forms else []
            if forms and {x.sequence.text for x in respelt} == {x.sequence.text for x in forms}:
                if lemma.endswith(model.lemma):
                    lexeme = Lexeme(lemma, model.tags, model=model.lemma, basis="last part")
                else:
                    lexeme = Lexeme(lemma, model.tags, model=model.model, basis="ending")
                return [x._replace(lexeme=lexeme, source="guess") for x in respelt]
        return []

    def _inherent_tags(self, word_class: list[str]) -> set[str]:
        """Return the tags that belong to a lemma and not to a cell, as a noun's gender does."""
        return {
            tag
            for tags in self._rhymes.tag_strings
            for tag in tags_in(tags)[1:]
            if word_class and tags.startswith(f"{word_class[0]}+")
        }

    def _misfit(self, given: str, lemma: str) -> tuple[float, bool]:
        """Return a sort key for how far a lemma is from the one given: in vowels, then in case."""
        return self._alphabet.fit.misfit(given, lemma), given[:1].isupper() != lemma[:1].isupper()

    def find(
        self, query: Query, best_spelt: bool = True, guess: bool = True
    ) -> list[GeneratedForm]:
        """Return the forms that fit a query, trying in turn each way to understand its lemma.

        That may be a current lemma, a former one, a citation form or, with `guess`, a new word.
        With `best_spelt`, only the lemmas that are spelt most like the one given count.
        """
        if not self._alphabet.key(query.lemma):
            return []
        forms = self.standard(query)
        misfits = {x.lexeme.lemma: self._misfit(query.lemma, x.lexeme.lemma) for x in forms}
        if best_spelt and query.lemma not in misfits and self._is_lemma(query):
            return []  # wesan has no past participle, though wēsan has
        # Length marks that no current lemma has may be those of a former one.
        is_misfit = query.lemma not in misfits and self._alphabet.marks_length(query.lemma)
        if (is_misfit or not forms) and (former := self._as_formerly(query)):
            return former
        if not forms:
            has_class = any(self._tagset.category(tag) == WORD_CLASS for tag in query.tags)
            if self._recogniser.morphology.lexemes.named(query.lemma) and not has_class:
                return []
            return self._as_cited(query) or (self._by_analogy(query) if guess else [])
        least = min(misfits.values())
        return [x for x in forms if not best_spelt or misfits[x.lexeme.lemma] == least]

    def _is_lemma(self, query: Query) -> bool:
        """Tell whether a lemma is spelt just so, with the query's word class and gender."""
        asked = {self._tagset.category(tag): tag for tag in query.tags}
        return WORD_CLASS in asked and any(
            all(asked.get(self._tagset.category(tag), tag) == tag for tag in tags_in(lexeme.tags))
            for lexeme in self._recogniser.morphology.lexemes.named(query.lemma)
            if lexeme.tags and query.homograph in (0, lexeme.homograph)
        )

    def spellings(
        self, standard: list[GeneratedForm], recogniser: Recogniser, max_weight: float
    ) -> Iterator[GeneratedForm]:
        """Yield each spelling of the cells that these forms fill, cheapest first."""
        yield from (x for x in standard if x.source == "guess")
        cells = {x.path.upper: x for x in standard if x.source == "lexicon"}
        for path in recogniser.down.spellings(cells, recogniser.weights, max_weight):
            is_variant = any(label.filter or is_variant_mark(label.upper) for label in path.labels)
            source = "variant" if is_variant else "lexicon"
            generated = cells[path.upper]
            yield generated._replace(form=path.form, weight=path.weight, source=source, path=path)

    def cells(self, given: str, forms: Iterable[GeneratedForm]) -> list[Cell]:
        """Sort forms by lexeme and then by cell. The spelling that was given leads its cell."""
        order, max_usual = cache(self._tagset.order), self._settings.usual_form

        def rank(generated: GeneratedForm) -> tuple[object, ...]:
            lexeme, sequence, text, weight, source, _ = generated
            of_lexeme = (lexeme.prior, lexeme.lemma, lexeme.homograph, lexeme.tags)
            is_as_given = source == "variant" and weight <= max_usual
            is_usual = text in (lexeme.lemma, *lexeme.usual)
            in_cell = (not is_as_given, weight, not is_usual, text)
            return self._misfit(given, lexeme.lemma), of_lexeme, order(sequence.symbols), in_cell

        cells: dict[tuple[Lexeme, str, str], Cell] = {}
        for lexeme, sequence, text, weight, source, path in sorted(forms, key=rank):
            filters = path.filters if source == "variant" else ()
            form = Form(
                text, lexeme.lemma, sequence.text, round(weight, 2), lexeme, source, filters
            )
            cells.setdefault((lexeme, sequence.text, text), Cell(sequence.symbols, form))
        return list(cells.values())
