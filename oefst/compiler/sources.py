"""Finding and reading the files of a grammar."""

import hashlib
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from oefst.errors import FileError
from oefst.files import shipped
from oefst.files.decoding import read_source

SCRIPTS = (".foma", ".xfst", ".xfscript")
TWO_LEVEL = (".twol", ".twolc")
_INCLUDE = re.compile(
    r'^[ \t]*(?:source|read[ \t]+lexc)[ \t<]+"?([^\n;"]*?)"?[ \t;]*(?:[ \t][!#].*)?$', re.MULTILINE
)
_EXPORTED = b"\x1f\x8b"  # foma's networks are often named as its scripts are


@dataclass(frozen=True)
class Source:
    name: str
    """The path as error messages give it."""
    text: str

    @property
    def is_script(self) -> bool:
        return self.name.lower().endswith(SCRIPTS)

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
    has_own_tags: bool = True
    """If not, `tags` is the shipped language's file, which serves where the grammar fits it."""
    included: tuple[Source, ...] = ()
    """The other files that its foma scripts read."""
    former_lemmas: Source | None = None
    """The table of what its lemmas were called in earlier releases."""

    @property
    def files(self) -> tuple[Source, ...]:
        optional = filter(None, [self.alphabet, self.former_lemmas])
        return (*self.lexc, *self.rules, self.tags, *optional, *self.included)

    def digest(self) -> str:
        """Changes when the text of any file does, wherever the grammar lies."""
        return self._digest

    @cached_property
    def _digest(self) -> str:
        groups = (self.lexc, self.rules, [self.tags], [self.alphabet] if self.alphabet else [])
        later = (self.included, [self.former_lemmas] if self.former_lemmas else [])
        kept = (*groups, *filter(None, later))
        text = "\1".join("\0".join(source.text for source in group) for group in kept)
        return hashlib.sha256(text.encode()).hexdigest()


def _files(folders: list[Path], *patterns: str) -> list[Path]:
    return [
        path
        for folder in folders
        for path in sorted(
            (x for own in patterns for x in folder.rglob(own)), key=lambda path: path.parts
        )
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


def _is_text(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(len(_EXPORTED)) != _EXPORTED
    return True


def _included(sources: list[Source]) -> list[Source]:
    """One that is missing is reported where the script names it."""
    found, seen = [], {Path(source.name).resolve() for source in sources}
    for script in (scripts := [source for source in sources if source.is_script]):
        for path in (Path(script.name).parent / name for name in _INCLUDE.findall(script.text)):
            if path.resolve() not in seen and path.is_file():
                seen.add(path.resolve())
                found.append(Source.read(path))
                scripts.append(found[-1])
    return found


def find_sources(folder: Path, language: str | None = None) -> Sources:
    """Read the grammar in `folder`: `root.lexc` first, and all else in the order of its paths.

    A lexc file or a foma script may be named instead.
    """
    if folder.is_file() and folder.suffix.lower() in (".lexc", *SCRIPTS, *TWO_LEVEL):
        name, folders, files = folder.stem, [], [folder]
    elif folder.is_dir():
        folders = _language_folders(folder, language)
        name = folders[0].resolve().name
        files = _files(
            folders, *(f"*{suffix}" for suffix in (".lexc", ".rules", *SCRIPTS, *TWO_LEVEL))
        )
    elif folder.exists():
        raise FileError(f"{folder}: name a grammar's folder, or a .lexc, .foma or .xfst file")
    else:
        raise FileError(f"{folder}: no such folder")
    files.sort(key=lambda path: path.name != "root.lexc")
    lexc = [Source.read(path) for path in files if path.suffix.lower() == ".lexc"]
    rules = [
        Source.read(path) for path in files if path.suffix.lower() != ".lexc" and _is_text(path)
    ]
    if not lexc and all(source.name.endswith(".rules") for source in rules):
        raise FileError(f"{folder}: no .lexc file here; a grammar needs at least one")
    standard_tags = shipped.ROOT / "lexc" / shipped.DEFAULT_LANGUAGE / "tags.toml"
    alphabets, tags = _files(folders, "alphabet.toml"), _files(folders, "tags.toml")
    former = _files(folders, "former-lemmas.tsv")
    return Sources(
        name=name,
        lexc=tuple(lexc),
        rules=tuple(rules),
        tags=Source.read([*tags, standard_tags][0]),
        alphabet=Source.read(alphabets[0]) if alphabets else None,
        paradigms=tuple(
            path for path in _files(folders, "*.txt") if path.parent.name == "paradigms"
        ),
        has_own_tags=bool(tags),
        included=tuple(_included(lexc + rules)),
        former_lemmas=Source.read(former[0]) if former else None,
    )
