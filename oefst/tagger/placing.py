"""Keeping a tagger's model beside the transducers that are built from its grammar."""

from collections.abc import Iterable
from pathlib import Path

from oefst.errors import FileError
from oefst.files import shipped
from oefst.files.writing import write_whole
from oefst.lookup import storage
from oefst.lookup.storage import Morphology


def _shipped_model(morphology: Morphology) -> Path | None:
    """That of the shipped grammar from which this one was copied, as its alphabet tells."""
    for path in shipped.transducers().values():
        model, language = path.with_suffix(".model"), morphology.alphabet.language
        if language and model.is_file() and storage.read(path).alphabet.language == language:
            return model
    return None


def place_model(morphology: Morphology, fst: Path, own: Iterable[Path | None]) -> Path | None:
    """Copy the first of the grammar's `own` models that exists, or else its language's.

    Gives the copy. A model that is there already stays.
    """
    target = fst.with_suffix(".model")
    if target == fst or target.exists() or not fst.is_file():
        return None
    model = next((path for path in own if path and path.is_file()), None) or _shipped_model(
        morphology
    )
    try:
        if model:
            write_whole(target, model.read_bytes())
    except OSError as error:
        raise FileError(f"{model}: {error.strerror}") from None
    return target if model else None
