"""This module shows results as a table in a notebook, and turns them into a DataFrame."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from oefst.errors import missing_extra

if TYPE_CHECKING:
    import pandas

MAX_ROWS = 200


class Record(Protocol):
    def to_dict(self) -> dict[str, Any]: ...


R = TypeVar("R", bound=Record)


def _cell_text(value: object) -> str:
    if isinstance(value, Mapping):
        return "|".join(f"{name}={item}" for name, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(
            _cell_text(item.get("form", item) if isinstance(item, dict) else item) for item in value
        )
    return "" if value is None else str(value)


def html_table(records: Sequence[Mapping[str, object]], more: int = 0) -> str:
    """Return a table with a row for each record, and a last that counts the `more` left out."""
    names = [name for name in records[0] if any(x[name] for x in records)] if records else []
    rows = ["".join(f"<th>{escape(name)}</th>" for name in names)]
    rows += ["".join(f"<td>{escape(_cell_text(x[name]))}</td>" for name in names) for x in records]
    if more > 0:
        rows.append(f'<td colspan="{len(names)}">and {more:,} more</td>')
    # The class keeps a notebook from reading the text between two dollar signs as mathematics.
    return f'<table class="tex2jax_ignore">{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'


def dataframe(records: Sequence[Mapping[str, object]]) -> "pandas.DataFrame":
    """Return a DataFrame with a row for each record. It needs the pandas extra."""
    try:
        import pandas
    except ImportError:
        raise missing_extra("pandas") from None
    return pandas.DataFrame(records, columns=None if records else ["form", "lemma"])


class Results(list[R]):
    """Results are a list that a notebook shows as a table.

    >>> oefst.analyse("cyningas").to_dicts()[0]["lemma"]
    'cyning'
    """

    def to_dicts(self) -> list[dict[str, Any]]:
        return [result.to_dict() for result in self]

    def to_dataframe(self) -> "pandas.DataFrame":
        """Return a DataFrame with a row for each result.

        Each of its features, such as Case, has a column too.
        """
        records = [record | record.get("feats", {}) for record in self.to_dicts()]
        for record in records:
            if "feats" in record:
                record["feats"] = _cell_text(record["feats"])
        return dataframe(records)

    def _repr_html_(self) -> str:
        records = [result.to_dict() for result in self[:MAX_ROWS]]
        return html_table(records, len(self) - MAX_ROWS)
