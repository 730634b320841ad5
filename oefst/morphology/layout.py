"""This module arranges a lexeme's cells in a grammar book's tables, as `tags.toml` says."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from oefst.lookup.lexemes import Lexeme
from oefst.lookup.settings import TableLayout
from oefst.lookup.tagset import Tagset
from oefst.morphology.forms import Cell
from oefst.morphology.inflections import inflecting_class, inflection_of
from oefst.morphology.paradigms import Paradigm, Table, listed

_Tags = tuple[str, ...]


class _Position(NamedTuple):
    """A position has the tags that make a cell's table title, its row and its column."""

    layout: int
    title: _Tags
    row: _Tags
    column: _Tags


def _place(symbols: _Tags, layouts: Sequence[TableLayout], tagset: Tagset) -> _Position:
    """Return a cell's position in the first layout that applies, or else in a plain list."""
    by_category = {tagset.category(symbol): symbol for symbol in symbols}
    for number, layout in enumerate(layouts):
        if layout.when in by_category:
            row, column = (
                tuple(by_category.pop(name) for name in side if name in by_category)
                for side in (layout.rows, layout.columns)
            )
            return _Position(number, tuple(by_category.values()), row, column)
    return _Position(len(layouts), (), symbols, ())


def _label(symbols: Iterable[str], tagset: Tagset) -> str:
    return " ".join(map(tagset.label, symbols))


def _grid(title: str, forms: Mapping[_Position, list[str]], merges: bool, tagset: Tagset) -> Table:
    """Return a table of the forms. With `merges`, neighbouring rows that are alike become one."""
    rank = {symbol: number for number, symbol in enumerate(tagset.tags)}
    grid = {(place.row, place.column): tuple(texts) for place, texts in forms.items()}
    rows = sorted({row for row, _ in grid}, key=tagset.order)
    # A form that has no tag for the columns, as a plural may have no gender, serves them all.
    named = {column for _, column in grid if column}
    spans = any(tagset.category(column[0]) in tagset.settings.unmarked_with for column in named)
    for row in rows:
        if spans and (shared := grid.pop((row, ()), None)):
            grid |= {(row, column): (*shared, *grid.get((row, column), ())) for column in named}
    columns = sorted({c for _, c in grid}, key=lambda tags: [rank.get(tag, 0) for tag in tags])
    cells = {row: tuple(grid.get((row, column), ()) for column in columns) for row in rows}
    body = []
    for _, group in groupby(rows, lambda x: (x[:-1], cells[x]) if merges else x):
        first, *alike = group
        label = "/".join([_label(first, tagset), *(_label(row[-1:], tagset) for row in alike)])
        body.append((label, cells[first]))
    settings = tagset.settings.paradigm
    before = settings.before
    return Table(
        title,
        tuple(_label(column, tagset) for column in columns),
        tuple(body),
        spans=spans,
        marks_others=settings.mark_other_forms,
        particles=tuple((_label(x, tagset), before[x[0]]) for x in rows if x and x[0] in before),
    )


def _table(
    title: str, forms: dict[_Position, list[str]], layout: TableLayout, tagset: Tagset
) -> Table:
    """Return a table with a row for each cell, which is printed in the layout's shorter shape."""
    table, spare = _grid(title, forms, False, tagset), layout.spare_column
    if spare and not any(place.column for place in forms):
        turned = {}
        for place, texts in forms.items():
            column = tuple(tag for tag in place.row if tagset.category(tag) == spare)
            row = tuple(tag for tag in place.row if tag not in column)
            turned[place._replace(row=row, column=column)] = texts
        return replace(table, printed=_grid(title, turned, False, tagset))
    if layout.merge:
        return replace(table, printed=_grid(title, forms, True, tagset))
    return table


def _references(lexeme: Lexeme, tagset: Tagset) -> Iterator[str]:
    """Yield a lexeme's entry in the dictionary, and its sections in the reference grammar."""
    names = tagset.settings.dictionary
    if lexeme.id:
        yield f"{names.name} {lexeme.id}"
    sections: Sequence[object] = lexeme.wright
    if tagset.settings.sections:
        by_model = tagset.settings.sections.get(inflecting_class(lexeme), {})
        of_model = [section for section, models in by_model.items() if lexeme.model in models]
        sections = tuple(of_model) or (sections if len(sections) == 1 else ())
    if sections:
        yield f"{names.grammar} § {', '.join(map(str, sections))}".strip()


def _heading(lexeme: Lexeme, cells: Sequence[Cell], tagset: Tagset) -> str:
    """Return a word's class and principal parts, or the forms that stand for its minor tables."""

    def forms(tags: str) -> list[str]:
        return [cell.form.form for cell in cells if cell.form.tags == lexeme.tags + tags]

    summary = tagset.settings.paradigm.summarised
    by_tag = ((tag, forms(tags)) for tag, tags in summary.items())
    parts = (f"{tagset.label(tag)} {listed(texts)}" for tag, texts in by_tag if texts)
    return str(inflection_of(lexeme, forms, tagset)) or ", ".join(parts)


def lay_out(
    lexeme: Lexeme, cells: Sequence[Cell], tagset: Tagset, asked: Collection[str]
) -> Paradigm:
    """Arrange a lexeme's cells, which come plainest first. `asked` are the query's tags."""
    inherent = [symbol for symbol in cells[0].symbols if f"{symbol}+" in f"{lexeme.tags}+"]
    layouts = list(tagset.settings.tables.values())
    tables: dict[tuple[int, _Tags], dict[_Position, list[str]]] = {}
    settings = tagset.settings.paradigm
    minor, never = set(settings.minor), set(settings.not_with_minor)
    for symbols, form in cells:
        if not minor.isdisjoint(symbols) and never.intersection(symbols).difference(asked):
            continue
        place = _place(tuple(tag for tag in symbols if tag not in inherent), layouts, tagset)
        tables.setdefault((place.layout, place.title), {}).setdefault(place, []).append(form.form)
    # A table is minor if it only inflects a form that another lists, as with a participle.
    in_a_list = {
        place.row[0]
        for (layout, _), forms in tables.items()
        for place in forms
        if layout == len(layouts) and len(place.row) == 1
    }
    unasked = in_a_list.union(minor, settings.summarised).difference(asked)
    has_major = any(unasked.isdisjoint(title) for _, title in tables)
    arranged = [
        replace(
            _table(_label(title, tagset), forms, [*layouts, TableLayout()][layout], tagset),
            minor=has_major and not unasked.isdisjoint(title),
        )
        for (layout, title), forms in tables.items()
    ]
    return Paradigm(
        lexeme,
        tagset.settings.parse.classes.get(lexeme.tags) or _label(reversed(inherent), tagset),
        tuple(cell.form for cell in cells),
        tuple(sorted(arranged, key=lambda table: table.minor)),
        tuple(_references(lexeme, tagset)),
        _heading(lexeme, cells, tagset),
    )
