"""This module gives the events of a TEI document's text as its editors would have it read.

Deletions, abbreviations and errors give way to additions, expansions and corrections. Of the
readings in an apparatus, the lemma is taken, or else the first.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain

from oefst.formats.tei.elements import LEVELS, ORIGINALS, SKIPPED, WRAPPERS
from oefst.formats.xml_events import Event
from oefst.text import entities
from oefst.text.apparatus import is_note_mark
from oefst.text.scanner import HYPHENS, SEAM
from oefst.text.tokens import LACUNA

_RAISED = re.compile(r"(?i)\bsup(?:er(?:script)?)?\b|note-?(?:anchor|ref)")
_Tree = list[Event]
"""A tree is an element with all that it holds, or a piece of text."""


def _rest_of(first: Event, events: Iterator[Event]) -> Iterator[Event]:
    """Consume and yield the events of the element that `first` starts, up to its end tag."""
    depth = int(first.kind == "start")
    while depth and (event := next(events, None)):
        depth += {"start": 1, "end": -1}.get(event.kind, 0)
        yield event


def _children(tree: _Tree) -> list[_Tree]:
    inside = iter(tree[1:-1])
    return [[first, *_rest_of(first, inside)] for first in inside]


def _text(tree: Iterable[Event]) -> str:
    return "".join(event.value for event in tree if event.kind == "text").strip()


def unwritten(text: str, near: Event) -> Event:
    """Return an event for text that the source only implies, placed just after `near`."""
    return Event("text", text, {}, near.end, near.end, near.line)


def _is_raised(tag: Event) -> bool:
    """Tell whether an element is a superscript, or a pointer to a note."""
    looks = " ".join(tag.attributes.get(key, "") for key in ("rend", "rendition", "style", "type"))
    return tag.value in ("hi", "ref", "seg") and bool(_RAISED.search(looks))


def _rank(tree: _Tree) -> tuple[bool, bool, int]:
    """Return the sort key of one of several alternatives, of which the lowest is read."""
    name = tree[0].value
    # An editor's empty lemma or correction is meant; an empty reading is another's omission.
    is_empty = not _text(tree) and name not in ("lem", "corr")
    has_lemma = any(event.kind == "start" and event.value == "lem" for event in tree)
    level = LEVELS.index(name) if name in LEVELS else len(LEVELS) if name in ORIGINALS else 0
    return is_empty, not has_lemma, level


class Edition:
    """An edition filters a document's events down to those of the edited text."""

    def __init__(self, is_word: Callable[[str], bool]) -> None:
        self._glyphs: dict[str, str] = {}
        self._is_word = is_word
        self._before = ""  # the last text that was read

    def _record_glyphs(self, header: Iterable[Event]) -> None:
        """Record the letters that each <char> or <glyph> gives, by a mapping or a Unicode name."""
        events = iter(header)
        for event in events:
            if event.kind != "start" or event.value not in ("char", "glyph"):
                continue
            mappings = []
            for child in _children([event, *_rest_of(event, events)]):
                kind, text = child[0].attributes.get("type", "").lower(), _text(child)
                if child[0].value == "mapping" and text and not text.startswith("U+"):
                    mappings.append((kind == "pua", not kind.startswith(("stand", "norm")), text))
                with suppress(KeyError):
                    name = child[0].attributes.get("value", text)
                    mappings.append((False, True, unicodedata.lookup(name)))
            if mappings:
                # Private-use characters come last, and a standard mapping comes first.
                _, _, letters = min(mappings, key=lambda mapping: mapping[:2])
                self._glyphs[event.attributes.get("xml:id", "")] = letters

    def _glyph(self, tag: Event) -> str:
        """Return the letters for an empty <g>. One that is not known is a lacuna."""
        name = tag.attributes.get("ref", tag.attributes.get("type", "")).rpartition("#")[2]
        known = self._glyphs.get(name) or entities.named(name.replace("-", "").replace("_", ""))
        return known or ("·" if "punct" in name else "-" if "hyphen" in name.lower() else LACUNA)

    def _chosen(self, children: list[_Tree]) -> Iterator[Event]:
        """Return the events of the best of several alternatives."""
        elements = [child for child in children if child[0].kind == "start"]
        alternatives = [child for child in elements if child[0].value not in SKIPPED]
        return self.events(min(alternatives, key=_rank, default=[]))

    def _element(self, tree: _Tree) -> Iterator[Event]:
        """Return the edited events of an element that must be seen whole, such as <choice>."""
        start, end, children = tree[0], tree[-1], _children(tree)
        levels = [child for child in children if child[0].value in LEVELS and len(child) > 1]
        if start.value == "g" and not _text(tree):
            inside: Iterable[Event] = [unwritten(self._glyph(start), start)]
        elif levels or start.value in WRAPPERS - {"subst"}:
            inside = self._chosen(levels or children)
        else:
            is_wrapper = start.value in WRAPPERS
            kept = [child for child in children if not is_wrapper or len(child) > 1 or _text(child)]
            if start.value == "restore":  # what was struck out stands after all
                kept = [child[1:-1] if child[0].value == "del" else child for child in kept]
            inside = self.events(chain.from_iterable(kept))
        is_hyphen = start.value == "pc" and _text(tree) in tuple(HYPHENS)
        if is_hyphen and start.attributes.get("force") != "strong":
            start, end = start._replace(value="c"), end._replace(value="c")  # part of its word
        return chain([start], inside, [end])

    def events(self, source: Iterable[Event]) -> Iterator[Event]:
        """Yield the events of the edited text, without notes and rejected alternatives."""
        events = iter(source)
        for event in events:
            if event.kind != "start":
                self._before = self._before[-50:] + (event.value if event.kind == "text" else "")
                yield event
            elif _is_raised(event):
                tree = [event, *_rest_of(event, events)]
                if is_note_mark(_text(tree), self._before, self._is_word):
                    yield unwritten(SEAM, event)
                else:
                    yield from chain([event], self.events(tree[1:]))
            elif event.value in SKIPPED or event.value == "gap":
                self._record_glyphs(_rest_of(event, events))
                if event.value in ("gap", "note", "bibl"):
                    yield unwritten(LACUNA if event.value == "gap" else SEAM, event)
            elif event.value in WRAPPERS or event.value in ("w", "pc", "punct", "g", "restore"):
                yield from self._element([event, *_rest_of(event, events)])
            else:
                yield event
