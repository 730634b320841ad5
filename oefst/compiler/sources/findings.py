"""Which of a grammar's faults stop a build, and which are only reported."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from oefst.errors import GrammarError, Place, Problem


def pointed(place: Place, text: str, offset: int, cause: str, column: int = 0) -> Problem:
    """A fault at an offset of a `text` that starts at this `column` of the `place`."""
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
    is_lenient: bool = False
    warnings: list[Problem] = field(default_factory=list)

    def take(self, problems: Iterable[Problem]) -> None:
        """Raises GrammarError, with all of them that must stop the build."""
        errors = []
        for problem in dict.fromkeys(problems):
            if problem.is_warning or (problem.check and self.is_lenient):
                self.warnings.append(replace(problem, is_warning=True))
            else:
                errors.append(problem)
        if errors:
            raise GrammarError(errors)

    def lines(self, most: int = 10) -> list[str]:
        """The first warnings of each check, and a count of all."""
        counts, lines = Counter[str](), []
        for warning in dict.fromkeys(self.warnings):
            counts[warning.check] += 1
            lines += [str(warning)] * (counts[warning.check] <= most)
        kinds = ", ".join(f"{check} {count:,}" for check, count in counts.most_common())
        total = counts.total()
        return lines + [f"{total:,} warning{'s' * (total != 1)}: {kinds}"] * bool(total)
