"""This module gives the shell a prompt, with history, completion and keys for special letters."""

import os
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path

import click
from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from oefst.api import Analyser
from oefst.compiler.sources.rule_files import read_rules
from oefst.errors import OefstError
from oefst.lookup.symbols import is_mark, is_tag
from oefst.shell.commands import COMMANDS, help_of
from oefst.shell.interpreter import QUIT, run_line, statements, typed_letters
from oefst.shell.workbench import Workbench

_TAKE_RULES = ("show", "apply", "disable", "enable", "define", "draw")
_TAKE_PATHS = ("diff", "copy", "save")
_KEYS = {"t": "þ", "d": "ð", "a": "æ", "T": "Þ", "D": "Ð", "A": "Æ"}
_MAX_OFFERED = 60
_MAX_LEXC_TO_BUILD = 10_000  # characters of lexc, which take no time to build


@lru_cache(2)
def _lemmas(analyser: Analyser) -> list[tuple[str, str, str]]:
    """Return each lemma's key, spelling and gloss, the commonest first."""
    lexemes = sorted(analyser.morphology.lexemes, key=lambda lexeme: lexeme.prior)
    return [
        (analyser.morphology.alphabet.key(x.lemma), x.lemma, x.gloss) for x in lexemes if x.tags
    ]


def _lemma_completions(analyser: Analyser, word: str) -> Iterator[Completion]:
    if key := analyser.morphology.alphabet.key(typed_letters(word)):
        matches = (row for row in _lemmas(analyser) if row[0].startswith(key))
        glosses: dict[str, str] = {}
        for _, lemma, gloss in islice(matches, _MAX_OFFERED):
            glosses.setdefault(lemma, gloss)
        for lemma, gloss in glosses.items():
            yield Completion(lemma, -len(word), display_meta=gloss)


def _tag_completions(analyser: Analyser, query: str) -> Iterator[Completion]:
    """Yield the tags that complete a query's last one, in the categories that it lacks so far."""
    tagset, symbols = analyser.morphology.tagset, analyser.morphology.transducer.upper_symbols
    start = query[query.rindex("+") :]
    used = {tagset.category(f"+{name}") for name in query.split("+")[1:-1]}
    for tag in dict.fromkeys([*tagset.tags, *sorted(symbols)]):
        is_free = is_tag(tag) and not is_mark(tag) and tagset.category(tag) not in used
        if is_free and tag in symbols and tag.lower().startswith(start.lower()):
            yield Completion(tag, -len(start), display_meta=tagset.label(tag))


class _Completer(Completer):
    """The completer offers what the last build knows, so that it never waits for a new one."""

    def __init__(self, workbench: Workbench) -> None:
        self._workbench = workbench

    def _rule_names(self) -> list[str]:
        sources = self._workbench.grammar.sources.rules if self._workbench.grammar.folder else ()
        rule_files = [source for source in sources if not source.is_script]
        return [
            *(definition.name for definition in read_rules(rule_files)[0]),
            *self._workbench.stack.defined,
            *self._workbench.grammar.defined,
        ]

    def _query_completions(self, word: str) -> Iterator[Completion]:
        workbench, analyser = self._workbench, self._workbench.builds.latest
        try:
            if not analyser:
                if (
                    sum(len(file.text) for file in workbench.grammar.sources.lexc)
                    > _MAX_LEXC_TO_BUILD
                ):
                    return
                analyser = workbench.analyser_of(workbench.deriver.grammar.lexicon)
        except OefstError:
            return
        yield from (_tag_completions if "+" in word else _lemma_completions)(analyser, word)

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterable[Completion]:
        *before, word = document.text_before_cursor.lstrip().split(" ")
        if not before or before == ["help"]:
            for name in COMMANDS:
                if name.startswith(word):
                    yield Completion(name, -len(word), display_meta=help_of(name)[1])
            if before or any(name.startswith(word) for name in COMMANDS):
                return
        elif before[0] in _TAKE_PATHS:
            paths = PathCompleter(expanduser=True)
            yield from paths.get_completions(Document(word), complete_event)
            return
        elif before[0] in _TAKE_RULES:
            for name in self._rule_names():
                if name.lower().startswith(word.lower()):
                    yield Completion(name, -len(word))
            if before[0] != "draw":
                return
        yield from self._query_completions(word)


def _bindings() -> KeyBindings:
    bindings = KeyBindings()

    def type_letter(event: KeyPressEvent) -> None:
        event.current_buffer.insert_text(_KEYS[event.data])

    def add_macron(event: KeyPressEvent) -> None:
        vowel = event.current_buffer.delete_before_cursor()
        event.current_buffer.insert_text(unicodedata.normalize("NFC", vowel and vowel + "\u0304"))

    for key in _KEYS:
        bindings.add("escape", key)(type_letter)
    bindings.add("escape", "m")(add_macron)
    return bindings


def _history() -> History:
    """Return the history in the user's state folder, or one in memory if that is not writable."""
    try:
        state_home = os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state"
        folder = Path(state_home) / "oefst"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "history").touch()
    except (OSError, RuntimeError):
        return InMemoryHistory()
    return FileHistory(folder / "history")


def interact(workbench: Workbench) -> None:
    """Read and run commands at the terminal until the user leaves."""
    click.echo("Type a word, or `help`. Ctrl-D leaves.")
    prompt: PromptSession[str] = PromptSession(
        "oefst> ",
        history=_history(),
        completer=_Completer(workbench),
        complete_while_typing=False,
        key_bindings=_bindings(),
    )
    while True:
        try:
            for _, line in statements(("", typed) for typed in prompt.prompt().split("\n")):
                if line.strip() in QUIT:
                    return
                run_line(workbench, line)
        except KeyboardInterrupt:
            click.echo("stopped")
        except EOFError:
            return
