"""This module writes a Word document's XML, and packs it with its styles, footnotes and footer.

python-docx cannot write footnotes, and needs lxml, which a browser's Python may lack.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping
from html import escape

_NOT_XML = re.compile("[\0-\x08\x0a-\x1f\ud800-\udfff\ufffe\uffff]")
_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_NAMESPACES = f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{_RELATIONS}"'
_MEDIA_TYPE = "application/vnd.openxmlformats-"
_LONGEST_PROPERTY = 255  # in characters, for a document property such as the title
_SEPARATORS = {"separator": -1, "continuationSeparator": 0}

# In twentieths of a point, as Word counts: A4, with margins of 2.2 cm
_PAGE_WIDTH, _PAGE_HEIGHT, _MARGIN = 11906, 16838, 1247
TEXT_WIDTH = _PAGE_WIDTH - 2 * _MARGIN


def tag(name: str, /, *content: str, **attributes: object) -> str:
    """Return an element of WordprocessingML. `content` is markup."""
    pairs = "".join(f' w:{key}="{escape(str(value))}"' for key, value in attributes.items())
    return f"<w:{name}{pairs}>{''.join(content)}</w:{name}>"


def _text(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text), quote=False)


def run(text: str, style: str = "") -> str:
    """Return a run of text, in a character style if one is named. A tab goes to the next stop."""
    pieces = (f'<w:t xml:space="preserve">{_text(piece)}</w:t>' for piece in text.split("\t"))
    return styled(tag("tab").join(pieces), style) if text else ""


def styled(markup: str, style: str) -> str:
    """Return a run that holds markup, such as the reference to a footnote."""
    return tag("r", tag("rPr", tag("rStyle", val=style)) if style else "", markup)


def paragraph(style: str, runs: Iterable[str] = (), properties: str = "") -> str:
    return tag("p", tag("pPr", tag("pStyle", val=style), properties), *runs)


def section(columns: int) -> str:
    """Return the properties that end a section, which goes on in the page of the one before."""
    margins = dict.fromkeys(("top", "right", "bottom", "left"), _MARGIN)
    return tag(
        "sectPr",
        '<w:footerReference w:type="default" r:id="footer"/>',
        tag("type", val="continuous"),
        tag("pgSz", w=_PAGE_WIDTH, h=_PAGE_HEIGHT),
        tag("pgMar", **margins, header=_MARGIN // 2, footer=_MARGIN // 2, gutter=0),
        tag("cols", num=columns, space=400),
    )


def _relations(targets: Mapping[str, tuple[str, str]]) -> str:
    """Return a relationships part, given the type and the target for each id."""
    items = (f'<Relationship Id="{x}" Type="{a}" Target="{b}"/>' for x, (a, b) in targets.items())
    namespace = f"{_SCHEMAS}/package/2006/relationships"
    return f'<Relationships xmlns="{namespace}">{"".join(items)}</Relationships>'


def _content_types(parts: Iterable[str]) -> str:
    kinds = {f"word/{x}": f"officedocument.wordprocessingml.{x}" for x in parts}
    kinds["word/document"] += ".main"
    kinds["docProps/core"] = "package.core-properties"
    overrides = (
        f'<Override PartName="/{name}.xml" ContentType="{_MEDIA_TYPE}{kind}+xml"/>'
        for name, kind in kinds.items()
    )
    return (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        f'<Default Extension="rels" ContentType="{_MEDIA_TYPE}package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{"".join(overrides)}</Types>'
    )


def package(title: str, body: str, styles: str, footnotes: str, footer: str) -> bytes:
    """Return a .docx file. All but the title is markup, and footnotes are numbered from 1."""
    separators = (
        tag("footnote", tag("p", tag("r", tag(kind))), type=kind, id=number)
        for kind, number in _SEPARATORS.items()
    )
    word = "http://schemas.microsoft.com/office/word"
    version = tag("compatSetting", name="compatibilityMode", uri=word, val=15)
    settings = tag("footnotePr", *(tag("footnote", id=x) for x in _SEPARATORS.values()))
    parts = {
        "document": tag("body", body),
        "styles": styles,
        "footnotes": "".join(separators) + footnotes,
        "footer": footer,
        "settings": settings + tag("compat", version),
    }
    files = {"[Content_Types].xml": _content_types(parts)}
    core = f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties"
    files["_rels/.rels"] = _relations(
        {
            "document": (f"{_RELATIONS}/officeDocument", "word/document.xml"),
            "core": (core, "docProps/core.xml"),
        }
    )
    files["docProps/core.xml"] = (
        f'<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties" '
        'xmlns:dc="http://purl.org/dc/elements/1.1/">'
        f"<dc:title>{_text(title[:_LONGEST_PROPERTY])}</dc:title></cp:coreProperties>"
    )
    files["word/_rels/document.xml.rels"] = _relations(
        {name: (f"{_RELATIONS}/{name}", f"{name}.xml") for name in parts if name != "document"}
    )
    for name, content in parts.items():
        root = "ftr" if name == "footer" else name
        files[f"word/{name}.xml"] = f"<w:{root} {_NAMESPACES}>{content}</w:{root}>"
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            text = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{content}'
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
