"""Reading a grammar's `tags.toml` and `alphabet.toml`."""

import re
import tomllib
from collections.abc import Callable, Iterator
from typing import Any, NoReturn

from oefst.compiler.sources import Source
from oefst.errors import GrammarError, Place, Problem
from oefst.lookup.alphabet import Alphabet
from oefst.lookup.schema import alphabet_faults, tagset_faults
from oefst.lookup.tagset import Tagset


def _fail(source: Source, key: str, cause: str) -> NoReturn:
    defines_key = re.compile(rf"^[^#]*(?<!\w){re.escape(key)}\"?\s*[=\].]")
    lines = enumerate(source.text.split("\n"), 1)
    line = next((number for number, text in lines if defines_key.search(text)), 0)
    raise GrammarError([Problem(Place(source.name, line), cause)])


def _read(source: Source, faults: Callable[[Any], Iterator[tuple[str, str]]]) -> dict[str, Any]:
    try:
        settings = tomllib.loads(source.text)
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"at line (\d+)", str(error))
        place = Place(source.name, int(line[1]) if line else source.text.count("\n"))
        raise GrammarError([Problem(place, f"not valid TOML: {error}")]) from None
    for key, cause in faults(settings):
        _fail(source, key, cause)
    return settings


def read_tagset(source: Source) -> Tagset:
    return Tagset(_read(source, tagset_faults))


def read_alphabet(source: Source | None) -> Alphabet:
    return Alphabet(**_read(source, alphabet_faults)) if source else Alphabet()
