"""The Old Irish words of a Wiktionary dictionary for e-readers, each with its untagged forms."""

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
    headword: str
    is_verb: bool
    """Otherwise it is a noun or an adjective."""
    forms: list[str]


def read_articles(folder: Path) -> Iterator[WiktionaryEntry]:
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
                yield WiktionaryEntry(
                    headword, is_verb, [x for x in forms if not _NOT_A_FORM.search(x)]
                )
