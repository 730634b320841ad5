"""foma's everyday commands: those that work here, and what to say instead of the others."""

import re
from dataclasses import replace
from itertools import islice

from oefst.compiler.foma.syntax import parse
from oefst.compiler.networks.lexicon import Lexicon
from oefst.compiler.sources.rule_files import Definition
from oefst.errors import OefstError, Place, did_you_mean
from oefst.files.tabular import align_columns
from oefst.shell import listing
from oefst.shell.registry import COMMANDS, Usage, command
from oefst.shell.workbench import Workbench

_SHOWN, _SHOWN_AT_RANDOM = 100, 15
_SIDES = {"words": (0, 1), "pairs": (0, 1), "upper-words": (0,), "lower-words": (1,)}
_SIDES |= {
    "random-words": (0, 1),
    "random-pairs": (0, 1),
    "random-upper": (0,),
    "random-lower": (1,),
}
PRINTED = (*_SIDES, "size", "net", "sigma", "defined")
ON_THE_STACK = (
    "push pop clear compose union intersect concatenate invert reverse minimize determinize "
    "upper-side lower-side one-plus zero-plus rotate turn undefine"
).split()
WITH_ARGUMENTS = ("load", "set", "eliminate", "substitute")
"""These act on the stack too. With nothing after it, each is a word to look up."""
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
    workbench.stack.run(line)
    return _size(workbench)


def define(workbench: Workbench, line: str) -> str:
    """A rule joins the grammar, as ours do, unless the user is at work on another network."""
    answers = []
    for definition in workbench.stack.run(f"define {line}"):
        name = re.sub(r"'\d+$", "", definition.name)
        answers.append(f"defined {name}")
        if (
            parse(definition.expression).kind == "replace"
            and workbench.grammar.folder
            and not workbench.stack.is_apart
        ):
            is_new = all(own.name != name for own in workbench.deriver.grammar.definitions)
            text = workbench.stack.spelt_out(definition)
            rule: Definition = replace(
                definition, name=name, kind="rule", expression=text, place=Place("define", 1)
            )
            answers[-1] += ", as the grammar's last rule" * is_new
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
    if workbench.stack:
        return listing.of_network(workbench.stack.network())
    if workbench.builds.is_current:
        return listing.of_transducer(workbench.analyser.morphology)
    lexicon: Lexicon = workbench.deriver.grammar.lexicon
    few = [
        (name, entry)
        for name, own in lexicon.classes.items()
        for entry in (
            own if len(own) <= 2 * _SHOWN else own[:: len(own) // 10] if is_random else own[:10]
        )
    ]
    return listing.of_transducer(workbench.analyser_of(lexicon.only(few)).morphology)


@command
def print_(workbench: Workbench, line: str) -> str:
    """print words | print upper-words, lower-words, pairs, random-words, size, sigma or defined
    List the top of the stack, or else the grammar.
    print random-words"""
    what, count = [*line.rstrip("; ").split(), "", ""][:2]
    if what not in PRINTED or (count and not re.fullmatch("[0-9]{1,6}", count)):
        raise OefstError(f"print takes {', '.join(PRINTED)}{did_you_mean(what, PRINTED)}")
    if what == "defined":
        names = (
            [own.name for own in workbench.deriver.grammar.definitions]
            if workbench.grammar.folder
            else []
        )
        return " ".join(dict.fromkeys([*names, *workbench.stack.defined])) or "nothing"
    if what == "sigma":
        labels = workbench.stack.network(()).labels() if workbench.stack else ()
        symbols = {s for label in labels for s in label[:2]} or workbench.deriver.grammar.symbols
        return " ".join(sorted(filter(None, symbols)))
    if what not in _SIDES:
        if not workbench.stack:
            return COMMANDS["stats"](workbench, "")
        arcs, is_final = _graph(workbench, False)
        rows = [
            [
                f"{'f' * is_final(state)}s{state}",
                ", ".join(f"{up or 0}:{low or 0} -> s{to}" for up, low, to in arcs(state)),
            ]
            for state in range(min(len(workbench.stack.network().arcs), _SHOWN) * (what == "net"))
        ]
        return "\n".join([_size(workbench), *align_columns(rows)])
    is_random = what.startswith("random")
    most, lines = int(count or (_SHOWN_AT_RANDOM if is_random else _SHOWN)), dict[str, None]()
    for pair in listing.pairs(_graph(workbench, is_random), is_random):
        sides = [pair[side] for side in _SIDES[what]]
        lines["\t".join(sides) if "pairs" in what else ":".join(dict.fromkeys(sides))] = None
        if len(lines) > most:
            return "\n".join([*islice(lines, most), *["… and more"] * (not is_random)])
    return "\n".join(lines) or "nothing"
