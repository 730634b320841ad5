"""The verbs of a Wiktionary dictionary for e-readers, each with its untagged forms."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from oefst.files.decoding import read_source

_SENSE = re.compile(r"<i>verb</i><br><ol><li>(.*?)</li>")
_ASIDE = re.compile(r"\([^()]*\)|<[^>]*>")
# A form of another verb, and a root that is no word by itself, have senses of another kind.
_INFINITIVE = re.compile(r"\s*(?:to|kills)\b")
_NOT_A_FORM = re.compile(r"[\s()\[\]⟨⟩]")


class Verb(NamedTuple):
    headword: str
    forms: list[str]


def read_verbs(path: Path) -> Iterator[Verb]:
    """Phrases are left out, and so are the forms that have a note or an editor's brackets."""
    for line in read_source(path).splitlines():
        (headword, *forms), senses = line.partition("\t")[0].split("|"), _SENSE.findall(line)
        is_verb = any(_INFINITIVE.match(_ASIDE.sub("", sense)) for sense in senses)
        if is_verb and " " not in headword:
            yield Verb(headword, [form for form in forms if not _NOT_A_FORM.search(form)])
