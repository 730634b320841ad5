"""A glossary as Markdown, as a table for a spreadsheet, and its readings as CoNLL-U."""

import re
from collections.abc import Iterable
from dataclasses import replace

from oefst.corpus.passages import Passage
from oefst.files.tabular import printable, tsv_line
from oefst.formats.conllu import WRITER
from oefst.formats.interfaces import OutputOptions
from oefst.glossary.entries import Entry
from oefst.lookup.tagset import Tagset

_COLUMNS = "lemma class gloss form parse lines count model link note inflection usage phrases"


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~#$!]", r"\\\g<0>", printable(text))


def markdown(title: str, entries: Iterable[Entry]) -> str:
    lines = [f"# {_escaped(title)}", ""]
    for entry in entries:
        lemma = f"**{_escaped(entry.lemma)}**"
        head = [
            f"[{lemma}]({entry.link})" if entry.link else lemma,
            entry.facts and f"*{_escaped(entry.facts)}*",
            _escaped(entry.lexeme.gloss),
            _escaped(entry.phrases),
        ]
        uses = (
            " ".join(
                filter(
                    None,
                    [_escaped(u.form), u.parse and f"*{u.parse}*", f"({_escaped(u.where)})"],
                )
            )
            for u in entry.uses
        )
        lines.append(f"- {' '.join(filter(None, head))}: {'; '.join(uses)}")
    return "\n".join(lines) + "\n"


def records(entries: Iterable[Entry]) -> list[dict[str, object]]:
    """Return a record for each form of each entry."""
    rows = (
        (
            e.lemma,
            e.word_class,
            e.lexeme.gloss,
            u.form,
            u.parse,
            ", ".join(u.lines),
            u.count,
            e.model,
            e.link,
            e.note,
            str(e.inflection),
            e.lexeme.usage,
            "; ".join(map(str, e.lexeme.phrases)),
        )
        for e in entries
        for u in e.uses
    )
    return [dict(zip(_COLUMNS.split(), row, strict=True)) for row in rows]


def tsv(entries: Iterable[Entry]) -> str:
    rows = (tsv_line(record.values()) for record in records(entries))
    return "".join(f"{row}\n" for row in (tsv_line(_COLUMNS.split()), *rows))


def conllu(passages: Iterable[Passage], tagset: Tagset) -> str:
    options = OutputOptions(details=True, features=tagset.features)
    return "".join(
        WRITER.sentence(file, replace(sentence, id=sentence.id or str(number)), words, options)
        for number, (file, sentence, words) in enumerate(passages, 1)
    )
