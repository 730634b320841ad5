"""This module finds and reads the files of a grammar."""

import hashlib
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from oefst.compiler.sources.network_files import GZIP, read_network_file
from oefst.errors import FileError
from oefst.files import shipped
from oefst.files.decoding import read_source

SCRIPTS = (".foma", ".xfst", ".xfscript", ".script")
TWO_LEVEL = (".twol", ".twolc")
STANDARD_TAGS = shipped.ROOT / "lexc" / shipped.DEFAULT_LANGUAGE / "tags.toml"
SUFFIXES = (".lexc", ".rules", *SCRIPTS, *TWO_LEVEL)
_INCLUDE = re.compile(
    r"^[ \t]*(source|load(?:[ \t]+stack)?|read[ \t]+(?:lexc|text|spaced-text|att))[ \t<]+"
    r'"?([^\n;"]*?)"?[ \t;]*(?:[ \t][!#].*)?$|^[^!#\n]*@(?:txt|stxt|re|bin)?".*',
    re.MULTILINE,
)
_IN_EXPRESSION = re.compile(r'(?<![\w."])@(?:txt|stxt|re|bin)?"([^"\n]+)"')
# A combining mark that stands by itself, in a grammar whose rules act on it
_LONE_MARK = re.compile(r'^[^!#\n]*[\s"%\[|:{][\u0300-\u036f]', re.MULTILINE)


@dataclass(frozen=True)
class SourceFile:
    """A source file is the name and the decoded text of one file of a grammar."""

    name: str
    """The path as error messages give it."""
    text: str

    @property
    def is_script(self) -> bool:
        return self.name.lower().endswith(SCRIPTS)

    @property
    def is_two_level(self) -> bool:
        return self.name.lower().endswith(TWO_LEVEL)

    @classmethod
    def read(cls, path: Path, is_normalised: bool = True) -> "SourceFile":
        """Read a text file, or unpack a network that foma has saved and read that as text."""
        text = read_source(path, is_normalised) if _is_text(path) else read_network_file(path)
        return cls(str(path), text)


@dataclass(frozen=True)
class Sources:
    """The sources are a grammar's files, in the order in which they are read."""

    name: str
    lexc: tuple[SourceFile, ...]
    rules: tuple[SourceFile, ...]
    tags: SourceFile
    alphabet: SourceFile | None = None
    paradigms: tuple[Path, ...] = ()
    """Test data, which has no part in a build."""
    has_own_tags: bool = True
    """Whether it has a tags.toml. If not, `tags` is the shipped one, which serves where it fits."""
    included: tuple[SourceFile, ...] = ()
    """The other files that its foma scripts read."""
    former_lemmas: SourceFile | None = None
    """The table of what its lemmas were called in earlier releases."""
    are_named: bool = False
    """Whether the user named the files, which then all apply, and in that order."""
    resolves: bool = False
    """Whether a two-level rule gives way to a more specific one with which it conflicts."""

    @property
    def files(self) -> tuple[SourceFile, ...]:
        optional = filter(None, [self.alphabet, self.former_lemmas])
        return (*self.lexc, *self.rules, self.tags, *optional, *self.included)

    def digest(self) -> str:
        """Return a hash of the files' texts, which is the same wherever the grammar lies."""
        return self._digest

    @cached_property
    def _digest(self) -> str:
        groups = [self.lexc, self.rules, [self.tags], [self.alphabet] if self.alphabet else []]
        groups += filter(None, [self.included, [self.former_lemmas] if self.former_lemmas else []])
        text = "\1".join("\0".join(source.text for source in group) for group in groups)
        if self.resolves:
            text += "\2"
        return hashlib.sha256(text.encode()).hexdigest()


def _find_files(folders: list[Path], *patterns: str) -> list[Path]:
    """Return the files under each folder that match a pattern, sorted, without hidden ones."""
    paths = []
    for folder in folders:
        matches = (path for pattern in patterns for path in folder.rglob(pattern))
        for path in sorted(matches, key=lambda path: path.parts):
            if not any(part.startswith(".") for part in path.relative_to(folder).parts):
                paths.append(path)
    return paths


