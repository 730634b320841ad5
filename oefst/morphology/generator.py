"""The forms that fit a query: of a known lemma, of its variant spelling, or by analogy."""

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
from oefst.morphology.analogy import Rhymes, common_ending, common_start
from oefst.morphology.forms import Cell, Form
from oefst.morphology.queries import Query
from oefst.morphology.recogniser import Recogniser

_MODELS_TRIED = 8


class GeneratedForm(NamedTuple):
    """One form, with the path that it has or that its model has."""

    lexeme: Lexeme
    sequence: TagSequence
    form: str
    weight: float
    source: str
    path: Path


def prefer_unnumbered_homograph(found: list[GeneratedForm]) -> list[GeneratedForm]:
    """A word that has no number keeps its name for itself, beside homographs that have one."""
    plain = {(x.lexeme.lemma, x.lexeme.tags) for x in found if not x.lexeme.homograph}
    return [
        x for x in found if not x.lexeme.homograph or (x.lexeme.lemma, x.lexeme.tags) not in plain
    ]


class Generator:
    def __init__(self, recogniser: Recogniser) -> None:
        self._recogniser = recogniser
        self._alphabet = recogniser.alphabet
        self._tagset, self._settings = recogniser.morphology.tagset, recogniser.settings.generation

    @cached_property
    def _rhymes(self) -> Rhymes:
        return Rhymes(self._recogniser.morphology.lexemes, self._alphabet)

    def standard(self, query: Query) -> list[GeneratedForm]:
        """The standard forms of the lemma as spelt, in the cells that the query asks for."""
        tries = (self._admitted(query, admits) for admits in self._tagset.admissions(query.tags))
        return next(filter(None, tries), [])

    def _admitted(self, query: Query, admits: Callable[[str], bool]) -> list[GeneratedForm]:
        found = []
        for path in self._recogniser.down.forms(query.lemma, admits):
            lexeme, sequence = self._recogniser.upper_sides.read(path.upper)
            if self._tagset.fits(sequence.symbols, query.tags) and query.homograph in (
                0,
                sequence.homograph,
            ):
                # Of two spellings that are equally good, such as burh and burg, the lemma's leads.
                is_cited = path.form == lexeme.lemma and path.weight <= self._settings.cited_form
                weight = 0.0 if is_cited or path.form in lexeme.usual else path.weight
                found.append(GeneratedForm(lexeme, sequence, path.form, weight, "lexicon", path))
        return found

    def of(self, lexeme: Lexeme, tags: tuple[str, ...]) -> list[GeneratedForm]:
        return [
            found for found in self.standard(Query(lexeme.lemma, tags)) if found.lexeme == lexeme
        ]

    def known(self, word: str) -> list[Match]:
        """What the word may be a form of, in a likely spelling."""
        matches = self._recogniser.ranked(self._recogniser.known(word, self._alphabet.key(word)))
        return [match for match in matches if match.spelling <= self._settings.max_lemma_spelling]

    def _as_formerly(self, query: Query) -> list[GeneratedForm]:
        """The forms of the words that an earlier release called so, unless a current one is."""
        if self._is_lemma(query):
            return []
        found = []
        for lexeme, old in formerly_named(query, self._recogniser.morphology):
            tags = [tag for tag in query.tags if tag not in old]
            # A lemma that was really a participle or a comparative still means those forms alone.
            own_forms = [match for match in self.known(query.lemma) if match.lexeme == lexeme]
            carried = self._carried(own_forms[0].sequence, query) if own_forms else []
            own = self.of(lexeme, (*tags, *carried)) or self.of(lexeme, tuple(tags))
            found += own + (self._as_given(own, query.lemma) if not carried else [])
        return found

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
        """The forms of the word of which the query's lemma is a citation form, in any spelling."""
        citation = self._tagset.settings.citation
        for match in self.known(query.lemma):
            lexeme, sequence = match.lexeme, match.sequence
            is_cited = sequence.text == lexeme.tags or not set(citation.tags).isdisjoint(
                sequence.symbols
            )
            standard = self._alphabet.without_boundaries(
                self._recogniser.search.path(match).standard
            )
            if not (is_cited or standard == lexeme.lemma):
                continue
            if found := self.of(lexeme, (*query.tags, *self._carried(sequence, query))):
                return found + (
                    self._as_given(found, query.lemma) if match.source == "variant" else []
                )
        return []

    def _respelt(self, model: list[GeneratedForm], lemma: str) -> Iterator[GeneratedForm]:
        """The model's forms, starting as `lemma` does where they start as their own lemma does."""
        own = model[0].lexeme.lemma
        keys = self._alphabet.letter_keys
        shared = common_ending(keys(own), keys(lemma)) if len(keys(lemma)) == len(lemma) else 0
        old, new = own[: len(own) - shared], lemma[: len(lemma) - shared]
        ending, given = own[len(old) :], lemma[len(new) :]
        for found in model:
            if (at := found.form.find(old)) == 0 or (at > 0 and not old):
                rest = found.form[len(old) :]
                if not old and not self._alphabet.key(rest).startswith(keys(own)[0]):
                    continue
                # Where the form keeps the lemma's letters, the user's spelling of them stays.
                same = common_start(rest, ending)
                yield found._replace(form=new + given[:same] + rest[same:])
            elif at > 0:  # after a prefix that inflection adds
                yield found._replace(form=found.form[:at] + new + found.form[at + len(old) :])

    def _as_given(self, standard: list[GeneratedForm], lemma: str) -> list[GeneratedForm]:
        """The usual form of each cell once more, with the stem as the user spells it."""
        usual = [found for found in standard if found.weight <= self._settings.usual_form]
        keys = {(found.sequence.text, self._alphabet.key(found.form)) for found in standard}
        return [
            found._replace(source="variant")
            for found in (self._respelt(usual, self._written(lemma)) if usual else ())
            if (found.sequence.text, self._alphabet.key(found.form)) not in keys
        ]

    def _written(self, lemma: str) -> str:
        plain = self._alphabet.plain(lemma)
        return plain.capitalize() if lemma[0].isupper() else plain

    def _by_analogy(self, query: Query) -> list[GeneratedForm]:
        if not self._alphabet.key(query.lemma).isalpha() or query.homograph:
            return []
        lemma = self._written(query.lemma)
        word_class = [tag for tag in query.tags if self._tagset.category(tag) == WORD_CLASS]
        inherent = [tag for tag in query.tags if tag in self._inherent_tags(word_class)]
        for model in self._rhymes.models(lemma, word_class + inherent)[:_MODELS_TRIED]:
            forms = self.of(model, query.tags)
            respelt = list(self._respelt(forms, lemma)) if forms else []
            if {found.sequence.text for found in respelt} == {
                found.sequence.text for found in forms
            } and forms:
                basis = "last part" if lemma.endswith(model.lemma) else "ending"
                lexeme = Lexeme(
                    lemma,
                    model.tags,
                    model=model.lemma if basis == "last part" else model.model,
                    basis=basis,
                )
                return [found._replace(lexeme=lexeme, source="guess") for found in respelt]
        return []

    def _inherent_tags(self, word_class: list[str]) -> set[str]:
        """The tags that belong to a lemma rather than to a cell, as a noun's gender does."""
        return {
            tag
            for tags in self._rhymes.tag_strings
            for tag in tags_in(tags)[1:]
            if word_class and tags.startswith(f"{word_class[0]}+")
        }

    def _misfit(self, given: str, lemma: str) -> tuple[float, bool]:
        return self._alphabet.fit.misfit(given, lemma), given[:1].isupper() != lemma[:1].isupper()

    def find(
        self, query: Query, best_spelt: bool = True, guess: bool = True
    ) -> list[GeneratedForm]:
        """With `best_spelt`, only those of the lemmas that are spelt most like the one given."""
        if not self._alphabet.key(query.lemma):
            return []
        found = self.standard(query)
        misfits = {f.lexeme.lemma: self._misfit(query.lemma, f.lexeme.lemma) for f in found}
        if best_spelt and query.lemma not in misfits and self._is_lemma(query):
            return []  # wesan has no past participle, though wēsan has
        # Length marks that no current lemma has may be those of a former one.
        is_misfit = query.lemma not in misfits and self._alphabet.marks_length(query.lemma)
        if (is_misfit or not found) and (former := self._as_formerly(query)):
            return former
        if not found:
            is_known = bool(self._recogniser.morphology.lexemes.named(query.lemma)) and not any(
                self._tagset.category(tag) == WORD_CLASS for tag in query.tags
            )
            return (
                []
                if is_known
                else self._as_cited(query) or (self._by_analogy(query) if guess else [])
            )
        least = min(misfits.values())
        return [f for f in found if not best_spelt or misfits[f.lexeme.lemma] == least]

    def _is_lemma(self, query: Query) -> bool:
        """Is there a lemma spelt just so, with the word class and gender that the query gives?"""
        asked = {self._tagset.category(tag): tag for tag in query.tags}
        return WORD_CLASS in asked and any(
            all(asked.get(self._tagset.category(tag), tag) == tag for tag in tags_in(lexeme.tags))
            for lexeme in self._recogniser.morphology.lexemes.named(query.lemma)
            if lexeme.tags and query.homograph in (0, lexeme.homograph)
        )

    def spellings(
        self, standard: list[GeneratedForm], recogniser: Recogniser, dearest: float
    ) -> Iterator[GeneratedForm]:
        """Each spelling of the cells that these forms fill, standard or not, cheapest first."""
        yield from (found for found in standard if found.source == "guess")
        cells = {found.path.upper: found for found in standard if found.source == "lexicon"}
        for path in recogniser.down.spellings(cells, recogniser.weights, dearest):
            is_variant = any(label.filter or is_variant_mark(label.upper) for label in path.labels)
            source = "variant" if is_variant else "lexicon"
            yield cells[path.upper]._replace(
                form=path.form, weight=path.weight, source=source, path=path
            )

    def cells(self, given: str, forms: Iterable[GeneratedForm]) -> list[Cell]:
        """Sort forms by lexeme and then by cell. The spelling that was given leads its cell."""

        order = cache(self._tagset.order)

        def rank(found: GeneratedForm) -> tuple[object, ...]:
            lexeme = found.lexeme
            of_lexeme = (lexeme.prior, lexeme.lemma, lexeme.homograph, lexeme.tags)
            is_as_given = found.source == "variant" and found.weight <= self._settings.usual_form
            is_usual = found.form in (lexeme.lemma, *lexeme.usual)
            in_cell = (not is_as_given, found.weight, not is_usual, found.form)
            return (
                self._misfit(given, lexeme.lemma),
                of_lexeme,
                order(found.sequence.symbols),
                in_cell,
            )

        cells: dict[tuple[Lexeme, str, str], Cell] = {}
        for lexeme, sequence, text, weight, source, path in sorted(forms, key=rank):
            filters = path.filters if source == "variant" else ()
            form = Form(
                text, lexeme.lemma, sequence.text, round(weight, 2), lexeme, source, filters
            )
            cells.setdefault((lexeme, sequence.text, text), Cell(sequence.symbols, form))
        return list(cells.values())
