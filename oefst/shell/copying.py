"""This module copies a grammar for a user to change."""

import shutil
from collections.abc import Iterable
from pathlib import Path

from oefst.compiler.sources.files import Sources
from oefst.errors import FileError
from oefst.files import shipped

_GUIDE = """\
To add a word, put a file such as lexc/{name}/my-words.lexc beside root.lexc:

    LEXICON {lexicon}
    {entry}

A LEXICON that another file has already is added to. Copy the line of a word that inflects
like yours from stems/, and change it; to mend a word, edit its line there.

`oefst shell .` answers at once after an edit. `oefst compile .` builds fst/{name}.fst, for --fst.
"""


def _example(sources: Sources) -> tuple[str, str]:
    """Return the first LEXICON and entry of the largest lexc file, which is a file of stems."""
    lines = max(sources.lexc, key=lambda source: len(source.text)).text.split("\n")
    index = next(index for index, line in enumerate(lines) if line.startswith("LEXICON"))
    return lines[index].split()[1], next(line for line in lines[index + 1 :] if line[:1].isalpha())


def copy_grammar(sources: Sources, root: Path, folder: Path) -> None:
    """Copy the files that a build reads, and the tables of expected forms."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise FileError(f"{folder}: it exists already; name a new folder")
    files = [source for source in sources.files if source != sources.tags or sources.has_own_tags]
    paths: Iterable[Path] = [*(Path(source.name) for source in files), *sources.paradigms]
    base = (root if root.is_dir() else root.parent).resolve()
    for path in paths:
        if not (path.parent.resolve() / path.name).is_relative_to(base):
            raise FileError(f"{path}: this is outside {base}, so the grammar cannot be copied")
    for path in paths:
        target = folder / (path.parent.resolve() / path.name).relative_to(base)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, target)
    if root == shipped.ROOT:
        lexicon, entry = _example(sources)
        guide = _GUIDE.format(name=sources.name, lexicon=lexicon, entry=entry)
        (folder / "README.txt").write_text(guide, "utf-8")
