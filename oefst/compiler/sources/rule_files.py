"""This module reads rule files: named expressions in pyfoma's notation, with examples."""

import re
import textwrap
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from oefst.compiler.sources.files import SourceFile
from oefst.errors import Place, Problem

PYFOMA, FOMA, TWOLC = "pyfoma", "foma", "twolc"

QUOTED = r"'(?:\\.|[^'\\\n])*'"
LITERAL = rf"\\.|{QUOTED}|\[(?:\\.|[^\]\\\n])+\]"
"""Text in an expression that is not syntax: an escape, a quoted symbol or a character class."""

NAME = re.compile(rf"{LITERAL}|\$\^?\w+")
"""A name or a function, or else a literal, in which there is neither."""
_PIECE = re.compile(f"{LITERAL}|!.*|.")
_HEAD = re.compile(
    r"\s*(?:(?P<kind>define|filter|require|check|headword|dots)\s+)?(?P<name>\w+)\s*"
    r"(?:\((?P<dialects>[-\w\s,]*)\)\s*)?(?:<(?P<cost>\d{1,3}(?:\.\d+)?)>\s*)?="
)
EXAMPLE = re.compile(r"!!\s*(\S+)\s+->\s*(.*)")


@dataclass(frozen=True)
class Example:
    """An example is an input with all the outputs that the rule should give it."""

    given: str
    expected: frozenset[str]
    place: Place


@dataclass(frozen=True)
class Definition:
    """A definition is one named expression of a grammar, as it is written."""

    name: str
    expression: str
    """The expression with its line breaks, so that a fault in it can be placed."""
    kind: str
    """`rule` or `filter`; `require` or `check` for the upper side; `headword` or `dots` for the
    dots on palatals; or `define` for a mere name."""
    examples: tuple[Example, ...]
    place: Place
    comment: str = ""
    dialects: tuple[str, ...] = ()
    cost: float = 0.0
    notation: str = PYFOMA
    column: int = 0
    """The column at which the expression starts in its line."""
    sees_flags: bool | None = None
    """Whether it meets flags as symbols, as it does in a script unless `flag-is-epsilon` is on.
    With None, it meets those that it names."""
    rule_set: Hashable = None
    """For a two-level rule, what it shares with the others of its file."""

    def __str__(self) -> str:
        """Return the definition as a rule file would have it."""
        if self.notation == TWOLC:
            return self.expression.strip()
        comment = [f"! {line}" for line in textwrap.wrap(self.comment, 96)]
        examples = [f"!! {e.given} -> {', '.join(sorted(e.expected))}" for e in self.examples]
        head = f"{self.kind} {self.name}".removeprefix("rule ")
        if self.kind == "filter":
            dialects = f" ({', '.join(self.dialects)})" if self.dialects else ""
            head += f"{dialects} <{self.cost:g}>"
        head = f"define {self.name} " if self.notation == FOMA else f"{head} ="
        body = self.expression.lstrip() if self.notation == FOMA else self.expression
        return "\n".join([*comment, *examples, f"{head}{body};"])

    @property
    def summary(self) -> str:
        """The first sentence of its comment, without the references."""
        return re.split(r"\.(?: |$)", re.sub(r" \([^()]*\d[^()]*\)", "", self.comment))[0]


class _RuleFileReader:
    """The reader splits rule files into statements, and collects definitions and problems."""

    def __init__(self) -> None:
        self.definitions: list[Definition] = []
        self.problems: list[Problem] = []
        self._examples: list[Example] = []
        self._comment: list[str] = []
        self._inherited_comment = ""
        self._lines: list[str] = []
        self._start = Place("", 0)

    def _add_example(self, text: str, place: Place) -> None:
        if match := EXAMPLE.fullmatch(text):
            outputs = match[2].partition(" !")[0].replace(",", " ").split()
            self._examples.append(Example(match[1], frozenset(outputs), place))
        else:
            self.problems.append(Problem(place, "an example reads: !! input -> output, output"))

    def _end_statement(self) -> None:
        """Turn the lines read so far into a definition, or report why they are none."""
        statement = "\n".join(self._lines)
        head = _HEAD.match(statement)
        # A comment above the definitions that lead up to a rule is that rule's too.
        comment = " ".join(self._comment) or self._inherited_comment
        self._inherited_comment = comment if head and head["kind"] == "define" else ""
        if not head:
            cause = "a rule reads: Name = expression ;"
            if re.match(r"\s*(?:define|regex|read)\s", statement):
                cause += " and this is foma's notation, for which the file's name must end in .foma"
            self.problems.append(Problem(self._start, cause))
        elif (head["kind"] == "filter") != bool(head["cost"]) or (
            head["dialects"] and not head["cost"]
        ):
            cause = "a filter reads: filter Name (dialect, dialect) <cost> = expression ;"
            self.problems.append(Problem(self._start, cause))
        else:
            self.definitions.append(
                Definition(
                    head["name"],
                    statement[head.end() :],
                    head["kind"] or "rule",
                    tuple(self._examples),
                    self._start,
                    comment,
                    tuple((head["dialects"] or "").replace(",", " ").split()),
                    float(head["cost"] or 0),
                    column=head.end(),
                )
            )
        self._lines, self._examples, self._comment = [], [], []

    def _end_unterminated(self) -> None:
        """Report a statement that is still open for its missing `;`, and close it."""
        if self._lines:
            last = "\n".join(self._lines).rstrip().count("\n")
            place = Place(self._start.file, self._start.line + last)
            self.problems.append(Problem(place, "missing ;"))
            self._end_statement()

    def _add_code(self, code: str, place: Place) -> None:
        """Add text to the open statement, or start a new one if it begins a definition."""
        if _HEAD.match(code):
            self._end_unterminated()
        if not self._lines:
            self._start = place
        if self._lines or code.strip():
            self._lines.append(code)

    def read(self, source: SourceFile) -> None:
        """Read one file. `;` ends a statement, `!!` starts an example, and `!` a comment."""
        self._inherited_comment = ""
        for number, line in enumerate(source.text.split("\n"), 1):
            place, code = Place(source.name, number), ""
            if not line.strip():
                self._comment = []
            for piece in _PIECE.findall(line):
                if piece == ";":
                    self._add_code(code, place)
                    self._end_statement()
                    code = ""
                elif piece.startswith("!!"):
                    self._add_example(piece, place)
                elif piece.startswith("!"):
                    if line.startswith("!"):
                        self._comment.append(piece[1:].strip())
                else:
                    code += " " if piece.isspace() else piece
            self._add_code(code, place)
        self._end_unterminated()
        self.problems += [Problem(e.place, "no rule follows this example") for e in self._examples]
        self._examples = []


def read_rules(sources: Iterable[SourceFile]) -> tuple[list[Definition], list[Problem]]:
    """Return the definitions of some rule files, in order, and the faults in their syntax."""
    reader = _RuleFileReader()
    for source in sources:
        reader.read(source)
    return reader.definitions, reader.problems
