"""This module writes a Word handout: the glossed text with footnotes, and a two-column glossary."""

from collections.abc import Iterable, Iterator

from oefst.glossary.entries import DOUBT_MARK
from oefst.glossary.handout import TEXT_SHARE, Handout, Note, StyledRun
from oefst.glossary.handouts.docx_package import (
    TEXT_WIDTH,
    package,
    paragraph,
    run,
    section,
    styled,
    tag,
)
from oefst.glossary.lines import Line
from oefst.glossary.numbering import CAESURA

_FONT = "Times New Roman"  # every system has it or its twin, with þ, ǣ, ȳ, ċ and ġ
_EM_SPACE = "\u2003"
_RAISED = tag("vertAlign", val="superscript")
# The character styles, of which the first three are those of a handout's runs
_CHARACTERS = {
    "headword": tag("b"),
    "grammar": tag("i"),
    "doubt": _RAISED,
    "margin": tag("color", val="606060") + tag("sz", val=18),
    "FootnoteReference": _RAISED,
}
# Word recognises its built-in styles by these names.
_NAMES = {
    "FootnoteReference": "footnote reference",
    "FootnoteText": "footnote text",
    "Heading1": "heading 1",
    "Footer": "footer",
}


def _styles(margin: int) -> Iterator[str]:
    """Yield the styles. Lengths are in twentieths of a point, and sizes in points."""

    def style(name: str, size: float, *layout: str) -> str:
        header = (
            tag("name", val=_NAMES.get(name, name)),
            tag("basedOn", val="Normal"),
            tag("qFormat"),
        )
        letters = tag("rPr", tag("sz", val=round(2 * size)))
        return tag("style", *header, tag("pPr", *layout), letters, type="paragraph", styleId=name)

    font = tag("rFonts", ascii=_FONT, hAnsi=_FONT, eastAsia=_FONT, cs=_FONT)
    yield tag("docDefaults", tag("rPrDefault", tag("rPr", font, tag("noProof"))))
    yield tag("style", tag("name", val="Normal"), type="paragraph", default=1, styleId="Normal")
    yield style("Title", 20, tag("spacing", after=240))
    yield style("TextLine", 12, tag("spacing", after=60), tag("ind", left=margin, hanging=margin))
    yield style("Beside", 9, tag("spacing", before=50, after=20), tag("ind", left=140))
    yield style("Beneath", 9, tag("spacing", after=140), tag("ind", left=margin + 400))
    heading = tag("keepNext"), tag("spacing", before=360, after=160), tag("outlineLvl", val=0)
    yield style("Heading1", 15, *heading)
    hanging = tag("ind", left=227, hanging=227)
    yield style("Entry", 9.5, tag("keepLines"), tag("spacing", after=40), hanging)
    yield style("Credit", 8, tag("spacing", before=240))
    yield style("FootnoteText", 9.5)
    yield style("Footer", 10, tag("jc", val="center"))
    for name, letters in _CHARACTERS.items():
        header = tag("name", val=_NAMES.get(name, name)), tag("rPr", letters)
        yield tag("style", *header, type="character", styleId=name)


def _runs(runs: Iterable[StyledRun]) -> str:
    return "".join(
        run(f"‘{text}’" if style == "gloss" else text, style if style in _CHARACTERS else "")
        for style, text, _ in runs
    )


def _text(line: Line, handout: Handout) -> Iterator[str]:
    yield run(line.margin, "margin") + run("\t" + _EM_SPACE * 9 * line.is_half_line)
    for token in line.tokens:
        gap, notes = line.gap_after(token), handout.notes.get(token.place, ())
        yield run(token.text) + run(DOUBT_MARK * handout.is_marked(token), "doubt")
        for note in notes:
            yield styled(tag("footnoteReference", id=note.number), "FootnoteReference")
        yield run(_EM_SPACE * 2 if gap == CAESURA else gap)


def _lines(handout: Handout, margin: int) -> str:
    """Return the text as paragraphs, or as a table if its glosses stand beside it."""
    width = margin + round(TEXT_SHARE * TEXT_WIDTH)
    is_beside, widths = handout.settings.layout.glosses == "beside", (width, TEXT_WIDTH - width)
    blocks = []
    for line in handout.lines:
        glosses = [run(f"{_EM_SPACE} ").join(map(_runs, handout.glosses(line)))]
        space = tag("spacing", before=160) if line.starts_paragraph else ""
        keep_with_next = tag("keepNext") if any(glosses) and not is_beside else ""
        text = paragraph("TextLine", _text(line, handout), keep_with_next + space)
        if is_beside:
            cells = zip(widths, (text, paragraph("Beside", glosses, space)), strict=True)
            row = (tag("tc", tag("tcPr", tag("tcW", w=w, type="dxa")), x) for w, x in cells)
            blocks.append(tag("tr", tag("trPr", tag("cantSplit")), *row))
        else:
            blocks.append(text + paragraph("Beneath", glosses) if any(glosses) else text)
    if not is_beside or not blocks:
        return "".join(blocks)
    edges = tag("tblCellMar", *(tag(side, w=0, type="dxa") for side in ("left", "right")))
    shape = tag("tblW", w=TEXT_WIDTH, type="dxa"), tag("tblLayout", type="fixed"), edges
    grid = tag("tblGrid", *(tag("gridCol", w=column_width) for column_width in widths))
    return tag("tbl", tag("tblPr", *shape), grid, *blocks)


def _footnote(note: Note) -> str:
    number = styled(tag("footnoteRef"), "FootnoteReference")
    runs = [number, run(" "), run(note.heading, "grammar"), run(f": {note.text}")]
    return tag("footnote", paragraph("FootnoteText", runs), id=note.number)


def document(handout: Handout) -> bytes:
    """Return a handout as a .docx file."""
    margin = 340 + 96 * handout.margin_width  # in twentieths of a point: a gap, and each character
    items = handout.glossary() or [[]]
    body = [
        paragraph("Title", [run(handout.title)]),
        _lines(handout, margin),
        paragraph("Heading1", [run("Glossary")], section(columns=1)),
        *(paragraph("Entry", [_runs(item)]) for item in items[:-1]),
        paragraph("Entry", [_runs(items[-1])], section(columns=2)),
        paragraph("Credit", [run(handout.credit)]),
        section(columns=1),
    ]
    footnotes = "".join(_footnote(note) for notes in handout.notes.values() for note in notes)
    footer = paragraph("Footer", [tag("fldSimple", run("1"), instr="PAGE")])
    return package(handout.title, "".join(body), "".join(_styles(margin)), footnotes, footer)
