"""Results as a notebook shows them, and as a DataFrame."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from oefst.errors import missing_extra

if TYPE_CHECKING:
    import pandas

MOST_ROWS = 200


class Record(Protocol):
    def to_dict(self) -> dict[str, Any]: ...


R = TypeVar("R", bound=Record)


def _text(value: object) -> str:
    if isinstance(value, Mapping):
        return "|".join(f"{name}={own}" for name, own in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(_text(x.get("form", x) if isinstance(x, dict) else x) for x in value)
    return "" if value is None else str(value)


def html_table(records: Sequence[Mapping[str, object]], more: int = 0) -> str:
    """A row for each record, and a last one that counts the `more` which are left out."""
    names = [name for name in (records[0] if records else ()) if any(x[name] for x in records)]
    rows = ["".join(f"<th>{escape(name)}</th>" for name in names)]
    rows += ["".join(f"<td>{escape(_text(x[name]))}</td>" for name in names) for x in records]
    rows += [f'<td colspan="{len(names)}">and {more:,} more</td>'] * (more > 0)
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
    """A list that a notebook shows as a table."""

    def to_dicts(self) -> list[dict[str, Any]]:
        return [result.to_dict() for result in self]

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each result. Each of its features, such as Case, has a column too."""
        records = [own | own.get("feats", {}) for own in self.to_dicts()]
        for record in records:
            if "feats" in record:
                record["feats"] = _text(record["feats"])
        return dataframe(records)

    def _repr_html_(self) -> str:
        return html_table([own.to_dict() for own in self[:MOST_ROWS]], len(self) - MOST_ROWS)
