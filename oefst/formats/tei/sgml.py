"""This module turns SGML TEI, the first form of the Dictionary of Old English Corpus, into XML.

SGML lets a document leave out end tags and the quotes round a value. Lines stay where they are.
"""

import re
from collections.abc import Iterator

from oefst.errors import FileError
from oefst.formats.limits import MAX_DEPTH

START = re.compile(r"\s*(?:<!(?i:doctype)\s+(?i:tei\.2)\s+(?i:public)[^>]*+>\s*)?<tei\.2[\s>]")
_TAG = re.compile(r"""<(/?)([A-Za-z][-\w.]*+)((?:[^<>"']|"[^"<]*+"|'[^'<]*+')*+)>""")
_ATTRIBUTE = re.compile(r"""(=\s*)(?:("[^"]*"|'[^']*')|([^\s"'/]+))""")
_DOCTYPE = re.compile(r"(?i)<!doctype[^>\[]*+(?:\[[^\]]*+\]\s*)?>")
_BARE_AMPERSAND = re.compile(r"&(?!#?\w+;)")
_EMPTY = frozenset("lb pb cb milestone gap anchor catref ptr xptr caesura space handshift".split())
_ENDED_BY_THE_NEXT = frozenset("p s l item row cell".split())


def _quoted(attribute: re.Match[str]) -> str:
    equals, quoted, bare = attribute.groups()
    return equals + (quoted or f'"{bare}"')


def _xml_pieces(text: str, name: str) -> Iterator[str]:
    """Yield a document in pieces, with the missing end tags and quotes put in."""
    names, done = list[str](), 0
    for tag in _TAG.finditer(text):
        yield text[done : tag.start()]
        done, (is_end, element, rest) = tag.end(), tag.groups()
        lowered = [open_name.lower() for open_name in names]
        if element.lower() in lowered and (is_end or element.lower() in _ENDED_BY_THE_NEXT):
            depth = len(lowered) - 1 - lowered[::-1].index(element.lower())
            yield "".join(f"</{open_name}>" for open_name in reversed(names[depth:]))
            del names[depth:]
        if not is_end:
            is_empty = element.lower() in _EMPTY or rest.endswith("/")
            rest = _ATTRIBUTE.sub(_quoted, rest.removesuffix("/"))
            yield f"<{element}{rest}{'/' * is_empty}>"
            if not is_empty:
                names.append(element)
        if len(names) > MAX_DEPTH:
            line = text.count("\n", 0, done) + 1
            raise FileError(f"{name}:{line}: elements are nested more than {MAX_DEPTH} deep")
    yield text[done:] + "".join(f"</{open_name}>" for open_name in reversed(names))


def as_xml(text: str, name: str) -> str:
    """Return a document with every end tag and quote that XML requires, and with no DOCTYPE."""
    text = _DOCTYPE.sub(lambda doctype: "\n" * doctype[0].count("\n"), text, count=1)
    return "".join(_xml_pieces(_BARE_AMPERSAND.sub("&amp;", text), name))
