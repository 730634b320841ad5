"""These values hold a token with the readings that it may have, and the one that was chosen."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from oefst.files.results import html_table
from oefst.lookup.lexemes import Lexeme
from oefst.text.tokens import Token

DAMAGED = "damaged"
"""The source of a fragment beside a lacuna, which is not analysed."""
NO_WORDS = frozenset({"symbol", "foreign", DAMAGED})
"""The sources of what is no word of the language."""
USER = "user"
"""The source of a reading that a user gave, and that the grammar does not offer."""
CONFIDENCE_THRESHOLD = 0.9
"""The confidence below which a word is doubtful."""


class Candidate(NamedTuple):
    """A candidate is a reading without its explanation, small enough to keep for a whole corpus.

    >>> reading = oefst.tag("mid stānum")[1].reading
    >>> reading.lemma, reading.upos, reading.feats["Case"]
    ('stān', 'NOUN', 'Dat')
    """

    lexeme: Lexeme
    tags: str
    upos: str
    features: str
    """The features as CoNLL-U writes them, but empty if there are none."""
    weight: float
    source: str
    """How the reading was found, as in `Reading`; or `symbol` for punctuation and digits,
    `foreign`, `damaged`, `none`, or `user` for one that a correction gave."""

    @property
    def lemma(self) -> str:
        return self.lexeme.lemma

    @property
    def feats(self) -> dict[str, str]:
        return read_features(self.features)

    def __str__(self) -> str:
        return self.lemma + self.tags

    def __repr__(self) -> str:
        return f"<Candidate {self} {self.source}>"

    def to_dict(self) -> dict[str, Any]:
        names = ("lemma", "tags", "upos", "feats", "source")
        fields = {name: getattr(self, name) for name in names}
        return fields | {"gloss": self.lexeme.gloss, "id": self.lexeme.id}


class Cohort(NamedTuple):
    """A cohort is a token with all its candidate readings."""

    word: str
    """The token as it was looked up."""
    readings: tuple[Candidate, ...]
    """At least one reading, the likeliest out of context first."""


def read_features(column: str) -> dict[str, str]:
    """Parse a CoNLL-U column such as `Case=Dat|Number=Plur`."""
    return dict(item.partition("=")[::2] for item in column.split("|") if "=" in item)


class Tagged(NamedTuple):
    """A tagged token has all its readings, and offers the chosen one's attributes as its own.

    >>> word = oefst.tag("mid stānum")[1]
    >>> word.form, word.lemma, word.start
    ('stānum', 'stān', 4)
    """

    token: Token
    reading: Candidate
    confidence: float
    """The probability of the chosen reading, given the sentence."""
    readings: tuple[Candidate, ...]
    probabilities: Sequence[float]

    @property
    def form(self) -> str:
        return self.token.form

    @property
    def start(self) -> int:
        return self.token.start

    @property
    def end(self) -> int:
        return self.token.end

    @property
    def lemma(self) -> str:
        return self.reading.lemma

    @property
    def upos(self) -> str:
        return self.reading.upos

    @property
    def tags(self) -> str:
        return self.reading.tags

    @property
    def feats(self) -> dict[str, str]:
        return self.reading.feats

    @property
    def source(self) -> str:
        return self.reading.source

    @property
    def is_word(self) -> bool:
        """Whether the token is a word: not punctuation, digits, a fragment or foreign."""
        return self.reading.source not in NO_WORDS

    @property
    def is_checked(self) -> bool:
        """Whether a user settled its reading."""
        return self.token.held is not None

    def to_dict(self) -> dict[str, Any]:
        place = {name: getattr(self.token, name) for name in ("start", "end", "line", "ref")}
        chosen = self.reading.to_dict() | {"confidence": round(self.confidence, 3)}
        return {"form": self.form} | chosen | place

    def _repr_html_(self) -> str:
        return html_table([self.to_dict()])

    def ranked(self) -> list[tuple[Candidate, float]]:
        """Return every reading with its probability: the chosen one, then from the likeliest."""
        pairs = zip(self.readings, self.probabilities, strict=True)
        return sorted(pairs, key=lambda pair: (pair[0] is not self.reading, -pair[1]))

    def __repr__(self) -> str:
        return f"<{self.form} {self.reading} {self.confidence:.2f}>"
