"""What is kept between runs to save time. Any of it may be lost, or not be written at all."""

import hashlib
import os
import sys
from contextlib import suppress
from pathlib import Path

from oefst.errors import FileError
from oefst.files.writing import write_whole

_MOST_BYTES = 200 * 2**20


def folder() -> Path:
    home = Path(os.path.expanduser("~"))
    usual = home / "Library" / "Caches" if sys.platform == "darwin" else home / ".cache"
    named = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(named or usual) / "oefst"


def _path(key: str) -> Path:
    return folder() / hashlib.sha256(key.encode(errors="replace")).hexdigest()


def fetch(key: str) -> bytes | None:
    try:
        return _path(key).read_bytes()
    except OSError:
        return None


def keep(key: str, content: bytes) -> None:
    """The oldest files make way for it."""
    with suppress(FileError, OSError):
        write_whole(_path(key), content)
        size = 0
        for path in sorted(folder().iterdir(), key=lambda path: -path.stat().st_mtime):
            if (size := size + path.stat().st_size) > _MOST_BYTES:
                path.unlink()
