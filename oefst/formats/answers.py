"""This module writes the answers of `analyse`, `generate` and `paradigm` in each output format."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from oefst.files.tabular import align_columns, json_line, printable, tsv_line
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset, tags_in
from oefst.morphology.forms import Form
from oefst.morphology.paradigms import Paradigm
from oefst.morphology.parses import describe_cells, merged_cells, word_class
from oefst.morphology.readings import Reading

FORMATS = ("table", "jsonl", "tsv", "flookup")

T = TypeVar("T")


@dataclass(frozen=True)
class AnswerFormat(Generic[T]):
    """An answer format says how to write an item (a word or a query) and its list of results."""

    item_key: str
    answer_key: str
    """The names of the item and of its results, in JSON."""
    record: Callable[[T], dict[str, Any]]
    columns: tuple[str, ...]
    rows: Callable[[T], Iterable[Sequence[object]]]
    outputs: Callable[[Sequence[T]], list[str]]
    """The function that gives what flookup would print for an answer."""
    table: Callable[[str, Sequence[T]], str]

    def header(self, format_name: str) -> str:
        return tsv_line((self.item_key, *self.columns)) + "\n" if format_name == "tsv" else ""

    def as_json(self, item: str, answer: Sequence[T]) -> dict[str, Any]:
        return {self.item_key: item, self.answer_key: list(map(self.record, answer))}

    def write(self, format_name: str, item: str, answer: Sequence[T], error: str = "") -> str:
        """Return the text for an item and its answer. Only JSON Lines records an `error`."""
        if format_name == "jsonl":
            return json_line(self.as_json(item, answer) | ({"error": error} if error else {}))
        if format_name == "tsv":
            blank_row = [""] * len(self.columns)
            rows = [row for result in answer for row in self.rows(result)] or [blank_row]
            return "".join(tsv_line((item, *row)) + "\n" for row in rows)
        if format_name == "flookup":
            start = f"{printable(item)}\t"
            outputs = dict.fromkeys(self.outputs(answer)) or ["+?"]
            return start + f"\n{start}".join(outputs) + "\n\n"
        return "" if error or not item else self.table(printable(item), answer) + "\n\n"


def _lexeme_record(lexeme: Lexeme) -> dict[str, Any]:
    return {"homograph": lexeme.homograph, "id": lexeme.id, "gloss": lexeme.gloss}


def _reading_record(reading: Reading) -> dict[str, Any]:
    fields = ("lemma", "tags", "upos", "feats", "weight", "source")
    record = {name: getattr(reading, name) for name in fields} | _lexeme_record(reading.lexeme)
    if reading.source == "compound":
        record["members"] = [
            member.lexeme.lemma for member in reading.members if member.lexeme.lemma
        ]
    return record


def _explained_record(reading: Reading) -> dict[str, Any]:
    explanation = reading.explain()
    changes = [
        {
            "filter": applied.name,
            "standard": standard,
            "written": written,
            "cost": applied.cost,
            "dialects": applied.dialects,
            "description": applied.description,
        }
        for applied, standard, written in explanation.changes
    ]
    facts = {
        name: getattr(explanation, name) for name in ("standard", "parts", "spelling", "paradigm")
    }
    return _reading_record(reading) | {"explanation": facts | {"filters": changes}}


def _explained_rows(reading: Reading) -> list[Sequence[object]]:
    explanation = reading.explain()
    filters = " ".join(change.filter.name for change in explanation.changes)
    facts = (explanation.standard, "-".join(explanation.parts), filters, explanation.paradigm)
    return [(*row, *facts) for row in _reading_rows(reading)]


def _explained_table(word: str, readings: Sequence[Reading]) -> str:
    """Return a table in which readings that came about alike stand above their explanation."""
    groups: dict[tuple[Lexeme, str], list[Reading]] = {}
    for reading in readings:
        groups.setdefault((reading.lexeme, str(reading.explain())), []).append(reading)
    lines = [word] if groups else [_reading_table(word, [])]
    for (_, explanation), group in groups.items():
        lines += _reading_table("", group).split("\n")[1:]
        lines += [f"    {line}" for line in explanation.split("\n")]
    return "\n".join(lines)


def _reading_rows(reading: Reading) -> list[Sequence[object]]:
    feats = "|".join(f"{name}={value}" for name, value in reading.feats.items()) or "_"
    facts = (reading.weight, reading.source, reading.gloss)
    return [(reading.lemma, reading.upos, feats, reading, *facts)]


def _indented(item: str, rows: Sequence[Sequence[str]], if_empty: str) -> str:
    """Return an item with its rows aligned and indented below it."""
    return "\n".join([item, *(f"  {line}" for line in align_columns(rows) or [if_empty])])


def _reading_table(word: str, readings: Sequence[Reading]) -> str:
    """Return a table of readings grouped by lexeme, so that a lemma and its gloss stand once."""
    groups: dict[Lexeme, list[Reading]] = {}
    for reading in readings:
        groups.setdefault(reading.lexeme, []).append(reading)
    rows = [
        [
            "" if index else reading.lemma,
            reading.tags,
            f"{reading.weight:4.1f}",
            "" if reading.source == "lexicon" else reading.source,
            "" if index else reading.gloss,
        ]
        for group in groups.values()
        for index, reading in enumerate(group)
    ]
    return _indented(word, rows, "no reading")


def _parse_table(tagset: Tagset, word: str, readings: Sequence[Reading]) -> str:
    """Return a table of readings by lexeme, with a form's cells merged and described in words."""
    groups: dict[Lexeme, dict[str, dict[str, Reading]]] = {}  # by lexeme, source and tags
    for reading in readings:
        groups.setdefault(reading.lexeme, {}).setdefault(reading.source, {})[reading.tags] = reading
    rows = []
    for lexeme, by_source in groups.items():
        lines = [
            (
                min(by_cell[cell].weight for cell in cells),
                tags,
                describe_cells(cells, lexeme, tagset),
                source,
            )
            for source, by_cell in by_source.items()
            for tags, cells in merged_cells(by_cell, lexeme, tagset)
        ]
        for index, (weight, tags, parse, source) in enumerate(sorted(lines)):
            facts = [tags, parse, f"{weight:4.1f}", "" if source == "lexicon" else source]
            rows.append(["", *facts] if index else [lexeme.lemma, *facts, lexeme.gloss])
    return _indented(word, rows, "no reading")


