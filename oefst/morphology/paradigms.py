"""This module defines a paradigm and its tables, and prints them as text or HTML."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

from oefst.files.results import Results
from oefst.files.tabular import align_columns
from oefst.lookup.lexemes import Lexeme
from oefst.morphology.forms import Form


def listed(forms: Sequence[str], brackets: str = "({})") -> str:
    """Join a cell's forms, with all but the one to learn in brackets: `hilpþ (helpeþ)`."""
    first, *others = forms
    return f"{first} {brackets.format(', '.join(others))}" if others else first


@dataclass(frozen=True)
class Table:
    """A table is one grid of a paradigm, such as a verb's present tense. `print` shows it.

    >>> table = oefst.paradigm("stān")[0].tables[0]
    >>> table.printed.columns
    ('sg.', 'pl.')
    """

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, tuple[tuple[str, ...], ...]], ...]
    """Each row's label, and its forms under each column."""
    minor: bool = False
    """True for a table that a grammar leaves out, such as a participle's declension."""
    spans: bool = False
    """Whether forms that serve all the columns stand once, across them."""
    marks_others: bool = False
    """Whether the forms after the first of a cell are printed in brackets."""
    particles: tuple[tuple[str, str], ...] = ()
    """The label of each row whose forms follow a particle, with that particle."""
    printed: "Table | None" = field(default=None, repr=False)
    """The shorter shape in which it is printed, if it has one: a noun's has a column a number."""

    def is_spanned(self, row: tuple[tuple[str, ...], ...]) -> bool:
        """Tell whether a row's forms are printed once, across all the columns."""
        return self.spans and len(row) > 1 and len(set(row)) == 1

    def _cell(self, label: str, forms: Sequence[str], as_html: bool = False) -> str:
        if not forms:
            return "–"
        particle, brackets = dict(self.particles).get(label, ""), "({})"
        if as_html:
            particle, forms = escape(particle), [f"<span>{escape(x)}</span>" for x in forms]
            brackets = '<small title="Other forms">({})</small>'
        text = listed(forms, brackets) if self.marks_others else ", ".join(forms)
        return f"{particle} {text}".lstrip()

    def html(self) -> str:
        if self.printed:
            return self.printed.html()
        head = "".join(f'<th scope="col">{escape(name)}</th>' for name in self.columns)
        rows = ""
        for label, cells in self.rows:
            span = f' colspan="{len(cells)}"' if self.is_spanned(cells) else ""
            rows += f'<tr><th scope="row">{escape(label)}</th>'
            for forms in cells[: 1 if span else None]:
                rows += f"<td{span}>{self._cell(label, forms, as_html=True)}</td>"
            rows += "</tr>"
        caption = f"<caption>{escape(self.title)}</caption>" if self.title else ""
        head_row = f"<tr><td></td>{head}</tr>" if any(self.columns) else ""
        return f"<table>{caption}{head_row}{rows}</table>"

    _repr_html_ = html

    def __str__(self) -> str:
        if self.printed:
            return str(self.printed)
        head = [["", *self.columns]] if any(self.columns) else []
        body, spanned = [], {}
        for at, (label, row) in enumerate(self.rows, len(head)):
            texts = [self._cell(label, forms) for forms in row]
            if self.is_spanned(row):
                spanned[at] = (label, f"─ {texts[0]} ─")
            body.append([label] if at in spanned else [label, *texts])
        lines = align_columns(head + body)
        start = max(len(label) for label, _ in self.rows) + 2
        width = max([len(line) - start for line in lines] + [len(x) for _, x in spanned.values()])
        for at, (label, text) in spanned.items():
            lines[at] = label.ljust(start) + text.center(width, "─")
        title = [self.title] if self.title else []
        return "\n".join(title + [f"  {line}" for line in lines])


@dataclass(frozen=True)
class Paradigm:
    """A paradigm has all the standard forms of one lexeme. `print` shows its tables.

    >>> oefst.paradigm("stān")[0]
    <Paradigm stān+N+Masc, 8 forms>
    """

    lexeme: Lexeme
    description: str
    """Its word class and gender, in words."""
    forms: tuple[Form, ...]
    tables: tuple[Table, ...]
    references: tuple[str, ...] = ()
    """Its entry in the dictionary, and the section of the grammar that has its paradigm."""
    inflection: str = ""
    """Its declension, or its conjugation and principal parts, or its comparison."""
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
        """Return the heading and the tables as text, with the minor tables on request."""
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
        notes = [lexeme.usage, *map(str, lexeme.phrases)]
        lines += ["; ".join(filter(None, notes))] if any(notes) else []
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
    """This list of paradigms shows their tables in a notebook."""

    def _repr_html_(self) -> str:
        return "".join(paradigm._repr_html_() for paradigm in self)
