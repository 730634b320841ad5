"""This module runs foma's everyday commands, and says what to use in place of the others."""

import re
from dataclasses import replace
from itertools import islice

from oefst.compiler.foma.syntax import parse
from oefst.errors import OefstError, Place, did_you_mean
from oefst.files.tabular import align_columns
from oefst.shell import listing
from oefst.shell.registry import COMMANDS, Usage, command
from oefst.shell.workbench import Workbench

_MAX_SHOWN, _MAX_SHOWN_AT_RANDOM = 100, 15
_SAMPLED = 10  # entries of each large LEXICON, so that `print` need not wait for a build
_SIDES = {"words": (0, 1), "pairs": (0, 1), "upper-words": (0,), "lower-words": (1,)}
_SIDES |= {"random-words": (0, 1), "random-pairs": (0, 1)}
_SIDES |= {"random-upper": (0,), "random-lower": (1,)}
"""The sides that each listing shows: 0 is the upper, and 1 the lower."""
PRINTED = (*_SIDES, "size", "net", "sigma", "defined")
ON_THE_STACK = (
    "push pop clear compose union intersect concatenate invert reverse minimize determinize "
    "upper-side lower-side one-plus zero-plus rotate turn undefine"
).split()
WITH_ARGUMENTS = ("load", "set", "eliminate", "substitute")
"""The stack commands that take arguments. With nothing after it, each is a word to look up."""
INSTEAD = {
    "write": "`oefst export` writes AT&T text and foma's format, and `save` writes ours",
    "view": "`draw` writes a picture of a rule or a lemma",
    "med": "`up` gives the nearest words by itself, once the grammar is built",
    "apropos": "`help` lists the commands",
    "system": "the shell runs no programs",
}


def _size(workbench: Workbench) -> str:
    if not workbench.stack:
        return "the stack is empty, so up and down ask the grammar"
    network = workbench.stack.network()
    return f"{len(network.arcs):,} states, {sum(map(len, network.arcs)):,} arcs"


def on_the_stack(workbench: Workbench, line: str) -> str:
    """Run one of foma's commands on the stack, and return the size of the top network."""
    workbench.stack.run(line)
    return _size(workbench)


def define(workbench: Workbench, line: str) -> str:
    """Run foma's `define`. A rule joins the grammar, unless the user works on another network."""
    answers = []
    for definition in workbench.stack.run(f"define {line}"):
        name = re.sub(r"'\d+$", "", definition.name)
        is_rewrite = parse(definition.expression).kind == "replace"
        if not is_rewrite or not workbench.grammar.folder or workbench.stack.is_apart:
            answers.append(f"defined {name}")
            continue
        is_new = all(known.name != name for known in workbench.deriver.grammar.definitions)
        answers.append(f"defined {name}" + (", as the grammar's last rule" if is_new else ""))
        text, place = workbench.stack.spelt_out(definition), Place("define", 1)
        rule = replace(definition, name=name, kind="rule", expression=text, place=place)
        answers += map(str, workbench.grammar.put(rule))
    return "\n".join(answers) or "defined"


@command
def regex(workbench: Workbench, line: str) -> str:
    """regex EXPRESSION
    Put a network in foma's notation on the stack. Until `clear`, up, down and print use it.
    regex a -> b || c _ d ;"""
    if not line:
        raise Usage
    return on_the_stack(workbench, f"regex {line}")


@command
def read(workbench: Workbench, line: str) -> str:
    """read lexc FILE
    Put a lexc file on the stack.
    read lexc nouns.lexc"""
    if len(line.split()) < 2:
        raise Usage
    return on_the_stack(workbench, f"read {line}")


@command
def source(workbench: Workbench, line: str) -> str:
    """source FILE
    Run a foma script. To trace its rules, open its folder with `oefst shell` instead.
    source english.foma"""
    if not line:
        raise Usage
    return on_the_stack(workbench, f"source {line}")


def _graph(workbench: Workbench, is_random: bool) -> listing.Graph:
    """Return what `print` lists: the top of the stack, the built grammar, or a sample of it."""
    if workbench.stack:
        return listing.of_network(workbench.stack.network())
    if workbench.builds.is_current:
        return listing.of_transducer(workbench.analyser.morphology)
    lexicon = workbench.deriver.grammar.lexicon
    sample = []
    for name, entries in lexicon.classes.items():
        if len(entries) > 2 * _MAX_SHOWN:
            entries = entries[:: len(entries) // _SAMPLED] if is_random else entries[:_SAMPLED]
        sample += [(name, entry) for entry in entries]
    return listing.of_transducer(workbench.analyser_of(lexicon.only(sample)).morphology)


def _state_lines(workbench: Workbench) -> list[str]:
    """List the first states of the network on top of the stack, each with its arcs."""
    network = workbench.stack.network()
    arcs, is_final = listing.of_network(network)
    rows = []
    for state in range(min(len(network.arcs), _MAX_SHOWN)):
        moves = ", ".join(f"{up or 0}:{low or 0} -> s{to}" for up, low, to in arcs(state))
        rows.append([f"fs{state}" if is_final(state) else f"s{state}", moves])
    return align_columns(rows)


@command
def print_(workbench: Workbench, line: str) -> str:
    """print words | print upper-words, lower-words, pairs, random-words, size, sigma or defined
    List the top of the stack, or else the grammar.
    print random-words"""
    what, count = [*line.rstrip("; ").split(), "", ""][:2]
    if what not in PRINTED or (count and not re.fullmatch("[0-9]{1,6}", count)):
        raise OefstError(f"print takes {', '.join(PRINTED)}{did_you_mean(what, PRINTED)}")
    if what == "defined":
        definitions = workbench.deriver.grammar.definitions if workbench.grammar.folder else ()
        names = [definition.name for definition in definitions]
        return " ".join(dict.fromkeys([*names, *workbench.stack.defined])) or "nothing"
    if what == "sigma":
        labels = workbench.stack.network(()).labels() if workbench.stack else ()
        symbols = {s for label in labels for s in label[:2]} or workbench.deriver.grammar.symbols
        return " ".join(sorted(filter(None, symbols)))
    if what not in _SIDES:
        if not workbench.stack:
            return COMMANDS["stats"](workbench, "")
        states = _state_lines(workbench) if what == "net" else []
        return "\n".join([_size(workbench), *states])
    is_random = what.startswith("random")
    limit = int(count or (_MAX_SHOWN_AT_RANDOM if is_random else _MAX_SHOWN))
    lines: dict[str, None] = {}
    for pair in listing.pairs(_graph(workbench, is_random), is_random):
        sides = [pair[side] for side in _SIDES[what]]
        lines["\t".join(sides) if "pairs" in what else ":".join(dict.fromkeys(sides))] = None
        if len(lines) > limit:
            more = [] if is_random else ["… and more"]
            return "\n".join([*islice(lines, limit), *more])
    return "\n".join(lines) or "nothing"
