"""This module writes out a derivation step by step."""

import os
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

import click

from oefst.api import Analyser
from oefst.compiler.deriving.derivation import Derivation, Deriver
from oefst.compiler.networks.lexicon import LexcEntry, as_written
from oefst.compiler.twolc.intersection import TwoLevelRules, pair_text
from oefst.errors import Place
from oefst.files import shipped
from oefst.files.tabular import align_columns
from oefst.lookup.paths import split_upper
from oefst.morphology.explanations import changes_of
from oefst.morphology.readings import Member, Reading
from oefst.shell.workbench import Workbench

_MAX_SHOWN = 8
_TWO_LEVEL = "two-level rules"


def short_place(place: Place) -> str:
    """Name a shipped file from the package's root, and any other as the user named it."""
    return str(place).removeprefix(f"{shipped.ROOT}{os.sep}")


def highlighted(before: Sequence[str], after: Sequence[str]) -> str:
    """Return `after` with what is new in brackets, which a terminal shows in colour too."""
    pieces = []
    edits = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
    for kind, start, end, new_start, new_end in edits:
        new = "".join(after[new_start:new_end])
        # The loss of a trigger alone is no news.
        is_news = kind != "equal" and (new or any(len(symbol) == 1 for symbol in before[start:end]))
        pieces.append(click.style(f"[{new}]", fg="red", bold=True) if is_news else new)
    return "".join(pieces)


def entry_text(entry: LexcEntry) -> str:
    """Return an entry as lexc writes it: its upper and lower sides, and its continuation."""
    upper, lower = ("".join(side) or "0" for side in (entry.upper, entry.lower))
    pair = "" if upper == lower == "0" else upper if upper == lower else f"{upper}:{lower}"
    return f"{pair} {entry.continuation}".strip()


def _two_level_rows(
    rules: TwoLevelRules, lexical: Sequence[str], surface: Sequence[str]
) -> Iterator[list[str]]:
    """Yield the surface string, and for each pair that a rule forces, the pair that it blocks."""
    yield [_TWO_LEVEL, highlighted(lexical, surface)]
    for violation, pair in rules.reasons(rules.pairing(lexical, "".join(surface)) or ()):
        yield [f"  {pair_text(pair)}", str(violation)]


def trace_lines(derivation: Derivation, extra: Sequence[Sequence[str]] = ()) -> list[str]:
    """Return a derivation's lines: the cell, its entries and rules, any `extra` rows, the form."""
    rows = [
        [short_place(entry.place), entry_text(entry)] for entry in as_written(derivation.entries)
    ]
    before = derivation.underlying
    rows.append(["underlying", "".join(before)])
    for rule, after in derivation.steps:
        if isinstance(rule, TwoLevelRules):
            rows += _two_level_rows(rule, before, after)
        else:
            rows.append([rule.definition.name, highlighted(before, after)])
        before = after
    if isinstance(derivation.rejected_by, TwoLevelRules):
        rows += [[_TWO_LEVEL, cause] for cause in derivation.rejected_by.objection(before, None)]
    elif derivation.rejected_by:
        rows.append([derivation.rejected_by.definition.name, "rejects it"])
    return [
        derivation.cell,
        *(f"  {line}" for line in align_columns([*rows, *extra])),
        derivation.form or "no form",
    ]


def trace_query(workbench: Workbench, text: str) -> str:
    """Trace the cheapest derivation of each form of a query, or else the rejected ones."""
    deriver = workbench.deriver
    derivations = workbench.derivations(text)
    cheapest = sorted(derivations, key=lambda derivation: derivation.weight)
    generator = Analyser(deriver.morphology_of(derivations))
    blocks = []
    for form in generator.forms_of_upper(text) or generator.forms(text, guess=False):
        if form.source == "lexicon":
            cell = sorted(form.lemma + form.tags)
            best = next(d for d in cheapest if d.form == form.form and sorted(d.cell) == cell)
            blocks.append(trace_lines(best))
    blocks = blocks or [trace_lines(d) for d in derivations if d.rejected_by]
    if len(blocks) > _MAX_SHOWN:
        note = f"{len(blocks) - _MAX_SHOWN} more are left out; give more tags"
        blocks = [[note], *blocks[:_MAX_SHOWN]]
    traces = "\n\n".join("\n".join(block) for block in blocks)
    return traces or "no way through the lexicon fits; try `why QUERY FORM`"


def _member_lines(deriver: Deriver, member: Member) -> Iterator[str]:
    """Yield the trace of one member of a reading, with the filters that gave its spelling."""
    lemma, tags = split_upper(member.path.upper)
    derivations = [
        d for walk in deriver.walks(lemma, tags.__contains__) for d in deriver.derive(walk)
    ]
    standard, upper = member.path.standard, sorted(lemma + "".join(tags))
    matching = [
        d
        for d in derivations
        if "".join(d.standard) == standard and sorted("".join(d.upper)) == upper
    ]
    filters = {filter_.name: filter_ for filter_ in deriver.cascade.variation.filters}
    changes = [
        [by.name, f"{old} > {new or '∅'}  ({', '.join([*by.dialects, f'cost {by.cost:g}'])})"]
        for by, old, new in changes_of(member.path, filters, deriver.grammar.alphabet.boundaries)
    ]
    if matching:
        cheapest = min(matching, key=lambda derivation: derivation.weight)
        yield from trace_lines(cheapest, changes)[:-1]
    yield member.path.form


def _reading_lines(deriver: Deriver, reading: Reading) -> list[str]:
    lines = [line for member in reading.members for line in _member_lines(deriver, member)]
    if reading.source in ("lexicon", "variant"):
        return lines
    return [f"{reading} ({reading.source}), from:", *lines]


def trace_word(workbench: Workbench, word: str) -> str:
    readings = workbench.analyse(word)
    traces = ("\n".join(_reading_lines(workbench.deriver, reading)) for reading in readings)
    return "\n\n".join(traces) or "no reading"
