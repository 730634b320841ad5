"""This module reads an EPUB book: its pages in their reading order, each as HTML."""

import posixpath
from collections.abc import Iterator
from dataclasses import replace
from urllib.parse import unquote

from oefst.errors import FileError
from oefst.formats import html
from oefst.formats.archives import Archive, opened_archive


def _elements(archive: Archive, member: str, name: str) -> list[dict[str, str]]:
    """Return the attributes of each element of one name in a member of the archive."""
    return [x.attributes for x in archive.events(member) if x.kind == "start" and x.value == name]


def _pages(archive: Archive) -> Iterator[str]:
    """Yield the members that the book's spine lists, but for its table of contents."""
    for root in _elements(archive, "META-INF/container.xml", "rootfile")[:1]:
        package = root["full-path"]
        items = {item["id"]: item for item in _elements(archive, package, "item")}
        for item in (items[ref["idref"]] for ref in _elements(archive, package, "itemref")):
            if "html" in item["media-type"] and "nav" not in item.get("properties", "").split():
                path = posixpath.join(posixpath.dirname(package), unquote(item["href"]))
                yield posixpath.normpath(path)


def unpack(chunks: Iterator[bytes], name: str) -> Iterator[str]:
    """Yield the HTML of a book's pages, one after another."""
    with opened_archive(chunks, name, "an EPUB book") as archive:
        if "META-INF/rights.xml" in archive.members:
            raise FileError(f"{name}: the book is locked against copying; use an open edition")
        pages = ["".join(archive.text(page)) for page in _pages(archive)]
    yield "\n".join(pages)


READER = replace(
    html.READER,
    suffixes=(".epub",),
    start=None,
    unpack=unpack,
    signature=b"mimetypeapplication/epub+zip",
)
