"""oefst raises these errors for bad input. Each message is fit to show to a user."""

from collections.abc import Iterable
from dataclasses import dataclass


class OefstError(Exception):
    """Every error that oefst raises for bad input is of this class."""


class WordError(OefstError, ValueError):
    """A word cannot be looked up."""


class QueryError(OefstError, ValueError):
    """A query cannot be read."""


class OptionError(OefstError, ValueError):
    """An option has no meaning for this grammar, or excludes another."""


class ArgumentError(OefstError, TypeError):
    """An argument has the wrong type."""


class TransducerError(OefstError):
    """A transducer file is missing, damaged or too new."""


class ModelError(OefstError):
    """A tagger's model is missing, damaged or too new."""


class FileError(OefstError):
    """A file cannot be read, decoded or written."""


class ReadingWarning(UserWarning):
    """An input may not have been read as it was meant, though the work goes on."""


@dataclass(frozen=True, order=True)
class Place:
    """A place is a line of a source file."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass(frozen=True, order=True)
class Problem:
    """A problem is one fault in a grammar."""

    place: Place
    cause: str
    check: str = ""
    """The name of the check that found it, if a grammar can be compiled in spite of it."""
    is_warning: bool = False
    """Whether it is compiled so even without `--lenient`."""
    excerpt: str = ""
    """The line, with a mark under the column."""

    def __str__(self) -> str:
        place = f"{self.place}: " if self.place.file else ""  # what is typed in the shell has none
        return f"{place}{'warning: ' if self.is_warning else ''}{self.cause}{self.excerpt}"


class GrammarWarning(UserWarning):
    """Something in a grammar is likely to be a mistake."""


class ModelWarning(UserWarning):
    """Context is wanted, and there is no model to judge it."""


class GrammarError(OefstError):
    """A grammar's sources have faults, which are all reported together."""

    SHOWN = 30

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(sorted(set(problems)))
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[: self.SHOWN]]
        if len(self.problems) > self.SHOWN:
            lines.append(f"and {len(self.problems) - self.SHOWN} more")
        if count := sum(bool(problem.check) for problem in self.problems):
            some = "this" if len(self.problems) == 1 else f"{count} of these"
            lines.append(f"--lenient lets {some} pass with a warning")
        return "\n".join(lines)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """Return " (did you mean X?)" for the nearest known name, or nothing."""
    from difflib import get_close_matches  # only a failing run pays for the import

    lowered = {candidate.lower(): candidate for candidate in sorted(known)}
    near = get_close_matches(name.lower(), lowered, n=1)
    return f" (did you mean {lowered[near[0]]}?)" if near else ""


def missing_extra(name: str) -> OefstError:
    """Return the error for a feature whose libraries are not installed."""
    return OefstError(
        f"this needs oefst's {name} extra; run: pip install 'oefst[{name}]' "
        "(or 'oefst[all]', for every feature)"
    )
