"""`make data`: fetch the open sources into a folder. A file that is there already stays.

Usage: python -m build.sources.fetching FOLDER
"""

import csv
import io
import urllib.parse
import urllib.request
from http.client import HTTPException
from pathlib import Path
from typing import NamedTuple

from build.command import run_on_folder, say
from oefst.errors import FileError
from oefst.files.writing import write_whole

HOST = "https://raw.githubusercontent.com"
_TIMEOUT = 60  # seconds


class Download(NamedTuple):
    """A download names the files, at a pinned revision, that make up one source."""

    repository: str
    """The owner and name of a repository on GitHub."""
    revision: str
    paths: tuple[str, ...]
    """The files to fetch. Several are joined into one."""
    column: str = ""
    """The column to keep, a row to a line, if the file is CSV."""


# docs/data.md has their makers and their licences.
SOURCES = {
    "oedt.conllu": Download(
        "dmetola/Old_English-OEDT",
        "9385de5188b195e0f62798e18baba75bb62ac1f3",
        tuple(f"ang_oedt-ud-{part}.conllu" for part in ("train", "dev", "test")),
    ),
    "brunetti-length.txt": Download(
        "old-english-learner-texts/old-english-texts",
        "117a910ab47b74b9b1964a589c044ab5fd59a307",
        ("beowulf/raw-data/brunetti-length.txt",),
    ),
    "clark-hall.txt": Download(
        "GITenberg/A-Concise-Anglo-Saxon-DictionaryFor-the-Use-of-Students_31543",
        "9b069bb1ddc9cad396eb5ea74cb50a8f8da6fc28",
        ("31543-0.txt",),
    ),
    "ASPR.xml": Download(
        "Lorehouse/widsith", "31f04b1cccc56c5b7de9afe360f4b9a69d44a043", ("ASPR/ASPR.xml",)
    ),
    "old-irish-verbs.tsv": Download(
        "Vuizur/Wiktionary-Dictionaries",
        "be0cfb8d614470bc8b9d9006ddff8b921cd5c2e3",
        ("Old Irish-English Wiktionary dictionary.tsv",),
    ),
    "wurzburg-lookup.json": Download(
        "AdeDoyle/WurzburgSiteCode",
        "8aa8c1eadd904b0cd450295f361020a6b2065783",
        ("lex_lookup.json",),
    ),
    "aelfric.txt": Download(
        "mayaschwarz/cs175--lfric-to-Albert",
        "350589a487211018636e213cf98d83189fab6891",
        ("data/misc_texts/t_hom.csv",),
        "text",
    ),
}


def _download(address: str) -> bytes:
    try:
        with urllib.request.urlopen(address, timeout=_TIMEOUT) as response:
            return bytes(response.read())
    except (OSError, HTTPException) as error:
        raise FileError(f"{address}: cannot fetch it: {error}") from None


def _csv_column(content: bytes, name: str, address: str) -> bytes:
    try:
        rows = csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""))
        return "".join(" ".join((row[name] or "").split()) + "\n" for row in rows).encode()
    except (KeyError, UnicodeError, csv.Error):
        raise FileError(f"{address}: not a CSV file with the column {name}") from None


def fetch(folder: Path, host: str = HOST) -> None:
    """Download each source that the folder lacks."""
    for name, source in SOURCES.items():
        if (folder / name).exists():
            continue
        say(f"fetching {name}")
        parts = []
        for path in source.paths:
            address = f"{host}/{source.repository}/{source.revision}/{urllib.parse.quote(path)}"
            content = _download(address)
            parts.append(_csv_column(content, source.column, address) if source.column else content)
        # A blank line ends the last sentence of each part.
        ended = [part.rstrip(b"\r\n") + b"\n\n" for part in parts[:-1]]
        write_whole(folder / name, b"".join([*ended, parts[-1]]))


if __name__ == "__main__":
    run_on_folder(fetch, __doc__)
