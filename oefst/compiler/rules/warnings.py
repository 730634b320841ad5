"""This module finds faults that a rule's notation lets pass, mostly mix-ups with the other one."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from oefst.compiler.foma.syntax import parse
from oefst.compiler.sources.findings import problem_at
from oefst.compiler.sources.rule_files import FOMA, NAME, PYFOMA, QUOTED, Definition
from oefst.errors import Place, Problem, did_you_mean

_FUNCTIONS = (
    "determinize eq ignore input invert minimize output project restrict reverse rewrite shuffle"
)
# Whatever is not a symbol comes first.
_PIECE = re.compile(
    rf"\$\^?\w+|\[(?:\\.|[^\]\\\n])+\]|<[\d.]+>|\{{[\d,]+\}}|\w+\s*=\s*\w+"
    rf"|(?P<edge>\.#\.)|(?P<arrow>->|\|\|)|(?P<quoted>{QUOTED})|\\.|(?P<letters>[^\W_]+)"
)
_REWRITE = re.compile(r"\s*(.+?)\s*->\s*(.+?)\s*(?:\|\|\s*(.+?)\s*)?")


def at_offset(definition: Definition, offset: int, cause: str) -> Problem:
    return problem_at(definition.place, definition.expression, offset, cause, definition.column)


def is_foma(expression: str) -> bool:
    """Tell whether an expression has an arrow or `.o.`, which pyfoma's notation lacks."""
    unquoted = re.sub(QUOTED, "", expression)
    return bool(re.search(r"->|=>|<-|@>|\.o\.", unquoted)) and "$^" not in expression


def _in_pyfoma(expression: str) -> str:
    """Translate a plain rule of foma's to pyfoma's notation, or else give a model rule."""
    rule = _REWRITE.fullmatch(expression)
    if not rule or re.search(r"[^\w\s]", "".join(rule.groups(""))):
        return "$^rewrite(a:b / c _ d)"
    old, new = ("''" if x == "0" else f"({x})" if len(x) > 1 else x for x in rule.group(1, 2))
    return f"$^rewrite({old}:{new}{f' / {rule[3]}' if rule[3] else ''})"


def check_names(definitions: Sequence[Definition], symbols: Collection[str]) -> Iterator[Problem]:
    """Report names defined twice, and names, functions and quoted symbols that do not exist."""
    places, filters = dict[str, Place](), set[str]()
    functions = [f"$^{function}" for function in _FUNCTIONS.split()]
    for definition in definitions:
        text = definition.expression if definition.notation == PYFOMA else ""
        if arrow := next((x for x in _PIECE.finditer(text) if x["arrow"]), None):
            cause = f"{arrow[0]} is foma's notation; put the rule in a .foma file, or write "
            yield at_offset(definition, arrow.start(), cause + _in_pyfoma(text))
        for match in NAME.finditer(text):
            name, cause = match[0], ""
            if name[0] == "$" and name not in places and name not in functions:
                cause = f"unknown name {name}{did_you_mean(name, [*places, *functions])}"
            elif name in filters:
                cause = f"{name} is a filter, which no expression can use"
            elif name[0] == "'" and len(symbol := _unquoted(name)) > 1 and symbol not in symbols:
                cause = f"{name} is not in Multichar_Symbols{did_you_mean(symbol, symbols)}"
            if cause:
                problem = at_offset(definition, match.start(), cause)
                yield replace(problem, check="undeclared symbol" if name[0] == "'" else "")
        if first := places.get(f"${definition.name}"):
            yield Problem(definition.place, f"{definition.name} is already defined at {first}")
        places.setdefault(f"${definition.name}", definition.place)
        if definition.kind == "filter":
            filters.add(f"${definition.name}")


def _unquoted(text: str) -> str:
    return re.sub(r"\\(.)", r"\1", text[1:-1])


def _warning(definition: Definition, offset: int, cause: str) -> Problem:
    return replace(at_offset(definition, offset, cause), check="doubtful rule", is_warning=True)


def _pyfoma_warnings(
    definition: Definition, given: Collection[str], names: Collection[str], is_idle: bool
) -> Iterator[tuple[int, str]]:
    """Yield the offset and the cause of each likely slip in a rule in pyfoma's notation."""
    text = definition.expression
    for piece in _PIECE.finditer(text):
        word, start = piece[0], piece.start()
        if piece["edge"]:
            yield start, ".#. is foma's edge of a word; here that is # alone"
        elif piece["quoted"] and (symbol := _unquoted(word)) and symbol not in given:
            yield start, f"nothing before {definition.name} gives {word}"
        elif word == "0" and ":" in (text[start - 1 : start], text[start + 1 : start + 2]):
            yield start, "0 is the digit here; the empty string is '', as in a:''"
        elif not piece["letters"]:
            continue
        elif word in names and (len(word) > 1 or word not in given):
            yield start, f"{word} stands for its letters here; the name is ${word}"
        elif missing := [letter for letter in word if letter not in given]:
            yield start, f"nothing before {definition.name} gives {missing[0]}"
        elif (
            is_idle and len(word) > 1 and ":" in (text[start - 1 : start], text[piece.end() :][:1])
        ):
            yield start, f": joins single letters; for all of {word} write ({' '.join(word)})"


def rule_warnings(
    definition: Definition, given: Collection[str], names: Collection[str], is_idle: bool = False
) -> Iterator[Problem]:
    """Yield a warning for each likely slip in a rule.

    `given` are the symbols that the rule meets or writes. It `is_idle` if it changes no word.
    """
    if definition.notation != FOMA:
        faults = list(_pyfoma_warnings(definition, given, names, is_idle))
    else:
        prefix = f"nothing before {definition.name} gives"
        faults = [
            (node.start, f"{prefix} {node.text}{_hint(node.text, names)}")
            for node in parse(definition.expression).walk()
            if node.text not in given
            and (node.kind == "symbol" or (node.kind == "word" and node.text not in names))
        ]
    causes = {cause: offset for offset, cause in reversed(faults)}  # each at its first offset
    yield from (_warning(definition, causes[cause], cause) for cause in reversed(causes))
    if is_idle:
        yield Problem(definition.place, f"{definition.name} changes no word", "idle rule", True)


def _hint(symbol: str, names: Collection[str]) -> str:
    if len(symbol) == 1 or not symbol.isalpha():
        return ""
    return did_you_mean(symbol, names) or f"; write {{{symbol}}} for its letters"
