"""This module keeps a tagger's model beside the transducers that are built from its grammar."""

from collections.abc import Iterable
from pathlib import Path

from oefst.errors import FileError
from oefst.files import shipped
from oefst.files.writing import write_whole
from oefst.lookup import storage
from oefst.lookup.storage import Morphology


def _shipped_model(morphology: Morphology) -> Path | None:
    """Return the model of the shipped grammar whose alphabet names the same language."""
    for path in shipped.transducers().values():
        model, language = path.with_suffix(".model"), morphology.alphabet.language
        if language and model.is_file() and storage.read(path).alphabet.language == language:
            return model
    return None


def place_model(morphology: Morphology, fst: Path, models: Iterable[Path | None]) -> Path | None:
    """Copy beside `fst` the first of the grammar's `models` that exists, or else its language's.

    Return the copy's path, or None if none is made. A model that is there already stays.
    """
    target = fst.with_suffix(".model")
    if target == fst or target.exists() or not fst.is_file():
        return None
    existing = (path for path in models if path and path.is_file())
    model = next(existing, None) or _shipped_model(morphology)
    if not model:
        return None
    try:
        write_whole(target, model.read_bytes())
    except OSError as error:
        raise FileError(f"{model}: {error.strerror}") from None
    return target
