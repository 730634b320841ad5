"""This module writes a glossary as Markdown, and as a table for a spreadsheet."""

import re
from collections.abc import Iterable

from oefst.files.tabular import printable, tsv_line
from oefst.glossary.entries import DOUBT_MARK, Entry, Use
from oefst.glossary.handout import LEGEND, Handout

_COLUMNS = (
    "lemma class gloss form parse lines count model link note inflection usage phrases "
    "sense doubtful notes"
)


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~#$!]", r"\\\g<0>", printable(text))


def _use(use: Use) -> str:
    where = ", ".join(line + DOUBT_MARK * is_doubtful for line, _, is_doubtful in use.citations)
    parse, sense = use.parse and f"*{_escaped(use.parse)}*", use.sense and f"‘{use.sense}’"
    parts = [_escaped(use.form), parse, _escaped(sense), f"({_escaped(where)})"]
    return " ".join(filter(None, parts))


def markdown(handout: Handout) -> str:
    """Return the glossary as a list, with the teacher's notes after it."""
    lines = [f"# {_escaped(handout.title)}", ""]
    for entry in handout.entries:
        lemma = f"**{_escaped(entry.lemma)}**"
        head = [
            f"[{lemma}]({entry.link})" if entry.link else lemma,
            entry.facts and f"*{_escaped(entry.facts)}*",
            _escaped(entry.lexeme.gloss),
            _escaped(entry.phrases),
        ]
        lines.append(f"- {' '.join(filter(None, head))}: {'; '.join(map(_use, entry.uses))}")
    if handout.notes:
        lines += ["", "## Notes", ""]
    for place, notes in handout.notes.items():
        token = handout.tokens[place]
        for _, heading, text in notes:
            where = f" ({_escaped(token.ref)})" if heading == token.text else ""
            lines.append(f"- **{_escaped(heading)}**{where}: {_escaped(text)}")
    if any(use.doubtful for entry in handout.entries for use in entry.uses):
        lines += ["", LEGEND]
    return "\n".join(lines) + "\n"


def _values(entry: Entry, use: Use, handout: Handout) -> Iterable[object]:
    """Yield the values of one use's row, in the order of `_COLUMNS`."""
    lexeme, where = entry.lexeme, ", ".join(use.lines)
    yield from (entry.lemma, entry.word_class, lexeme.gloss, use.form, use.parse, where, use.count)
    yield from (entry.model, entry.link, entry.note, str(entry.inflection), lexeme.usage)
    yield "; ".join(map(str, lexeme.phrases))
    yield use.sense
    yield ", ".join(line for line in use.lines if line in use.doubtful)
    tokens = (handout.tokens[place] for place in entry.places)
    annotated = (x for x in tokens if x.note and x.parse == use.parse and x.ref in use.lines)
    yield "; ".join(token.note for token in annotated)


def records(handout: Handout) -> list[dict[str, object]]:
    """Return a record for each use of each entry."""
    return [
        dict(zip(_COLUMNS.split(), _values(entry, use, handout), strict=True))
        for entry in handout.entries
        for use in entry.uses
    ]


def tsv(handout: Handout) -> str:
    rows = (tsv_line(record.values()) for record in records(handout))
    return "".join(f"{row}\n" for row in (tsv_line(_COLUMNS.split()), *rows))