def _language_folders(folder: Path, language: str | None) -> list[Path]:
    """Return `lexc/LANG` and `rules/LANG` if the grammar is laid out so, else the folder itself."""
    languages = sorted(path.parent.name for path in folder.glob("lexc/*/root.lexc"))
    if language is None:
        if not languages or (folder / "lexc" / "root.lexc").exists():
            return [folder]
        language = languages[0] if len(languages) == 1 else shipped.DEFAULT_LANGUAGE
    if not (folder / "lexc" / language).is_dir():
        hint = f"; choose {' or '.join(languages)} with --lang" if languages else ""
        raise FileError(f"{folder}: no folder lexc/{language}{hint}")
    return [folder / "lexc" / language, folder / "rules" / language]


def _is_text(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(len(GZIP)) != GZIP  # foma's networks are often named as its scripts are
    return True


def places_to_look(name: str, script: str, mains: Iterable[SourceFile]) -> list[Path]:
    """Return where a file that a script names may be: beside it, or where foma would be run."""
    folders = [Path(script).parent, *(Path(main.name).parent for main in mains), Path()]
    return [folder / name for folder in dict.fromkeys(folders)]


def _read_included(sources: list[SourceFile], is_normalised: bool) -> list[SourceFile]:
    """Read the files that the scripts name. A missing one is reported later, by its script."""
    included, seen = [], {Path(source.name).resolve() for source in sources}
    mains = [source for source in sources if source.is_script]
    scripts = list(mains)
    for script in scripts:
        for line in _INCLUDE.finditer(script.text):
            for name in [line[2]] if line[1] else _IN_EXPRESSION.findall(line[0]):
                path = next(filter(os.path.isfile, places_to_look(name, script.name, mains)), None)
                if path and path.resolve() not in seen:
                    seen.add(path.resolve())
                    included.append(SourceFile.read(path, is_normalised))
                    if line[1] == "source":
                        scripts.append(included[-1])
    return included


def _read_files(
    files: list[Path], is_normalised: bool = True
) -> tuple[list[SourceFile], list[SourceFile]]:
    """Return the files and those that they include.

    Letters are composed with their marks, unless a script or a two-level rule names a mark alone.
    """
    sources = [SourceFile.read(path, is_normalised) for path in files if _is_text(path)]
    included = _read_included(sources, is_normalised)
    rules = (x for x in sources + included if not x.name.lower().endswith((".lexc", ".rules")))
    if is_normalised and any(_LONE_MARK.search(source.text) for source in rules):
        return _read_files(files, is_normalised=False)
    return sources, included


def find_sources(
    folder: Path, language: str | None = None, more: Sequence[Path] = (), resolves: bool = False
) -> Sources:
    """Read the grammar in `folder`: `root.lexc` first, and all else in the order of its paths.

    A file of lexc or of rules may be named instead, with `more` that follow it.
    """
    if folder.is_dir() and not more:
        folders = _language_folders(folder, language)
        name = folders[0].resolve().name
        files = _find_files(folders, *(f"*{suffix}" for suffix in SUFFIXES))
        files.sort(key=lambda path: path.name != "root.lexc")
    else:
        name, folders, files = folder.stem, [], [folder, *more]
        for path in files:
            if not path.exists():
                raise FileError(f"{path}: no such {'file' if path.suffix else 'folder'}")
            if path.suffix.lower() not in SUFFIXES or not path.is_file():
                raise FileError(
                    f"{path}: name a grammar's folder, or files that end in {', '.join(SUFFIXES)}"
                )
    sources, included = _read_files(files)
    lexc = [source for source in sources if source.name.lower().endswith(".lexc")]
    rules = [source for source in sources if source not in lexc]
    if not lexc and not any(source.is_script for source in rules):
        raise FileError(f"{folder}: no .lexc file here; a grammar needs at least one")
    alphabets, tags = _find_files(folders, "alphabet.toml"), _find_files(folders, "tags.toml")
    former = _find_files(folders, "former-lemmas.tsv")
    paradigms = [path for path in _find_files(folders, "*.txt") if path.parent.name == "paradigms"]
    return Sources(
        name=name,
        lexc=tuple(lexc),
        rules=tuple(rules),
        tags=SourceFile.read([*tags, STANDARD_TAGS][0]),
        alphabet=SourceFile.read(alphabets[0]) if alphabets else None,
        paradigms=tuple(paradigms),
        has_own_tags=bool(tags),
        included=tuple(included),
        former_lemmas=SourceFile.read(former[0]) if former else None,
        are_named=not folders,
        resolves=resolves,
    )
