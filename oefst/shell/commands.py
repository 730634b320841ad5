"""This module defines the shell's commands, apart from those that it takes from foma."""

import random
import re
import shlex
import textwrap
from collections import Counter
from pathlib import Path

import oefst
from oefst.compiler.comparison import compare, compare_words, describe_changes
from oefst.compiler.networks.entry_info import lexemes_of
from oefst.compiler.rules.variation import Filters
from oefst.compiler.sources.files import SourceFile
from oefst.compiler.sources.paradigm_files import read_expectations
from oefst.compiler.sources.rule_files import TWOLC
from oefst.compiler.twolc.intersection import TwoLevelRules
from oefst.errors import OefstError, Problem, did_you_mean
from oefst.files.tabular import align_columns
from oefst.files.writing import check_outputs, write_whole
from oefst.formats import answers
from oefst.formats.documents import DocumentReader, find_documents
from oefst.lookup import storage
from oefst.lookup.symbols import ANY_STEM, is_tag, splitter
from oefst.shell import foma_commands
from oefst.shell.checking import failed_cells
from oefst.shell.diagrams import rule_picture
from oefst.shell.drawing import lexicon_network, to_svg
from oefst.shell.registry import COMMANDS, Usage, command, help_of
from oefst.shell.tracing import highlighted, short_place, trace_query, trace_word
from oefst.shell.why import why as explain_absence
from oefst.shell.workbench import Workbench
from oefst.tagger.placing import place_model

__all__ = ["COMMANDS", "help_of"]

_MAX_FILTERED_LETTERS = 24
_MAX_ARGUMENTS = 1000
_TRIES_PER_RANDOM_FORM = 40
_PLAINEST_CELLS = 40  # so that `random` does not pick a participle's superlative

KEYS = """\
Alt-t types þ, Alt-d ð and Alt-a æ; Alt-m puts a macron on the vowel before the cursor.
Or write \\th, \\dh, \\ae and \\=a. Tab completes. Lookup needs no macrons, and reads ð as þ."""


class TestFailure(OefstError):
    """The `test` command found examples or cells that fail."""


def _words(line: str, least: int, most: int = _MAX_ARGUMENTS) -> list[str]:
    """Split a line into arguments, and raise Usage if there are too few or too many."""
    if not least <= len(words := line.split()) <= most:
        raise Usage
    return words


def _queries(line: str) -> list[str]:
    """Split a line into queries: `stān N Pl` is one, and `stān+Pl fōt+Pl` are two."""
    words = _words(line, 1)
    are_tags = all(word[0] == "+" or (word[0].isupper() and "+" not in word) for word in words[1:])
    return [line] if len(words) > 1 and are_tags else words


def _problem_text(problem: Problem) -> str:
    return short_place(problem.place) + str(problem).removeprefix(str(problem.place))


def _paths(line: str, least: int, most: int) -> list[Path]:
    """Split a line into paths, which may be quoted, and raise Usage if their number is wrong."""
    try:
        words = shlex.split(line)
    except ValueError:
        raise Usage from None
    if not least <= len(words) <= most:
        raise Usage
    return [Path(word).expanduser() for word in words]


def _readings_table(workbench: Workbench, word: str) -> str:
    readings = (workbench.builds.with_user_lexicon() or workbench).analyse(word)
    is_cut_short = not readings and not workbench.builds.is_current
    note = "; compounds and guesses come after `build`" if is_cut_short else ""
    return answers.READINGS.table(word, readings) + note


def _forms_table(workbench: Workbench, query: str) -> str:
    generator = workbench.builds.with_user_lexicon() or workbench.generator_for(query)
    return answers.FORMS.table(query, generator.forms_of_upper(query) or generator.forms(query))


def _rule_name(line: str) -> str:
    """Read the whole line as one name, since that of a two-level rule may have spaces."""
    return " ".join(_words(line, 1))


@command
def up(workbench: Workbench, line: str) -> str:
    """up WORD
    Analyse a word. A word by itself does the same.
    up cyninges"""
    if workbench.stack:
        return "\n".join(workbench.stack.apply(line, is_up=True)) or "???"
    return "\n\n".join(_readings_table(workbench, word) for word in _words(line, 1))


@command
def down(workbench: Workbench, line: str) -> str:
    """down QUERY
    Generate the standard forms of a lemma and tags.
    down stān+N+Pl+Dat"""
    if workbench.stack:
        return "\n".join(workbench.stack.apply(line, is_up=False)) or "???"
    return "\n\n".join(_forms_table(workbench, query) for query in _queries(line))