def _form_record(form: Form) -> dict[str, Any]:
    return {
        "form": form.form,
        "tags": form.tags,
        "weight": form.weight,
        "lemma": form.lemma,
        "source": form.source,
    } | ({"filters": form.filters} if form.filters else {})


def _form_row(form: Form) -> Sequence[object]:
    return (form.form, form.lemma + form.tags, form.weight, form.source)


def _form_table(query: str, forms: Sequence[Form]) -> str:
    """Return a table with a row for each cell or, if any form is a variant, for each form."""
    if any(form.filters for form in forms):
        listed = [
            [f.form, f.lemma + f.tags, f"{f.weight:4.1f}", ", ".join(f.filters)] for f in forms
        ]
        return _indented(query, listed, "")
    guessed = {form.lexeme for form in forms if form.source == "guess"}
    cells: dict[tuple[Lexeme, str], list[str]] = {}
    for form in forms:
        cells.setdefault((form.lexeme, form.tags), []).append(form.form)
    has_several = len({lexeme for lexeme, _ in cells}) > 1
    rows = [
        [
            ", ".join(texts),
            lexeme.lemma + tags,
            f"guess, like {lexeme.model}"
            if lexeme in guessed
            else lexeme.gloss
            if has_several
            else "",
        ]
        for (lexeme, tags), texts in cells.items()
    ]
    return _indented(query, rows, "no form")


def _paradigm_record(paradigm: Paradigm) -> dict[str, Any]:
    lexeme = paradigm.lexeme
    return {
        "lemma": lexeme.lemma,
        "tags": lexeme.tags,
        **_lexeme_record(lexeme),
        "source": paradigm.source,
        "model": lexeme.model,
        "basis": lexeme.basis,
        "wright": lexeme.wright,
        "inflection": paradigm.inflection,
        **lexeme.usage_dict(),
        "forms": list(map(_form_record, paradigm.forms)),
    }


READINGS: AnswerFormat[Reading] = AnswerFormat(
    "form",
    "analyses",
    _reading_record,
    ("lemma", "upos", "feats", "analysis", "weight", "source", "gloss"),
    _reading_rows,
    lambda readings: [reading.lemma + reading.tags for reading in readings],
    _reading_table,
)

UPPER_SIDES = replace(READINGS, outputs=lambda readings: [x.upper for x in readings])

EXPLAINED = replace(
    READINGS,
    record=_explained_record,
    columns=(*READINGS.columns, "standard", "parts", "filters", "paradigm"),
    rows=_explained_rows,
    table=_explained_table,
)

FORMS: AnswerFormat[Form] = AnswerFormat(
    "query",
    "forms",
    _form_record,
    ("form", "analysis", "weight", "source"),
    lambda form: [_form_row(form)],
    lambda forms: [form.form for form in forms],
    _form_table,
)


def _has_known_tags(reading: Reading, tagset: Tagset) -> bool:
    """Tell whether a reading's tags are all known, extend its lexeme's, and share no category."""
    tags = tags_in(reading.tags)
    if not tags or reading.tags != "".join(tags):
        return False
    categories = {tagset.category(tag) for tag in tags if tag in tagset.tags}
    is_one_each = len(categories) == reading.tags.count("+")
    return is_one_each and reading.tags.startswith(reading.lexeme.tags)


def parsed_readings(tagset: Tagset) -> AnswerFormat[Reading]:
    """Return the format of readings whose table also gives each parse in words."""

    def table(word: str, readings: Sequence[Reading]) -> str:
        # Only tags that the tagset knows can be merged and put in words.
        if all(_has_known_tags(reading, tagset) for reading in readings):
            return _parse_table(tagset, word, readings)
        return _reading_table(word, readings)

    return replace(READINGS, table=table)


def paradigms(minor: bool) -> AnswerFormat[Paradigm]:
    """Return the format of paradigms, which shows the minor tables only if `minor` is set."""
    return AnswerFormat(
        "query",
        "paradigms",
        _paradigm_record,
        FORMS.columns,
        lambda paradigm: map(_form_row, paradigm.forms),
        lambda answer: [f"{f.lemma}{f.tags}\t{f.form}" for p in answer for f in p.forms],
        lambda query, answer: (
            "\n\n".join(paradigm.render(minor) for paradigm in answer)
            or _indented(query, [], "no such lemma")
        ),
    )


def meanings(tagset: Tagset) -> AnswerFormat[Lexeme]:
    """Return the format of the lexemes that translate an English word."""

    def row(lexeme: Lexeme) -> list[str]:
        return [lexeme.lemma, word_class(lexeme, tagset), lexeme.gloss]

    return AnswerFormat(
        "english",
        "words",
        Lexeme.to_dict,
        ("lemma", "class", "gloss"),
        lambda lexeme: [row(lexeme)],
        lambda lexemes: [lexeme.lemma + lexeme.tags for lexeme in lexemes],
        lambda word, lexemes: _indented(word, list(map(row, lexemes)), "no gloss has it"),
    )
