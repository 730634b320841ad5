"""The formats of a glossary. Those that name a library need the `handouts` extra."""

from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from oefst.errors import OptionError, missing_extra


class Format(NamedTuple):
    label: str
    suffixes: tuple[str, ...]
    media_type: str
    library: str = ""
    is_text: bool = True

    @property
    def is_installed(self) -> bool:
        return not self.library or find_spec(self.library) is not None


_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"

# Each is the name of the method of `Glossary` that writes it. A suffix means the first that has it.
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
    if name not in FORMATS:
        raise OptionError(f"no format {name[:40]}; there are {', '.join(FORMATS)}")
    return name


def require(name: str) -> None:
    if not FORMATS[name].is_installed:
        raise missing_extra("handouts")


def format_for(path: Path | None, name: str | None) -> str:
    """The one that is named, or else the one that the file's name says. Raises OptionError."""
    suffix = path.suffix.lower() if path else ""
    fitting = [own for own, format_ in FORMATS.items() if suffix in format_.suffixes]
    if suffix in _BINARY or not (name or fitting):
        known = ", ".join(dict.fromkeys(format_.suffixes[0] for format_ in FORMATS.values()))
        advice = "; for a PDF, print the .html or the .docx" * (suffix == ".pdf")
        raise OptionError(f"{path}: oefst cannot write {suffix}, but can write {known}{advice}")
    require(chosen := named(name or fitting[0]))
    return chosen
