"""This module defines what analysis returns: a reading, and its explanation."""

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
    """A change is one use of a variation filter.

    >>> change = oefst.analyse("monn")[0].explain().changes[0]
    >>> change.standard, change.written
    ('a', 'o')
    """

    filter: Filter
    standard: str
    written: str


class Member(NamedTuple):
    """A member is a word, prefix or suffix that the transducer found in a word.

    >>> [member.lexeme.lemma for member in oefst.analyse("ungelufodne")[0].members]
    ['un', 'lufian']
    """

    lexeme: Lexeme
    path: Path
    stem: str = ""
    """In a guess, the letters for which the path has a stand-in."""


@dataclass(frozen=True)
class Explanation:
    """An explanation tells how a reading came about. `print` shows it in words.

    >>> oefst.analyse("stānum")[0].explain().parts
    ('stān', 'um')
    """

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
        """Return each fact that is not empty, after its label."""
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
    """A reading is a lexeme and a cell that a word may be, with a weight.

    >>> reading = oefst.analyse("stānum")[0]
    >>> reading.lemma, reading.tags, reading.source
    ('stān', '+N+Masc+Pl+Dat', 'lexicon')
    """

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
        """Return the state to pickle, which has the explanation in place of the analyser."""
        origin = self.__dict__["_origin"] and Origin(None, self.explain())
        return self.__dict__ | {"_origin": origin}

    @property
    def members(self) -> tuple[Member, ...]:
        """The paths through the transducer that gave it."""
        if self.__dict__["_origin"] is None:
            return ()
        match, explainer = self.__dict__["_origin"]
        return tuple(explainer.members(match)) if match else ()

    @property
    def filters(self) -> tuple[Filter, ...]:
        """The variation filters on its members' paths. This is far quicker than `explain`."""
        match, explainer = self.__dict__["_origin"] or (None, None)
        return tuple(explainer.filters(match)) if match and explainer else ()

    def with_lexeme(self, lexeme: Lexeme) -> "Reading":
        """Return the same reading under another spelling of its lexeme."""
        return replace(self, lemma=lexeme.lemma, lexeme=lexeme, origin=self.__dict__["_origin"])

    def explain(self) -> Explanation:
        """Return its standard form, its parts, its filters, and why its lemma inflects so."""
        origin: Origin | None = self.__dict__["_origin"]
        if origin is None:
            return Explanation("", (), (self.lexeme,), (), "", "")
        match, explainer = origin
        return explainer if isinstance(explainer, Explanation) else explainer.explain(self, match)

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
        """Return it as JSON would hold it. `form` is as the grammar read it, with length marks."""
        form = "".join(member.stem + member.path.form.lstrip(ANY_STEM) for member in self.members)
        fields = ("lemma", "tags", "upos", "feats", "weight", "source", "gloss")
        record = {name: copy(getattr(self, name)) for name in fields}
        return {"form": form} | record | {"homograph": self.lexeme.homograph, "id": self.lexeme.id}

    def _repr_html_(self) -> str:
        return html_table([self.to_dict()])


class Explainer(Protocol):
    """An explainer works out, on request, how a reading came about."""

    def members(self, match: Match) -> tuple[Member, ...]: ...

    def filters(self, match: Match) -> list[Filter]: ...

    def explain(self, reading: Reading, match: Match | None) -> Explanation: ...


class Origin(NamedTuple):
    """An origin is the match behind a reading, with its explainer or a finished explanation.

    The kernel, which fills in a reading's fields itself, gives a plain pair in its place.
    """

    match: Match | None
    explainer: Explainer | Explanation
