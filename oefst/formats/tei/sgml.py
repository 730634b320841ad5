"""TEI in SGML, as the Dictionary of Old English Corpus was first published, made into XML.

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


def _as_xml(text: str, name: str) -> Iterator[str]:
    names, done = list[str](), 0
    for tag in _TAG.finditer(text):
        yield text[done : tag.start()]
        done, (is_end, element, rest) = tag.end(), tag.groups()
        small = [own.lower() for own in names]
        if element.lower() in small and (is_end or element.lower() in _ENDED_BY_THE_NEXT):
            depth = len(small) - 1 - small[::-1].index(element.lower())
            yield "".join(f"</{own}>" for own in reversed(names[depth:]))
            del names[depth:]
        if not is_end:
            is_empty = element.lower() in _EMPTY or rest.endswith("/")
            rest = _ATTRIBUTE.sub(lambda x: x[1] + (x[2] or f'"{x[3]}"'), rest.removesuffix("/"))
            yield f"<{element}{rest}{'/' * is_empty}>"
            names += [element] * (not is_empty)
        if len(names) > MAX_DEPTH:
            line = text.count("\n", 0, done) + 1
            raise FileError(f"{name}:{line}: elements are nested more than {MAX_DEPTH} deep")
    yield text[done:] + "".join(f"</{own}>" for own in reversed(names))


def as_xml(text: str, name: str) -> str:
    """Return a document with every end tag and quote that XML requires, and with no DOCTYPE."""
    text = _DOCTYPE.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
    return "".join(_as_xml(_BARE_AMPERSAND.sub("&amp;", text), name))
