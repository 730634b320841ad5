"""This module reads Old Irish words and their untagged forms from Wiktionary for e-readers."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from oefst.files.decoding import read_source

_SENSE = re.compile(r"<i>(verb|noun|adj)</i><br><ol><li>(.*?)</li>")
_ASIDE = re.compile(r"\([^()]*\)|<[^>]*>")
# A form of another word, and a root that is no word by itself, have senses of another kind.
_INFINITIVE = re.compile(r"\s*(?:to|kills)\b")
_CROSS_REFERENCE = re.compile(r"\b(?:form|spelling|singular|plural|dual|degree) of\b")
_NOT_A_FORM = re.compile(r"[\s()\[\]⟨⟩{}]")


class WiktionaryEntry(NamedTuple):
    """An entry is a headword with the inflected forms that Wiktionary lists for it."""

    headword: str
    is_verb: bool
    """Whether the word is a verb, and not a noun or an adjective."""
    forms: list[str]


def read_entries(folder: Path) -> Iterator[WiktionaryEntry]:
    """Yield the verbs, nouns and adjectives, without phrases or forms that have a note."""
    for path in sorted(folder.glob("old-irish-*.tsv")):
        for line in read_source(path).splitlines():
            headword, *forms = line.partition("\t")[0].split("|")
            senses = [(kind, _ASIDE.sub("", sense)) for kind, sense in _SENSE.findall(line)]
            is_verb = any(kind == "verb" and _INFINITIVE.match(sense) for kind, sense in senses)
            is_nominal = any(
                kind != "verb" and not _CROSS_REFERENCE.search(sense) for kind, sense in senses
            )
            if (is_verb or is_nominal) and " " not in headword:
                plain_forms = [form for form in forms if not _NOT_A_FORM.search(form)]
                yield WiktionaryEntry(headword, is_verb, plain_forms)
