"""This module writes TEI with a lemma, a part of speech and features on each <w>."""

import re
from collections.abc import Sequence
from html import escape

from oefst.files.tabular import printable
from oefst.text.tagged import Tagged
from oefst.text.tokens import Sentence, printed

TEI_END = "</ab></body></text>\n</TEI>\n"

_ATTRIBUTE = re.compile(r"""\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')""")
_NOT_XML = re.compile("[\ufffe\uffff]")


def _escaped(text: str) -> str:
    return escape(_NOT_XML.sub("\ufffd", printable(text)))


def tei_start(name: str) -> str:
    """Return the header and the opening tags for a text that did not come from TEI."""
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<TEI xmlns="http://www.tei-c.org/ns/1.0">\n'
        f"<teiHeader><fileDesc><titleStmt><title>{_escaped(name)}</title></titleStmt>\n"
        "<publicationStmt><p>Tagged by oefst.</p></publicationStmt>\n"
        f"<sourceDesc><p>{_escaped(name)}</p></sourceDesc></fileDesc></teiHeader>\n<text><body><ab>\n"
    )


def _attributes(tagged: Tagged, keep_all: bool) -> str:
    """Return the attributes of a <w>: `lemma`, `pos` and `msd`.

    With `keep_all`, each lists the value of every reading, parted by semicolons.
    """
    readings = [reading for reading, _ in tagged.ranked()] if keep_all else [tagged.reading]
    attributes = {
        "lemma": [reading.lemma for reading in readings],
        "pos": [reading.upos for reading in readings],
        "msd": [reading.features or "_" for reading in readings],
    }
    return "".join(f' {name}="{_escaped(";".join(values))}"' for name, values in attributes.items())


def _wrapped(text: str, tagged: Tagged, keep_all: bool, part: str = "", prefix: str = "") -> str:
    """Wrap a token's text in a new <w> or <pc>."""
    if tagged.upos == "PUNCT":
        # A <pc> may hold less than a <w>, so one that markup runs through is left bare.
        is_plain = not part and not re.search(r"<(?!/?(?:\w+:)?g\b)", text)
        return f"<{prefix}pc>{text}</{prefix}pc>" if is_plain else text
    part = f' part="{part}"' if part else ""
    return f"<{prefix}w{part}{_attributes(tagged, keep_all)}>{text}</{prefix}w>"


def _annotated(tag: str, tagged: Tagged, keep_all: bool) -> str:
    """Put the reading into an existing start tag. A checked word keeps the attributes it has."""
    if re.match(r"<(?:[^\s>:]+:)?(?:pc|punct)\b", tag):
        return tag
    if tagged.is_checked:
        given = {match[1] for match in _ATTRIBUTE.finditer(tag)}
        ours = _ATTRIBUTE.finditer(_attributes(tagged, False))
        return f"{tag[:-1]}{''.join(match[0] for match in ours if match[1] not in given)}>"
    kept = _ATTRIBUTE.sub(
        lambda match: "" if match[1] in ("lemma", "pos", "msd") else match[0], tag
    )
    return f"{kept[:-1]}{_attributes(tagged, keep_all)}>"


def tei_sentence(sentence: Sentence, words: Sequence[Tagged], keep_all: bool) -> str:
    """Return the sentence's markup with the annotation put in or, if it has none, new markup."""
    if sentence.markup is None:
        tokens = []
        for word in words:
            tokens.append(_wrapped(_escaped(printed(word.token)), word, keep_all))
            tokens.append(" " if word.token.after else "")
        return f"<s>{''.join(tokens).strip()}</s>\n" if words else ""
    pieces, done = [], 0
    for slot in sorted(sentence.slots, key=lambda slot: slot.start):
        if slot.start >= done:
            text, tagged = sentence.markup[slot.start : slot.end].decode(), words[slot.token]
            pieces.append(sentence.markup[done : slot.start].decode())
            if slot.part is None:
                pieces.append(_annotated(text, tagged, keep_all))
            else:
                pieces.append(_wrapped(text, tagged, keep_all, slot.part, slot.prefix))
            done = slot.end
    return "".join([*pieces, sentence.markup[done:].decode()])