@command
def paradigm(workbench: Workbench, line: str) -> str:
    """paradigm LEMMA
    Print a paradigm.
    paradigm helpan"""
    (lemma,) = _words(line, 1, 1)
    generator = workbench.builds.with_user_lexicon() or workbench.generator_for(lemma)
    return answers.paradigms(False).table(lemma, generator.paradigm(lemma))


@command
def random_(workbench: Workbench, line: str) -> str:
    """random [COUNT] [TAGS]
    Show forms picked at random, to check by eye.
    random 5 +V+Pst"""
    if not (match := re.fullmatch(r"(\d{1,3})?\s*(\+\S+)?", line)):
        raise Usage
    count, tags = int(match[1] or 10), workbench.read_query(f"x{match[2] or ''}").tags
    if workbench.builds.is_current:
        morphology = workbench.analyser.morphology
        lexemes, tagset = list(morphology.lexemes), morphology.tagset
    else:
        grammar = workbench.deriver.grammar
        lexemes, tagset = list(lexemes_of(grammar.lexicon.entries())), grammar.tagset
    lemmas = [
        lexeme.lemma
        for lexeme in lexemes
        if ANY_STEM not in lexeme.lemma
        and all(tag in lexeme.tags for tag in tags if tagset.category(tag) == "class")
    ] or [
        "".join(s for s in entry.upper if not is_tag(s))
        for entry in workbench.deriver.grammar.lexicon.entries()
    ]
    rows: list[list[str]] = []
    for lemma in random.choices(lemmas, k=_TRIES_PER_RANDOM_FORM * count):
        if len(rows) == count:
            break
        query = lemma + "".join(tags)
        if lemma and (forms := workbench.generator_for(query).forms(query, guess=False)):
            form = random.choice(forms[:_PLAINEST_CELLS])
            rows.append([form.form, form.lemma + form.tags, form.lexeme.gloss])
    return "\n".join(align_columns(rows)) or "no form has those tags"


@command
def stats(workbench: Workbench, line: str) -> str:
    """stats
    Give the size of the transducer and of the lexicon, as last built.
    stats"""
    is_current = workbench.builds.is_current  # which may find `latest` in the cache
    note = [] if is_current else ["the grammar has changed since; `build` builds it anew"]
    if workbench.builds.latest is None:
        raise OefstError("the grammar has not been built; `build` does that")
    morphology = workbench.builds.latest.morphology
    classes = Counter(
        lexeme.tags.split("+")[1]
        for lexeme in morphology.lexemes
        if "+" in lexeme.tags and ANY_STEM not in lexeme.lemma
    )
    rows = [
        ["states", f"{morphology.transducer.state_count:,}"],
        ["arcs", f"{morphology.transducer.arc_count:,}"],
        ["filters", f"{len(morphology.filters)}"],
        ["lexemes", f"{classes.total():,}"],
    ]
    for name, count in classes.most_common():
        rows.append([f"  {morphology.tagset.label(f'+{name}')}", f"{count:,}"])
    return "\n".join(align_columns(rows) + note)


@command
def build(workbench: Workbench, line: str) -> str:
    """build
    Build the whole transducer, and keep it for later runs. `diff` and `save` do so too.
    build"""
    _words(line, 0, 0)
    transducer = workbench.analyser.morphology.transducer
    return f"built: {transducer.state_count:,} states, {transducer.arc_count:,} arcs"


@command
def trace(workbench: Workbench, line: str) -> str:
    """trace QUERY | trace WORD
    Show the entries and the rules that give a form, or each reading of a word.
    trace fōt+N+Pl+Nom"""
    (item,) = _words(line, 1, 1)
    return trace_query(workbench, item) if workbench.has_tags(item) else trace_word(workbench, item)


@command
def why(workbench: Workbench, line: str) -> str:
    """why QUERY FORM
    Show where the derivation parts from a form that you expected.
    why dæg+N+Pl+Nom dægas"""
    return explain_absence(workbench, *_words(line, 2, 2))


