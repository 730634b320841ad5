"""This module writes a static site that runs this package in the browser, in Pyodide."""

import hashlib
import io
import json
import re
import zipfile
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from oefst.errors import FileError
from oefst.files import shipped
from oefst.files.writing import write_whole
from oefst.glossary import handouts
from oefst.glossary.pages.frame import Host
from oefst.lookup import storage
from oefst.tagger.tagger import Tagger
from oefst.web.front_page import front_page

PYODIDE_VERSION = "314.0.8"
PYODIDE_ADDRESS = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/"
_PYODIDE_FILES = (
    "pyodide.mjs pyodide.asm.mjs pyodide.asm.wasm pyodide-lock.json python_stdlib.zip".split()
)

_PACKAGE = Path(__file__).parents[1]
_SCRIPTS = Path(__file__).parent / "site_scripts"
_SOURCE_SUFFIXES = (".py", ".pxd", ".js", ".css", ".toml")
_UNNEEDED = ("cli", "compiler", "data", "shell")
_SITE_SCRIPT = '<script src="site.js"></script>'
_BUNDLE = re.compile(r"oefst-[0-9a-f]{12}\.zip")


def _requirements(names: Iterable[str], found: dict[str, metadata.Distribution]) -> None:
    """Add to `found` the installed distributions of these names, and all that they need."""
    for name in names:
        try:
            distribution = metadata.distribution(name)
        except metadata.PackageNotFoundError:  # it is wanted only on another system
            continue
        if distribution.name not in found:
            found[distribution.name] = distribution
            needs = (x for x in distribution.requires or () if "extra" not in x.partition(";")[2])
            _requirements((re.split(r"[^\w.-]", need)[0] for need in needs), found)


def _libraries() -> list[metadata.Distribution]:
    """Return the libraries of the handouts. Each runs as plain Python where it is not compiled."""
    found: dict[str, metadata.Distribution] = {}
    _requirements((kind.library for kind in handouts.FORMATS.values() if kind.library), found)
    return list(found.values())


def _python_files() -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of each source file that the browser needs."""
    for path in sorted(_PACKAGE.rglob("*")):
        name = path.relative_to(_PACKAGE)
        if path.suffix in _SOURCE_SUFFIXES and name.parts[0] not in _UNNEEDED:
            yield f"oefst/{name.as_posix()}", path.read_bytes()
    for library in _libraries():
        files = (x for x in library.files or () if x.suffix == ".py" and ".." not in x.parts)
        yield from ((file.as_posix(), file.read_binary()) for file in files)


def _bundle(tagger: Tagger) -> bytes:
    """Return the package, its libraries and the tagger's files, as `in_browser.py` opens them."""
    options = {"strict": tagger.strict, "dialect": tagger.dialect, "latin": tagger.latin}
    options |= {"keep": tagger.keep, "decode": tagger.decode}
    files = dict(_python_files()) | {
        "tagger/grammar.fst": storage.to_bytes(tagger.analyser.morphology),
        "tagger/options.json": json.dumps(options).encode(),
    }
    if tagger.model:
        files["tagger/grammar.model"] = tagger.model.to_bytes()
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _licences() -> bytes:
    """Return the terms of all that the site hands to its visitors."""
    texts = ["Pyodide (https://pyodide.org) is under the Mozilla Public License 2.0."]
    data_licences = sorted((shipped.ROOT / "LICENSES").glob("*.txt"))
    for path in (shipped.ROOT / "LICENSE", shipped.ROOT / "docs" / "data.md", *data_licences):
        texts.append(f"# oefst: {path.name}\n\n{path.read_text('utf-8')}")
    for library in _libraries():
        files = (x for x in library.files or () if re.match("LICEN[CS]E|COPYING", x.name))
        terms = "\n".join(file.read_binary().decode(errors="replace") for file in files)
        texts.append(
            f"# {library.name} {library.version}\n\n{terms or library.metadata['License']}"
        )
    return "\n\n".join(texts).encode("utf-8-sig")  # a host may not name the encoding


def _pyodide_files(folder: Path) -> Iterator[tuple[str, bytes]]:
    for name in _PYODIDE_FILES:
        try:
            yield f"pyodide/{name}", (folder / name).read_bytes()
        except OSError as error:
            raise FileError(
                f"{folder / name}: {error.strerror}; --pyodide wants the folder of Pyodide "
                f"{PYODIDE_VERSION}, which `npm install pyodide@{PYODIDE_VERSION}` puts in "
                "node_modules/pyodide"
            ) from None


def site_files(tagger: Tagger, pyodide: Path | None = None) -> dict[str, bytes]:
    """Return the site's files by name, with the front page last. Raises FileError."""
    files = dict(_pyodide_files(pyodide)) if pyodide else {}
    bundle = _bundle(tagger)
    bundle_name = f"oefst-{hashlib.sha256(bundle).hexdigest()[:12]}.zip"
    files |= {bundle_name: bundle, "licences.txt": _licences()}
    runtime = "pyodide/" if pyodide else PYODIDE_ADDRESS
    facts = {
        "version": hashlib.sha256(b"".join(files.values())).hexdigest()[:12],
        "bundle": bundle_name,
        "bundleBytes": len(bundle),
        "pyodide": runtime,
        "pages": ["./", "site.js", "licences.txt"],
        "analyser": ["worker.js", bundle_name, *(runtime + name for name in _PYODIDE_FILES)],
    }
    for script in sorted(_SCRIPTS.glob("*.js")):
        files[script.name] = f"const SITE = {json.dumps(facts)};\n".encode() + script.read_bytes()
    front = front_page(tagger.analyser, Host.SITE).replace("</body>", f"{_SITE_SCRIPT}\n</body>")
    return files | {"index.html": front.encode()}


def write_site(tagger: Tagger, folder: Path, pyodide: Path | None = None) -> int:
    """Write the site into a new or empty folder, or over an earlier site. Return its size."""
    try:
        earlier = list(folder.iterdir()) if folder.exists() else []
        names = [path.name for path in earlier if not path.name.startswith(".")]
    except OSError as error:
        raise FileError(f"{folder}: cannot write: {error.strerror}") from None
    if names and not any(map(_BUNDLE.fullmatch, names)):
        raise FileError(f"{folder}: this holds other files than a site's; name a new folder")
    files = site_files(tagger, pyodide)
    # The bundle goes first, so that a folder which a failure leaves is known for a site's.
    for name in sorted(files, key=lambda name: not _BUNDLE.fullmatch(name)):
        write_whole(folder / name, files[name])
    for path in earlier:
        if _BUNDLE.fullmatch(path.name) and path.name not in files:
            path.unlink()
    return sum(map(len, files.values()))
