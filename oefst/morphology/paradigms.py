"""A paradigm, arranged in the tables of a grammar book."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, NamedTuple

from oefst.files.results import Results
from oefst.files.tabular import align_columns
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.tagset import Tagset, tags_in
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
    spans: bool = False
    """Whether forms that serve all the columns stand once, across them."""

    def is_spanned(self, row: tuple[tuple[str, ...], ...]) -> bool:
        return self.spans and len(row) > 1 and len(set(row)) == 1

    def html(self) -> str:
        head = "".join(f'<th scope="col">{escape(name)}</th>' for name in self.columns)
        rows = ""
        for label, cells in self.rows:
            span = f' colspan="{len(cells)}"' if self.is_spanned(cells) else ""
            texts = (
                ", ".join(f"<span>{escape(form)}</span>" for form in forms)
                for forms in cells[: 1 if span else None]
            )
            rows += f'<tr><th scope="row">{escape(label)}</th>'
            rows += "".join(f"<td{span}>{text or '–'}</td>" for text in texts) + "</tr>"
        caption = f"<caption>{escape(self.title)}</caption>" if self.title else ""
        return f"<table>{caption}{f'<tr><td></td>{head}</tr>' * any(self.columns)}{rows}</table>"

    _repr_html_ = html

    def __str__(self) -> str:
        head = [["", *self.columns]] if any(self.columns) else []
        texts = [[", ".join(forms) or "–" for forms in row] for _, row in self.rows]
        body = [
            [label, *([] if self.is_spanned(row) else own)]
            for (label, row), own in zip(self.rows, texts, strict=True)
        ]
        lines = align_columns(head + body)
        start, end = max(len(label) for label, _ in self.rows) + 2, max(map(len, lines))
        for at, ((label, row), own) in enumerate(zip(self.rows, texts, strict=True), len(head)):
            if self.is_spanned(row):
                lines[at] = label.ljust(start) + f"─ {own[0]} ─".center(end - start, "─")
        return "\n".join([*[self.title] * bool(self.title), *(f"  {line}" for line in lines)])


@dataclass(frozen=True)
class Paradigm:
    """All the standard forms of one lexeme. `print` shows its tables."""

    lexeme: Lexeme
    description: str
    """Its word class and gender, in words."""
    forms: tuple[Form, ...]
    tables: tuple[Table, ...]
    references: tuple[str, ...] = ()
    """Its entry in the dictionary, and the section of the grammar that has its paradigm."""
    inflection: str = ""
    """Its declension, or its conjugation and principal parts."""
    asked: str = ""
    """If one of its forms was asked for, which form that is."""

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
        lines = [self.asked] if self.asked else []
        lines += [f"{heading}: {lexeme.gloss}" if lexeme.gloss else heading]
        lines += [self.inflection] if self.inflection else []
        lines += ["; ".join(filter(None, facts))] if any(facts) else []
        tables = [str(table) for table in self.tables if minor or not table.minor]
        return "\n\n".join(["\n".join(lines), *tables])

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Paradigm {self.lemma}{self.lexeme.tags}, {len(self.forms)} forms>"

    def to_dict(self) -> dict[str, Any]:
        facts = {"source": self.source, "inflection": self.inflection}
        return self.lexeme.to_dict() | facts | {"forms": [form.to_dict() for form in self.forms]}

    def _repr_html_(self) -> str:
        heading = escape(self.render().partition("\n\n")[0]).replace("\n", "<br>")
        return f"<p>{heading}</p>{''.join(t.html() for t in self.tables if not t.minor)}"


class Paradigms(Results[Paradigm]):
    def _repr_html_(self) -> str:
        return "".join(paradigm._repr_html_() for paradigm in self)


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
    # A form that has no tag for the columns, as a plural may have no gender, serves them all.
    named = {column for _, column in grid if column}
    spans = any(
        tagset.category(column[0]) in tagset.settings.get("unmarked_with", ()) for column in named
    )
    for row in rows if spans else ():
        if shared := grid.pop((row, ()), None):
            grid |= {(row, column): (*shared, *grid.get((row, column), ())) for column in named}
    columns = sorted({c for _, c in grid}, key=lambda tags: [rank.get(tag, 0) for tag in tags])
    return Table(
        title,
        tuple(_label(column, tagset) for column in columns),
        tuple(
            (_label(row, tagset), tuple(grid.get((row, column), ()) for column in columns))
            for row in rows
        ),
        minor,
        spans,
    )


def _label(symbols: Iterable[str], tagset: Tagset) -> str:
    return " ".join(map(tagset.label, symbols))


def _references(lexeme: Lexeme, tagset: Tagset) -> Iterator[str]:
    names = tagset.settings.get("dictionary", {})
    if lexeme.id:
        yield f"{names.get('name', 'entry')} {lexeme.id}"
    sections = lexeme.wright
    if "sections" in tagset.settings:
        by_model = tagset.settings["sections"].get(_word_class(lexeme), {})
        own = [section for section, models in by_model.items() if lexeme.model in models]
        sections = tuple(own) or (sections if len(sections) == 1 else ())
    if sections:
        yield f"{names.get('grammar', '')} § {', '.join(map(str, sections))}".strip()


def _word_class(lexeme: Lexeme) -> str:
    """A name is declined as a noun is."""
    return "".join(tags_in(lexeme.tags)[:1]).replace("+Prop", "+N")


def _inflection(lexeme: Lexeme, cells: Sequence[Cell], tagset: Tagset) -> str:
    classes = tagset.settings.get("classes", {}).items()
    name = next(
        (x for x, own in classes if own[:1] == [_word_class(lexeme)] and lexeme.model in own), ""
    )
    kinds = tagset.settings.get("paradigm", {}).get("principal_parts", {})
    parts = []
    for tags in next((own for kind, own in kinds.items() if name.startswith(kind)), ()):
        if forms := [cell.form.form for cell in cells if cell.form.tags == lexeme.tags + tags]:
            # A participle is cited without the prefix that it may take.
            parts.append(min((form for form in forms if forms[0].endswith(form)), key=len))
    return f"{name}: {', '.join(parts)}" if len(parts) > 2 else name


def lay_out(
    lexeme: Lexeme, cells: Sequence[Cell], tagset: Tagset, asked: Collection[str]
) -> Paradigm:
    """Arrange a lexeme's cells, which come plainest first. `asked` are the query's tags."""
    own = [symbol for symbol in cells[0].symbols if f"{symbol}+" in f"{lexeme.tags}+"]
    tables: dict[tuple[int, _Tags], dict[_Place, list[str]]] = {}
    settings = tagset.settings.get("paradigm", {})
    minor, never = (set(settings.get(name, ())) for name in ("minor", "not_with_minor"))
    for symbols, form in cells:
        if not minor.isdisjoint(symbols) and never.intersection(symbols).difference(asked):
            continue
        place = _place(tuple(symbol for symbol in symbols if symbol not in own), tagset)
        tables.setdefault((place.layout, place.title), {}).setdefault(place, []).append(form.form)
    # A table is minor if it only inflects a form that another lists, as with a participle.
    listed = {
        place.row[0]
        for (_, title), forms in tables.items()
        for place in forms
        if not title and len(place.row) == 1 and not place.column
    }
    unasked = (listed | minor) - set(asked)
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
        _inflection(lexeme, cells, tagset),
    )
