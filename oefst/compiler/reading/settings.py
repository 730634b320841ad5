"""This module reads a grammar's `tags.toml` and `alphabet.toml`."""

import re
import tomllib
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

from oefst.compiler.networks.flags import is_flag
from oefst.compiler.networks.lexicon import Lexicon
from oefst.compiler.sources.files import SourceFile
from oefst.errors import GrammarError, Place, Problem
from oefst.lookup.alphabet import Alphabet, alphabet_faults
from oefst.lookup.schema import faults, typed
from oefst.lookup.settings import Settings
from oefst.lookup.symbols import is_mark, is_tag
from oefst.lookup.tagset import WORD_CLASS, Tagset

_MIN_SHARE = 0.8  # of a grammar's tags that must be standard, for it to borrow the tagset


def _fail(source: SourceFile, key: str, cause: str) -> NoReturn:
    """Raise a GrammarError at the line that defines a key."""
    defines_key = re.compile(rf"^[^#]*(?<!\w){re.escape(key)}\"?\s*[=\].]")
    lines = enumerate(source.text.split("\n"), 1)
    line = next((number for number, text in lines if defines_key.search(text)), 0)
    raise GrammarError([Problem(Place(source.name, line), cause)])


def _read(
    source: SourceFile, find_faults: Callable[[Any], Iterator[tuple[str, str]]]
) -> dict[str, Any]:
    try:
        settings = tomllib.loads(source.text)
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"at line (\d+)", str(error))
        place = Place(source.name, int(line[1]) if line else source.text.count("\n"))
        raise GrammarError([Problem(place, f"not valid TOML: {error}")]) from None
    for key, cause in find_faults(settings):
        _fail(source, key, cause)
    return settings


def read_tagset(source: SourceFile) -> Tagset:
    return Tagset(_read(source, lambda table: faults(table, Settings)))


def read_alphabet(source: SourceFile | None) -> Alphabet:
    return typed(_read(source, alphabet_faults), Alphabet) if source else Alphabet()


def _repeats_a_category(lexicon: Lexicon, tagset: Tagset) -> bool:
    """Tell whether a word can have two tags that the tagset says exclude each other."""
    classes = {
        name: {
            (x.continuation, tuple(tagset.category(s) for s in x.upper if s in tagset.tags))
            for x in entries
        }
        for name, entries in lexicon.classes.items()
    }
    onward, has_grown = {name: set[str]() for name in classes}, True
    while has_grown:
        has_grown = False
        for name, entries in classes.items():
            for continuation, categories in entries:
                later = onward.get(continuation, set())
                if len(later.union(categories)) < len(later) + len(categories):
                    return True
                has_grown |= not later.union(categories) <= onward[name]
                onward[name] |= later.union(categories)
    return False


def borrowed_tagset(standard: Tagset, lexicon: Lexicon) -> Tagset:
    """Return a tagset for a grammar with no `tags.toml`: the standard one, if it uses those tags.

    Any other grammar gets no categories, costs or features, and only its word classes are named.
    """
    used = set(filter(is_tag, lexicon.side_symbols(is_upper=True)))
    used = {tag for tag in used if not is_mark(tag) and not is_flag(tag)}
    shared = used & standard.tags.keys()
    if len(shared) >= _MIN_SHARE * len(used) and not _repeats_a_category(lexicon, standard):
        return standard
    classes = {s: standard.tags[s] for s in sorted(shared) if standard.category(s) == WORD_CLASS}
    return Tagset(
        {"tags": {s: {s: {"label": x.label, "upos": x.upos}} for s, x in classes.items()}}
    )
