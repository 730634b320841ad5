"""This module writes a file whole or not at all, and never over an input."""

import errno
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from oefst.errors import FileError
from oefst.files.decoding import STANDARD_INPUT


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` once it is whole. A failure leaves the old one."""
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            with path.open("wb") as device:
                yield device
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.tmp")
        try:
            with draft.open("wb") as file:
                yield file
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"{path}: cannot write: {error.strerror}") from None


def write_whole(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def _identity(path: Path) -> object:
    """Return a value that is the same for all names and links of a file, or None for no file."""
    with suppress(OSError, ValueError):
        status = os.fstat(sys.stdin.fileno()) if path == STANDARD_INPUT else path.stat()
        return (status.st_dev, status.st_ino) if path == STANDARD_INPUT or path.is_file() else None
    return None


def _check_writable(path: Path, tried_folders: set[Path]) -> None:
    """Raise FileError if a file cannot be made at a path.

    It makes a trial file, because nothing else tells on a network drive or a full disk.
    """
    try:
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "this is a folder")
        if path.exists() and not path.is_file():
            return
        folder = next(parent for parent in path.resolve().parents if parent.exists())
        if folder not in tried_folders:
            tried_folders.add(folder)
            (probe := folder / f".oefst.{os.getpid()}.tmp").touch()
            probe.unlink()
    except OSError as error:
        raise FileError(f"{path}: cannot write: {error.strerror}") from None


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path] = ()) -> None:
    """Raise FileError if an output cannot be written, or would replace an input or another."""
    input_identities = set(filter(None, map(_identity, inputs)))
    written: set[Path] = set()
    folders: set[Path] = set()
    for path in outputs:
        _check_writable(path, folders)
        if _identity(path) in input_identities:
            raise FileError(
                f"{path}: this is an input, and will not be written over; choose another output"
            )
        if path.resolve() in written:
            raise FileError(
                f"{path}: two outputs would have this name; rename an input, or write one file"
            )
        written.add(path.resolve())