@command
def rules(workbench: Workbench, line: str) -> str:
    """rules [filters]
    List the rules in their order, or the variation filters.
    rules"""
    if line not in ("", "filters"):
        raise Usage
    definitions = workbench.deriver.grammar.definitions
    kinds = ("filter",) if line else ("require", "check", "rule")
    rows = []
    for rule in definitions:
        if rule.kind in kinds:
            cost = f"{rule.cost:g}" if line else ""
            state = "off" if rule.name in workbench.grammar.disabled else cost
            summary = textwrap.shorten(rule.summary, 60, placeholder=" …")
            rows.append([rule.name, state, short_place(rule.place), summary])
    lines = align_columns(rows)
    filter_count = sum(definition.kind == "filter" for definition in definitions)
    if filter_count and not line:
        lines.append(f"then {filter_count} variation filters, which `rules filters` lists")
    return "\n".join(lines) or "none"


@command
def show(workbench: Workbench, line: str) -> str:
    """show RULE
    Print a rule's source and its examples.
    show IMutation"""
    definition = workbench.grammar.definition(_rule_name(line))
    state = " (off)" if definition.name in workbench.grammar.disabled else ""
    return f"{short_place(definition.place)}{state}\n{definition}"


@command
def apply(workbench: Workbench, line: str) -> str:
    """apply RULE STRING | apply up WORD | apply down QUERY
    Run one rule alone.
    apply IMutation fōt{UML}"""
    if (direction := line.partition(" ")[0]) in ("up", "down") and line != direction:
        return COMMANDS[direction](workbench, line.removeprefix(direction).strip())
    if direction == "med":
        raise OefstError(foma_commands.INSTEAD["med"])
    *name, text = _words(line, 2)
    definition, deriver = workbench.grammar.definition(" ".join(name)), workbench.deriver
    symbols = tuple(splitter(deriver.grammar.lexicon.symbols)(text))
    if definition.name in workbench.grammar.disabled:
        raise OefstError(f"{definition.name} is off; `enable` it first")
    if definition.kind == "filter":
        if len(symbols) > _MAX_FILTERED_LETTERS:
            raise OefstError(f"a filter is tried on at most {_MAX_FILTERED_LETTERS} letters")
        variation = deriver.cascade.variation.only({definition.name})
        return "\n".join(sorted(Filters(variation, deriver.grammar.alphabet).spellings(symbols)))
    rule = deriver.cascade.named[definition.name]
    if isinstance(rule, TwoLevelRules) and definition != rule.definition:
        rule = rule.without(*{member.name for member in rule.members} - {definition.name})
    outputs = rule.apply(symbols)
    lines = (highlighted(symbols, output) for output in sorted(outputs, key=outputs.__getitem__))
    return "\n".join(lines) or f"{definition.name} rejects it"


@command
def disable(workbench: Workbench, line: str) -> str:
    """disable RULE
    Switch a rule or a filter off. Its triggers are still removed.
    disable Retraction"""
    return f"{workbench.grammar.switch(_rule_name(line), is_on=False).name} is off"


@command
def enable(workbench: Workbench, line: str) -> str:
    """enable RULE
    Switch it on again.
    enable Retraction"""
    return f"{workbench.grammar.switch(_rule_name(line), is_on=True).name} is on"


@command
def define(workbench: Workbench, line: str) -> str:
    """define NAME [after RULE] = EXPRESSION | define NAME EXPRESSION, in foma's notation
    Try a new text for a rule, or a new rule. No file changes.
    define Rounding after IMutation = $^rewrite(a:o / _ [mn])"""
    head = r"((?:(?:define|filter|require|check)\s+)?\w+(?:\s*\([-\w\s,]*\))?(?:\s*<[\d.]+>)?)"
    if not line:
        raise Usage
    if not (match := re.fullmatch(rf"{head}(?:\s+after\s+(\w+))?\s*=(?!>)(.+)", line, re.DOTALL)):
        return foma_commands.define(workbench, line)
    failures = workbench.grammar.define(f"{match[1]} ={match[3]}", match[2] or "")
    return "\n".join(["defined", *map(_problem_text, failures)])


@command
def reload(workbench: Workbench, line: str) -> str:
    """reload
    Read the edited sources. What `define` and `disable` did is dropped.
    reload"""
    dropped = [f"dropped: {d.name} ={d.expression};" for d, _ in workbench.grammar.defined.values()]
    dropped += [f"{name} is on again" for name in sorted(workbench.grammar.disabled)]
    changed = [f"read {name}" for name in workbench.grammar.reload()] or ["no file has changed"]
    return "\n".join([*changed, *dropped, *map(_problem_text, workbench.grammar.faults)])


