"""This module decides which of a grammar's faults stop a build, and which are only reported."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from oefst.errors import GrammarError, Place, Problem

_SHOWN_PER_CHECK = 10


def problem_at(place: Place, text: str, offset: int, cause: str, column: int = 0) -> Problem:
    """Return a problem with a caret at `offset` in `text`, which starts at `column` of `place`."""
    text, offset = " " * column + text, column + min(offset, len(text.rstrip()))
    start = text.rfind("\n", 0, offset) + 1
    line = text[start:].partition("\n")[0].replace("\t", " ").rstrip()
    indent = min(len(line) - len(line.lstrip()), offset - start)
    return Problem(
        Place(place.file, place.line + text.count("\n", 0, offset)),
        f"{cause}, at column {offset - start + 1}",
        excerpt=f"\n    {line[indent:]}\n    {' ' * (offset - start - indent)}^",
    )


@dataclass
class Findings:
    """The findings collect a build's warnings. If lenient, they count a failed check as one."""

    is_lenient: bool = False
    warnings: list[Problem] = field(default_factory=list)

    def take(self, problems: Iterable[Problem]) -> None:
        """Keep the warnings among the problems, and raise GrammarError with all the rest."""
        errors = []
        for problem in dict.fromkeys(problems):
            if problem.is_warning or (problem.check and self.is_lenient):
                self.warnings.append(replace(problem, is_warning=True))
            else:
                errors.append(problem)
        if errors:
            raise GrammarError(errors)

    def lines(self) -> list[str]:
        """Return the first few warnings of each check, and then a count of all."""
        counts, lines = Counter[str](), []
        for warning in dict.fromkeys(self.warnings):
            counts[warning.check] += 1
            if counts[warning.check] <= _SHOWN_PER_CHECK:
                lines.append(str(warning))
        kinds = ", ".join(f"{check} {count:,}" for check, count in counts.most_common())
        total = counts.total()
        return [*lines, f"{total:,} warning{'s' * (total != 1)}: {kinds}"] if total else []
