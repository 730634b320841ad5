"""A paradigm, arranged in the tables of a grammar book."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from oefst.files.tabular import align_columns
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset
from oefst.morphology.forms import Cell, Form

_Tags = tuple[str, ...]


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, tuple[tuple[str, ...], ...]], ...]
    """Each row's label, and its forms under each column."""
    minor: bool = False
    """True for a table that a grammar leaves out, such as a participle's declension."""

    def __str__(self) -> str:
        head = [["", *self.columns]] if any(self.columns) else []
        body = [[label, *(", ".join(forms) or "–" for forms in row)] for label, row in self.rows]
        lines = [f"  {line}" for line in align_columns(head + body)]
        return "\n".join([self.title, *lines] if self.title else lines)


@dataclass(frozen=True)
class Paradigm:
    """All the standard forms of one lexeme. `print` shows its tables."""

    lexeme: Lexeme
    description: str
    """Its word class and gender, in words."""
    forms: tuple[Form, ...]
    tables: tuple[Table, ...]
    references: tuple[str, ...] = ()
    """Its entry in the dictionary, and its sections in the grammar."""

    @property
    def lemma(self) -> str:
        return self.lexeme.lemma

    @property
    def source(self) -> str:
        """`guess` if the lemma is unknown and was inflected by analogy, and otherwise `lexicon`."""
        return self.forms[0].source

    def render(self, minor: bool = False) -> str:
        """The tables as text, with the minor ones on request."""
        lexeme = self.lexeme
        name = f"{lexeme.lemma} ({lexeme.homograph})" if lexeme.homograph else lexeme.lemma
        heading = ", ".join(filter(None, [name, self.description]))
        facts = [
            "a guess, as the lexicon lacks the word" if self.source == "guess" else "",
            f"like {lexeme.model}" if lexeme.model not in ("", lexeme.lemma.lower()) else "",
            *self.references,
        ]
        lines = [f"{heading}: {lexeme.gloss}" if lexeme.gloss else heading]
        lines += ["; ".join(filter(None, facts))] if any(facts) else []
        tables = [str(table) for table in self.tables if minor or not table.minor]
        return "\n\n".join(["\n".join(lines), *tables])

    def __str__(self) -> str:
        return self.render()


class _Place(NamedTuple):
    """Where a cell goes: the tags that make its table's title, its row and its column."""

    layout: int
    title: _Tags
    row: _Tags
    column: _Tags


def _place(symbols: _Tags, tagset: Tagset) -> _Place:
    by_category = {tagset.category(symbol): symbol for symbol in symbols}
    layouts = list(tagset.settings.get("tables", {}).values())
    for number, layout in enumerate(layouts):
        if layout.get("when") in by_category:
            row, column = (
                tuple(by_category.pop(name) for name in layout.get(side, ()) if name in by_category)
                for side in ("rows", "columns")
            )
            return _Place(number, tuple(by_category.values()), row, column)
    return _Place(len(layouts), (), symbols, ())


def _table(title: str, forms: dict[_Place, list[str]], tagset: Tagset, minor: bool) -> Table:
    rank = {symbol: number for number, symbol in enumerate(tagset.tags)}
    grid = {(place.row, place.column): tuple(texts) for place, texts in forms.items()}
    rows = sorted({row for row, _ in grid}, key=tagset.order)
    columns = sorted({c for _, c in grid}, key=lambda tags: [rank.get(tag, 0) for tag in tags])
    return Table(
        title,
        tuple(_label(column, tagset) for column in columns),
        tuple(
            (_label(row, tagset), tuple(grid.get((row, column), ()) for column in columns))
            for row in rows
        ),
        minor,
    )


def _label(symbols: Iterable[str], tagset: Tagset) -> str:
    return " ".join(map(tagset.label, symbols))


def _references(lexeme: Lexeme, tagset: Tagset) -> Iterator[str]:
    names = tagset.settings.get("dictionary", {})
    if lexeme.id:
        yield f"{names.get('name', 'entry')} {lexeme.id}"
    if lexeme.wright:
        yield f"{names.get('grammar', '')} § {', '.join(map(str, lexeme.wright))}".strip()


def lay_out(
    lexeme: Lexeme, cells: Sequence[Cell], tagset: Tagset, asked: Collection[str]
) -> Paradigm:
    """Arrange a lexeme's cells, which come plainest first. `asked` are the query's tags."""
    own = [symbol for symbol in cells[0].symbols if f"{symbol}+" in f"{lexeme.tags}+"]
    tables: dict[tuple[int, _Tags], dict[_Place, list[str]]] = {}
    for symbols, form in cells:
        place = _place(tuple(symbol for symbol in symbols if symbol not in own), tagset)
        tables.setdefault((place.layout, place.title), {}).setdefault(place, []).append(form.form)
    # A table is minor if it only inflects a form that another lists, as with a participle.
    listed = {
        place.row[0]
        for (_, title), forms in tables.items()
        for place in forms
        if not title and len(place.row) == 1 and not place.column
    }
    unasked = listed - set(asked)
    arranged = [
        _table(_label(title, tagset), forms, tagset, minor=not unasked.isdisjoint(title))
        for (_, title), forms in tables.items()
    ]
    return Paradigm(
        lexeme,
        _label(reversed(own), tagset),
        tuple(cell.form for cell in cells),
        tuple(sorted(arranged, key=lambda table: table.minor)),
        tuple(_references(lexeme, tagset)),
    )
