"""This module reads `former-lemmas.tsv`, the table of what earlier releases called lemmas."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from oefst.errors import GrammarError, Place, Problem
from oefst.lookup.lexemes import Lexeme

if TYPE_CHECKING:  # the compiler imports this module
    from oefst.compiler.sources.files import SourceFile
    from oefst.compiler.sources.findings import Findings

_DROPPED = "like"


class FormerLemma(NamedTuple):
    """This is one row of the table. Each name is a lemma with any homograph's number and tags."""

    name: str
    current: str
    """The word that it stands for today, or the model of its paradigm if it was dropped."""
    is_dropped: bool
    place: Place


def read_former_lemmas(source: "SourceFile | None") -> list[FormerLemma]:
    """Read rows of the form `FORMER CURRENT` or `FORMER like MODEL`. Raises GrammarError."""
    if source is None:
        return []
    rows, problems = [], []
    for number, line in enumerate(source.text.split("\n"), 1):
        names, place = line.partition("#")[0].split(), Place(source.name, number)
        if is_dropped := names[1:2] == [_DROPPED]:
            del names[1]
        if len(names) == 2 and all(name.find("+") > 0 for name in names):
            rows.append(FormerLemma(names[0], names[1], is_dropped, place))
        elif names:
            cause = "expected a former lemma and a current one, with tags: merefix+N merefisc+N"
            problems.append(Problem(place, cause))
    if problems:
        raise GrammarError(problems)
    return rows


def with_former_names(
    lexemes: Iterable[Lexeme], rows: Iterable[FormerLemma], findings: "Findings"
) -> Iterator[Lexeme]:
    """Give each lexeme its former names, and warn of each row whose word the lexicon lacks."""
    waiting: dict[str, list[FormerLemma]] = {}
    for row in rows:
        if not row.is_dropped:
            waiting.setdefault(row.current, []).append(row)
    for lexeme in lexemes:
        names = [row.name for row in waiting.pop(lexeme.name, ())] if waiting else ()
        yield replace(lexeme, former=(*lexeme.former, *names)) if names else lexeme
    cause = "no entry is called {}; give the word's new name, or delete this line"
    findings.take(
        Problem(row.place, cause.format(name), "former lemma", is_warning=True)
        for name, unmatched in waiting.items()
        for row in unmatched
    )
