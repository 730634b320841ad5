"""This module has a class for each table of a grammar's `tags.toml`. A transducer keeps them."""

from collections.abc import Mapping
from typing import NamedTuple

from oefst.lookup.schema import Amount, Count, Strings
from oefst.lookup.tuning import Compounds, Edits, Enclitic, Guesses, Readings


class TagFacts(NamedTuple):
    """`[tags.CATEGORY]` gives these for each tag."""

    label: str = ""
    short: str | None = None
    """What a glossary calls it, if not by its label."""
    upos: str = ""
    feats: Mapping[str, str] = {}
    cost: float = 0.0


class TableLayout(NamedTuple):
    """`[tables.NAME]` lays out the cells that have a tag of the category `when`."""

    rows: Strings = ()
    columns: Strings = ()
    when: str | None = None
    spare_column: str = ""
    merge: bool = False


class ParseWording(NamedTuple):
    """`[parse]` gives the order of the categories in a parse, and the names of word classes."""

    order: Strings = ()
    classes: Mapping[str, str] = {}


class Dictionary(NamedTuple):
    """`[dictionary]` names the works to which lexemes refer."""

    name: str = "entry"
    url: str = ""
    grammar: str = ""
    credit: str = ""


class Handouts(NamedTuple):
    """`[handouts]` says how many of the commonest words a class is taken to know."""

    known: float = 0


class ParadigmDisplay(NamedTuple):
    """`[paradigm]` says what a printed paradigm shows, and what it only sums up."""

    minor: Strings = ()
    not_with_minor: Strings = ()
    principal_parts: Mapping[str, Strings] = {}
    summarised: Mapping[str, str] = {}
    before: Mapping[str, str] = {}
    mark_other_forms: bool = False


class ForeignWords(NamedTuple):
    """`[foreign]` says how readily a text changes to its second language."""

    inertia: float = 1.0
    """The factor by which the cost of a change is multiplied."""
    shortest_run: float = 2
    """Fewer foreign words in a sentence are as likely a fault of the text."""
    shared_signs: Strings = ()
    """The signs that belong to neither language."""
    switch_cost: Amount = 5.0
    """The cost of a change inside a phrase, as log odds."""
    switch_cost_at_pause: Amount = 2.5
    max_evidence: Amount = 7.0
    """No single word is evidence enough for two changes."""
    max_evidence_of_name: Amount = 2.0
    signature_tokens: Count = 12
    """A sentence so short may be a witness's name and a title that has `title_evidence`."""
    title_evidence: Amount = 1.0


class ProcliticWords(NamedTuple):
    """`[proclitics]` names the `classes` of word that are read with the next, if the two together
    have a tag of the `hosts`."""

    classes: Strings = ()
    hosts: Strings = ()
    max_count: Count = 3
    allowance: Amount = 4.0
    """How much more the whole may weigh than its last word by itself."""
    beyond_both: Amount = 1.5
    """How much more it may weigh than the two apart, if the first is as common as an article."""


class CorpusTags(NamedTuple):
    """`[corpus_tags]` maps our tags to those of the language's parsed corpus."""

    cells: Mapping[str, str] = {}
    prefixes: Mapping[str, str] = {}
    suffixes: Mapping[str, str] = {}
    lemmas: Mapping[str, Mapping[str, str]] = {}


class Citation(NamedTuple):
    """`[citation]` says by which of its forms a word may be named."""

    tags: Strings = ()
    carried: Strings = ()
    optional_prefix: str = ""


class Normalising(NamedTuple):
    """`[normalise]` says which spellings are left as they stand."""

    filters_kept: Strings = ()
    vowels_kept: Strings = ()
    second_rate: Amount = 0.25
    """A form that weighs so much more than one with another vowel gives way to it."""
    min_likeness: Amount = 0.5
    max_spelling: Amount = 9.0
    max_filter_in_name: Amount = 4.0


class Generation(NamedTuple):
    """`[generation]` tunes lookup down."""

    on_request: Strings = ()
    """The categories, such as those of clitics, that a form has only if it must."""
    max_variant_spelling: Amount = 9.0
    max_lemma_spelling: Amount = 3.5
    """How oddly the lemma of a query may be spelt."""
    lemma_margin: Amount = 2.5
    """A form names each word whose reading comes so near to its best."""
    usual_form: Amount = 0.1
    """A form that weighs no more is the usual one of its cell."""
    cited_form: Amount = 0.2
    """The lemma's own spelling leads its cell if it weighs no more."""


class Formation(NamedTuple):
    """`[formation.MARK]` gives these for each tag that may follow a kind of first member."""

    cost: float | None = None
    becomes: str = ""


class Settings(NamedTuple):
    """The settings hold all of `tags.toml`, with a field for each of its tables."""

    tags: Mapping[str, Mapping[str, TagFacts]] = {}
    unmarked_with: Mapping[str, str] = {}
    tables: Mapping[str, TableLayout] = {}
    parse: ParseWording = ParseWording()
    dictionary: Dictionary = Dictionary()
    handouts: Handouts = Handouts()
    form_glosses: Mapping[str, Mapping[str, str]] = {}
    classes: Mapping[str, Strings] = {}
    """For each declension and conjugation, its word class and then its model words."""
    sections: Mapping[str, Mapping[str, Strings]] = {}
    """For each word class, the model words under each section of the reference grammar."""
    paradigm: ParadigmDisplay = ParadigmDisplay()
    readings: Readings = Readings()
    compounds: Compounds = Compounds()
    edits: Edits = Edits()
    guesses: Guesses = Guesses()
    foreign: ForeignWords = ForeignWords()
    proclitics: ProcliticWords = ProcliticWords()
    enclitics: Mapping[str, Enclitic] = {}
    corpus_tags: CorpusTags = CorpusTags()
    citation: Citation = Citation()
    normalise: Normalising = Normalising()
    generation: Generation = Generation()
    formation: Mapping[str, Mapping[str, Formation]] = {}
