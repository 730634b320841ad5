"""Finding and reading the files of a grammar."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from oefst.errors import FileError
from oefst.files import shipped
from oefst.files.decoding import read_source


@dataclass(frozen=True)
class Source:
    name: str
    """The path as error messages give it."""
    text: str

    @classmethod
    def read(cls, path: Path) -> "Source":
        return cls(str(path), read_source(path))


@dataclass(frozen=True)
class Sources:
    """A grammar's files, in the order in which they are read."""

    name: str
    lexc: tuple[Source, ...]
    rules: tuple[Source, ...]
    tags: Source
    alphabet: Source | None = None
    paradigms: tuple[Path, ...] = ()
    """Test data, which has no part in a build."""

    @property
    def files(self) -> tuple[Source, ...]:
        return (*self.lexc, *self.rules, self.tags, *filter(None, [self.alphabet]))

    def digest(self) -> str:
        """Changes when the text of any file does, wherever the grammar lies."""
        groups = (self.lexc, self.rules, [self.tags], [self.alphabet] if self.alphabet else [])
        text = "\1".join("\0".join(source.text for source in group) for group in groups)
        return hashlib.sha256(text.encode()).hexdigest()


def _files(folders: list[Path], pattern: str) -> list[Path]:
    return [
        path
        for folder in folders
        for path in sorted(folder.rglob(pattern), key=lambda path: path.parts)
        if not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]


def _language_folders(folder: Path, language: str | None) -> list[Path]:
    """`lexc/LANG` and `rules/LANG` if the grammar is laid out so, else the folder itself."""
    languages = sorted(path.parent.name for path in folder.glob("lexc/*/root.lexc"))
    if language is None:
        if not languages or (folder / "lexc" / "root.lexc").exists():
            return [folder]
        language = languages[0] if len(languages) == 1 else shipped.DEFAULT_LANGUAGE
    if not (folder / "lexc" / language).is_dir():
        found = f"; choose {' or '.join(languages)} with --lang" if languages else ""
        raise FileError(f"{folder}: no folder lexc/{language}{found}")
    return [folder / "lexc" / language, folder / "rules" / language]


def find_sources(folder: Path, language: str | None = None) -> Sources:
    """Read the grammar in `folder`: `root.lexc` first, and all else in the order of its paths."""
    if not folder.is_dir():
        raise FileError(f"{folder}: no such folder")
    folders = _language_folders(folder, language)
    lexc = sorted(_files(folders, "*.lexc"), key=lambda path: path.name != "root.lexc")
    if not lexc:
        raise FileError(f"{folder}: no .lexc file here; a grammar needs at least one")
    standard_tags = shipped.ROOT / "lexc" / shipped.DEFAULT_LANGUAGE / "tags.toml"
    alphabets = _files(folders, "alphabet.toml")
    return Sources(
        name=folders[0].resolve().name,
        lexc=tuple(map(Source.read, lexc)),
        rules=tuple(map(Source.read, _files(folders, "*.rules"))),
        tags=Source.read([*_files(folders, "tags.toml"), standard_tags][0]),
        alphabet=Source.read(alphabets[0]) if alphabets else None,
        paradigms=tuple(
            path for path in _files(folders, "*.txt") if path.parent.name == "paradigms"
        ),
    )
