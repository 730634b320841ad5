"""A handout for Word: the numbered text, and the glossary in two columns."""

import io
import re
from collections.abc import Sequence
from typing import Any

import docx
from docx.enum.section import WD_SECTION
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from oefst.glossary.entries import Entry
from oefst.glossary.lines import Line

_FONT = "Times New Roman"  # every system has it or its twin, with þ, ǣ, ȳ, ċ and ġ
_NOT_XML = re.compile("[\0-\x08\x0a-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_PROPERTY = 255


def _clean(text: str) -> str:
    return _NOT_XML.sub(" ", text)


def _style(file: Any, name: str, size: float, hang: float = 0.0, after: float = 0.0) -> Any:
    style = file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
    style.font.name, style.font.size, style.font.no_proof = _FONT, Pt(size), True
    layout = style.paragraph_format
    layout.left_indent, layout.first_line_indent = Cm(hang), Cm(-hang)
    layout.space_after, layout.line_spacing = Pt(after), 1.0
    return style


def _new_section(file: Any, columns: int) -> None:
    properties = file.add_section(WD_SECTION.CONTINUOUS)._sectPr
    if (element := properties.find(qn("w:cols"))) is None:
        properties.append(element := OxmlElement("w:cols"))
    element.set(qn("w:num"), str(columns))


def _add_entry(paragraph: Any, entry: Entry) -> None:
    def add(text: str, bold: bool = False, italic: bool = False) -> None:
        run = paragraph.add_run(_clean(text))
        run.bold, run.italic = bold or None, italic or None

    add(entry.lemma, bold=True)
    add(f" {entry.facts}" * bool(entry.facts), italic=True)
    add(f" ‘{entry.lexeme.gloss}’" * bool(entry.lexeme.gloss))
    add(f" {entry.phrases}" * bool(entry.phrases))
    for later, use in enumerate(entry.uses):
        add(f"{';' if later else ':'} {use.form} ")
        add(f"{use.parse} " * bool(use.parse), italic=True)
        add(use.where)


def document(title: str, lines: Sequence[Line], entries: Sequence[Entry], credit: str) -> bytes:
    file = docx.Document()
    properties, page = file.core_properties, file.sections[0]
    properties.title = _clean(title)[:_LONGEST_PROPERTY]
    properties.author = properties.comments = ""
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2.2)
    margin = 0.6 + 0.17 * min(max((len(line.number) for line in lines), default=0), 16)
    text, heading = (
        _style(file, "Text line", 12, margin, 3),
        _style(file, "Handout heading", 15, after=8),
    )
    heading.paragraph_format.keep_with_next = True
    file.add_paragraph(_clean(title), _style(file, "Handout title", 20, after=12))
    for line in lines:
        paragraph = file.add_paragraph(style=text)
        number = paragraph.add_run(_clean(line.number)).font
        number.size, number.color.rgb = Pt(8), RGBColor(0x60, 0x60, 0x60)
        paragraph.add_run("\t" + _clean(str(line)).replace("\t", "\u2003\u2003"))
    file.add_paragraph("Glossary", heading).paragraph_format.space_before = Pt(16)
    _new_section(file, 2)
    style = _style(file, "Glossary entry", 9.5, 0.4, 2)
    style.paragraph_format.keep_together = True
    for entry in entries:
        _add_entry(file.add_paragraph(style=style), entry)
    _new_section(file, 1)
    file.add_paragraph(
        _clean(credit), _style(file, "Credit", 8)
    ).paragraph_format.space_before = Pt(12)
    file.save(content := io.BytesIO())
    return content.getvalue()
