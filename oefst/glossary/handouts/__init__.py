"""This package lists a glossary's formats. Those that name a library need the `handouts` extra."""

from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from oefst.errors import OptionError, missing_extra


class Format(NamedTuple):
    """A format describes one kind of handout file, and names any library that writing it needs."""

    label: str
    suffixes: tuple[str, ...]
    media_type: str
    library: str = ""
    is_text: bool = True

    @property
    def is_installed(self) -> bool:
        return not self.library or find_spec(self.library) is not None


_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"

# Each key names the `Glossary` method that writes the format. A shared suffix selects the first.
FORMATS = {
    "markdown": Format("Markdown", (".md", ".markdown", ".txt", ""), "text/markdown"),
    "tsv": Format("Spreadsheet", (".tsv",), "text/tab-separated-values"),
    "html": Format("Page for correcting", (".html", ".htm"), "text/html"),
    "student": Format("Page for students", (".html", ".htm"), "text/html"),
    "docx": Format("Word", (".docx",), _WORD, is_text=False),
    "latex": Format("LaTeX", (".tex",), "application/x-tex", "pylatex"),
    "anki": Format("Anki deck", (".apkg",), "application/octet-stream", "genanki", is_text=False),
    "interlinear": Format("Interlinear text", (".txt",), "text/plain"),
    "conllu": Format("CoNLL-U", (".conllu",), "text/plain"),
}
# A program would try to open such a file as what its name says, whatever is in it.
_BINARY = (".pdf", ".doc", ".odt", ".rtf", ".xlsx", ".xls", ".ods", ".epub", ".pptx", ".pages")


def named(name: str) -> str:
    """Return the name of a format unchanged, or raise OptionError if there is no such format."""
    if name not in FORMATS:
        raise OptionError(f"no format {name[:40]}; there are {', '.join(FORMATS)}")
    return name


def require(name: str) -> None:
    """Raise an error that names the extra to install, if a format's library is missing."""
    if not FORMATS[name].is_installed:
        raise missing_extra("handouts")


def format_for(path: Path | None, name: str | None) -> str:
    """Return the named format, or else the one that the suffix implies. Raises OptionError."""
    suffix = path.suffix.lower() if path else ""
    fitting = [key for key, format_ in FORMATS.items() if suffix in format_.suffixes]
    if suffix in _BINARY or not (name or fitting):
        known = ", ".join(dict.fromkeys(format_.suffixes[0] for format_ in FORMATS.values()))
        advice = "; for a PDF, print the .html or the .docx" if suffix == ".pdf" else ""
        raise OptionError(f"{path}: oefst cannot write {suffix}, but can write {known}{advice}")
    chosen = named(name or fitting[0])
    require(chosen)
    return chosen