@command
def test(workbench: Workbench, line: str) -> str:
    """test
    Run the rules' examples and the paradigm files.
    test"""
    if line:
        raise OefstError("test takes nothing more: it runs the examples and the paradigm files")
    deriver = workbench.deriver
    paths = workbench.grammar.sources.paradigms
    cells = [cell for path in paths for cell in read_expectations(SourceFile.read(path))]
    faults = [*deriver.cascade.failures, *failed_cells(workbench, cells)]
    examples = sum(len(definition.examples) for definition in deriver.grammar.definitions)
    summary = f"{examples:,} examples and {len(cells):,} cells: {len(faults) or 'none'} failed"
    if faults:
        raise TestFailure("\n".join([*map(_problem_text, faults), summary]))
    return summary


@command
def draw(workbench: Workbench, line: str) -> str:
    """draw RULE [FILE] | draw LEMMA [FILE]
    Write an SVG picture of a rule, or of a lemma's ways through the lexicon.
    draw stān stan.svg"""
    name, rest = [*line.split(maxsplit=1), "", ""][:2]
    if not name:
        raise Usage
    deriver = workbench.deriver
    definitions = {definition.name: definition for definition in deriver.grammar.definitions}
    if any(x.notation == TWOLC and x.name in (name, line.strip('"')) for x in definitions.values()):
        raise OefstError("a two-level rule has no picture; `show` prints it")
    if name in definitions:
        picture = rule_picture(definitions[name], definitions)
    elif derivations := workbench.derivations(name):
        picture = to_svg(lexicon_network(derivations), name)
    else:
        raise OefstError(f"no rule or lemma {name}{did_you_mean(name, deriver.cascade.named)}")
    (path,) = _paths(rest, 0, 1) or [Path(re.sub(r"\W", "_", name) + ".svg")]
    if path.suffix.lower() != ".svg":
        raise OefstError(f"{path}: the file's name must end in .svg")
    write_whole(path, picture.encode())
    return f"wrote {path}"


@command
def diff(workbench: Workbench, line: str) -> str:
    """diff [CORPUS...]
    Show the forms lost and added since the grammar was last compiled, or a corpus's changed words.
    diff"""
    documents = find_documents(_paths(line, 0, _MAX_ARGUMENTS))
    old, new = workbench.builds.baseline(), workbench.analyser
    if not documents:
        return str(compare(old, new))
    words = DocumentReader(new.tagger(context=False).tokeniser).words(documents)
    return describe_changes(compare_words(old, new, words))


@command
def copy(workbench: Workbench, line: str) -> str:
    """copy FOLDER
    Copy the grammar to a new folder and work on it there.
    copy my-grammar"""
    (folder,) = _paths(line, 1, 1)
    workbench.grammar.copy_to(folder)
    workbench.builds.copy_to(folder / "fst" / f"{workbench.grammar.sources.name}.fst")
    return f"now working on {folder}; edit its files, and ask again"


@command
def save(workbench: Workbench, line: str) -> str:
    """save FILE
    Write the transducer as it stands, for --fst.
    save mine.fst"""
    if line.startswith(("stack ", "defined ")) or workbench.stack:
        raise OefstError(
            "the stack is not saved: put its commands in a .foma file for `oefst compile`. "
            "`save FILE` saves the grammar, after `clear`, and `oefst export` converts it for foma"
        )
    (path,) = _paths(line, 1, 1)
    check_outputs([path])
    if path.exists() and not storage.is_transducer(path):
        raise oefst.FileError(f"{path}: it exists, and is not a transducer; choose another name")
    morphology = workbench.analyser.morphology
    write_whole(path, storage.to_bytes(morphology))
    model = place_model(morphology, path, [workbench.builds.model])
    return f"wrote {path}, and the tagger's model {model}" if model else f"wrote {path}"


@command
def help_(workbench: Workbench, line: str) -> str:
    """help [COMMAND]
    List the commands, or explain one.
    help trace"""
    if not line:
        rows = [[help_of(name)[0].partition(" | ")[0], help_of(name)[1]] for name in COMMANDS]
        return "\n".join([*align_columns([*rows, ["quit", "Leave. So does Ctrl-D."]]), "", KEYS])
    if line not in COMMANDS:
        raise OefstError(f"no command {line}{did_you_mean(line, COMMANDS)}")
    usage, purpose, example = help_of(line)
    return f"{usage}\n  {purpose}\n  Example: {example}"
