"""The cache saves time between runs. Any of it may be lost, or not be written at all."""

import hashlib
import os
import sys
from contextlib import suppress
from pathlib import Path

from oefst.errors import FileError
from oefst.files.writing import write_whole

_MAX_BYTES = 200 * 2**20


def folder() -> Path:
    """Return the platform's cache folder for oefst, which may not exist yet."""
    home = Path(os.path.expanduser("~"))
    usual = home / "Library" / "Caches" if sys.platform == "darwin" else home / ".cache"
    named = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(named or usual) / "oefst"


def _path(key: str) -> Path:
    return folder() / hashlib.sha256(key.encode(errors="replace")).hexdigest()


def fetch(key: str) -> bytes | None:
    """Return what is stored under a key, or None if there is nothing to read."""
    try:
        return _path(key).read_bytes()
    except OSError:
        return None


def keep(key: str, content: bytes) -> None:
    """Store content under a key, and delete the oldest files if the cache has grown too large."""
    with suppress(FileError, OSError):
        write_whole(_path(key), content)
        size = 0
        for path in sorted(folder().iterdir(), key=lambda path: -path.stat().st_mtime):
            size += path.stat().st_size
            if size > _MAX_BYTES:
                path.unlink()
