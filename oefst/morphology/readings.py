"""What analysis returns: a reading, and the account of how it came about."""

from copy import copy
from dataclasses import InitVar, dataclass, field, replace
from typing import Any, NamedTuple, Protocol

from oefst.files.results import html_table
from oefst.lookup.kernel.matches import Match
from oefst.lookup.lexemes import Lexeme
from oefst.lookup.paths import FENCE, Path
from oefst.lookup.symbols import ANY_STEM
from oefst.lookup.transducer import Filter

RECOGNISED = ("lexicon", "variant", "compound")
"""The sources of readings that are more than a guess."""


class Change(NamedTuple):
    """One use of a variation filter."""

    filter: Filter
    standard: str
    written: str


class Member(NamedTuple):
    """A word, prefix or suffix that the transducer found in a word."""

    lexeme: Lexeme
    path: Path
    stem: str = ""
    """In a guess, the letters for which the path has a stand-in."""


@dataclass(frozen=True)
class Explanation:
    """How a reading came about. `print` shows it in words."""

    standard: str
    """The standard form of the reading."""
    parts: tuple[str, ...]
    """That form cut into its prefixes, stems and endings."""
    members: tuple[Lexeme, ...]
    """The lexemes of which the word is made: one, unless the dictionary lacks the whole."""
    changes: tuple[Change, ...]
    """What leads from the standard form to the word as given."""
    spelling: str
    """What else sets the word apart from the standard form, if anything does."""
    paradigm: str
    """Why the lemma inflects as it does."""

    def lines(self) -> list[tuple[str, str]]:
        """Each fact after its label."""
        members = (
            f"{x.lemma} ‘{x.gloss}’" if x.gloss else x.lemma for x in self.members if x.lemma
        )
        changes = [
            f"{old} > {new or '∅'}: {by.description or by.name} "
            f"({', '.join([by.name, *by.dialects])}; cost {by.cost:g})"
            for by, old, new in self.changes
        ]
        facts = [
            ("standard", self.standard),
            ("parts", " + ".join(self.parts) if len(self.parts) > 1 else ""),
            ("made of", " + ".join(members) if len(self.members) > 1 else ""),
            *(("filter", change) for change in changes),
            ("spelling", self.spelling),
            ("paradigm", self.paradigm),
        ]
        return [(label, text) for label, text in facts if text]

    def __str__(self) -> str:
        return "\n".join(f"{label:<10}{text}" for label, text in self.lines())


@dataclass(frozen=True)
class Reading:
    """One reading of a word."""

    lemma: str
    tags: str
    upos: str
    feats: dict[str, str] = field(hash=False)
    weight: float
    """Lower is likelier. Weights compare among the readings of one word."""
    source: str
    """`lexicon`, `variant`, `compound`, `edit` or `guess`."""
    lexeme: Lexeme
    origin: InitVar["Origin | None"] = None

    def __post_init__(self, origin: "Origin | None") -> None:
        self.__dict__["_origin"] = origin  # no field, so that it is not compared, shown or copied

    def __getstate__(self) -> dict[str, object]:
        """A pickled reading takes its explanation with it, and leaves the analyser behind."""
        origin = self.__dict__["_origin"] and Origin(None, self.explain())
        return self.__dict__ | {"_origin": origin}

    @property
    def members(self) -> tuple[Member, ...]:
        """The paths through the transducer that gave it."""
        if self.__dict__["_origin"] is None:
            return ()
        match, account = self.__dict__["_origin"]
        return tuple(account.members(match)) if match else ()

    @property
    def filters(self) -> tuple[Filter, ...]:
        """The variation filters on those paths. Far quicker than `explain`."""
        match, account = self.__dict__["_origin"] or (None, None)
        return tuple(account.filters(match)) if match and account else ()

    def with_lexeme(self, lexeme: Lexeme) -> "Reading":
        """Return the same reading under another spelling of its lexeme."""
        return replace(self, lemma=lexeme.lemma, lexeme=lexeme, origin=self.__dict__["_origin"])

    def explain(self) -> Explanation:
        """Its standard form, its parts, its filters, and why its lemma inflects so."""
        origin: Origin | None = self.__dict__["_origin"]
        if origin is None:
            return Explanation("", (), (self.lexeme,), (), "", "")
        match, account = origin
        return account if isinstance(account, Explanation) else account.explain(self, match)

    @property
    def upper(self) -> str:
        """The upper side of its path as the grammar has it, with every tag in its place."""
        is_whole = self.source in ("lexicon", "variant") and len(self.members) == 1
        return self.members[0].path.upper.replace(FENCE, "") if is_whole else str(self)

    @property
    def gloss(self) -> str:
        return self.lexeme.gloss

    def __str__(self) -> str:
        return self.lemma + self.tags

    def __repr__(self) -> str:
        return f"<Reading {self} {self.weight:g} {self.source}>"

    def to_dict(self) -> dict[str, Any]:
        """Its `form` is spelt as the grammar read it, with its length marks."""
        form = "".join(member.stem + member.path.form.lstrip(ANY_STEM) for member in self.members)
        fields = ("lemma", "tags", "upos", "feats", "weight", "source", "gloss")
        record = {name: copy(getattr(self, name)) for name in fields}
        return {"form": form} | record | {"homograph": self.lexeme.homograph, "id": self.lexeme.id}

    def _repr_html_(self) -> str:
        return html_table([self.to_dict()])


class Account(Protocol):
    """What works out, on request, how a reading came about."""

    def members(self, match: Match) -> tuple[Member, ...]: ...

    def filters(self, match: Match) -> list[Filter]: ...

    def explain(self, reading: Reading, match: Match | None) -> Explanation: ...


class Origin(NamedTuple):
    """The kernel, which fills in a reading's fields itself, gives a plain pair in its place."""

    match: Match | None
    account: Account | Explanation
